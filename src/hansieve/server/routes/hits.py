"""The hit log and the review queue."""

import asyncio
from datetime import UTC, datetime, timedelta
from typing import Annotated, Literal

from fastapi import APIRouter
from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool

from ...limits import MAX_ENTRY_LENGTH
from ..access import CheckKey, NodeDep, ReviewKey
from ..errors import ApiError
from ..false_alarms import phrase_to_allow, spot_of, suggest_phrase
from ..models import Body, Limit, Name, Offset, Page, Stored
from ..node import Node
from ..storage import hit_ids, hits, lists, state
from ..storage.hits import Record, Status
from ..storage.keys import Key, Role
from ..storage.schema import SHARED

router = APIRouter(prefix="/v1/hits", tags=["review"])

_EPOCH = datetime.fromtimestamp(0, UTC)
# The node that made a fresh id may not have written its record yet.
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
    node: NodeDep,
    key: ReviewKey,
    status: Status | Literal[""] = "",
    action: Literal["", "log", "mask", "review", "block"] = "",
    word: Stored = "",
    policy: Stored = "",
    offset: Offset = 0,
    limit: Limit = 50,
) -> Page[Hit]:
    with node.database.read() as connection:
        records, total = hits.page(
            connection, key.tenant, offset, limit, word=word, status=status, action=action, policy=policy
        )
    return Page(items=[_hit(record) for record in records], total=total)


@router.get("/{hit_id}", summary="Fetch a record and its decision")
async def get_hit(node: NodeDep, key: CheckKey, hit_id: str) -> Hit | Outcome:
    """A key with the role `check` gets only `id`, `action`, `status` and `decided`."""
    record = await _find(node, key, hit_id)
    return await run_in_threadpool(_hit, record) if key.role >= Role.REVIEW else _outcome(record)


@router.post("/{hit_id}/decision", summary="Approve or reject a message")
async def decide_hit(node: NodeDep, key: ReviewKey, hit_id: str, body: Decision) -> Hit:
    """Any logged message can be decided, and a later decision replaces an earlier one."""
    await _find(node, key, hit_id)
    return await run_in_threadpool(_decide, node, key, hit_id, body)


@router.post("/{hit_id}/allow", summary="Turn a false alarm into an allowed phrase")
async def allow_hit(node: NodeDep, key: ReviewKey, hit_id: str, body: FalseAlarm) -> Allowed:
    """The phrase must clear the match, and the record's policy must use the list. This decides nothing."""
    return await run_in_threadpool(_allow, node, key, await _find(node, key, hit_id), body)


async def _find(node: Node, key: Key, hit_id: str) -> Record:
    if hit_ids.is_id(hit_id):
        is_fresh = abs(hit_ids.now() - hit_ids.time_of(hit_id)) < _FRESH_MILLISECONDS
        for pause in (0, *_PAUSES) if is_fresh else (0,):
            await asyncio.sleep(pause)
            record = node.hit_log.queued(key.tenant, hit_id)
            if record := record or await run_in_threadpool(_fetch, node, key, hit_id):
                return record
    raise _not_found(node, hit_id)


def _fetch(node: Node, key: Key, hit_id: str) -> Record | None:
    with node.database.read() as connection:
        return hits.fetch(connection, key.tenant, hit_id)


def _not_found(node: Node, hit_id: str) -> ApiError:
    days = node.settings.keep_days
    return ApiError(404, "not_found", f"there is no record {hit_id[:64]!r}; records are kept for {days} days")


def _decide(node: Node, key: Key, hit_id: str, decision: Decision) -> Hit:
    if node.hit_log.queued(key.tenant, hit_id):
        node.hit_log.flush()
    with node.database.write() as connection:
        hits.decide(connection, hit_id, decision.status, key.name)
        record = hits.fetch(connection, key.tenant, hit_id)
    if record is None:
        raise _not_found(node, hit_id)
    return _hit(record)


def _allow(node: Node, key: Key, record: Record, alarm: FalseAlarm) -> Allowed:
    phrase = phrase_to_allow(record, alarm.match, alarm.phrase)
    with node.database.read() as connection:
        policies = state.load_policies(connection)
    policy = policies.get((key.tenant, record.policy)) or policies.get((SHARED, record.policy))
    if policy and alarm.list not in policy.lists:
        used = ", ".join(policy.lists) or "none"
        message = (
            f"the policy {policy.name!r} does not use the list {alarm.list!r}; give one of its lists: {used}"
        )
        raise ApiError(409, "conflict", message)
    edit = lists.add_phrases(node.database, key, alarm.list, [phrase])["edit"]
    node.sync()
    return Allowed(phrase=phrase, list=alarm.list, edit=edit)


def _outcome(record: Record) -> Outcome:
    decided = None if record.decided is None else _time(record.decided)
    return Outcome(id=record.id, action=record.action, status=record.status, decided=decided)


def _hit(record: Record) -> Hit:
    spots = [spot_of(record, match) for match in record.matches]
    return Hit(
        **dict(_outcome(record)),
        time=_time(hit_ids.time_of(record.id)),
        policy=record.policy,
        text=record.text,
        matches=[
            LoggedMatch(**match, suggested_phrase=suggest_phrase(spot) if spot else None)
            for match, spot in zip(record.matches, spots, strict=True)
        ],
        reviewer=record.reviewer,
    )


def _time(milliseconds: int) -> datetime:
    return _EPOCH + timedelta(milliseconds=milliseconds)
