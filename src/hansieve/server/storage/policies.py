"""The edits to policies. It also sees to it that every list and classifier which a policy names exists."""

from typing import Any

from sqlalchemy import Connection, func, select

from ..errors import ApiError
from .classifier_files import current_files
from .database import Database
from .journal import Edit, changed_since, editing, record
from .keys import Key
from .layers import is_private, layer_ids
from .policy import Policy
from .schema import DEFAULT_POLICY, SHARED, keys, policies
from .state import load_policies
from .versions import expect

Definition = dict[str, Any]  # a policy as it is stored; see `Policy.definition`


def list_policies(database: Database, tenant: str) -> list[Policy]:
    with database.read() as connection:
        return in_force(connection, tenant)


def reach_of(database: Database, tenant: str, name: str) -> tuple[Policy | None, int]:
    """The shared policy that the tenant's own hides, and how many other tenants have none but the tenant's."""
    with database.read() as connection:
        policy = find_policy(connection, tenant, name)
        if policy is None or policy.tenant != tenant:
            raise _not_yours(name)
        if tenant != SHARED:
            return find_policy(connection, SHARED, name), 0
        with_own = select(policies.c.tenant).filter_by(name=name)
        relying = select(func.count(keys.c.tenant.distinct())).where(
            keys.c.revoked.is_(None), keys.c.tenant.not_in(with_own)
        )
        return None, connection.execute(relying).scalar_one()


def put_policy(database: Database, key: Key, policy: Policy, expected: str | None = None) -> int | None:
    with editing(database) as connection:
        _expect_version(connection, key.tenant, policy.name, expected)
        if missing := _missing(connection, policy):
            kind, name = missing
            message = f"there is no {kind} {name!r}; create it first"
            if kind == "list":
                raise ApiError(422, "invalid_request", message, cause="policy-list-missing", list=name)
            raise ApiError(
                422, "invalid_request", message, cause="policy-classifier-missing", classifier=name
            )
        edit = _set(connection, key.tenant, policy.name, policy.definition())
        return record(connection, key.tenant, key.id, "put_policy", edit)


def delete_policy(database: Database, key: Key, name: str, expected: str | None = None) -> int | None:
    if (key.tenant, name) == (SHARED, DEFAULT_POLICY):
        message = f"checks that name no policy use {name!r}; change it instead"
        raise ApiError(409, "conflict", message, cause="policy-default")
    with editing(database) as connection:
        _expect_version(connection, key.tenant, name, expected)
        edit = _set(connection, key.tenant, name, None)
        if edit.before is None:
            raise _not_yours(name)
        return record(connection, key.tenant, key.id, "delete_policy", edit)


def revert(
    connection: Connection, tenant: str, name: str, before: Definition | None, after: Definition | None
) -> Edit:
    """Undoes an edit of a policy. None stands for the policy's absence."""
    edit = _set(connection, tenant, name, before)
    if edit.before != after:
        raise changed_since(f"the policy {name!r}")
    if before and (missing := _missing(connection, Policy.from_definition(tenant, name, before))):
        raise changed_since(f"the {missing[0]} {missing[1]!r}, which the policy would name")
    return edit


def refuse_if_named(connection: Connection, tenant: str, list_name: str) -> None:
    """Refuses to let a list go while a policy needs it. None needs a layer, since the shared list stays."""
    for policy in policies_naming(connection, list_name):
        if tenant == (policy.tenant if is_private(connection, policy.tenant, list_name) else SHARED):
            remedy = f"names the list {list_name!r}; take it out there first"
            if policy.tenant != tenant:
                raise ApiError(
                    409,
                    "conflict",
                    f"a tenant's policy {remedy}",
                    cause="policy-of-tenant-needs-list",
                    list=list_name,
                )
            message = f"the policy {policy.name!r} {remedy}"
            raise ApiError(
                409, "conflict", message, cause="policy-needs-list", policy=policy.name, list=list_name
            )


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


def _not_yours(name: str) -> ApiError:
    message = f"you have no policy {name!r} of your own"
    return ApiError(404, "not_found", message, cause="policy-not-yours", policy=name)


def _missing(connection: Connection, policy: Policy) -> tuple[str, str] | None:
    """The kind and name of the first thing that the policy names and that does not exist."""
    for name in policy.lists:
        if not layer_ids(connection, policy.tenant, name):
            return "list", name
    if policy.classifier and not policy.classifier_file(current_files(connection)):
        return "classifier", policy.classifier
    return None


def _set(connection: Connection, tenant: str, name: str, definition: Definition | None) -> Edit:
    """Stores a policy, or deletes it if the definition is None."""
    before = connection.scalar(
        policies.delete().filter_by(tenant=tenant, name=name).returning(policies.c.definition)
    )
    if definition is not None:
        connection.execute(policies.insert().values(tenant=tenant, name=name, definition=definition))
    return Edit("policy", name, before, definition)
