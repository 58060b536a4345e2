"""Sets out what an edit changed, or what an import would change, for people: one thing at a time, before and after."""

import json
from collections.abc import Iterable, Iterator, Mapping
from itertools import zip_longest
from typing import Any, Literal, NamedTuple

from sqlalchemy import Connection, Row, select

from .keys import Role
from .layers import ListPart
from .learning_schema import classifier_files
from .policy import Policy
from .rows import PackedRule
from .schema import keys

Thing = Literal["rule", "phrase", "list", "policy", "key", "classifier"]


class Difference(NamedTuple):
    """A side is None where the thing does not exist. A rule's sides stay packed JSON, since few are shown."""

    thing: Thing
    name: str
    before: Mapping[str, Any] | str | None
    after: Mapping[str, Any] | str | None

    def to_dict(self) -> dict[str, Any]:
        before, after = (
            json.loads(side) if isinstance(side, str) else side for side in (self.before, self.after)
        )
        return {"thing": self.thing, "name": self.name, "before": before, "after": after}


def of_list_parts(old: ListPart, new: ListPart) -> list[Difference]:
    """What goes comes first, then what changes, then what is new."""
    going, coming = _by_word(old.rules, set(new.rules)), _by_word(new.rules, set(old.rules))
    found = [
        Difference("rule", word, before, after)
        for word in going | coming
        for before, after in zip_longest(going.get(word, ()), coming.get(word, ()))
    ]
    kept = set(old.phrases) & set(new.phrases)
    found += (Difference("phrase", phrase, "{}", None) for phrase in old.phrases if phrase not in kept)
    found += (Difference("phrase", phrase, None, "{}") for phrase in new.phrases if phrase not in kept)
    return sorted(found, key=lambda each: (each.after is not None, each.before is None))


def of_edit(connection: Connection, edit: Row[*tuple[Any, ...]]) -> list[Difference]:
    """`edit` has the journal's `tenant`, `subject`, `target`, `before` and `after`."""
    sides = edit.before, edit.after
    if edit.subject == "list":
        return list(_of_list(edit.target, *sides))
    if edit.subject == "key":
        key = _key(connection, edit.after["id"])
        shown = [{**key, **side} for side in sides]
        return [Difference("key", edit.target, *shown)]
    if edit.subject == "policy":
        before, after = (
            side and Policy.from_definition(edit.tenant, edit.target, side).settings() for side in sides
        )
    else:
        before, after = (side and _classifier(connection, side) for side in sides)
    return [Difference(edit.subject, edit.target, before, after)]


def _by_word(rules: Iterable[PackedRule], without: set[PackedRule]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for rule in rules:
        if rule not in without:
            found.setdefault(rule[0], []).append(rule[1])
    return found


def _of_list(name: str, *sides: Mapping[str, Any] | None) -> Iterator[Difference]:
    if None in sides:
        yield Difference("list", name, *(side and {"description": side["description"]} for side in sides))
    yield from of_list_parts(*(ListPart.from_json(side) if side else ListPart() for side in sides))


def _key(connection: Connection, key_id: int) -> dict[str, Any]:
    key = connection.execute(select(*keys.c["tenant", "role", "prefix"]).filter_by(id=key_id)).one()
    admins = select(keys.c.id).filter_by(tenant=key.tenant, role=Role.ADMIN.value, revoked=None)
    return {**key._asdict(), "last_admin": connection.scalars(admins.limit(2)).all() == [key_id]}


def _classifier(connection: Connection, file_id: int) -> dict[str, Any]:
    """`created` is None once the file has expired."""
    return {"created": connection.scalar(select(classifier_files.c.created).filter_by(id=file_id))}
