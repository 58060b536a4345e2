"""Divides a tuning's changes into groups that can each be made or left by itself, for a caller that offers the choice.

One rule may be repaired, merged and then demoted. To demote it while its duplicate stays would change nothing, and to
delete the duplicate alone would lose its aliases.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from ...rules import Rule
from ..lint.overlap import identity
from .narrowing import entry_of
from .report import HEADINGS, RuleChange, Tuning

_RANKS = {reason: rank for rank, reason in enumerate(HEADINGS)}


class LinkedChanges(NamedTuple):
    words: list[str]  # whose rules, in the old list or the new, the changes concern
    changes: list[RuleChange]


def change_groups(tuning: Tuning) -> list[LinkedChanges]:
    """The groups, and the changes in each, in the order of a report."""
    linked: dict[str, set[str]] = {}
    for words in _linked_words(tuning):
        joined = words.union(*(linked.get(word, ()) for word in words))
        linked.update(dict.fromkeys(joined, joined))
    groups: dict[str, LinkedChanges] = {}
    for change in sorted(tuning.changes, key=lambda change: _RANKS[change.reason]):
        in_order = sorted(linked[change.old.word])
        groups.setdefault(in_order[0], LinkedChanges(in_order, [])).changes.append(change)
    return list(groups.values())


def _linked_words(tuning: Tuning) -> Iterator[set[str]]:
    for change in tuning.changes:
        yield {change.old.word, (change.new or change.old).word}
    merged = {_identity(change.old) for change in tuning.changes if change.reason == "duplicate"}
    twins: defaultdict[Hashable, set[str]] = defaultdict(set)
    for rule in (*tuning.rules, *(change.old for change in tuning.changes)):
        if (same := _identity(rule)) in merged:
            twins[same].add(rule.word)
    yield from twins.values()


def _identity(rule: Rule) -> Hashable:
    return identity(entry_of(rule, rule.word))
