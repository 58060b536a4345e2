"""The route with which reviewers allow a false alarm."""

from collections.abc import Iterable
from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, Field
from sqlalchemy import Connection
from starlette.concurrency import run_in_threadpool

from ...limits import MAX_ENTRY_LENGTH
from ..errors import ApiError
from ..http.access import ReviewKey, WorkerDep
from ..http.models import Body, Name, Stored
from ..http.records import find_record
from ..runtime.false_alarms import chosen_match, phrase_to_allow, switches_off
from ..runtime.worker import Worker
from ..storage import lists, policies, policy_lists
from ..storage.keys import Key
from ..storage.log.hit_record import Record
from ..storage.policy import Policy

router = APIRouter(prefix="/v1/hits", tags=["review"])


class FalseAlarm(Body):
    match: int = Field(0, ge=0, lt=2**31, description="The index in the record's `matches`.")
    phrase: Annotated[Stored, Field(max_length=MAX_ENTRY_LENGTH)] | None = Field(
        None, description="By default, the match's `suggested_phrase`."
    )
    list: Name = Field(
        "custom", description="If it is left out and the policy has no `custom`, the list that has the word."
    )


class Allowed(BaseModel):
    phrase: str
    list: str
    edit: int | None


@router.post("/{hit_id}/allow", summary="Turn a false alarm into an allowed phrase")
async def allow_hit(worker: WorkerDep, key: ReviewKey, hit_id: str, body: FalseAlarm) -> Allowed:
    """The phrase must clear the match and switch no word off, and the record's policy must use the list.

    This decides nothing.
    """
    return await run_in_threadpool(_allow, worker, key, await find_record(worker, key, hit_id), body)


def _allow(worker: Worker, key: Key, record: Record, alarm: FalseAlarm) -> Allowed:
    match = chosen_match(record, alarm.match)
    with worker.database.read() as connection:
        policy = policies.find_policy(connection, key.tenant, record.policy)
        holders = (
            policy_lists.aliases_by_list(connection, key.tenant, policy, match["word"]) if policy else {}
        )
        aliases = [alias for each in holders.values() for alias in each]
        phrase = phrase_to_allow(record, match, alarm.phrase, aliases)
        name = _list_for(connection, key.tenant, policy, alarm, holders) if policy else alarm.list
        if word := policy_lists.words_switched_off(connection, key.tenant, name, [phrase]).get(phrase):
            raise switches_off(phrase, word)
    edit = lists.add_phrases(worker.database, key, name, [phrase])["edit"]
    worker.sync()
    return Allowed(phrase=phrase, list=name, edit=edit)


def _list_for(
    connection: Connection, tenant: str, policy: Policy, alarm: FalseAlarm, holders: Iterable[str]
) -> str:
    """The list that was asked for. Otherwise `custom`, one of those that hold the word, or the policy's last."""
    usable = policy_lists.lists_to_add_to(connection, tenant, policy)
    others = [] if "list" in alarm.model_fields_set else [*holders, *reversed(usable)]
    for name in (alarm.list, *others):
        if name in usable:
            return name
    if not usable:
        problem = "has no list that you can add a phrase to; an admin must give it one"
    else:
        unused = "your private list" if alarm.list in policy.lists else "the list"
        problem = f"does not use {unused} {alarm.list!r}; give one of its lists: {', '.join(usable)}"
    raise ApiError(409, "conflict", f"the policy {policy.name!r} {problem}")
