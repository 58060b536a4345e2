"""Finds `mild` and `cues` that cannot do what they are for. Such a rule still hits, so it is not unreachable."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

from ...engine.patterns import phrase_pattern
from ...rules import Action
from ...sieve import Sieve
from .findings import Finding
from .lint_entry import LintEntry


def support_faults(entries: Sequence[LintEntry], allow: Sequence[str]) -> Iterator[tuple[LintEntry, Finding]]:
    # The faults are the rule's, so its aliases do not repeat them.
    weak = [each for each in entries if (each.rule.mild or each.rule.cues) and each.text == each.rule.word]
    phrases = {phrase_pattern(phrase).units for phrase in allow}
    probes = {each.probe(term) for each in weak for term in each.rule.unless}
    probes |= {_for_cues(each).probe(cue) for each in weak for cue in each.rule.cues}
    terms = Sieve(probes, allow=allow)
    for entry in weak:
        if entry.rule.action > Action.LOG:
            yield from ((entry, finding) for finding in _faulty_cues(entry, phrases, terms))
        elif entry.rule.action is Action.LOG and (field := _idle_field(entry)):
            yield entry, entry.finding("no-effect", field=field)


def _faulty_cues(entry: LintEntry, phrases: Container[str], terms: Sieve) -> Iterator[Finding]:
    if term := _for_cues(entry).first_in(entry.text, entry.rule.cues, terms):
        yield entry.finding("cue-self", cue=term)
    for cue in entry.rule.cues:
        if phrase_pattern(cue).units in phrases:
            yield entry.finding("cue-allowed", cue=cue)
        elif term := entry.first_in(cue, entry.rule.unless, terms):
            yield entry.finding("unless-cue", cue=cue, term=term)


def _for_cues(entry: LintEntry) -> LintEntry:
    """The entry as it looks for its cues, which may lie inside longer words even where it may not."""
    return entry if entry.rule.inside_words else replace(entry, rule=replace(entry.rule, inside_words=True))


def _idle_field(entry: LintEntry) -> str | None:
    """Of a rule that only logs. Its `mild` still supports other words, unless it has `requires` or `unless`."""
    rule = entry.rule
    if rule.cues:
        return "cues"
    return "mild" if rule.requires or rule.unless else None
