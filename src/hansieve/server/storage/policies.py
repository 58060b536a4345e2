"""The edits to policies. It also sees to it that every list which a policy names exists."""

from typing import Any

from sqlalchemy import Connection, select

from ..errors import ApiError
from . import rows
from .database import Database
from .journal import Edit, changed_since, editing, record
from .keys import Key
from .policy import Policy
from .schema import DEFAULT_POLICY, SHARED, policies
from .state import load_policies

Definition = dict[str, Any]  # a policy as it is stored; see `Policy.definition`


def list_policies(database: Database, tenant: str) -> list[Policy]:
    with database.read() as connection:
        return _in_force(connection, tenant)


def put_policy(database: Database, key: Key, policy: Policy) -> int | None:
    with editing(database) as connection:
        if missing := _missing_list(connection, key.tenant, policy.definition()):
            raise ApiError(422, "invalid_request", f"there is no list {missing!r}; create it first")
        edit = _set(connection, key.tenant, policy.name, policy.definition())
        return record(connection, key.tenant, key.id, "put_policy", edit)


def delete_policy(database: Database, key: Key, name: str) -> int | None:
    if (key.tenant, name) == (SHARED, DEFAULT_POLICY):
        raise ApiError(409, "conflict", f"checks that name no policy use {name!r}; change it instead")
    with editing(database) as connection:
        edit = _set(connection, key.tenant, name, None)
        if edit.before is None:
            raise ApiError(404, "not_found", f"you have no policy {name!r} of your own")
        return record(connection, key.tenant, key.id, "delete_policy", edit)


def revert(
    connection: Connection, tenant: str, name: str, before: Definition | None, after: Definition | None
) -> Edit:
    """Undoes an edit of a policy. None stands for the policy's absence."""
    edit = _set(connection, tenant, name, before)
    if edit.before != after:
        raise changed_since(f"the policy {name!r}")
    if before and (missing := _missing_list(connection, tenant, before)):
        raise changed_since(f"the list {missing!r}, which the policy would name")
    return edit


def refuse_if_named(connection: Connection, tenant: str, list_name: str) -> None:
    """Refuses to let a list go while a policy names it."""
    users = load_policies(connection).values() if tenant == SHARED else _in_force(connection, tenant)
    for policy in users:
        if list_name in policy.lists:
            user = f"the policy {policy.name!r}" if policy.tenant in (tenant, SHARED) else "a tenant's policy"
            raise ApiError(409, "conflict", f"{user} names the list {list_name!r}; take it out there first")


def _in_force(connection: Connection, tenant: str) -> list[Policy]:
    """The tenant's policies, and the shared ones that they do not hide, by name."""
    query = (
        select(policies).where(policies.c.tenant.in_((SHARED, tenant))).order_by(policies.c.tenant == tenant)
    )
    by_name = {row.name: Policy.from_definition(*row) for row in connection.execute(query)}
    return [by_name[name] for name in sorted(by_name)]


def _missing_list(connection: Connection, tenant: str, definition: Definition) -> str | None:
    names: list[str] = definition["lists"]
    for name in names:
        if all(rows.find_list(connection, owner, name) is None for owner in (tenant, SHARED)):
            return name
    return None


def _set(connection: Connection, tenant: str, name: str, definition: Definition | None) -> Edit:
    """Stores a policy, or deletes it if the definition is None."""
    before = connection.scalar(
        policies.delete().filter_by(tenant=tenant, name=name).returning(policies.c.definition)
    )
    if definition is not None:
        connection.execute(policies.insert().values(tenant=tenant, name=name, definition=definition))
    return Edit("policy", name, before, definition)
