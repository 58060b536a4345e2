"""The routes with which reviewers read the hit log, decide on a message, and allow a false alarm."""

import asyncio
from datetime import UTC, datetime, timedelta
from typing import Annotated, Literal

from fastapi import APIRouter
from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool

from ...limits import MAX_ENTRY_LENGTH
from ..errors import ApiError
from ..http.access import CheckKey, ReviewKey, WorkerDep
from ..http.models import Body, Limit, Name, Offset, Page, Stored
from ..runtime.false_alarms import hit_in_text, phrase_to_allow, suggest_phrase
from ..runtime.worker import Worker
from ..storage import hit_ids, hits, lists, state
from ..storage.hit_record import Record, Status
from ..storage.keys import Key, Role
from ..storage.schema import SHARED

router = APIRouter(prefix="/v1/hits", tags=["review"])

_EPOCH = datetime.fromtimestamp(0, UTC)
# Another worker may not have written a fresh id's record yet, so it is sought again after each pause, in seconds.
_FRESH_MILLISECONDS = 10_000
_PAUSES = (0.05, 0.1, 0.15, 0.2, 0.5, 1)


class Outcome(BaseModel):
    """What a key with the role `check` may know of a record."""

    id: str
    action: str
    status: Status | None
    decided: datetime | None


class LoggedMatch(BaseModel):
    start: int
    end: int
    text: str | None
    word: str
    action: str
    category: str | None
    disguises: list[str]
    confidence: float
    suggested_phrase: str | None


class Hit(Outcome):
    time: datetime
    policy: str
    text: str | None
    matches: list[LoggedMatch]
    reviewer: str | None


class Decision(Body):
    status: Literal["approved", "rejected"]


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


@router.get("", summary="List logged messages, newest first")
def get_hits(
    worker: WorkerDep,
    key: ReviewKey,
    status: Status | Literal[""] = "",
    action: Literal["", "log", "mask", "review", "block"] = "",
    word: Stored = "",
    policy: Stored = "",
    offset: Offset = 0,
    limit: Limit = 50,
) -> Page[Hit]:
    with worker.database.read() as connection:
        records, total = hits.page(
            connection, key.tenant, offset, limit, word=word, status=status, action=action, policy=policy
        )
    return Page(items=[_hit(record) for record in records], total=total)


@router.get("/{hit_id}", summary="Fetch a record and its decision")
async def get_hit(worker: WorkerDep, key: CheckKey, hit_id: str) -> Hit | Outcome:
    """A key with the role `check` gets only `id`, `action`, `status` and `decided`."""
    record = await _find(worker, key, hit_id)
    return await run_in_threadpool(_hit, record) if key.role >= Role.REVIEW else _outcome(record)


@router.post("/{hit_id}/decision", summary="Approve or reject a message")
async def decide_hit(worker: WorkerDep, key: ReviewKey, hit_id: str, body: Decision) -> Hit:
    """Any logged message can be decided, and a later decision replaces an earlier one."""
    await _find(worker, key, hit_id)
    return await run_in_threadpool(_decide, worker, key, hit_id, body)


@router.post("/{hit_id}/allow", summary="Turn a false alarm into an allowed phrase")
async def allow_hit(worker: WorkerDep, key: ReviewKey, hit_id: str, body: FalseAlarm) -> Allowed:
    """The phrase must clear the match, and the record's policy must use the list. This decides nothing."""
    return await run_in_threadpool(_allow, worker, key, await _find(worker, key, hit_id), body)


async def _find(worker: Worker, key: Key, hit_id: str) -> Record:
    """The record from this worker's queue or the database, or a 404."""
    if hit_ids.is_id(hit_id):
        is_fresh = abs(hit_ids.now() - hit_ids.time_of(hit_id)) < _FRESH_MILLISECONDS
        for pause in (0, *_PAUSES) if is_fresh else (0,):
            await asyncio.sleep(pause)
            record = worker.hit_log.queued(key.tenant, hit_id)
            if record := record or await run_in_threadpool(_fetch, worker, key, hit_id):
                return record
    raise _not_found(worker, hit_id)


def _fetch(worker: Worker, key: Key, hit_id: str) -> Record | None:
    with worker.database.read() as connection:
        return hits.fetch(connection, key.tenant, hit_id)


def _not_found(worker: Worker, hit_id: str) -> ApiError:
    days = worker.settings.keep_days
    return ApiError(404, "not_found", f"there is no record {hit_id[:64]!r}; records are kept for {days} days")


def _decide(worker: Worker, key: Key, hit_id: str, decision: Decision) -> Hit:
    if worker.hit_log.queued(key.tenant, hit_id):
        worker.hit_log.flush()
    with worker.database.write() as connection:
        hits.decide(connection, hit_id, decision.status, key.name)
        record = hits.fetch(connection, key.tenant, hit_id)
    if record is None:
        raise _not_found(worker, hit_id)
    return _hit(record)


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


def _outcome(record: Record) -> Outcome:
    decided = None if record.decided is None else _time(record.decided)
    return Outcome(id=record.id, action=record.action, status=record.status, decided=decided)


def _hit(record: Record) -> Hit:
    located = [hit_in_text(record, match) for match in record.matches]
    return Hit(
        **dict(_outcome(record)),
        time=_time(hit_ids.time_of(record.id)),
        policy=record.policy,
        text=record.text,
        matches=[
            LoggedMatch(**match, suggested_phrase=suggest_phrase(hit) if hit else None)
            for match, hit in zip(record.matches, located, strict=True)
        ],
        reviewer=record.reviewer,
    )


def _time(milliseconds: int) -> datetime:
    return _EPOCH + timedelta(milliseconds=milliseconds)
