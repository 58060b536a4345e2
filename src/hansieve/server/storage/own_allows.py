"""The one kind of edit that a reviewer may undo: a phrase that the same key allowed."""

from sqlalchemy import select

from ..errors import ApiError
from .database import Database
from .keys import Key, Role
from .schema import edits


def refuse_others_undo(database: Database, key: Key, edit_id: int) -> None:
    """An edit that does not exist is refused alike, so a reviewer learns nothing of the history."""
    if key.role >= Role.ADMIN:
        return
    with database.read() as connection:
        own = connection.scalar(select(edits.c.id).filter_by(id=edit_id, key_id=key.id, kind="add_phrases"))
    if own is None:
        message = f"this needs the role admin; this key's is {key.role.value}"
        raise ApiError(403, "forbidden", message, cause="allow-not-yours")
