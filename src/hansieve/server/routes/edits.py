"""The routes that list a tenant's edits, show what one changed, and undo one."""

from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Depends, Query
from pydantic import BaseModel, Field

from ...limits import MAX_ENTRY_LENGTH
from ..http.access import AdminKey, ReviewKey, WorkerDep
from ..http.differences import ChangedThing
from ..http.editing import Edited, PathId
from ..http.models import Limit, Offset, Page, Stored
from ..http.times import read_period
from ..storage import edits, history
from ..storage.bulk import MANY_ROWS, run_job
from ..storage.journal import Kind
from ..storage.log.hit_ids import as_time
from ..storage.own_allows import refuse_others_undo
from ..storage.state import Subject
from ..storage.transfer import Mode

router = APIRouter(tags=["edits"])

_LATEST = 2**47  # milliseconds; a time zone can push a date out of the years that Python has

_Sought = Annotated[Stored, Field(max_length=MAX_ENTRY_LENGTH)]
_Part = Annotated[_Sought, Query(description="A part of the name, in any case.")]
_Time = Annotated[str, Query(description="An ISO 8601 date or time, as for the hit log.")]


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
    changes: list[ChangedThing] | None = Field(description="All that it changed, or null if that is much.")
    file: str | None = Field(description="The `filename` of an import.")
    mode: Mode | None = Field(description="The `mode` of an import.")
    undoes: int | None
    undoes_kind: Kind | None
    undone: bool
    undone_by: int | None


class EditChange(ChangedThing):
    list: str | None = Field(description="For a word's switch, which may change several lists: in which.")


async def _filter(
    id: Annotated[int | None, Query(ge=1, lt=2**63)] = None,
    kind: Kind | None = None,
    target: _Part = "",
    by: Annotated[_Sought, Query(description="A part of the name of the key that made the edit.")] = "",
    word: Annotated[_Sought, Query(description="A whole word or allowed phrase that the edit changed.")] = "",
    since: _Time = "",
    until: _Time = "",
) -> history.EditFilter:
    first, last = (
        None if end is None else as_time(min(max(end, 0), _LATEST)) for end in read_period(since, until)
    )
    return history.EditFilter(id, kind, target, by, word, first, last)


@router.get("/v1/edits", summary="List the edits")
def get_edits(
    worker: WorkerDep,
    key: AdminKey,
    wanted: Annotated[history.EditFilter, Depends(_filter)],
    offset: Offset = 0,
    limit: Limit = 50,
) -> Page[StoredEdit]:
    """The edits made with your tenant's keys, newest first."""
    return Page[StoredEdit].model_validate(
        history.page_of_edits(worker.database, key.tenant, wanted, offset=offset, limit=limit)
    )


@router.get("/v1/edits/{id}/changes", summary="List what an edit changed")
def get_edit_changes(
    worker: WorkerDep, key: AdminKey, id: PathId, q: _Part = "", offset: Offset = 0, limit: Limit = 50
) -> Page[EditChange]:
    """Each thing before and after the edit: first those that went, then those that changed, then the new ones."""
    large = edits.edit_size(worker.database, key.tenant, id) > MANY_ROWS
    page = run_job(worker.database, history.page_of_changes, key.tenant, id, q, offset, limit, large=large)
    return Page[EditChange].model_validate(page)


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
