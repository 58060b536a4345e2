"""Reads the records that a tenant's reviewers have decided, for jobs to learn from."""

import heapq
from collections.abc import Iterator

from ..database import Database
from .hit_record import Record, Status
from .hit_schema import hits
from .hits import SELECT_RECORDS, from_row

_AT_ONCE = 200


def decided_records(database: Database, tenant: str) -> Iterator[Record]:
    """Newest first. No transaction stays open while the caller works."""
    approved, rejected = (
        _with_status(database, tenant, "approved"),
        _with_status(database, tenant, "rejected"),
    )
    return iter(heapq.merge(approved, rejected, key=lambda record: record.id, reverse=True))


def _with_status(database: Database, tenant: str, status: Status) -> Iterator[Record]:
    query = SELECT_RECORDS.where(hits.c.tenant == tenant, hits.c.status == status)
    page = query = query.order_by(hits.c.id.desc()).limit(_AT_ONCE)
    while True:
        with database.read() as connection:
            found = connection.execute(page).all()
        if not found:
            return
        yield from map(from_row, found)
        page = query.where(hits.c.id < found[-1].id)
