"""Mends what needs no traffic to see: repairs garbled entries, and drops duplicates and rules that cannot match."""

from collections.abc import Hashable, Iterable
from dataclasses import replace

from ...language.folds import fold, is_blank
from ...limits import MAX_WORDS_IN_FIELD
from ...rules import Rule
from ..lint.garbled import garbled
from ..lint.lint_entry import LintEntry
from ..lint.overlap import identity
from ..lint.unreachable import unreachable
from .narrowing import entry_of
from .report import RuleChange


def cleaned(rules: Iterable[Rule]) -> tuple[list[Rule], list[RuleChange]]:
    changes: list[RuleChange] = []
    entries = [entry for rule in rules if (entry := _repaired(rule, changes))]
    # A rule with aliases may still hit through one of them.
    dead = dict(unreachable([entry for entry in entries if not entry.rule.aliases], ()))
    changes += [RuleChange(entry.rule, None, "cannot-match", dead[entry].message) for entry in dead]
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
        changes.append(RuleChange(rule, None, "cannot-match", finding.message))
        return None
    fixed = str(finding.parameters.get("fixed", ""))
    if is_blank(fixed) or fixed.endswith("…"):  # lint knows no repair, or only the start of one
        return entry
    changes.append(RuleChange(rule, new := replace(rule, word=fixed), "repaired", finding.message))
    return _repaired(new, changes)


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
    for rule in others:
        lost = [
            f'; its {field} "{value}" gives way to "{getattr(merged, field)}"'
            for field in ("action", "category", "replacement")
            if (value := getattr(rule, field)) not in (None, getattr(merged, field))
        ]
        changes.append(RuleChange(rule, None, "duplicate", f'repeats "{merged.word}"{"".join(lost)}'))
    return [merged]
