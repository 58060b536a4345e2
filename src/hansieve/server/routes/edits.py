"""The routes that list a tenant's edits, and undo one."""

from datetime import datetime

from fastapi import APIRouter
from pydantic import BaseModel, Field

from ..http.access import AdminKey, ReviewKey, WorkerDep
from ..http.editing import Edited, PathId
from ..http.models import Limit, Offset, Page
from ..storage import edits
from ..storage.bulk import MANY_ROWS, run_job
from ..storage.journal import Kind
from ..storage.own_allows import refuse_others_undo
from ..storage.state import Subject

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
    target: str = Field(description="The name of the list, policy, key or classifier.")
    added: int
    removed: int
    sample: list[str] = Field(description="A few of the words and phrases that changed.")
    undoes: int | None
    undone: bool


@router.get("/v1/edits", summary="List the edits")
def get_edits(worker: WorkerDep, key: AdminKey, offset: Offset = 0, limit: Limit = 50) -> Page[StoredEdit]:
    """The edits made with your tenant's keys, newest first."""
    return Page[StoredEdit].model_validate(
        edits.page_of_edits(worker.database, key.tenant, offset=offset, limit=limit)
    )


@router.post("/v1/edits/{id}/undo", summary="Undo an edit")
def undo_edit(worker: WorkerDep, key: ReviewKey, id: PathId) -> Edited:
    """An undo is itself an edit. It gets 409 if later edits have changed the same things.

    A reviewer may undo only a phrase that the same key allowed.
    """
    refuse_others_undo(worker.database, key, id)
    large = edits.edit_size(worker.database, key.tenant, id) > MANY_ROWS
    edit = run_job(worker.database, edits.undo, key, id, large=large)
    worker.sync()
    return Edited(edit=edit)
