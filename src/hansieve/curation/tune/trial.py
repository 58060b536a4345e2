"""Counts the messages that each rule flags, as it is and with each narrower reach, in one pass over them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...results import Match, Verdict
from ...rules import Action, Profile, Rule
from ...second_look.inside import is_inside_a_word
from ...sieve import Sieve
from ..audit.rule_tally import RuleTally
from .narrowing import STRICTER, Reach, reach_of

_STUDIED = 8  # messages of each rule whose contexts are studied, which is slow


class Sightings:
    """What the rules flagged in one kind of text. Memory grows with the rules that hit, never with the text."""

    def __init__(self, *, is_innocent: bool) -> None:
        self._is_innocent = is_innocent  # only false alarms are quoted, or cleared by phrases
        self.messages = 0
        self.characters = 0
        self.wide_characters = 0  # about the number of Chinese ones
        self.flagged: defaultdict[Rule, Counter[Reach]] = defaultdict(Counter)
        self.tallies: dict[Rule, RuleTally] = {}

    def of(self, rule: Rule) -> Counter[Reach]:
        return self.flagged.get(rule) or Counter()

    def study(self, rule: Rule, text: str, matches: list[Match]) -> None:
        if not self._is_innocent:
            return
        if rule not in self.tallies:
            self.tallies[rule] = RuleTally(rule)
        if self.tallies[rule].messages < _STUDIED:
            self.tallies[rule].add("", 0, text, matches)


class Evidence(NamedTuple):
    traffic: Sightings  # less the messages that the starter lists flag, which are hardly ordinary
    ok: Sightings
    harmful: Sightings


class Trial:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self.sieve = Sieve(rules)
        # A stricter profile has a sieve of its own, since its hits are no subset: `basic` weighs no context.
        profiles = {each for rule in rules for each in STRICTER.get(reach_of(rule).profile, ())}
        self._stricter = [_Stricter(rules, profile) for profile in sorted(profiles)]

    def count(self, texts: Sequence[str], sightings: Sightings) -> None:
        sightings.messages += len(texts)
        sieves = [self.sieve, *(stricter.sieve for stricter in self._stricter)]
        for text, verdict, *others in zip(texts, *(sieve.check_many(texts) for sieve in sieves), strict=True):
            sightings.characters += len(text)
            sightings.wide_characters += len(text) - len(text.encode("ascii", "ignore"))
            inside: dict[tuple[int, int], bool] = {}
            for rule, matches in _flagging_rules(verdict).items():
                _count(sightings.flagged[rule], reach_of(rule), text, matches, inside)
                sightings.study(rule, text, matches)
            for stricter, other in zip(self._stricter, others, strict=True):
                for twin, matches in _flagging_rules(other).items():
                    for rule in stricter.originals.get(twin, ()):
                        reach = Reach(stricter.profile, rule.inside_words)
                        _count(sightings.flagged[rule], reach, text, matches, inside)


class _Stricter:
    """The rules that can be narrowed to one profile, under that profile."""

    def __init__(self, rules: Sequence[Rule], profile: Profile) -> None:
        self.profile = profile
        self.originals: dict[Rule, list[Rule]] = {}
        for rule in rules:
            if profile in STRICTER.get(reach_of(rule).profile, ()):
                twin = replace(rule, profile=None) if rule.profile else rule
                self.originals.setdefault(twin, []).append(rule)
        # Narrowing one rule leaves it the support of every mild word, in that word's own profile.
        supporters = [
            replace(rule, action=Action.LOG, profile=reach_of(rule).profile)
            for rule in rules
            if rule.mild and rule.action is not Action.PASS
        ]
        self.sieve = Sieve([*self.originals, *supporters], profile=profile)


def _flagging_rules(verdict: Verdict) -> dict[Rule, list[Match]]:
    by_rule: dict[Rule, list[Match]] = {}
    for match in verdict.matches:
        if match.action >= Action.MASK:
            by_rule.setdefault(match.rule, []).append(match)
    return by_rule


def _count(
    flagged: Counter[Reach],
    reach: Reach,
    text: str,
    matches: list[Match],
    inside: dict[tuple[int, int], bool],
) -> None:
    """Counts a message for the reach that gave these hits, and for the one without `inside_words` if that gives any.

    Finding the words around a hit is slow, so `inside` keeps the answers for this text.
    """
    flagged[reach] += 1
    if not reach.inside_words:
        return
    narrower = Reach(reach.profile, False)
    is_futile = flagged[narrower] >= max(_STUDIED, flagged[reach] / 2)  # this narrowing plainly does not help
    spans = [(match.start, match.end) for match in matches]
    if not is_futile:
        inside.update({span: is_inside_a_word(text, *span) for span in spans if span not in inside})
    if is_futile or not all(inside[span] for span in spans):
        flagged[narrower] += 1
