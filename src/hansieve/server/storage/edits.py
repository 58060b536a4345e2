"""Finds an edit in the journal, and undoes it."""

from typing import Any

from sqlalchemy import Connection, Row, select

from ..errors import ApiError
from . import classifiers, keys, lists, policies
from .database import Database
from .joint_edits import made_together, undo_together
from .journal import editing, record
from .keys import Key
from .schema import edits

_undo = edits.alias("undo")
_UNDONE = select(_undo.c.id).where(_undo.c.undoes == edits.c.id).exists().label("undone")


def edit_size(database: Database, tenant: str, edit_id: int) -> int:
    """How many rules and phrases the edit changed."""
    with database.read() as connection:
        return int(find_edit(connection, tenant, edit_id, edits.c.added + edits.c.removed)[0])


def undo(database: Database, key: Key, edit_id: int) -> int | None:
    """Puts back what the edit changed, if that is still as the edit left it."""
    with editing(database) as connection:
        row = find_edit(
            connection, key.tenant, edit_id, *edits.c["subject", "target", "before", "after"], _UNDONE
        )
        if row.undone:
            message = f"edit {edit_id} is already undone; to redo it, undo its undo"
            raise ApiError(409, "conflict", message, cause="edit-already-undone")
        if parts := made_together(row.subject, row.after):
            return undo_together(connection, key, parts)
        if row.subject == "key":
            edit = keys.revert(connection, key, row.before, row.after)
        elif row.subject == "classifier":
            edit = classifiers.revert(connection, key.tenant, row.target, row.before, row.after)
        else:
            revert = lists.revert if row.subject == "list" else policies.revert
            edit = revert(connection, key.tenant, row.target, row.before, row.after)
        return record(connection, key.tenant, key.id, "undo", edit, undoes=edit_id)


def find_edit(connection: Connection, tenant: str, edit_id: int, *columns: Any) -> Row[*tuple[Any, ...]]:
    row = connection.execute(select(*columns).where(edits.c.id == edit_id, edits.c.tenant == tenant)).first()
    if row is None:
        raise ApiError(404, "not_found", f"there is no edit {edit_id}", cause="edit-missing")
    return row
