"""Shares out a tenant's pending records, so that no two reviewers work on the same one.

Each holder, such as a browser's tab, leases a few records, oldest first, and renews them for as long as it works. One
that finds none free takes half of another's, but never the one being read. A lease forbids no decision.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple
from zlib import crc32

from sqlalchemy import Connection, Select, delete, func, insert, literal, select

from . import hit_ids
from .hit_record import Record
from .hit_schema import hits
from .hits import SELECT_RECORDS, from_row
from .review_schema import leases

LEASE_SECONDS = 30
MOST_COUNTED = 100_000  # every reviewer asks for the count every few seconds

_LOCK = int.from_bytes(b"turn")


@dataclass(frozen=True, kw_only=True)
class Claim:
    """What a holder wants: those of `keep` that it may have, and then others of `policy`, until it has `limit`."""

    tenant: str
    holder: str
    policy: str
    keep: Sequence[str]
    current: str | None
    limit: int


class Share(NamedTuple):
    ids: list[str]
    others: int  # how many records of the policy other holders have


def take(connection: Connection, claim: Claim) -> Share:
    """Puts new leases in place of all that the holder had."""
    if connection.dialect.name == "postgresql":  # SQLite has only one writer
        connection.execute(select(func.pg_advisory_xact_lock(_LOCK, crc32(claim.tenant.encode()) >> 1)))
    now, of_tenant = hit_ids.now(), leases.c.tenant == claim.tenant
    connection.execute(
        delete(leases).where(of_tenant, (leases.c.holder == claim.holder) | (leases.c.expires <= now))
    )
    taken = {row.hit_id: row for row in connection.execute(select(leases).where(of_tenant))}
    policy_of = _pending_among(connection, claim.tenant, [*claim.keep, *taken])
    ids = [each for each in dict.fromkeys(claim.keep) if each in policy_of and each not in taken]
    if len(ids) < claim.limit:
        oldest = connection.scalars(_oldest(claim.tenant, claim.policy).limit(claim.limit + len(taken))).all()
        ids += [each for each in oldest if each not in taken and each not in ids][: claim.limit - len(ids)]
    others = [
        row for each, row in taken.items() if each in policy_of and claim.policy in ("", policy_of[each])
    ]
    if not ids:
        spare = [(row.holder, row.hit_id) for row in others if not row.is_current]
        ids = _half_of_largest(spare)[: claim.limit]
    if ids:
        current = claim.current if claim.current in ids else ids[0]
        lease = {"tenant": claim.tenant, "holder": claim.holder, "expires": now + LEASE_SECONDS * 1000}
        connection.execute(delete(leases).where(of_tenant, leases.c.hit_id.in_(ids)))
        connection.execute(
            insert(leases), [lease | {"hit_id": each, "is_current": each == current} for each in ids]
        )
    return Share(ids, sum(row.hit_id not in ids for row in others))


def _pending_among(connection: Connection, tenant: str, ids: Sequence[str]) -> dict[str, str]:
    """The policy of each of these records that is pending."""
    # Filtered here, or the database may walk the whole queue instead of looking up the ids.
    query = select(hits.c.id, hits.c.tenant, hits.c.status, hits.c.policy).where(hits.c.id.in_(ids))
    rows = connection.execute(query)
    return {row.id: row.policy for row in rows if (row.tenant, row.status) == (tenant, "pending")}


def _half_of_largest(spare: Sequence[tuple[str, str]]) -> list[str]:
    """Of pairs of a holder and an id, the newer half of one holder's ids, which it would reach last."""
    by_holder = defaultdict(list)
    for holder, hit_id in sorted(spare):
        by_holder[holder].append(hit_id)
    largest = max(by_holder.values(), key=len, default=[])
    return largest[len(largest) // 2 :]


def _oldest(tenant: str, policy: str) -> Select[str]:
    """The last filter is a range, and part of the order. With `=`, PostgreSQL walks past every decided record."""
    query = select(hits.c.id).where(hits.c.tenant == tenant)
    if not policy:
        return query.where(hits.c.status.between("pending", "pending")).order_by(hits.c.status, hits.c.id)
    # Written into the statement, or the database cannot tell that the index of pending records applies.
    query = query.where(hits.c.status == literal("pending", literal_execute=True))
    return query.where(hits.c.policy.between(policy, policy)).order_by(hits.c.policy, hits.c.id)


def count_waiting(connection: Connection, tenant: str, policy: str) -> int:
    waiting = _oldest(tenant, policy).limit(MOST_COUNTED).subquery()
    return connection.execute(select(func.count()).select_from(waiting)).scalar_one()


def records_among(connection: Connection, tenant: str, ids: Sequence[str]) -> list[Record]:
    """Oldest first."""
    rows = connection.execute(SELECT_RECORDS.where(hits.c.id.in_(ids)).order_by(hits.c.id))
    return [from_row(row) for row in rows if row.tenant == tenant]


def expire(connection: Connection, before: int) -> None:
    """For tenants whose reviewers never came back: any other's `take` clears its own."""
    connection.execute(delete(leases).where(leases.c.expires < before))
