"""Counts an audit's messages, hits and changed verdicts.

Memory grows with the number of rules that hit, never with the text.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from ...results import Match
from ...rules import Action, Rule
from ...sieve import Sieve
from ...textio.plurals import percent
from .contexts import excerpt
from .rule_tally import SHOWN, Example, RuleTally


class VerdictChange(NamedTuple):
    """A message whose action differs between the old sieve and the new."""

    old: Action
    new: Action
    word: str  # of the hit that decides the harsher verdict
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
        self._groups: dict[tuple[Action, Action], ChangeGroup] = {}

    def add(self, file: str, line: int, text: str) -> VerdictChange | None:
        """Count one message, and say how its verdict changes, if it does."""
        verdict = self.sieve.check(text)
        self.messages += 1
        self.actions[verdict.action] += 1
        if verdict.matches:
            self._add_hits(file, line, text, verdict.matches)
        if self.old is None or (old := self.old.check(text)).action == verdict.action:
            return None
        harsher = old if old.action > verdict.action else verdict
        cause = next(match for match in harsher.matches if match.action == harsher.action)
        change = VerdictChange(
            old.action, verdict.action, cause.word, Example(file, line, excerpt(text, cause))
        )
        self._add_change(change)
        return change

    def ranked(self) -> list[RuleTally]:
        return sorted(self._tallies.values(), key=lambda tally: (-tally.hits, tally.rule.word))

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
        group.words[change.word] += 1
        if len(group.examples) < SHOWN:
            group.examples.append(change.example)
