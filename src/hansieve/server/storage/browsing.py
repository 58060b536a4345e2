"""Reads lists for the routes that show them to people: counted, searched and paged."""

from dataclasses import asdict
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, ScalarSelect, Table, func, select

from ...rules import Rule
from . import rows
from .database import Database
from .layers import is_private, layer_id
from .schema import SHARED, lists, phrases, rules
from .versions import version_of


def list_lists(database: Database, tenant: str) -> list[dict[str, Any]]:
    query = select(lists, _count(rules).label("rules"), _count(phrases).label("phrases"))
    with database.read() as connection:
        found = connection.execute(query.where(lists.c.tenant.in_((tenant, SHARED))).order_by(lists.c.id))
        return [
            {
                **row._asdict(),
                "shared": row.tenant == SHARED,
                "private": is_private(connection, row.tenant, row.name),
                "editable": row.tenant == tenant,
            }
            for row in found.all()
        ]


def list_size(database: Database, tenant: str, name: str) -> int:
    """Its rules and phrases together, or 0 if there is no such list."""
    query = select(_count(rules) + _count(phrases)).select_from(lists).filter_by(tenant=tenant, name=name)
    with database.read() as connection:
        return connection.scalar(query) or 0


def page_of_rules(
    database: Database, tenant: str, name: str, *, q: str, action: str, category: str, offset: int, limit: int
) -> dict[str, Any]:
    """An empty `q`, `action` or `category` matches every rule."""
    filters = [
        rules.c[field] == value for field, value in [("action", action), ("category", category)] if value
    ]
    if q:
        filters.append(rules.c.spellings.contains(q.casefold(), autoescape=True))
    with database.read() as connection:
        filters.append(rules.c.list_id == layer_id(connection, tenant, name))
        found, total = _page(connection, rules, filters, rules.c.word == q if q else None, offset, limit)
    items = [
        {
            "id": row.id,
            "version": version_of(row.word, row.settings),
            **all_fields(rows.unpack(row.word, row.settings)),
        }
        for row in found
    ]
    return {"items": items, "total": total}


def page_of_phrases(
    database: Database, tenant: str, name: str, *, q: str, offset: int, limit: int
) -> dict[str, Any]:
    with database.read() as connection:
        filters = [
            phrases.c.list_id == layer_id(connection, tenant, name),
            phrases.c.folded.contains(q.casefold(), autoescape=True),
        ]
        found, total = _page(
            connection, phrases, filters, phrases.c.phrase == q if q else None, offset, limit
        )
    return {"items": [{"id": row.id, "phrase": row.phrase} for row in found], "total": total}


def all_fields(rule: Rule) -> dict[str, Any]:
    """The rule as JSON, with the defaults that `Rule.to_dict` leaves out."""
    fields = asdict(rule) | {"action": rule.action.value}
    return {name: list(value) if isinstance(value, tuple) else value for name, value in fields.items()}


def _count(table: Table) -> ScalarSelect[int]:
    return select(func.count()).where(table.c.list_id == lists.c.id).correlate(lists).scalar_subquery()


def _page(
    connection: Connection,
    table: Table,
    filters: list[ColumnElement[bool]],
    is_exact: ColumnElement[bool] | None,
    offset: int,
    limit: int,
) -> tuple[list[Row[*tuple[Any, ...]]], int]:
    """Some rows, and how many there are. Those for which `is_exact` holds come first, and then the newest."""
    order = [table.c.id.desc()] if is_exact is None else [is_exact.desc(), table.c.id.desc()]
    found = list(
        connection.execute(select(table).where(*filters).order_by(*order).offset(offset).limit(limit))
    )
    if len(found) < limit and (found or not offset):  # the last page, so no count is needed
        return found, offset + len(found)
    return found, connection.execute(select(func.count()).select_from(table).where(*filters)).scalar_one()
