"""The edits to lists, their rules and their allowed phrases. An edit's id is None if nothing changed."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection

from ...errors import Fault, RuleError
from ...rules import Rule, check_entry
from ..errors import ApiError
from . import rows
from .database import Database
from .journal import Edit, changed_since, editing, record
from .keys import Key
from .layers import ListPart, create_layer, is_private, layer_id, layer_to_add_to, rewrite, tally
from .policies import policies_naming, refuse_if_named
from .schema import SHARED, lists
from .versions import expect, stale, version_of


def create_list(database: Database, key: Key, name: str, description: str) -> dict[str, Any]:
    with editing(database) as connection:
        if rows.find_list(connection, key.tenant, name) is not None:
            message = f"there is already a list {name!r}; choose another name"
            raise ApiError(409, "conflict", message, cause="list-exists", name=name)
        if key.tenant == SHARED:  # the layers left by an earlier list of this name were not made for this one
            connection.execute(lists.update().filter_by(name=name).values(private=True))
        private = _would_be_private(connection, key.tenant, name)
        edit = _create(connection, key.tenant, name, description, private, ListPart())
        return {"private": private, "edit": record(connection, key.tenant, key.id, "create_list", edit)}


def delete_list(database: Database, key: Key, name: str, expected_size: int | None = None) -> int | None:
    with editing(database) as connection:
        edit = _delete(connection, key.tenant, name)
        if expected_size not in (None, edit.removed):
            message = f"the list {name!r} now holds {edit.removed:,} rules and phrases; read it again"
            raise ApiError(409, "conflict", message, cause="list-size-changed", name=name, size=edit.removed)
        return record(connection, key.tenant, key.id, "delete_list", edit)


def add_rules(
    database: Database,
    key: Key,
    name: str,
    given: Iterable[Rule],
    expected: Iterable[tuple[str, str]] = (),
    replaced: Collection[str] | None = None,
) -> dict[str, Any]:
    """The rules replace any earlier ones for their words.

    `expected` has words, each with a version that it must have. `replaced` must be those of all the earlier rules.
    """
    new = list(dict.fromkeys(map(rows.pack, given)))
    with editing(database) as connection:
        list_id = layer_to_add_to(connection, key.tenant, name)
        old = rows.read_rules(connection, list_id, {word for word, _ in new})
        versions: dict[str, list[str]] = {}
        for rule in old.values():
            versions.setdefault(rule[0], []).append(version_of(*rule))
        for word, version in expected:
            expect(f"the rule for {word!r}", version, versions.get(word, ()))
        _expect_versions(old.values(), replaced)
        edit = rewrite(connection, list_id, name, old, ListPart(new))
        return {**tally(old.values(), new), "edit": record(connection, key.tenant, key.id, "add_rules", edit)}


def change_rule(
    database: Database, key: Key, name: str, rule_id: int, rule: Rule, expected: str | None
) -> dict[str, Any]:
    changed = rows.pack(rule)
    with editing(database) as connection:
        list_id = layer_id(connection, key.tenant, name)
        old = rows.read_rules(connection, list_id, _words_of(connection, list_id, [rule_id]) | {rule.word})
        expect(f"rule {rule_id}", expected, [version_of(*old[rule_id])] if rule_id in old else [])
        if rule_id not in old:
            raise ApiError(404, "not_found", f"the list {name!r} has no rule {rule_id}", cause="rule-gone")
        edit = rewrite(connection, list_id, name, old, ListPart(list({**old, rule_id: changed}.values())))
        edit_id = record(connection, key.tenant, key.id, "change_rule", edit)
    return {"version": version_of(*changed), "edit": edit_id}


def change_rules(
    database: Database,
    key: Key,
    name: str,
    ids: set[int],
    fields: Mapping[str, Any],
    expected: Collection[str] | None,
) -> dict[str, Any]:
    """Sets the fields in these rules, and in no other rule of their words. `expected` is as in `delete_rules`."""
    with editing(database) as connection:
        list_id = layer_id(connection, key.tenant, name)
        old = rows.read_rules(connection, list_id, _words_of(connection, list_id, ids))
        chosen = {rule_id: rule for rule_id, rule in old.items() if rule_id in ids}
        _expect_versions(chosen.values(), expected)
        new = {rule_id: rows.pack(replace(rows.unpack(*rule), **fields)) for rule_id, rule in chosen.items()}
        edit = rewrite(connection, list_id, name, old, ListPart(list((old | new).values())))
        return {"changed": edit.removed, "edit": record(connection, key.tenant, key.id, "change_rule", edit)}


def delete_rules(
    database: Database, key: Key, name: str, ids: set[int], words: set[str], expected: Collection[str] | None
) -> dict[str, Any]:
    """`expected`, if given, must be the versions of exactly the rules that go."""
    with editing(database) as connection:
        list_id = layer_id(connection, key.tenant, name)
        old = rows.read_rules(connection, list_id, words | _words_of(connection, list_id, ids))
        kept = [rule for rule_id, rule in old.items() if rule_id not in ids and rule[0] not in words]
        _expect_versions(set(old.values()) - set(kept), expected)
        edit = rewrite(connection, list_id, name, old, ListPart(kept))
        return {"removed": edit.removed, "edit": record(connection, key.tenant, key.id, "delete_rules", edit)}


def add_phrases(database: Database, key: Key, name: str, phrases: Collection[str]) -> dict[str, Any]:
    for phrase in phrases:
        check_entry(phrase, "allowed phrase")
        if not rows.is_storable(phrase):
            message = f"allowed phrase {phrase!r} holds a NUL or a lone surrogate; remove it"
            raise RuleError(Fault(message, cause="input-not-text"))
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
        return _restore(connection, tenant, name, before)
    if after is None or list_id is None:
        raise changed_since(f"the list {name!r}", list=name)
    if before is None:
        _expect(name, _contents(connection, list_id), ListPart.from_json(after))
        return _delete(connection, tenant, name)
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
        word = min(differing)
        raise changed_since(f"{word!r} in the list {name!r}", list=name, word=word)


def _expect_versions(going: Iterable[rows.PackedRule], expected: Collection[str] | None) -> None:
    if expected is None:
        return
    words = {version_of(*rule): rule[0] for rule in going}
    missing = sorted(set(expected) - words.keys())
    if unexpected := words.keys() - expected:
        word = min(words[each] for each in unexpected)
        message = stale(f"the rule for {word!r}", "changed")
        raise ApiError(409, "conflict", message, cause="rule-changed", word=word, versions=missing)
    if missing:
        message = stale(f"the rule with the version {missing[0]!r}", "deleted or replaced")
        raise ApiError(409, "conflict", message, cause="rule-gone", versions=missing)


def _would_be_private(connection: Connection, tenant: str, name: str) -> bool:
    return tenant != SHARED and rows.find_list(connection, SHARED, name) is None


def _create(
    connection: Connection, tenant: str, name: str, description: str, private: bool, contents: ListPart
) -> Edit:
    list_id = create_layer(connection, tenant, name, description, private=private)
    edit = rewrite(connection, list_id, name, {}, contents)
    return replace(edit, before=None, after={**edit.after, "description": description, "private": private})


def _restore(connection: Connection, tenant: str, name: str, deleted: Mapping[str, Any]) -> Edit:
    """Brings a list back as what it was, but changes the meaning of no policy that has named it since."""
    # Edits from a database of version 1 do not say.
    private = deleted.get("private", _would_be_private(connection, tenant, name))
    for policy in policies_naming(connection, name):
        if tenant == SHARED:
            connection.execute(lists.update().filter_by(tenant=policy.tenant, name=name).values(private=True))
        elif private and policy.tenant == tenant:
            raise changed_since(f"the policy {policy.name!r}, which names the shared list {name!r}")
    return _create(connection, tenant, name, deleted["description"], private, ListPart.from_json(deleted))


def _delete(connection: Connection, tenant: str, name: str) -> Edit:
    list_id, private = layer_id(connection, tenant, name), is_private(connection, tenant, name)
    refuse_if_named(connection, tenant, name)
    old, old_phrases = rows.read_rules(connection, list_id), rows.read_phrases(connection, list_id)
    edit = rewrite(connection, list_id, name, old, ListPart(), old_phrases)
    description = connection.scalar(
        lists.delete().where(lists.c.id == list_id).returning(lists.c.description)
    )
    return replace(edit, before={**edit.before, "description": description, "private": private}, after=None)


def _contents(connection: Connection, list_id: int) -> ListPart:
    return ListPart(
        list(rows.read_rules(connection, list_id).values()), rows.read_phrases(connection, list_id)
    )


def _words_of(connection: Connection, list_id: int, ids: Collection[int]) -> set[str]:
    return {word for word, _ in rows.read_rules_by_id(connection, list_id, ids).values()}
