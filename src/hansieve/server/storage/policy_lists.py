"""What the lists that policies name hold for one tenant. The routes ask in order to refuse an edit, or warn of it."""

from collections.abc import Collection, Iterator
from itertools import islice

from sqlalchemy import Connection, select

from ...curation.bare_words import switched_off
from . import rows
from .database import Database
from .layers import is_private, layer_ids
from .policies import in_force
from .policy import Policy
from .schema import SHARED, rules

_WARNINGS = 100  # phrases that one reply names


def takes_own_layer(connection: Connection, tenant: str, policy: Policy, name: str) -> bool:
    """Whether what the tenant adds to the list of this name applies in the policy."""
    return name in policy.lists and not (policy.tenant == SHARED and is_private(connection, tenant, name))


def lists_to_add_to(connection: Connection, tenant: str, policy: Policy) -> list[str]:
    """Those of the policy's lists in which what the tenant adds applies."""
    return [name for name in policy.lists if takes_own_layer(connection, tenant, policy, name)]


def categories(connection: Connection, policy: Policy) -> set[str]:
    """Those of the rules that apply when the policy's owner uses it."""
    ids = [each for name in policy.lists for each in layer_ids(connection, policy.tenant, name)]
    query = select(rules.c.category).where(rules.c.list_id.in_(ids), rules.c.category.is_not(None))
    return set(connection.scalars(query.distinct()))


def aliases_by_list(connection: Connection, tenant: str, policy: Policy, word: str) -> dict[str, list[str]]:
    """The policy's lists that have the word, each with the word's aliases there."""
    found: dict[str, list[str]] = {}
    for name in policy.lists:
        for list_id in _layers_in(connection, tenant, policy, name):
            for rule in rows.read_rules(connection, list_id, [word]).values():
                found.setdefault(name, []).extend(rows.unpack(*rule).aliases)
    return found


def words_switched_off(
    connection: Connection, tenant: str, name: str, phrases: Collection[str]
) -> dict[str, str]:
    """Those of the phrases that would switch a word off if the tenant allowed them in this list, each with the word.

    A phrase clears the hits of every list in a policy, so the words are sought in all that are used with this one.
    """
    together = {layer_ids(connection, tenant, name)}
    for policy in in_force(connection, tenant):
        if takes_own_layer(connection, tenant, policy, name):
            together.update(_layers_in(connection, tenant, policy, each) for each in policy.lists)
    entries = (entry for layers in sorted(together) for entry in _entries(connection, layers))
    return dict(switched_off(phrases, entries))


def switch_off_warning(phrase: str, word: str) -> str:
    return f"the phrase {phrase!r} switches off the listed word {word!r}; lengthen it to the innocent use"


def warnings_about(database: Database, tenant: str, name: str, phrases: Collection[str]) -> list[str]:
    """For an admin, who may allow any phrase: the first of those that switch a word off."""
    with database.read() as connection:
        found = words_switched_off(connection, tenant, name, phrases)
    warnings = [switch_off_warning(*each) for each in islice(found.items(), _WARNINGS)]
    if len(found) > _WARNINGS:
        warnings.append(f"{len(found):,} phrases in all switch off a listed word")
    return warnings


def _layers_in(connection: Connection, tenant: str, policy: Policy, name: str) -> tuple[int, ...]:
    return layer_ids(
        connection, tenant if takes_own_layer(connection, tenant, policy, name) else SHARED, name
    )


def _entries(connection: Connection, layers: tuple[int, ...]) -> Iterator[tuple[str, str]]:
    """What the rules of one list look for, each with its rule's word. The top layer comes first."""
    replaced: set[str] = set()
    for list_id in layers:
        is_lowest = list_id == layers[-1]
        for word, settings in rows.each_rule(connection, list_id):
            if not is_lowest:
                replaced.add(word)
            if not (is_lowest and word in replaced) and (others := rows.also_sought(settings)) is not None:
                for text in (word, *others):
                    yield text, word
