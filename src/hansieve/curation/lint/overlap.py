"""Finds entries that repeat another, or that another already finds."""

from collections.abc import Container, Hashable, Iterator, Sequence

from ...core.conditions import is_conditional
from ...engine.patterns import folded_pattern
from ...results import Match
from ...rules import PROFILES, Action
from ...second_look.scripts import distinction
from ...sieve import Sieve
from .findings import Finding
from .lint_entry import LintEntry

_SETTINGS = ("action", "replacement", "profile", "whole_word", "inside_words", "category")
# A hit less sure than this is easily lost in a sentence, so the entry that it covers is still needed.
_SURE = 0.75


def overlaps(
    entries: Sequence[LintEntry], allow: Sequence[str], risky: Container[LintEntry]
) -> Iterator[tuple[LintEntry, Finding]]:
    """The findings. `risky` entries hit innocent text and should themselves go, so they make no other needless."""
    firsts: dict[Hashable, LintEntry] = {}
    by_settings: dict[Hashable, LintEntry] = {}
    # Of entries that fold alike only one goes on, or their hits on each other would be quadratic.
    harshest: dict[Hashable, LintEntry] = {}
    for entry in entries:
        key, settings = identity(entry), _settings(entry)
        first = firsts.setdefault(key, entry)
        twin = by_settings.setdefault((key, settings), entry)
        if twin is not entry:
            yield entry, entry.finding_beside(twin, "duplicate")
        elif first is not entry:
            yield entry, _conflict(entry, first)
        if entry.rule.action > harshest.setdefault(key, entry).rule.action:
            harshest[key] = entry
    others = []
    for entry in harshest.values():
        plain = harshest.get(_pattern(entry)) if entry.rule.mild or entry.rule.cues else None
        if plain and _overrules(plain, entry):
            yield entry, entry.finding_beside(plain, "overruled")
        else:
            others.append(entry)
    yield from _covered(others, allow, risky)


def identity(entry: LintEntry) -> Hashable:
    """Equal for entries that find the same words under the same conditions."""
    rule = entry.rule
    if is_conditional(rule):
        words = map(frozenset, (rule.requires, rule.unless, rule.cues))
        return _pattern(entry), *words, rule.mild, rule.within
    return _pattern(entry)


def _pattern(entry: LintEntry) -> Hashable:
    return entry.text if entry.profile == "exact" else (folded_pattern(entry.text), distinction(entry.text))


def _settings(entry: LintEntry) -> tuple[object, ...]:
    rule = entry.rule
    return rule.action, rule.replacement, entry.profile, rule.whole_word, rule.inside_words, rule.category


def _conflict(entry: LintEntry, first: LintEntry) -> Finding:
    pairs = zip(_SETTINGS, _settings(entry), _settings(first), strict=True)
    field, *values = next((field, ours, theirs) for field, ours, theirs in pairs if ours != theirs)
    value, other_value = ("none" if each is None else str(each) for each in values)
    return entry.finding_beside(first, "conflict", field=field, value=value, other_value=other_value)


def _overrules(plain: LintEntry, entry: LintEntry) -> bool:
    """Whether `plain`, the same word with no condition, gives the entry's lone hits its action or a harsher one."""
    return (
        Action.LOG < entry.rule.action <= plain.rule.action
        and _reaches_as_far(plain, entry)
        and (entry.rule.whole_word or not plain.rule.whole_word or not any(map(str.isascii, entry.text)))
    )


def _covered(
    entries: Sequence[LintEntry], allow: Sequence[str], risky: Container[LintEntry]
) -> Iterator[tuple[LintEntry, Finding]]:
    """The entries in whose text another entry hits.

    All of them may be removed at once: no entry is both reported and named as the one to keep.
    """
    owners = {
        entry.probe(entry.text): entry
        for entry in entries
        if not is_conditional(entry.rule) and entry not in risky
    }
    sieve = Sieve(owners, allow=allow)
    covers: dict[LintEntry, dict[LintEntry, Match]] = {}
    for entry in entries:
        for hit in sieve.find(entry.text, mode="all"):
            if hit.confidence >= _SURE and _covers(other := owners[hit.rule], entry, hit):
                covers.setdefault(entry, {}).setdefault(other, hit)
    kept: set[LintEntry] = set()
    reported: set[LintEntry] = set()
    # Backwards, so that of two which find each other the later is reported.
    for entry, hits in reversed(covers.items()):
        if entry in kept or not (others := [other for other in hits if other not in reported]):
            continue
        other = min(others, key=lambda each: (each in covers, -len(hits[each].text)))
        kept.add(other)
        reported.add(entry)
        if hits[other].text == entry.text.strip():
            yield entry, entry.finding_beside(other, "covered", profile=other.profile)
        else:
            yield entry, entry.finding_beside(other, "holds-shorter")


def _covers(other: LintEntry, entry: LintEntry, hit: Match) -> bool:
    """Whether `other`, which has this hit in the entry's text, does the entry's job."""
    ours, theirs = entry.rule, other.rule
    if other is entry or theirs.action < ours.action or ours.replacement not in (None, theirs.replacement):
        return False
    if ours.mild or not _reaches_as_far(other, entry):  # a mild word also supports others
        return False
    if ours.aliases and entry.text == ours.word:  # its aliases would go with it
        return False
    # The entry's star allows a wide gap, which `other` took for mere noise.
    if "*" in hit.text and entry.profile != "exact":
        return False
    # An entry that hits inside Latin words is not covered by one that needs whole words.
    finds_fragments = entry.profile == "exact" or not ours.whole_word
    needs_edges = other.profile != "exact" and theirs.whole_word
    edges = (hit.text[0] if hit.start == 0 else "") + (hit.text[-1] if hit.end == len(entry.text) else "")
    return not (finds_fragments and needs_edges and any(char.isascii() for char in edges))


def _reaches_as_far(other: LintEntry, entry: LintEntry) -> bool:
    if _hits_inside_words(entry) and not _hits_inside_words(other):
        return False
    return PROFILES.index(other.profile) >= PROFILES.index(entry.profile)


def _hits_inside_words(entry: LintEntry) -> bool:
    return entry.rule.inside_words or entry.profile == "exact"
