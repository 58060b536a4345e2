"""The edits to policies. It also sees to it that every list and classifier which a policy names exists."""

from typing import Any

from sqlalchemy import Connection, select

from ..errors import ApiError
from .classifier_files import current_files
from .database import Database
from .journal import Edit, changed_since, editing, record
from .keys import Key
from .layers import is_private, layer_ids
from .policy import Policy
from .schema import DEFAULT_POLICY, SHARED, policies
from .state import load_policies
from .versions import expect

Definition = dict[str, Any]  # a policy as it is stored; see `Policy.definition`


def list_policies(database: Database, tenant: str) -> list[Policy]:
    with database.read() as connection:
        return in_force(connection, tenant)


def put_policy(database: Database, key: Key, policy: Policy, expected: str | None = None) -> int | None:
    with editing(database) as connection:
        _expect_version(connection, key.tenant, policy.name, expected)
        if missing := _missing(connection, policy):
            raise ApiError(422, "invalid_request", f"there is no {missing}; create it first")
        edit = _set(connection, key.tenant, policy.name, policy.definition())
        return record(connection, key.tenant, key.id, "put_policy", edit)


def delete_policy(database: Database, key: Key, name: str, expected: str | None = None) -> int | None:
    if (key.tenant, name) == (SHARED, DEFAULT_POLICY):
        raise ApiError(409, "conflict", f"checks that name no policy use {name!r}; change it instead")
    with editing(database) as connection:
        _expect_version(connection, key.tenant, name, expected)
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
    if before and (missing := _missing(connection, Policy.from_definition(tenant, name, before))):
        raise changed_since(f"the {missing}, which the policy would name")
    return edit


def refuse_if_named(connection: Connection, tenant: str, list_name: str) -> None:
    """Refuses to let a list go while a policy needs it. None needs a layer, since the shared list stays."""
    for policy in policies_naming(connection, list_name):
        if tenant == (policy.tenant if is_private(connection, policy.tenant, list_name) else SHARED):
            user = f"the policy {policy.name!r}" if policy.tenant == tenant else "a tenant's policy"
            raise ApiError(409, "conflict", f"{user} names the list {list_name!r}; take it out there first")


def policies_naming(connection: Connection, list_name: str) -> list[Policy]:
    """Those of every tenant."""
    return [policy for policy in load_policies(connection).values() if list_name in policy.lists]


def in_force(connection: Connection, tenant: str) -> list[Policy]:
    """The tenant's policies, and the shared ones that they do not hide, by name."""
    query = (
        select(policies).where(policies.c.tenant.in_((SHARED, tenant))).order_by(policies.c.tenant == tenant)
    )
    by_name = {row.name: Policy.from_definition(*row) for row in connection.execute(query)}
    return [by_name[name] for name in sorted(by_name)]


def find_policy(connection: Connection, tenant: str, name: str) -> Policy | None:
    """The tenant's own policy of this name, or else the shared one."""
    return next((policy for policy in in_force(connection, tenant) if policy.name == name), None)


def _expect_version(connection: Connection, tenant: str, name: str, expected: str | None) -> None:
    current = find_policy(connection, tenant, name)
    expect(f"the policy {name!r}", expected, [current.version] if current else [])


def _missing(connection: Connection, policy: Policy) -> str | None:
    """The first thing that the policy names and that does not exist, such as `list 'fruit'`."""
    for name in policy.lists:
        if not layer_ids(connection, policy.tenant, name):
            return f"list {name!r}"
    if policy.classifier and not policy.classifier_file(current_files(connection)):
        return f"classifier {policy.classifier!r}"
    return None


def _set(connection: Connection, tenant: str, name: str, definition: Definition | None) -> Edit:
    """Stores a policy, or deletes it if the definition is None."""
    before = connection.scalar(
        policies.delete().filter_by(tenant=tenant, name=name).returning(policies.c.definition)
    )
    if definition is not None:
        connection.execute(policies.insert().values(tenant=tenant, name=name, definition=definition))
    return Edit("policy", name, before, definition)
