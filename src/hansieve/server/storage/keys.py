"""Makes, finds and revokes API keys. Only the hash of a secret is stored."""

import hashlib
import re
import secrets
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import ColumnElement, Connection, func, or_, select, true

from ...errors import OptionError
from ..errors import ApiError
from .database import Database
from .journal import Edit, changed_since, editing, record
from .schema import SHARED, keys

_SHORTEST_GIVEN = 16
_PREFIX_LENGTH = 8  # this much of a secret is kept, so that people can tell keys apart
_SHOWN = keys.c["id", "name", "tenant", "role", "prefix", "created", "revoked"]
_SEARCHED = keys.c["name", "tenant", "prefix"]


class Role(StrEnum):
    """Each role may do all that the earlier ones may. Roles compare in that order."""

    CHECK = "check"
    REVIEW = "review"
    ADMIN = "admin"

    def __lt__(self, other: str) -> bool:
        return _RANKS[self] < _RANKS[other]

    def __le__(self, other: str) -> bool:
        return _RANKS[self] <= _RANKS[other]

    def __gt__(self, other: str) -> bool:
        return _RANKS[self] > _RANKS[other]

    def __ge__(self, other: str) -> bool:
        return _RANKS[self] >= _RANKS[other]


_RANKS: dict[str, int] = {role: rank for rank, role in enumerate(Role)}


@dataclass(frozen=True, slots=True)
class Key:
    """A caller, once its secret has been recognised."""

    id: int
    name: str
    tenant: str
    role: Role


def hash_key(secret: str) -> str:
    # Every call pays for this, and a long random secret needs no slow hash.
    return hashlib.sha256(secret.encode(errors="surrogatepass")).hexdigest()


def active_keys(connection: Connection) -> dict[str, Key]:
    """The keys that are not revoked, by hash."""
    found = connection.execute(select(keys).where(keys.c.revoked.is_(None)))
    return {row.hash: Key(row.id, row.name, row.tenant, Role(row.role)) for row in found}


def ensure_first_key(database: Database, given: str | None) -> str | None:
    """Adds `given` as an admin key unless it is known. Returns a secret if it had to generate one."""
    if given is not None and not re.fullmatch(f"[!-~]{{{_SHORTEST_GIVEN},}}", given):
        raise OptionError(
            f"HANSIEVE_ADMIN_KEY must have at least {_SHORTEST_GIVEN} characters, all ASCII and none a space; "
            "make one with `openssl rand -hex 24`"
        )
    with editing(database) as connection:
        known = true() if given is None else keys.c.hash == hash_key(given)
        if connection.scalar(select(keys.c.id).where(known).limit(1)) is not None:
            return None
        secret = given or _new_secret()
        # A chosen secret may be short, so none of it is kept.
        prefix = "" if given else secret[:_PREFIX_LENGTH]
        key_id, edit = _insert(connection, secret, prefix, "admin", SHARED, Role.ADMIN)
        record(connection, SHARED, key_id, "create_key", edit)
    return None if given else secret


def page_of_keys(
    database: Database,
    key: Key,
    *,
    q: str,
    tenant: str | None,
    role: Role | None,
    active: bool | None,
    offset: int,
    limit: int | None,
) -> dict[str, Any]:
    """Oldest first. A filter that is empty or None matches every key."""
    filters = [managed_by(key)]
    if q:
        filters.append(or_(*(each.icontains(q, autoescape=True) for each in _SEARCHED)))
    if tenant:
        filters.append(keys.c.tenant == tenant)
    if role:
        filters.append(keys.c.role == role.value)
    if active is not None:
        filters.append(keys.c.revoked.is_(None) if active else keys.c.revoked.is_not(None))
    query = select(*_SHOWN).where(*filters).order_by(keys.c.id).offset(offset).limit(limit)
    with database.read() as connection:
        items = [row._asdict() for row in connection.execute(query)]
        return {"items": items, "total": connection.scalar(select(func.count(keys.c.id)).where(*filters))}


def create_key(database: Database, key: Key, name: str, role: Role, tenant: str) -> dict[str, Any]:
    if key.tenant not in (SHARED, tenant):
        message = f"only admins of {SHARED!r} may make keys for another tenant"
        raise ApiError(403, "forbidden", message, cause="key-other-tenant")
    secret = _new_secret()
    with editing(database) as connection:
        key_id, edit = _insert(connection, secret, secret[:_PREFIX_LENGTH], name, tenant, role)
        edit_id = record(connection, key.tenant, key.id, "create_key", edit)
        made = connection.execute(select(*_SHOWN).where(keys.c.id == key_id)).one()
    return {**made._asdict(), "key": secret, "edit": edit_id}


def revoke_key(database: Database, key: Key, key_id: int) -> int | None:
    with editing(database) as connection:
        return record(
            connection, key.tenant, key.id, "revoke_key", _set_active(connection, key, key_id, False)
        )


def revert(connection: Connection, key: Key, before: dict[str, Any], after: dict[str, Any]) -> Edit:
    """Undoes the making or revoking of a key."""
    edit = _set_active(connection, key, before["id"], before["active"])
    if edit.before != after:
        raise changed_since(f"the key {edit.target!r}")
    return edit


def managed_by(key: Key) -> ColumnElement[bool]:
    """Selects the keys that this admin may see and revoke."""
    return true() if key.tenant == SHARED else keys.c.tenant == key.tenant


def _new_secret() -> str:
    return f"hs_{secrets.token_hex(24)}"


def _insert(
    connection: Connection, secret: str, prefix: str, name: str, tenant: str, role: Role
) -> tuple[int, Edit]:
    new_key = keys.insert().values(
        hash=hash_key(secret),
        prefix=prefix,
        name=name,
        tenant=tenant,
        role=role.value,
        created=datetime.now(UTC),
    )
    key_id = connection.execute(new_key.returning(keys.c.id)).scalar_one()
    return key_id, Edit("key", name, {"id": key_id, "active": False}, {"id": key_id, "active": True})


def _set_active(connection: Connection, key: Key, key_id: int, active: bool) -> Edit:
    row = connection.execute(select(keys).where(keys.c.id == key_id, managed_by(key))).first()
    if row is None:
        raise ApiError(404, "not_found", f"there is no key {key_id}", cause="key-missing")
    was_active = row.revoked is None
    if active != was_active:
        revoked = None if active else datetime.now(UTC)
        connection.execute(keys.update().where(keys.c.id == key_id).values(revoked=revoked))
    operators = select(keys.c.id).filter_by(tenant=SHARED, role=Role.ADMIN.value, revoked=None)
    if connection.scalar(operators.limit(1)) is None:
        message = f"this is the last admin key of {SHARED!r}; make another first"
        raise ApiError(409, "conflict", message, cause="key-last-operator")
    return Edit("key", row.name, {"id": key_id, "active": was_active}, {"id": key_id, "active": active})
