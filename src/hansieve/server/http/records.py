"""What the routes of the hit log share: finding a record, and the replies that show one."""

import asyncio
from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import datetime
from typing import Any

from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool

from ...curation.past_hits import changes_of, contact_reading
from ...results import Change
from ...rules import SEVERITY
from ..errors import ApiError
from ..runtime.excerpts import Seen, excerpt_of, whole_of
from ..runtime.false_alarms import hit_in_text, suggest_phrase
from ..runtime.grounds import is_contact
from ..runtime.worker import Worker
from ..storage.keys import Key
from ..storage.log import decisions, hit_ids, hits
from ..storage.log.decisions import PastDecision
from ..storage.log.hit_ids import as_time
from ..storage.log.hit_record import Markup, Record, Status
from .verdicts import CheckedRisk, Explanation, MatchChange

# Another worker may not have written a fresh id's record yet, so it is sought again after each pause, in seconds.
_FRESH_MILLISECONDS = 10_000
_PAUSES = (0.05, 0.1, 0.15, 0.2, 0.5, 1)


class Outcome(BaseModel):
    """What a key with the role `check` may know of a record."""

    id: str
    action: str
    status: Status | None
    decided: datetime | None


class LoggedMatch(Explanation):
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
    version: str = Field(description="Changes with the text and its hits, as when a gateway's answer grows.")
    time: datetime
    policy: str
    text: str | None
    seen: Seen | None = Field(
        description="What a reader sees of HTML; with `brief`, an excerpt of any message."
    )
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
        cause="record-gone",
        days=days,
    )


def outcome_of(record: Record) -> Outcome:
    decided = None if record.decided is None else as_time(record.decided)
    return Outcome(id=record.id, action=record.action, status=record.status, decided=decided)


def hits_of(worker: Worker, records: Sequence[Record], *, brief: bool = False) -> list[Hit]:
    """The records with their histories, which take one query. Records that still wait here need no database."""
    histories = {}
    if stored := [record.id for record in records if not worker.hit_log.holds(record.id)]:
        with worker.database.read() as connection:
            histories = decisions.histories(connection, stored)
    return [hit_of(worker, each, histories.get(each.id, []), brief=brief) for each in records]


def _with_sources(worker: Worker, record: Record) -> Record:
    """A record of an older version names no lists, so it gets those that have its words now."""
    if all("source" in match for match in record.matches):
        return record
    rules = worker.rules_of(record.tenant, record.policy)
    return replace(
        record, matches=[match | {"source": rules.source(match["word"])} for match in record.matches]
    )


def hit_of(worker: Worker, record: Record, history: list[PastDecision], *, brief: bool = False) -> Hit:
    record = _with_sources(worker, record)
    return Hit(
        **dict(outcome_of(record)),
        version=record.version,
        time=as_time(hit_ids.time_of(record.id)),
        policy=record.policy,
        text=None if brief else record.text,
        seen=excerpt_of(record) if brief else whole_of(record) if record.markup else None,
        matches=_one_for_each_word(record)
        if brief
        else [_explained(record, each) for each in record.matches],
        reviewer=record.reviewer,
        history=history,
        user_id=record.user_id,
        content_id=record.content_id,
        markup=record.markup,
        risk=CheckedRisk(**record.risk) if record.risk else None,
        trial=record.trial,
    )


def _one_for_each_word(record: Record) -> list[LoggedMatch]:
    harshest_first = sorted(record.matches, key=lambda match: -SEVERITY[match["action"]])
    by_word: dict[str, dict[str, Any]] = {}
    for match in harshest_first:
        by_word.setdefault(match["word"], match)
    return [
        LoggedMatch.model_validate(match | {"text": None, "suggested_phrase": None})
        for match in by_word.values()
    ]


def _explained(record: Record, match: dict[str, Any]) -> LoggedMatch:
    """What follows from the hit's own text is worked out here, so that a check need not."""
    hit = hit_in_text(record, match)
    if hit is None:
        return LoggedMatch(**match, suggested_phrase=None)
    written, word = hit.text[hit.start : hit.end], match["word"]
    if is_contact(match):
        changes, reading = [Change(written, word, ())], contact_reading(word, written)
    else:
        changes, reading = changes_of(written, match.get("alias", word), tuple(match["disguises"])), None
    return LoggedMatch(
        **match,
        changes=[MatchChange(**asdict(change)) for change in changes],
        reading=reading,
        suggested_phrase=suggest_phrase(hit),
    )
