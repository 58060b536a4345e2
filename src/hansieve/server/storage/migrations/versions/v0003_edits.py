"""Marks as private the tenants' lists that were not made as a layer over today's shared list of their name."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_SHARED = "shared"
_MADE, _DELETED = 1, -1


def upgrade() -> None:
    mark_private_lists(op.get_bind())


def mark_private_lists(connection: sa.Connection) -> None:
    lists = sa.table("lists", sa.column("tenant"), sa.column("name"), sa.column("private", sa.Boolean()))
    for tenant, name in _private_lists(connection):
        connection.execute(lists.update().filter_by(tenant=tenant, name=name).values(private=True))


def _private_lists(connection: sa.Connection) -> list[tuple[str, str]]:
    """Replays the journal. The lists' ids would mislead, since undoing a deletion gives a list a new one."""
    shared = {"starter", "custom"}  # a new database has these, and no edit for them
    private: dict[str, dict[str, bool]] = {}  # by name, and then by tenant
    effects: dict[int, int] = {}  # of the edits that made or deleted a list
    was_private: dict[int, bool] = {}  # by the edit that deleted the list
    journal = "SELECT id, tenant, target, kind, undoes FROM edits WHERE subject = 'list' ORDER BY id"
    for edit_id, tenant, name, kind, undoes in connection.execute(sa.text(journal)):
        if effect := {"create_list": _MADE, "delete_list": _DELETED}.get(kind, -effects.get(undoes, 0)):
            effects[edit_id] = effect
        by_tenant = private.setdefault(name, {})
        if tenant != _SHARED:
            if effect == _DELETED:
                was_private[edit_id] = by_tenant.pop(tenant, False) or name not in shared
            else:  # a tenant's first edit of a shared list makes its layer too
                by_tenant.setdefault(tenant, was_private.get(undoes, name not in shared))
        elif effect == _DELETED:
            shared.discard(name)
        elif effect == _MADE:
            shared.add(name)
            if kind == "create_list":
                private[name] = dict.fromkeys(by_tenant, True)
    return [(tenant, name) for name, found in private.items() for tenant in found if found[tenant]]
