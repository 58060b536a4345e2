"""Finds the records of the hit log that a reviewer asks for."""

from sqlalchemy import Connection, func, select

from .hit_record import Record
from .hit_schema import hit_words, hits
from .hits import SELECT_RECORDS, from_row


def page(
    connection: Connection, tenant: str, offset: int, limit: int, *, word: str | None, **wanted: str | None
) -> tuple[list[Record], int]:
    """Some records, newest first, and how many there are. `wanted` gives the values of columns."""
    conditions = [hits.c[column] == value for column, value in wanted.items() if value]
    if word:
        hit_id = hit_words.c.hit_id
        ids = select(hit_id).where(hit_words.c.tenant == tenant, hit_words.c.word == word)
        if conditions:
            ids = ids.join(hits, hits.c.id == hit_id).where(*conditions)
    else:
        hit_id = hits.c.id
        ids = select(hit_id).where(hits.c.tenant == tenant, *conditions)
    total = connection.execute(select(func.count()).select_from(ids.subquery())).scalar_one()
    chosen = connection.scalars(ids.order_by(hit_id.desc()).offset(offset).limit(limit)).all()
    rows = connection.execute(SELECT_RECORDS.where(hits.c.id.in_(chosen)).order_by(hits.c.id.desc()))
    return [from_row(row) for row in rows], total


def count_pending(connection: Connection, tenant: str) -> int:
    query = select(func.count()).where(hits.c.tenant == tenant, hits.c.status == "pending")
    return connection.execute(query).scalar_one()
