"""Edits of several lists that are made and undone as one.

Each list gets an ordinary row in the journal, so workers follow them like any others. The rows commit together, and
each has the ids of all in its `after`.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection, select

from . import lists
from .journal import Edit, Kind, record
from .keys import Key
from .schema import edits
from .state import revision

_TOGETHER = "together"


def record_together(
    connection: Connection, key: Key, kind: Kind, parts: Sequence[Edit], undone: Sequence[int] = ()
) -> int | None:
    """Returns the last part's id. Each part must change something; `undone` has the edit that each undoes."""
    first = revision(connection) + 1  # no other edit runs, so the next ids are ours
    ids = list(range(first, first + len(parts)))
    for index, part in enumerate(parts):
        joined = replace(part, after={**part.after, _TOGETHER: ids})
        record(connection, key.tenant, key.id, kind, joined, undoes=undone[index] if undone else None)
    return max(ids, default=None)


def made_together(subject: str, after: Any) -> list[int]:
    """The ids of all the parts, given one's row in the journal. Empty for an ordinary edit."""
    return after.get(_TOGETHER, []) if subject == "list" and after else []


def undo_together(connection: Connection, key: Key, ids: Sequence[int]) -> int | None:
    # A node of an earlier release undoes one part at a time.
    already = select(edits.c.undoes).where(edits.c.undoes.in_(ids))
    query = select(*edits.c["id", "target", "before", "after"]).where(edits.c.id.in_(ids))
    found = connection.execute(query.where(edits.c.id.not_in(already)).order_by(edits.c.id)).all()
    parts = [lists.revert(connection, key.tenant, row.target, row.before, row.after) for row in found]
    return record_together(connection, key, "undo", parts, [row.id for row in found])
