"""Writing, reading, deciding and expiring the records of the hit log."""

import json
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, Row, delete, func, insert, select, update

from . import hit_counts, hit_ids
from .hit_record import Record, Status
from .hit_schema import hit_words, hits

_EXPIRED_AT_ONCE = 2_000  # SQLite has one writer, so a long delete would hold up edits


def write(connection: Connection, records: Sequence[Record]) -> None:
    """Inserts the records that are not there yet: a batch comes again if the answer to its commit was lost."""
    known = set(connection.scalars(select(hits.c.id).where(hits.c.id.in_([record.id for record in records]))))
    new = [record for record in records if record.id not in known]
    if not new:
        return
    connection.execute(insert(hits), [_row(record) for record in new])
    words = [
        {"hit_id": record.id, "word": word, "tenant": record.tenant}
        for record in new
        for word in record.categories
    ]
    if words:
        connection.execute(insert(hit_words), words)
    hit_counts.add(connection, new)


def fetch(connection: Connection, tenant: str, hit_id: str) -> Record | None:
    row = connection.execute(select(hits).where(hits.c.id == hit_id, hits.c.tenant == tenant)).first()
    return _record(row) if row else None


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
    rows = connection.execute(select(hits).where(hits.c.id.in_(chosen)).order_by(hits.c.id.desc()))
    return [_record(row) for row in rows], total


def count_pending(connection: Connection, tenant: str) -> int:
    query = select(func.count()).where(hits.c.tenant == tenant, hits.c.status == "pending")
    return connection.execute(query).scalar_one()


def decide(connection: Connection, hit_id: str, status: Status, reviewer: str) -> None:
    decision = {"status": status, "reviewer": reviewer, "decided": hit_ids.now()}
    connection.execute(update(hits).where(hits.c.id == hit_id).values(decision))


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


def _row(record: Record) -> dict[str, Any]:
    return {
        "id": record.id,
        "tenant": record.tenant,
        "policy": record.policy,
        "action": record.action,
        "content": json.dumps({"text": record.text, "matches": record.matches}, ensure_ascii=False),
        "status": record.status,
    }


def _record(row: Row[Any]) -> Record:
    columns = row._asdict()
    content = json.loads(columns.pop("content"))
    return Record(**columns, **content)
