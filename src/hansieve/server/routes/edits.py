"""The history of edits, and undo."""

from datetime import datetime

from fastapi import APIRouter
from pydantic import BaseModel, Field

from ..access import AdminKey, NodeDep
from ..models import Limit, Offset, Page
from ..storage import edits
from ..storage.bulk import MANY_ROWS, run_job
from ..storage.journal import Kind
from ..storage.state import Subject
from .editing import Edited, PathId

router = APIRouter(tags=["edits"])


class Editor(BaseModel):
    id: int
    name: str


class StoredEdit(BaseModel):
    id: int
    time: datetime
    key: Editor
    kind: Kind
    subject: Subject
    target: str = Field(description="The name of the list, policy or key.")
    added: int
    removed: int
    sample: list[str] = Field(description="A few of the words and phrases that changed.")
    undoes: int | None
    undone: bool


@router.get("/v1/edits", summary="List the edits")
def get_edits(node: NodeDep, key: AdminKey, offset: Offset = 0, limit: Limit = 50) -> Page[StoredEdit]:
    """The edits made with your tenant's keys, newest first."""
    return Page[StoredEdit].model_validate(
        edits.page_of_edits(node.database, key.tenant, offset=offset, limit=limit)
    )


@router.post("/v1/edits/{id}/undo", summary="Undo an edit")
def undo_edit(node: NodeDep, key: AdminKey, id: PathId) -> Edited:
    """An undo is itself an edit. It gets 409 if later edits have changed the same things."""
    large = edits.edit_size(node.database, key.tenant, id) > MANY_ROWS
    edit = run_job(node.database, edits.undo, key, id, large=large)
    node.sync()
    return Edited(edit=edit)
