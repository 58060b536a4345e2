"""What the routes of the hit log share: finding a record, and the replies that show one."""

import asyncio
from collections.abc import Sequence
from datetime import datetime

from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool

from ..errors import ApiError
from ..runtime.false_alarms import hit_in_text, suggest_phrase
from ..runtime.worker import Worker
from ..storage.keys import Key
from ..storage.log import decisions, hit_ids, hits
from ..storage.log.decisions import PastDecision
from ..storage.log.hit_ids import as_time
from ..storage.log.hit_record import Markup, Record, Status
from .verdicts import CheckedRisk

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
    history: list[PastDecision] = Field(description="Every decision, oldest first.")
    user_id: str | None
    content_id: str | None
    markup: Markup | None
    risk: CheckedRisk | None = Field(description="If a classifier flagged the message.")
    trial: bool = Field(description="The message passed, and `action` is what would have happened.")


async def find_record(worker: Worker, key: Key, hit_id: str) -> Record:
    """The record from this worker's queue or the database, or a 404."""
    if hit_ids.is_id(hit_id):
        is_fresh = abs(hit_ids.now() - hit_ids.time_of(hit_id)) < _FRESH_MILLISECONDS
        for pause in (0, *_PAUSES) if is_fresh else (0,):
            await asyncio.sleep(pause)
            record = worker.hit_log.queued(key.tenant, hit_id)
            if record := record or await run_in_threadpool(_fetch, worker, key, hit_id):
                return record
    raise no_such_record(worker, hit_id)


def _fetch(worker: Worker, key: Key, hit_id: str) -> Record | None:
    with worker.database.read() as connection:
        return hits.fetch(connection, key.tenant, hit_id)


def no_such_record(worker: Worker, hit_id: str) -> ApiError:
    days = worker.settings.keep_days
    return ApiError(
        404,
        "not_found",
        f"there is no record {hit_id[:64]!r}; records are kept for {days} days, or until their user is erased",
    )


def outcome_of(record: Record) -> Outcome:
    decided = None if record.decided is None else as_time(record.decided)
    return Outcome(id=record.id, action=record.action, status=record.status, decided=decided)


def hits_of(worker: Worker, records: Sequence[Record]) -> list[Hit]:
    """The records with their histories, which take one query. Records that still wait here need no database."""
    histories = {}
    if stored := [record.id for record in records if not worker.hit_log.holds(record.id)]:
        with worker.database.read() as connection:
            histories = decisions.histories(connection, stored)
    return [hit_of(record, histories.get(record.id, [])) for record in records]


def hit_of(record: Record, history: list[PastDecision]) -> Hit:
    located = [hit_in_text(record, match) for match in record.matches]
    return Hit(
        **dict(outcome_of(record)),
        time=as_time(hit_ids.time_of(record.id)),
        policy=record.policy,
        text=record.text,
        matches=[
            LoggedMatch(**match, suggested_phrase=suggest_phrase(hit) if hit else None)
            for match, hit in zip(record.matches, located, strict=True)
        ],
        reviewer=record.reviewer,
        history=history,
        user_id=record.user_id,
        content_id=record.content_id,
        markup=record.markup,
        risk=CheckedRisk(**record.risk) if record.risk else None,
        trial=record.trial,
    )
