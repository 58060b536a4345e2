"""The route with which reviewers allow a false alarm."""

from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool

from ...limits import MAX_ENTRY_LENGTH
from ..errors import ApiError
from ..http.access import ReviewKey, WorkerDep
from ..http.models import Body, Name, Stored
from ..http.records import find_record
from ..runtime.false_alarms import phrase_to_allow
from ..runtime.worker import Worker
from ..storage import lists, state
from ..storage.hit_record import Record
from ..storage.keys import Key
from ..storage.schema import SHARED

router = APIRouter(prefix="/v1/hits", tags=["review"])


class FalseAlarm(Body):
    match: int = Field(0, ge=0, lt=2**31, description="The index in the record's `matches`.")
    phrase: Annotated[Stored, Field(max_length=MAX_ENTRY_LENGTH)] | None = Field(
        None, description="By default, the match's `suggested_phrase`."
    )
    list: Name = "custom"


class Allowed(BaseModel):
    phrase: str
    list: str
    edit: int | None


@router.post("/{hit_id}/allow", summary="Turn a false alarm into an allowed phrase")
async def allow_hit(worker: WorkerDep, key: ReviewKey, hit_id: str, body: FalseAlarm) -> Allowed:
    """The phrase must clear the match, and the record's policy must use the list. This decides nothing."""
    return await run_in_threadpool(_allow, worker, key, await find_record(worker, key, hit_id), body)


def _allow(worker: Worker, key: Key, record: Record, alarm: FalseAlarm) -> Allowed:
    phrase = phrase_to_allow(record, alarm.match, alarm.phrase)
    with worker.database.read() as connection:
        policies = state.load_policies(connection)
    policy = policies.get((key.tenant, record.policy)) or policies.get((SHARED, record.policy))
    if policy and alarm.list not in policy.lists:
        used = ", ".join(policy.lists) or "none"
        message = (
            f"the policy {policy.name!r} does not use the list {alarm.list!r}; give one of its lists: {used}"
        )
        raise ApiError(409, "conflict", message)
    edit = lists.add_phrases(worker.database, key, alarm.list, [phrase])["edit"]
    worker.sync()
    return Allowed(phrase=phrase, list=alarm.list, edit=edit)
