"""Finds entries that can never hit, because of an allowed phrase or their own `requires` and `unless`."""

from collections.abc import Container, Iterator, Sequence

from ...engine.patterns import folded_pattern, phrase_pattern
from ...language.folds import Kind, kind
from ...sieve import Sieve
from .findings import Finding
from .lint_entry import LintEntry


def unreachable(entries: Sequence[LintEntry], allow: Sequence[str]) -> Iterator[tuple[LintEntry, Finding]]:
    phrases = {phrase_pattern(phrase).units: phrase for phrase in allow}
    exceptions = Sieve({entry.probe(term) for entry in entries for term in entry.rule.unless}, allow=allow)
    for entry in entries:
        if phrases and (phrase := phrases.get(phrase_pattern(entry.text).units)):
            yield entry, entry.finding("allowed", phrase=phrase)
        elif term := entry.first_in(entry.text, entry.rule.unless, exceptions):
            yield entry, entry.finding("unless-self", term=term)
        # The other faults are the rule's, so its aliases do not repeat them.
        elif entry.text == entry.rule.word and (finding := _unmet(entry, phrases, exceptions)):
            yield entry, finding


def _unmet(entry: LintEntry, phrases: Container[str], exceptions: Sieve) -> Finding | None:
    """The finding for a `requires` that no text can meet, if this rule has one."""
    for required in entry.rule.requires:
        if phrase_pattern(required).units in phrases:
            return entry.finding("requires-allowed", term=required)
        if term := entry.first_in(required, entry.rule.unless, exceptions):
            return entry.finding("unless-required", term=term, required=required)
    if entry.rule.requires and entry.rule.within < (least := _least_within(entry)):
        return entry.finding("within-too-small", within=entry.rule.within, least=least)
    return None


def _least_within(entry: LintEntry) -> int:
    """A lower bound on how far the furthest required word lies from the entry, if they do not overlap."""
    own = folded_pattern(entry.text).units
    words = {folded_pattern(word).units for word in entry.rule.requires}
    apart = [word for word in words if not any(word in other for other in (words - {word}) | {own})]
    # The two longest can stand outermost. The others lie between, on one side or the other.
    between = sorted(map(len, apart))[:-2]
    needs_edges = entry.rule.whole_word and entry.profile not in ("exact", "nickname")
    needs_space = needs_edges and _is_latin(own) and any(map(_is_latin, apart))
    return max(*between, (sum(between) + 1) // 2, int(needs_space))


def _is_latin(units: str) -> bool:
    return kind(units[0]) == kind(units[-1]) == Kind.LATIN
