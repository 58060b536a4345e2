"""Each tenant's webhook: its address and secret, and how far along the tenant's feed its deliveries are.

The feed is the queue. A worker claims a webhook for one call, makes the call outside any transaction, and then settles
it. The claim of a worker that died runs out, and the same decision is sent again.
"""

import base64
import secrets
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, Select, Update, delete, exists, func, select, update

from ...errors import ApiError
from ..database import Database
from ..schema import SHARED, keys
from . import hit_ids
from .decisions import FeedItem, feed
from .review_schema import decisions, webhooks
from .upserts import insert_into

SECRET_PREFIX = "whsec_"

_WAITS = (decisions.c.tenant == webhooks.c.tenant) & (decisions.c.position > webhooks.c.position)


@dataclass(frozen=True, slots=True)
class Webhook:
    """`waiting` counts the decisions not yet delivered, and `failures` the calls that have failed in a row."""

    tenant: str
    url: str
    active: bool
    waiting: int
    failures: int
    last_error: str | None
    next_attempt: datetime | None
    last_delivered: datetime | None


@dataclass(frozen=True, slots=True)
class Delivery:
    """One call that a worker has claimed."""

    tenant: str
    url: str
    secret: str = field(repr=False)
    item: FeedItem
    failures: int
    claimed_until: int


class FailedCall(NamedTuple):
    error: str
    pause: float | None  # seconds until the next call; None if the receiver wants no more


def page_of_webhooks(
    database: Database,
    caller: str,
    *,
    tenant: str | None,
    failing: bool | None,
    offset: int,
    limit: int | None,
) -> tuple[list[Webhook], int]:
    """The calling tenant's own or, for the operator, all; and their total. A filter that is None matches every one."""
    filters = [] if caller == SHARED else [webhooks.c.tenant == caller]
    if tenant:
        filters.append(webhooks.c.tenant == tenant)
    if failing is not None:
        filters.append(webhooks.c.failures > 0 if failing else webhooks.c.failures == 0)
    # The page is cut first, so that what waits is counted only for its tenants.
    page = select(webhooks.c.tenant).where(*filters).order_by(webhooks.c.tenant).offset(offset).limit(limit)
    waiting = select(func.count()).select_from(decisions).where(_WAITS).scalar_subquery().label("waiting")
    query = select(webhooks, waiting).where(webhooks.c.tenant.in_(page)).order_by(webhooks.c.tenant)
    with database.read() as connection:
        found = [
            Webhook(
                tenant=row.tenant,
                url=row.url,
                active=row.due is not None,
                waiting=row.waiting,
                failures=row.failures,
                last_error=row.last_error,
                next_attempt=hit_ids.as_time(row.due) if row.due and row.waiting else None,
                last_delivered=hit_ids.as_time(row.last_delivered) if row.last_delivered else None,
            )
            for row in connection.execute(query)
        ]
        return found, connection.execute(select(func.count(webhooks.c.tenant)).where(*filters)).scalar_one()


def put(database: Database, tenant: str, url: str) -> str:
    """Returns the new secret. A first webhook starts at the end of the feed; a changed one keeps what waits."""
    secret = SECRET_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()
    fresh = {"url": url, "secret": secret, "due": hit_ids.now(), "failures": 0, "last_error": None}
    with database.write() as connection:
        if not connection.scalar(select(exists().where(keys.c.tenant == tenant))):
            message = f"there is no tenant {tenant!r}; make a key for it first"
            raise ApiError(404, "not_found", message, cause="tenant-unknown", tenant=tenant)
        end = connection.scalar(select(func.max(decisions.c.position)).where(decisions.c.tenant == tenant))
        first = insert_into(connection, webhooks).values(
            tenant=tenant, position=end or 0, claimed_until=0, **fresh
        )
        connection.execute(first.on_conflict_do_update(index_elements=["tenant"], set_=fresh))
    return secret


def remove(database: Database, tenant: str) -> None:
    with database.write() as connection:
        if not connection.execute(delete(webhooks).where(webhooks.c.tenant == tenant)).rowcount:
            message = f"the tenant {tenant!r} has no webhook"
            raise ApiError(404, "not_found", message, cause="webhook-missing", tenant=tenant)


def claim(database: Database, limit: int, seconds: int) -> list[Delivery]:
    """Claims webhooks that have a call to make, for so many seconds. Those that work come first."""
    with database.read() as connection:  # most polls find nothing, and must not take SQLite's write lock
        if not connection.execute(_ready().limit(1)).first():
            return []
    claimed = []
    with database.write() as connection:
        chosen = _ready().order_by(webhooks.c.failures, webhooks.c.due).limit(limit)
        rows = connection.execute(chosen.with_for_update(skip_locked=True)).all()
        until = hit_ids.now() + seconds * 1000
        for row in rows:
            for item in feed(connection, row.tenant, row.position, 1):
                connection.execute(update(webhooks).filter_by(tenant=row.tenant).values(claimed_until=until))
                claimed.append(Delivery(row.tenant, row.url, row.secret, item, row.failures, until))
    return claimed


def _ready() -> Select[*tuple[Any, ...]]:
    now = hit_ids.now()
    return select(webhooks).where(
        webhooks.c.due <= now, webhooks.c.claimed_until <= now, exists().where(_WAITS)
    )


def settle(connection: Connection, delivery: Delivery, failure: FailedCall | None) -> None:
    """Notes how a call ended, and frees its webhook. Does nothing if the claim has passed to another worker."""
    now = hit_ids.now()
    if failure is None:
        delivered = _held(delivery).values(position=int(delivery.item.cursor), last_delivered=now)
        connection.execute(delivered.values(due=now, failures=0, last_error=None))
    else:
        due = None if failure.pause is None else now + round(failure.pause * 1000)
        unchanged = _held(delivery).filter_by(secret=delivery.secret)  # a new address is not to blame
        connection.execute(
            unchanged.values(due=due, failures=delivery.failures + 1, last_error=failure.error)
        )
    release(connection, delivery)


def release(connection: Connection, delivery: Delivery) -> None:
    """Lets any worker make the webhook's next call."""
    connection.execute(_held(delivery).values(claimed_until=0))


def _held(delivery: Delivery) -> Update:
    return update(webhooks).filter_by(tenant=delivery.tenant, claimed_until=delivery.claimed_until)
