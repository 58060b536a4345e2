"""Remembers which users were erased and when, so that a record which still waited in some worker is never written."""

import hashlib
from collections.abc import Sequence

from sqlalchemy import Connection, delete, func, select

from . import hit_ids
from .hit_record import Record
from .review_schema import erasures
from .upserts import insert_into

# Writers of the log share this lock, and an erasure takes it alone. So a write either sees the erasure, or commits
# before it and is deleted by it. SQLite has one writer at a time, and needs no lock.
_LOCK = int.from_bytes(b"erasures")


def add(connection: Connection, tenant: str, user_id: str) -> None:
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(_LOCK)))
    now = hit_ids.now()
    first = insert_into(connection, erasures).values(user_hash=_hash(tenant, user_id), erased=now)
    connection.execute(first.on_conflict_do_update(index_elements=["user_hash"], set_={"erased": now}))


def without_erased(connection: Connection, records: Sequence[Record]) -> Sequence[Record]:
    """Leaves out the records that were made before their user was erased. Write the rest in this transaction."""
    hashes = {record.id: _hash(record.tenant, record.user_id) for record in records if record.user_id}
    if not hashes:
        return records
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock_shared(_LOCK)))
    rows = connection.execute(select(erasures).where(erasures.c.user_hash.in_(set(hashes.values()))))
    erased = {row.user_hash: row.erased for row in rows}
    return [record for record in records if not _is_older(record, erased.get(hashes.get(record.id)))]


def _is_older(record: Record, erased: int | None) -> bool:
    """A message in a gateway's history may be, however lately it was sent again."""
    is_history = bool(record.fingerprint and record.fingerprint.place)
    return erased is not None and (is_history or hit_ids.time_of(record.id) <= erased)


def expire(connection: Connection, before: int) -> None:
    """The records that these erasures would keep out have expired too."""
    connection.execute(delete(erasures).where(erasures.c.erased < before))


def _hash(tenant: str, user_id: str) -> str:
    return hashlib.sha256(f"{tenant}/{user_id}".encode()).hexdigest()  # no tenant's name has a slash
