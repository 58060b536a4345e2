"""Reviewers' decisions. Each is stored once, and read as its record's history and as its tenant's feed.

Taking a decision back is stored as one more, with the status `pending`, so that callers learn of it in order.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from sqlalchemy import Connection, case, insert, select, update

from . import hit_ids
from .hit_record import Record, Status
from .hit_schema import hits
from .hits import SELECT_RECORDS, from_row
from .review_schema import decisions, feeds
from .upserts import insert_into


@dataclass(frozen=True, slots=True)
class PastDecision:
    """A decision in a record's history."""

    status: Status
    reviewer: str
    decided: datetime


@dataclass(frozen=True, slots=True)
class FeedItem:
    """A decision as callers get it. `id` is the record's, and `cursor` reads on after this decision."""

    id: str
    status: Status
    decided: datetime
    user_id: str | None
    content_id: str | None
    cursor: str


def lock_record(connection: Connection, tenant: str, hit_id: str) -> Record | None:
    """The record, which nobody else can decide or delete until this transaction ends."""
    query = SELECT_RECORDS.where(hits.c.id == hit_id, hits.c.tenant == tenant)
    row = connection.execute(query.with_for_update()).first()
    return from_row(row) if row else None


def decide(connection: Connection, record: Record, status: Status, reviewer: str) -> Record:
    """Decides a record from `lock_record`, and returns it as it then is."""
    now = hit_ids.now()
    if status == "pending":  # callers take `decided` to mean that the wait is over
        record = replace(record, status=status, reviewer=None, decided=None)
    else:
        record = replace(record, status=status, reviewer=reviewer, decided=now)
    stored = update(hits).where(hits.c.id == record.id)
    connection.execute(stored.values(status=status, reviewer=record.reviewer, decided=record.decided))
    connection.execute(
        insert(decisions).values(
            tenant=record.tenant,
            position=_next_position(connection, record.tenant, now),
            hit_id=record.id,
            user_id=record.user_id,
            content_id=record.content_id,
            status=status,
            reviewer=reviewer,
            decided=now,
        )
    )
    return record


def _next_position(connection: Connection, tenant: str, now: int) -> int:
    """The feed's row stays locked, so decisions commit in the order of their positions and no reader misses one.

    A position is at least the time, so that one which a caller has seen is not given again after a backup is restored.
    """
    following = case((feeds.c.position < now, now), else_=feeds.c.position + 1)
    first = insert_into(connection, feeds).values(tenant=tenant, position=now)
    upsert = first.on_conflict_do_update(index_elements=["tenant"], set_={"position": following})
    position: int = connection.execute(upsert.returning(feeds.c.position)).scalar_one()
    return position


def histories(connection: Connection, ids: Sequence[str]) -> dict[str, list[PastDecision]]:
    """The decisions on these records, oldest first, by the record's id."""
    found = defaultdict(list)
    query = select(decisions).where(decisions.c.hit_id.in_(ids)).order_by(decisions.c.position)
    for row in connection.execute(query):
        found[row.hit_id].append(PastDecision(row.status, row.reviewer, hit_ids.as_time(row.decided)))
    return found


def feed(connection: Connection, tenant: str, after: int, limit: int) -> list[FeedItem]:
    """The tenant's first decisions after this position."""
    query = select(decisions).where(decisions.c.tenant == tenant, decisions.c.position > after)
    return [
        FeedItem(
            row.hit_id,
            row.status,
            hit_ids.as_time(row.decided),
            row.user_id,
            row.content_id,
            str(row.position),
        )
        for row in connection.execute(query.order_by(decisions.c.position).limit(limit))
    ]
