"""Deletes from the hit log what has expired, and what it holds of one user.

Both go in batches: SQLite has one writer, so a long delete would hold up edits and the log itself.
"""

import time
from collections.abc import Callable, Sequence
from typing import Any

from sqlalchemy import Connection, Select, delete, select, tuple_, update

from ..database import Database
from . import erasures, hit_counts, hit_ids, leases
from .hit_schema import hit_words, hits
from .review_schema import decisions

_EXPIRED_AT_ONCE = 2_000
_ERASED_AT_ONCE = 500


def expire(connection: Connection, before: int) -> bool:
    """Deletes some of what is older than this moment, and says whether more is left."""
    return _expire_records(connection, before) | _expire_decisions(connection, before)


def _expire_records(connection: Connection, before: int) -> bool:
    bound = hit_ids.lower_bound(before)
    old = select(hits.c.id).where(hits.c.id < bound).order_by(hits.c.id)
    first_left = connection.scalar(old.offset(_EXPIRED_AT_ONCE).limit(1))
    connection.execute(delete(hits).where(hits.c.id < (first_left or bound)))
    connection.execute(delete(hit_words).where(hit_words.c.hit_id < (first_left or bound)))
    if first_left is None:
        hit_counts.expire(connection, before // hit_ids.HOUR)
        erasures.expire(connection, before)
        leases.expire(connection, before)
    return first_left is not None


def _expire_decisions(connection: Connection, before: int) -> bool:
    """A decision goes by its own age, so that a caller still gets one that was made just before its record expired."""
    old = select(*decisions.primary_key).where(decisions.c.decided < before).limit(_EXPIRED_AT_ONCE)
    deleted = connection.execute(delete(decisions).where(tuple_(*decisions.primary_key).in_(old)))
    return deleted.rowcount == _EXPIRED_AT_ONCE


def erase_user(database: Database, tenant: str, user_id: str) -> int:
    """Deletes the user's records, and counts them. Their decisions stay, without the ids of user and content."""

    def delete_records(connection: Connection, ids: Sequence[str]) -> int:
        deleted = connection.execute(delete(hits).where(hits.c.id.in_(ids)))
        connection.execute(delete(hit_words).where(hit_words.c.hit_id.in_(ids)))
        return deleted.rowcount

    def clear_decisions(connection: Connection, positions: Sequence[int]) -> int:
        chosen = update(decisions).where(decisions.c.tenant == tenant, decisions.c.position.in_(positions))
        return connection.execute(chosen.values(user_id=None, content_id=None)).rowcount

    with database.write() as connection:
        erasures.add(connection, tenant, user_id)
    erased = _in_batches(
        database, select(hits.c.id).filter_by(tenant=tenant, user_id=user_id), delete_records
    )
    # Last, since a record can be decided until it is gone.
    positions = select(decisions.c.position).filter_by(tenant=tenant, user_id=user_id)
    _in_batches(database, positions, clear_decisions)
    return erased


def _in_batches(
    database: Database, query: Select[Any], remove: Callable[[Connection, Sequence[Any]], int]
) -> int:
    """Gives what the query finds to `remove` until nothing is left, and adds up what that returns."""
    total = 0
    while True:
        with database.read() as connection:
            batch = connection.scalars(query.limit(_ERASED_AT_ONCE)).all()
        began = time.monotonic()
        with database.write() as connection:
            total += remove(connection, batch)
        if len(batch) < _ERASED_AT_ONCE:
            return total
        time.sleep(time.monotonic() - began)  # SQLite's writers form no queue, so the others need a gap
