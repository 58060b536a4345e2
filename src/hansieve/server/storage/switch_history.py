"""Finds in the journal what switching a word off took away, so that switching it on can put that back."""

from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection, select

from ...curation.bare_words import switched_off
from ...rules import Rule
from . import rows
from .journal import Edit
from .schema import edits

ListAndWord = tuple[str, str]

_SWITCHED = (
    "switched"  # in an edit's `after`: the word that was switched, which may be an alias in these rules
)


class SetAside(NamedTuple):
    """A layer's rules for one word, before and after the switch."""

    before: list[Rule]
    after: list[Rule]


def are_alike(word: str, other: str) -> bool:
    """Whether the two are one word but for folding and gaps, as 赌博 and 賭 博 are, and 18 and 18+ are not."""
    return all(any(switched_off([one], [(two, two)])) for one, two in [(word, other), (other, word)])


def noting_switch(edit: Edit, word: str) -> Edit:
    return replace(edit, after={**edit.after, _SWITCHED: word})


def set_aside(connection: Connection, tenant: str, word: str) -> dict[ListAndWord, SetAside]:
    """What the tenant's switches of this word have changed since it was last switched on."""
    query = select(*edits.c["id", "kind", "target", "before", "after"]).order_by(edits.c.id.desc())
    switches = query.where(edits.c.tenant == tenant, edits.c.kind.in_(("switch_off", "switch_on")))
    found: dict[ListAndWord, SetAside] = {}
    for row in connection.execute(switches).all():
        if not are_alike(row.after[_SWITCHED], word) or not _stands(connection, row.id):
            continue
        if row.kind == "switch_on":
            break
        for listed, _ in row.after["rules"]:
            before, after = (
                [rows.unpack(*rule) for rule in part["rules"] if rule[0] == listed]
                for part in (row.before, row.after)
            )
            found.setdefault((row.target, listed), SetAside(before, after))
    return found


def _stands(connection: Connection, edit_id: int) -> bool:
    """Whether the edit was never undone, or has been redone since."""
    stands = True
    while undo := connection.scalar(select(edits.c.id).where(edits.c.undoes == edit_id)):
        stands, edit_id = not stands, undo
    return stands
