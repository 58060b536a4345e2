"""The edits to lists, their rules and their allowed phrases. Each gives the edit's id, or None if nothing changed."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection, select

from ...errors import RuleError
from ...rules import Rule, check_entry
from ..errors import ApiError
from . import rows
from .database import Database
from .journal import Edit, changed_since, editing, record
from .keys import Key
from .layers import ListPart, create_layer, layer_id, layer_to_add_to, rewrite, tally
from .policies import refuse_if_named
from .schema import SHARED, lists, rules


def create_list(database: Database, key: Key, name: str, description: str) -> int | None:
    with editing(database) as connection:
        if rows.find_list(connection, key.tenant, name) is not None:
            raise ApiError(409, "conflict", f"there is already a list {name!r}; choose another name")
        edit = _create(connection, key.tenant, name, description, ListPart())
        return record(connection, key.tenant, key.id, "create_list", edit)


def delete_list(database: Database, key: Key, name: str) -> int | None:
    with editing(database) as connection:
        list_id = layer_id(connection, key.tenant, name)
        refuse_if_named(connection, key.tenant, name)
        return record(connection, key.tenant, key.id, "delete_list", _delete(connection, list_id, name))


def add_rules(database: Database, key: Key, name: str, given: Iterable[Rule]) -> dict[str, Any]:
    """The rules replace any earlier ones for their words."""
    new = list(dict.fromkeys(map(rows.pack, given)))
    with editing(database) as connection:
        list_id = layer_to_add_to(connection, key.tenant, name)
        old = rows.read_rules(connection, list_id, {word for word, _ in new})
        edit = rewrite(connection, list_id, name, old, ListPart(new))
        return {**tally(old.values(), new), "edit": record(connection, key.tenant, key.id, "add_rules", edit)}


def change_rule(database: Database, key: Key, name: str, rule_id: int, rule: Rule) -> int | None:
    changed = rows.pack(rule)
    with editing(database) as connection:
        list_id = layer_id(connection, key.tenant, name)
        words = _words_of(connection, list_id, [rule_id])
        if not words:
            raise ApiError(404, "not_found", f"the list {name!r} has no rule {rule_id}")
        old = rows.read_rules(connection, list_id, words | {rule.word})
        edit = rewrite(connection, list_id, name, old, ListPart(list({**old, rule_id: changed}.values())))
        return record(connection, key.tenant, key.id, "change_rule", edit)


def delete_rules(database: Database, key: Key, name: str, ids: set[int], words: set[str]) -> dict[str, Any]:
    with editing(database) as connection:
        list_id = layer_id(connection, key.tenant, name)
        old = rows.read_rules(connection, list_id, words | _words_of(connection, list_id, ids))
        kept = [rule for rule_id, rule in old.items() if rule_id not in ids and rule[0] not in words]
        edit = rewrite(connection, list_id, name, old, ListPart(kept))
        return {"removed": edit.removed, "edit": record(connection, key.tenant, key.id, "delete_rules", edit)}


def add_phrases(database: Database, key: Key, name: str, phrases: Collection[str]) -> dict[str, Any]:
    for phrase in phrases:
        check_entry(phrase, "allowed phrase")
        if not rows.is_storable(phrase):
            raise RuleError(f"allowed phrase {phrase!r} holds a NUL or a lone surrogate; remove it")
    with editing(database) as connection:
        list_id = layer_to_add_to(connection, key.tenant, name)
        old = rows.read_phrases(connection, list_id, phrases)
        edit = rewrite(connection, list_id, name, {}, ListPart(phrases=list(phrases)), old)
        return {"added": edit.added, "edit": record(connection, key.tenant, key.id, "add_phrases", edit)}


def delete_phrases(database: Database, key: Key, name: str, phrases: Collection[str]) -> dict[str, Any]:
    with editing(database) as connection:
        list_id = layer_id(connection, key.tenant, name)
        edit = rewrite(
            connection, list_id, name, {}, ListPart(), rows.read_phrases(connection, list_id, phrases)
        )
        return {
            "removed": edit.removed,
            "edit": record(connection, key.tenant, key.id, "delete_phrases", edit),
        }


def revert(
    connection: Connection,
    tenant: str,
    name: str,
    before: Mapping[str, Any] | None,
    after: Mapping[str, Any] | None,
) -> Edit:
    """Undoes an edit of a list, given its `before` and `after` from the journal.

    One of them is None if the edit made or deleted the list, and the other is then the whole list.
    """
    list_id = rows.find_list(connection, tenant, name)
    if after is None and before is not None and list_id is None:
        return _create(connection, tenant, name, before["description"], ListPart.from_json(before))
    if after is None or list_id is None:
        raise changed_since(f"the list {name!r}")
    if before is None:
        edit = _delete(connection, list_id, name)
        _expect(name, ListPart.from_json(edit.before), ListPart.from_json(after))
        if rows.find_list(connection, SHARED, name) is None:  # else policies fall back on the shared list
            refuse_if_named(connection, tenant, name)
        return edit
    earlier, later = ListPart.from_json(before), ListPart.from_json(after)
    old = rows.read_rules(connection, list_id, {word for word, _ in (*earlier.rules, *later.rules)})
    old_phrases = rows.read_phrases(connection, list_id, [*earlier.phrases, *later.phrases])
    _expect(name, ListPart(list(old.values()), old_phrases), later)
    return rewrite(connection, list_id, name, old, earlier, old_phrases)


def _expect(name: str, found: ListPart, expected: ListPart) -> None:
    """Refuses an undo unless the list still holds what the edit left there."""
    differing = {word for word, _ in set(found.rules) ^ set(expected.rules)}
    differing |= set(found.phrases) ^ set(expected.phrases)
    if differing:
        raise changed_since(f"{min(differing)!r} in the list {name!r}")


def _create(connection: Connection, tenant: str, name: str, description: str, contents: ListPart) -> Edit:
    edit = rewrite(connection, create_layer(connection, tenant, name, description), name, {}, contents)
    return replace(edit, before=None, after={**edit.after, "description": description})


def _delete(connection: Connection, list_id: int, name: str) -> Edit:
    old, old_phrases = rows.read_rules(connection, list_id), rows.read_phrases(connection, list_id)
    edit = rewrite(connection, list_id, name, old, ListPart(), old_phrases)
    description = connection.scalar(
        lists.delete().where(lists.c.id == list_id).returning(lists.c.description)
    )
    return replace(edit, before={**edit.before, "description": description}, after=None)


def _words_of(connection: Connection, list_id: int, ids: Collection[int]) -> set[str]:
    return set(
        connection.scalars(select(rules.c.word).where(rules.c.list_id == list_id, rules.c.id.in_(ids)))
    )
