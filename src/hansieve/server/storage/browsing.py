"""Reads lists for the routes that show them to people: counted, searched and paged."""

from collections import Counter
from dataclasses import asdict
from typing import Any

from sqlalchemy import Column, ColumnElement, Connection, Row, ScalarSelect, Table, func, select

from ...rules import Rule
from . import rows
from .database import Database
from .layers import is_private, layer_id
from .policies import in_force
from .policy import Policy
from .schema import SHARED, lists, phrases, rules
from .state import load_policies, load_rules
from .versions import version_of
from .word_search import holds

_CATEGORIES = 200  # the most that a reply names


def list_lists(database: Database, tenant: str) -> list[dict[str, Any]]:
    query = select(lists, _count(rules).label("rules"), _count(phrases).label("phrases"))
    with database.read() as connection:
        found = connection.execute(
            query.where(lists.c.tenant.in_((tenant, SHARED))).order_by(lists.c.id)
        ).all()
        policies = in_force(connection, tenant)
        others = _uses_by_tenants(connection) if tenant == SHARED else {}
    shared = {row.name for row in found if row.tenant == SHARED}
    private = {row.name for row in found if row.tenant != SHARED and (row.private or row.name not in shared)}

    def uses(policy: Policy, owner: str, name: str) -> bool:
        """Of a private list and a shared one of the same name, a policy means its own tenant's."""
        return name in policy.lists and (name not in private or policy.tenant == owner)

    return [
        {
            **row._asdict(),
            "shared": row.tenant == SHARED,
            "private": row.tenant != SHARED and row.name in private,
            "editable": row.tenant == tenant,
            "policies": [policy.name for policy in policies if uses(policy, row.tenant, row.name)],
            "tenant_policies": others.get(row.name, 0),
        }
        for row in found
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
    with database.read() as connection:
        filters.append(rules.c.list_id == layer_id(connection, tenant, name))
        if q:
            filters.append(holds(connection, rules.c.spellings, q))
        found, total = _page(connection, rules.c.word, q, filters, offset, limit)
    return {"items": [stored_rule(row.id, row.word, row.settings) for row in found], "total": total}


def overridden(database: Database, tenant: str, name: str, words: list[str]) -> dict[str, str]:
    """Those of a shared list's words for which the tenant's layer has rules, each with their harshest action."""
    with database.read() as connection:
        own = None if is_private(connection, tenant, name) else rows.find_list(connection, tenant, name)
        found = load_rules(connection, own, words) if own else []
    return {rule.word: rule.action.value for rule in sorted(found, key=lambda rule: rule.action)}


def categories_in(database: Database, tenant: str, name: str) -> list[str]:
    """Those of the list's rules, the commonest first."""
    category = rules.c.category
    query = select(category).where(category != "").group_by(category).order_by(func.count().desc(), category)
    with database.read() as connection:
        in_list = rules.c.list_id == layer_id(connection, tenant, name)
        return list(connection.scalars(query.where(in_list).limit(_CATEGORIES)))


def page_of_phrases(
    database: Database, tenant: str, name: str, *, q: str, offset: int, limit: int
) -> dict[str, Any]:
    with database.read() as connection:
        filters = [phrases.c.list_id == layer_id(connection, tenant, name)]
        if q:
            filters.append(holds(connection, phrases.c.folded, q))
        found, total = _page(connection, phrases.c.phrase, q, filters, offset, limit)
    return {"items": [{"id": row.id, "phrase": row.phrase} for row in found], "total": total}


def stored_rule(rule_id: int, word: str, settings: str) -> dict[str, Any]:
    return {"id": rule_id, "version": version_of(word, settings), **all_fields(rows.unpack(word, settings))}


def all_fields(rule: Rule) -> dict[str, Any]:
    """The rule as JSON, with the defaults that `Rule.to_dict` leaves out."""
    fields = asdict(rule) | {"action": rule.action.value}
    return {name: list(value) if isinstance(value, tuple) else value for name, value in fields.items()}


def _uses_by_tenants(connection: Connection) -> dict[str, int]:
    """How many of the tenants' own policies use each shared list."""
    private = {(row.tenant, row.name) for row in connection.execute(select(lists).where(lists.c.private))}
    theirs = (policy for policy in load_policies(connection).values() if policy.tenant != SHARED)
    return Counter(name for policy in theirs for name in policy.lists if (policy.tenant, name) not in private)


def _count(table: Table) -> ScalarSelect[int]:
    return select(func.count()).where(table.c.list_id == lists.c.id).correlate(lists).scalar_subquery()


def _page(
    connection: Connection,
    text: Column[str],
    q: str,
    filters: list[ColumnElement[bool]],
    offset: int,
    limit: int,
) -> tuple[list[Row[*tuple[Any, ...]]], int]:
    """Some rows, and how many there are. Those whose `text` is `q` or as long come first, and then the newest."""
    table = text.table
    closest = [(text == q).desc(), (func.length(text) == len(q)).desc()] if q else []
    order = [*closest, table.c.id.desc()]
    found = list(
        connection.execute(select(table).where(*filters).order_by(*order).offset(offset).limit(limit))
    )
    if len(found) < limit and (found or not offset):  # the last page, so no count is needed
        return found, offset + len(found)
    return found, connection.execute(select(func.count()).select_from(table).where(*filters)).scalar_one()
