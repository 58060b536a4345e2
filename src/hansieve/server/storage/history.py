"""Reads a tenant's history of edits from the journal, for people."""

from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, func, select

from ...curation.bare_words import without_marks
from . import differences
from .database import Database
from .edits import changing, find_edit
from .joint_edits import made_together
from .schema import edits, imports, keys

_FEW_CHANGES = 6  # an edit that added and removed no more has its changes in the listing

_undo, _undone = edits.alias("undo"), edits.alias("undone")
_CONTENT = edits.c["tenant", "subject", "target", "before", "after"]
_LISTED = (
    select(
        *edits.c["id", "time", "key_id", "subject", "kind", "target", "undoes", "added", "removed", "sample"],
        *imports.c["file", "mode"],
        keys.c.name,
        _undo.c.id.label("undone_by"),
        _undone.c.kind.label("undoes_kind"),
    )
    .join_from(edits, keys)
    .outerjoin(imports, imports.c.edit_id == edits.c.id)
    .outerjoin(_undo, _undo.c.undoes == edits.c.id)
    .outerjoin(_undone, _undone.c.id == edits.c.undoes)
)


class EditFilter(NamedTuple):
    """An empty field matches every edit."""

    id: int | None
    kind: str | None
    target: str
    by: str
    word: str
    since: datetime | None
    until: datetime | None


def page_of_edits(
    database: Database, tenant: str, wanted: EditFilter, *, offset: int, limit: int
) -> dict[str, Any]:
    with database.read() as connection:
        filters = [edits.c.tenant == tenant, *_conditions(connection, wanted)]
        query = _LISTED.where(*filters).order_by(edits.c.id.desc()).offset(offset).limit(limit)
        found = connection.execute(query).all()
        total = offset + len(found)
        if len(found) == limit or (offset and not found):
            total = connection.execute(select(func.count()).select_from(edits).where(*filters)).scalar_one()
        small = [row.id for row in found if row.added + row.removed <= _FEW_CHANGES]
        changes = {
            row.id: [each.to_dict() for each in differences.of_edit(connection, row)]
            for row in connection.execute(select(edits.c.id, *_CONTENT).where(edits.c.id.in_(small))).all()
        }
    items = [
        {
            **row._asdict(),
            "key": {"id": row.key_id, "name": row.name},
            "undone": row.undone_by is not None,
            "changes": changes.get(row.id),
        }
        for row in found
    ]
    return {"items": items, "total": total}


def page_of_changes(
    database: Database, tenant: str, edit_id: int, q: str, offset: int, limit: int
) -> dict[str, Any]:
    """Of a switch in several lists, those of all its parts, since an undo takes back all."""
    with database.read() as connection:
        parts = [find_edit(connection, tenant, edit_id, *_CONTENT)]
        if ids := made_together(parts[0].subject, parts[0].after):
            parts = [find_edit(connection, tenant, each, *_CONTENT) for each in ids]
        found = [
            (part.target if ids else None, each)
            for part in parts
            for each in differences.of_edit(connection, part)
        ]
    if q:
        plain = without_marks if without_marks(q) else str.casefold
        sought = plain(q)
        found = [(name, each) for name, each in found if sought in plain(each.name)]
    items = [{**each.to_dict(), "list": name} for name, each in found[offset : offset + limit]]
    return {"items": items, "total": len(found)}


def _conditions(connection: Connection, wanted: EditFilter) -> list[ColumnElement[bool]]:
    found = [edits.c[name] == value for name, value in [("id", wanted.id), ("kind", wanted.kind)] if value]
    if wanted.target:
        found.append(edits.c.target.icontains(wanted.target, autoescape=True))
    if wanted.by:
        named = select(keys.c.id).where(keys.c.name.icontains(wanted.by, autoescape=True))
        found.append(edits.c.key_id.in_(named.correlate(None)))
    if wanted.since:
        found.append(edits.c.time >= wanted.since)
    if wanted.until:
        found.append(edits.c.time < wanted.until)
    if wanted.word:
        found += [edits.c.subject == "list", changing(connection, wanted.word)]
    return found
