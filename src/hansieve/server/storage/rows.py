"""Converts a list's rules and allowed phrases to and from their rows, and reads and writes many at once."""

import json
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, TypeVar

from sqlalchemy import Connection, Select, bindparam, func, select

from ...errors import Fault, RuleError
from ...rules import Rule, with_word
from .schema import lists, phrases, rules

_Item = TypeVar("_Item")
_Query = Select[*tuple[Any, ...]]
_CHUNK = 2_000
_UNSTORABLE = re.compile(r"[\0\ud800-\udfff]")

PackedRule = tuple[str, str]  # a rule as it is stored: its word, and the JSON of its other fields


def is_storable(text: str) -> bool:
    """Whether both databases can hold the text: it has no NUL and no lone surrogate."""
    return not _UNSTORABLE.search(text)


def storable(text: str) -> str:
    """With U+FFFD for what a database cannot hold."""
    return _UNSTORABLE.sub("\ufffd", text)


def can_store(rule: Rule) -> bool:
    texts = (
        rule.word,
        rule.category,
        rule.replacement,
        *rule.aliases,
        *rule.requires,
        *rule.unless,
        *rule.cues,
    )
    return all(map(is_storable, filter(None, texts)))


def pack(rule: Rule) -> PackedRule:
    settings = rule.to_dict()
    del settings["word"]
    if not can_store(rule):
        message = f"the rule for {rule.word!r} holds a NUL or a lone surrogate; remove it"
        raise RuleError(Fault(message, cause="input-not-text"))
    return rule.word, json.dumps(settings, ensure_ascii=False, sort_keys=True)


def unpack(word: str, settings: str) -> Rule:
    return with_word(_settings(settings), word)


@lru_cache(maxsize=256)
def also_sought(settings: str) -> tuple[str, ...] | None:
    """What a rule looks for besides its word: its aliases, and what it requires. None for a rule that is off."""
    fields = json.loads(settings)
    return (
        None if fields.get("action") == "pass" else (*fields.get("aliases", ()), *fields.get("requires", ()))
    )


def find_list(connection: Connection, tenant: str, name: str) -> int | None:
    """The id of the tenant's layer of this list, if it has one."""
    list_id: int | None = connection.scalar(select(lists.c.id).filter_by(tenant=tenant, name=name))
    return list_id


def read_rules(
    connection: Connection, list_id: int, words: Collection[str] | None = None
) -> dict[int, PackedRule]:
    """The rules for these words, or all, by id and oldest first."""
    query = select(rules.c.id, rules.c.word, rules.c.settings).where(rules.c.list_id == list_id)
    return {rule_id: (word, settings) for rule_id, word, settings in _rows(connection, query, words)}


def read_rules_by_id(connection: Connection, list_id: int, ids: Collection[int]) -> dict[int, PackedRule]:
    query = select(rules.c.id, rules.c.word, rules.c.settings).where(rules.c.list_id == list_id)
    found = _fetch(connection, query.where(rules.c.id.in_(ids)))
    return {rule_id: (word, settings) for rule_id, word, settings in found}


def each_rule(connection: Connection, list_id: int) -> Iterator[PackedRule]:
    """All the rules, of which only a few are in memory at a time."""
    query = select(rules.c.id, rules.c.word, rules.c.settings).where(rules.c.list_id == list_id)
    return ((word, settings) for _, word, settings in _all_rows(connection, query))


def each_spelling(connection: Connection, list_id: int) -> Iterator[tuple[str, str]]:
    """Each word and alias, with its rule's word."""
    for word, settings in each_rule(connection, list_id):
        yield word, word
        if "aliases" in settings:
            yield from ((alias, word) for alias in json.loads(settings).get("aliases", ()))


def read_phrases(connection: Connection, list_id: int, among: Collection[str] | None = None) -> list[str]:
    query = select(phrases.c.id, phrases.c.phrase).where(phrases.c.list_id == list_id)
    return [phrase for _, phrase in _rows(connection, query, among)]


def insert_rules(connection: Connection, list_id: int, added: Sequence[PackedRule]) -> None:
    for chunk in _chunks(added):
        connection.execute(rules.insert(), [{"list_id": list_id, **_columns(*rule)} for rule in chunk])


def update_rules(connection: Connection, changed: Sequence[tuple[int, PackedRule]]) -> None:
    update = rules.update().where(rules.c.id == bindparam("rule_id"))
    for chunk in _chunks(changed):
        connection.execute(update, [{"rule_id": rule_id, **_columns(*rule)} for rule_id, rule in chunk])


def delete_rules(connection: Connection, ids: Sequence[int]) -> None:
    for chunk in _chunks(ids):
        connection.execute(rules.delete().where(rules.c.id.in_(chunk)))


def insert_phrases(connection: Connection, list_id: int, added: Sequence[str]) -> None:
    for chunk in _chunks(added):
        values = [{"list_id": list_id, "phrase": phrase, "folded": phrase.casefold()} for phrase in chunk]
        connection.execute(phrases.insert(), values)


def delete_phrases(connection: Connection, list_id: int, removed: Sequence[str]) -> None:
    for chunk in _chunks(removed):
        connection.execute(phrases.delete().where(phrases.c.list_id == list_id, phrases.c.phrase.in_(chunk)))


def _chunks(items: Sequence[_Item]) -> Iterable[Sequence[_Item]]:
    return (items[start : start + _CHUNK] for start in range(0, len(items), _CHUNK))


@lru_cache(maxsize=256)
def _settings(settings: str) -> Rule:
    """A rule with these settings and a stand-in word. Most rules of a list share their settings."""
    return Rule("settings", **json.loads(settings))


def _columns(word: str, settings: str) -> dict[str, str | None]:
    rule = _settings(settings)
    return {
        "word": word,
        "settings": settings,
        "action": rule.action.value,
        "category": rule.category,
        "spellings": "\n".join((word, *rule.aliases)).casefold(),
    }


def _rows(connection: Connection, query: _Query, texts: Collection[str] | None) -> Iterable[list[Any]]:
    """The rows whose second column is one of `texts`, or all, in order of id."""
    if texts is None:
        return _all_rows(connection, query)
    queries = (query.where(query.selected_columns[1].in_(chunk)) for chunk in _chunks(sorted(set(texts))))
    return sorted(row for part in queries for row in _fetch(connection, part))


def _all_rows(connection: Connection, query: _Query) -> Iterator[list[Any]]:
    """In order of id, and in chunks, so that no one call holds the GIL for long."""
    row_id, last = query.selected_columns.id, 0
    while chunk := sorted(_fetch(connection, query.where(row_id > last).order_by(row_id).limit(_CHUNK))):
        yield from chunk
        last = chunk[-1][0]


def _fetch(connection: Connection, query: _Query) -> list[list[Any]]:
    if connection.dialect.name != "sqlite":
        return [list(row) for row in connection.execute(query)]
    # As one value: sqlite3 gives up the GIL at every row, and in a busy worker must wait to get it back.
    gathered = select(func.json_group_array(func.json_array(*query.subquery().c)))
    rows: list[list[Any]] = json.loads(connection.execute(gathered).scalar_one())
    return rows
