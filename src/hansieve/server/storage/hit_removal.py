"""Deletes records from the hit log."""

from sqlalchemy import Connection, delete, select

from . import hit_counts, hit_ids
from .hit_schema import hit_words, hits

_EXPIRED_AT_ONCE = 2_000  # SQLite has one writer, so a long delete would hold up edits


def expire(connection: Connection, before: int) -> bool:
    """Deletes some of what is older than this moment, and says whether more is left."""
    bound = hit_ids.lower_bound(before)
    old = select(hits.c.id).where(hits.c.id < bound).order_by(hits.c.id)
    first_left = connection.scalar(old.offset(_EXPIRED_AT_ONCE).limit(1))
    connection.execute(delete(hits).where(hits.c.id < (first_left or bound)))
    connection.execute(delete(hit_words).where(hit_words.c.hit_id < (first_left or bound)))
    if first_left is None:
        hit_counts.expire(connection, before // hit_ids.HOUR)
    return first_left is not None
