"""Finds an edit in the journal, and undoes it."""

import json
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, Text, cast, func, or_, select

from ..errors import ApiError
from . import classifiers, keys, lists, policies, schema
from .database import Database
from .joint_edits import made_together, undo_together
from .journal import editing, record
from .keys import Key, Role
from .schema import edits

_undo = edits.alias("undo")
_UNDONE = select(_undo.c.id).where(_undo.c.undoes == edits.c.id).exists().label("undone")


def edit_size(database: Database, tenant: str, edit_id: int) -> int:
    """How many rules and phrases the edit changed."""
    with database.read() as connection:
        return int(find_edit(connection, tenant, edit_id, edits.c.added + edits.c.removed)[0])


def undo(database: Database, key: Key, edit_id: int) -> int | None:
    """Puts back what the edit changed, if that is still as the edit left it."""
    try:
        return _undo_edit(database, key, edit_id)
    except ApiError as refusal:
        # Only an admin may read the history.
        if refusal.parameters.get("cause") != "edit-overtaken" or key.role < Role.ADMIN:
            raise
        with database.read() as connection:
            later = _in_the_way(connection, key.tenant, edit_id, refusal.parameters)
        if later is None:
            raise
        named = {"edit": str(later.id), "by": later.name, "time": later.time}
        raise ApiError(409, "conflict", refusal.message, cause="edit-overtaken-by", **named) from None


def _undo_edit(database: Database, key: Key, edit_id: int) -> int | None:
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


def _in_the_way(
    connection: Connection, tenant: str, edit_id: int, place: dict[str, Any]
) -> Row[*tuple[Any, ...]] | None:
    """The latest edit of the same thing that is still in effect, if that can be told."""
    subject, target = find_edit(connection, tenant, edit_id, edits.c.subject, edits.c.target)
    # Keys can share a name, and a list's undo that names no list was refused for a policy's sake.
    if subject == "key" or (subject == "list" and "list" not in place):
        return None
    query = (
        select(*edits.c["id", "undoes", "time"], schema.keys.c.name)
        .join_from(edits, schema.keys)
        .where(edits.c.tenant == tenant, edits.c.id > edit_id)
        .where(edits.c.subject == subject, edits.c.target == place.get("list", target))
    )
    if "word" in place:
        query = query.where(changing(connection, place["word"]))
    standing: dict[int, Row[*tuple[Any, ...]]] = {}
    for row in connection.execute(query.order_by(edits.c.id)).all():
        if standing.pop(row.undoes, None) is None:  # an edit and its undo cancel out
            standing[row.id] = row
    return standing[max(standing)] if standing else None


def changing(connection: Connection, word: str) -> ColumnElement[bool]:
    """The condition that an edit of a list changed this word or phrase."""
    # The word as an item of a JSON array. The database finds that in a huge edit far sooner than we could parse it.
    quoted = json.dumps(word, ensure_ascii=False)
    place = func.instr if connection.dialect.name == "sqlite" else func.strpos
    return or_(
        *(place(cast(side, Text), quoted + end) > 0 for side in edits.c["before", "after"] for end in ",]")
    )


def find_edit(connection: Connection, tenant: str, edit_id: int, *columns: Any) -> Row[*tuple[Any, ...]]:
    row = connection.execute(select(*columns).where(edits.c.id == edit_id, edits.c.tenant == tenant)).first()
    if row is None:
        raise ApiError(404, "not_found", f"there is no edit {edit_id}", cause="edit-missing")
    return row
