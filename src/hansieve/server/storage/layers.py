"""Finds a tenant's layer of a list, and changes part of it in a way that can be undone.

A layer is one tenant's rules and allowed phrases under one list name, and has one row in the table `lists`. A tenant
sees its own layer over that of the tenant `shared`: its rules replace the shared rules for the same words, and its
phrases add to the shared ones. It can edit only its own layer.

A list that a tenant makes under a name which `shared` lacks is private, and stays so if `shared` takes the name later.
In the tenant's own policies that name means only the private list, and in shared policies only the shared one.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Self

from sqlalchemy import Connection, select

from ..errors import ApiError
from . import rows
from .journal import Edit
from .rows import PackedRule
from .schema import SHARED, lists


class ListPart(NamedTuple):
    """Part of a layer: all the rules for some words, and some allowed phrases."""

    rules: Sequence[PackedRule] = ()
    phrases: Sequence[str] = ()

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        return cls([(word, settings) for word, settings in stored["rules"]], stored["phrases"])


def layer_id(connection: Connection, tenant: str, name: str) -> int:
    """The id of the tenant's own layer, or a 404."""
    list_id = rows.find_list(connection, tenant, name)
    if list_id is not None:
        return list_id
    if rows.find_list(connection, SHARED, name) is None:
        message = f"there is no list {name!r}; GET /v1/lists names yours"
        raise ApiError(404, "not_found", message, cause="list-missing", name=name)
    message = f"you have no list {name!r} of your own; read the shared one with ?shared=true"
    raise ApiError(404, "not_found", message, cause="list-only-shared", name=name)


def layer_to_add_to(connection: Connection, tenant: str, name: str) -> int:
    """As `layer_id`, but it makes the layer if only the shared list has this name."""
    if only_shared(connection, tenant, name):
        return create_layer(connection, tenant, name, "", private=False)
    return layer_id(connection, tenant, name)


def only_shared(connection: Connection, tenant: str, name: str) -> bool:
    """Whether there is a shared list of this name, and the tenant has no layer over it."""
    return (
        rows.find_list(connection, tenant, name) is None
        and rows.find_list(connection, SHARED, name) is not None
    )


def is_private(connection: Connection, tenant: str, name: str) -> bool:
    """Whether the tenant has a list of this name that is no layer over a shared one.

    A layer whose shared list was deleted counts, but is not marked, so that an undo can make it a layer again.
    """
    is_marked = connection.scalar(select(lists.c.private).filter_by(tenant=tenant, name=name))
    return is_marked is not None and (is_marked or rows.find_list(connection, SHARED, name) is None)


def layer_ids(connection: Connection, tenant: str, name: str) -> tuple[int, ...]:
    """The layers that the name means in the tenant's own policies, the top one first."""
    owners = [tenant] if tenant == SHARED or is_private(connection, tenant, name) else [tenant, SHARED]
    return tuple(filter(None, (rows.find_list(connection, owner, name) for owner in owners)))


def create_layer(connection: Connection, tenant: str, name: str, description: str, *, private: bool) -> int:
    new_list = lists.insert().values(tenant=tenant, name=name, description=description, private=private)
    list_id: int = connection.execute(new_list.returning(lists.c.id)).scalar_one()
    return list_id


def rewrite(
    connection: Connection,
    list_id: int,
    name: str,
    old_rules: Mapping[int, PackedRule],
    new: ListPart,
    old_phrases: Collection[str] = (),
) -> Edit:
    """Puts `new` in the place of the old rules, which are given by id, and phrases. What is in both is left alone."""
    wanted, present = dict.fromkeys(new.rules), set(old_rules.values())
    added = [rule for rule in wanted if rule not in present]
    removed = [rule_id for rule_id, rule in old_rules.items() if rule not in wanted]
    has_same_words = [word for word, _ in added] == [old_rules[rule_id][0] for rule_id in removed]
    if has_same_words or len(added) == len(removed) == 1:
        # They keep their ids, and so their places on the page.
        rows.update_rules(connection, list(zip(removed, added, strict=True)))
    else:
        rows.delete_rules(connection, removed)
        rows.insert_rules(connection, list_id, added)
    new_phrases = _without(new.phrases, old_phrases)
    gone_phrases = _without(old_phrases, new.phrases)
    rows.delete_phrases(connection, list_id, gone_phrases)
    rows.insert_phrases(connection, list_id, new_phrases)
    words = dict.fromkeys(word for word, _ in (*added, *(old_rules[rule_id] for rule_id in removed)))
    return Edit(
        "list",
        name,
        before=ListPart([rule for rule in old_rules.values() if rule[0] in words], gone_phrases)._asdict(),
        after=ListPart([rule for rule in wanted if rule[0] in words], new_phrases)._asdict(),
        added=len(added) + len(new_phrases),
        removed=len(removed) + len(gone_phrases),
        words=list(words),
        phrases=new_phrases + gone_phrases,
    )


def tally(old: Collection[PackedRule], new: Collection[PackedRule]) -> dict[str, int]:
    """Counts the new rules for new words (added) and for listed ones (replaced), and the old whose word goes."""
    old_words, new_words = {word for word, _ in old}, {word for word, _ in new}
    replaced = sum(word in old_words for word, _ in new)
    removed = sum(word not in new_words for word, _ in old)
    return {"added": len(new) - replaced, "replaced": replaced, "removed": removed}


def _without(phrases: Iterable[str], others: Iterable[str]) -> list[str]:
    excluded = set(others)
    return [phrase for phrase in dict.fromkeys(phrases) if phrase not in excluded]
