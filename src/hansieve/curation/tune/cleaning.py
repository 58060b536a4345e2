"""Mends what needs no traffic to see: repairs garbled entries, and drops duplicates and rules that cannot match."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace

from ...language.folds import fold, is_blank
from ...limits import MAX_WORDS_IN_FIELD
from ...rules import Rule
from ..lint.findings import Finding
from ..lint.garbled import garbled
from ..lint.lint_entry import LintEntry
from ..lint.overlap import identity
from ..lint.unreachable import unreachable
from .narrowing import entry_of
from .report import Fact, RuleChange


def cleaned(rules: Iterable[Rule]) -> tuple[list[Rule], list[RuleChange]]:
    changes: list[RuleChange] = []
    entries = [entry for rule in rules if (entry := _repaired(rule, changes))]
    # A rule with aliases may still hit through one of them.
    dead = dict(unreachable([entry for entry in entries if not entry.rule.aliases], ()))
    changes += [RuleChange(entry.rule, None, "cannot-match", _facts(dead[entry])) for entry in dead]
    twins: dict[Hashable, list[Rule]] = {}
    for entry in entries:
        if entry not in dead:
            reach = entry.profile, entry.rule.whole_word, entry.rule.inside_words
            twins.setdefault((identity(entry), reach), []).append(entry.rule)
    return [rule for same in twins.values() for rule in _merged(same, changes)], changes


def _repaired(rule: Rule, changes: list[RuleChange]) -> LintEntry | None:
    """The rule's entry, with the word that was meant. None if that is lost."""
    entry = entry_of(rule, rule.word)
    if not (finding := garbled(entry)):
        return entry
    if finding.code == "lost-characters" and not rule.aliases:
        changes.append(RuleChange(rule, None, "cannot-match", _facts(finding)))
        return None
    fixed = str(finding.parameters.get("fixed", ""))
    if is_blank(fixed) or fixed.endswith("…"):  # lint knows no repair, or only the start of one
        return entry
    changes.append(RuleChange(rule, new := replace(rule, word=fixed), "repaired", _facts(finding)))
    return _repaired(new, changes)


def _facts(finding: Finding) -> tuple[Fact]:
    return (Fact(finding.code, finding.parameters, finding.message),)


def _merged(same: list[Rule], changes: list[RuleChange]) -> list[Rule]:
    """One rule that does the work of all: the harshest, in the plainest spelling, with every alias."""
    if len(same) == 1:
        return same
    aliases = dict.fromkeys(alias for rule in same for alias in rule.aliases)
    if len(aliases) > MAX_WORDS_IN_FIELD:
        return same
    first, *others = sorted(same, key=lambda rule: (rule.action, fold(rule.word) == rule.word), reverse=True)
    merged = replace(
        first,
        aliases=tuple(aliases),
        category=next((rule.category for rule in (first, *others) if rule.category is not None), None),
        replacement=next(
            (rule.replacement for rule in (first, *others) if rule.replacement is not None), None
        ),
    )
    changes += [RuleChange(rule, None, "duplicate", tuple(_merging_facts(rule, merged))) for rule in others]
    return [merged]


def _merging_facts(rule: Rule, merged: Rule) -> Iterator[Fact]:
    yield Fact("repeats", {"other": merged.word}, f'repeats "{merged.word}"')
    for field in ("action", "category", "replacement"):
        lost, kept = getattr(rule, field), getattr(merged, field)
        if lost not in (None, kept):
            values = {"field": field, "lost": str(lost), "kept": str(kept)}
            yield Fact("gives-way", values, f'its {field} "{lost}" gives way to "{kept}"')
