"""Counts an audit's messages, hits, flagged messages and changed verdicts.

Memory grows with the number of rules that hit, never with the text.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from ...results import Match, Verdict
from ...rules import Action, Rule
from ...sieve import Sieve
from ...textio.plurals import percent
from .contexts import Excerpt, excerpt, excerpt_at
from .risk_tally import RiskTally
from .rule_tally import SHOWN, Example, RuleTally


class VerdictChange(NamedTuple):
    """A message whose action differs between the old sieve and the new."""

    old: Action
    new: Action
    word: str | None  # of the hit that decides the harsher verdict; None if the classifier does
    example: Example


@dataclass
class ChangeGroup:
    """All the messages that go from one action to one other."""

    old: Action
    new: Action
    messages: int = 0
    words: Counter[str] = field(default_factory=Counter)
    examples: list[Example] = field(default_factory=list)


class Audit:
    """The results so far for `sieve`. With an `old` sieve, it also compares their verdicts."""

    def __init__(self, sieve: Sieve, old: Sieve | None = None) -> None:
        self.sieve = sieve
        self.old = old
        self.messages = 0
        self.messages_hit = 0
        self.hits = 0
        self.changed = 0
        self.actions = dict.fromkeys(Action, 0)
        self._tallies: dict[Rule, RuleTally] = {}
        self._risks: dict[str, RiskTally] = {}
        self._groups: dict[tuple[Action, Action], ChangeGroup] = {}

    def add(self, file: str, line: int, text: str) -> VerdictChange | None:
        """Count one message, and say how its verdict changes, if it does."""
        verdict = self.sieve.check(text)
        self.messages += 1
        self.actions[verdict.action] += 1
        if verdict.matches:
            self._add_hits(file, line, text, verdict.matches)
        if (risk := verdict.risk) and risk.category is not None:  # only a flagged message has one
            tally = self._risks.setdefault(risk.category, RiskTally(risk.category))
            tally.add(file, line, text, risk, verdict.matches)
        if self.old is None or (old := self.old.check(text)).action == verdict.action:
            return None
        word, shown = _cause(text, old if old.action > verdict.action else verdict)
        change = VerdictChange(old.action, verdict.action, word, Example(file, line, shown))
        self._add_change(change)
        return change

    def ranked(self) -> list[RuleTally]:
        return sorted(self._tallies.values(), key=lambda tally: (-tally.hits, tally.rule.word))

    def risks(self) -> list[RiskTally]:
        return sorted(self._risks.values(), key=lambda tally: (-tally.messages, tally.category))

    @property
    def flagged(self) -> int:
        """How many messages the classifier flagged."""
        return sum(tally.messages for tally in self._risks.values())

    @property
    def missed_by_rules(self) -> int:
        """How many of those no rule flagged."""
        return sum(tally.missed_by_rules for tally in self._risks.values())

    def unused(self) -> list[Rule]:
        return [rule for rule in self.sieve.rules if rule not in self._tallies]

    def changes(self) -> list[ChangeGroup]:
        return sorted(self._groups.values(), key=lambda group: (-group.messages, group.old, group.new))

    def comparison(self) -> str:
        """What the changes lead from and to, as the start of a sentence."""
        assert self.old is not None
        is_same_list = self.old.rules == self.sieve.rules
        if self.old.profile == self.sieve.profile:
            return "With the same rules and profile" if is_same_list else "From the old list to the new"
        if is_same_list:
            return f"From the {self.old.profile} profile to {self.sieve.profile}"
        return f"From the old list in the {self.old.profile} profile to the new in {self.sieve.profile}"

    def share(self, messages: int) -> str:
        return percent(messages, self.messages)

    def _add_hits(self, file: str, line: int, text: str, matches: list[Match]) -> None:
        self.messages_hit += 1
        self.hits += len(matches)
        by_rule = defaultdict(list)
        for match in matches:
            by_rule[match.rule].append(match)
        for rule, own in by_rule.items():
            if rule not in self._tallies:
                self._tallies[rule] = RuleTally(rule)
            self._tallies[rule].add(file, line, text, own)

    def _add_change(self, change: VerdictChange) -> None:
        self.changed += 1
        group = self._groups.setdefault((change.old, change.new), ChangeGroup(change.old, change.new))
        group.messages += 1
        group.words[change.word or "(classifier)"] += 1
        if len(group.examples) < SHOWN:
            group.examples.append(change.example)


def _cause(text: str, verdict: Verdict) -> tuple[str | None, Excerpt]:
    """The word and the excerpt of the hit that decides the verdict. With no such hit, the classifier's spans."""
    for match in verdict.matches:
        if match.action == verdict.action:
            return match.word, excerpt(text, match)
    spans = (verdict.risk and verdict.risk.spans) or [(0, 0)]
    return None, excerpt_at(text, spans[0][0], spans[-1][1])
