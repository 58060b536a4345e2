"""Weighs the evidence on each rule: what it costs in false alarms, and what speaks for it."""

from collections import Counter
from math import sqrt
from typing import NamedTuple

from ...rules import Action, Rule
from ...sieve import Sieve
from .choosing import Candidate, Way, affordable_limit
from .explaining import explained
from .forecast import Forecast, guess
from .narrowing import ladder, reach_of
from .report import RuleChange
from .trial import Evidence

# What a rule is worth, and what it gains from the texts in which it hits.
_ANY_RULE = 8
_STARTER_ENTRIES = 20  # times the square root of their number, since entries come in families
# A list with dozens of entries around one word cares about that subject. With a few, it may be chance.
_MANY_OWN_ENTRIES, _OWN_SUBJECT = 40, 80
# Times its share of the harmful examples. A few examples are no measure of a share, so more are added to the total.
_HARMFUL_EXAMPLES, _ADDED_EXAMPLES = 20_000, 200

# Examples vouch for a rule if it flags so many of the harmful ones, and a share so many times that of the traffic.
_VOUCHING_EXAMPLES = 2
_VOUCHING_RATIO = 10

_CLOSE = 10  # times the limit


class Judgement(NamedTuple):
    rules: list[Rule]  # one for each of the old
    changes: list[RuleChange]  # most messages first
    close_calls: list[str]  # words that look harmful, and were nearly kept


class Judge:
    def __init__(self, sieve: Sieve, starter: Sieve, evidence: Evidence, false_alarms: float) -> None:
        """For the rules of `sieve`. `evidence` may go on growing."""
        self._evidence = evidence
        self._rules = rules = sieve.rules
        self._false_alarms = false_alarms
        self._guesses = {rule: guess(rule) for rule in rules if rule.action >= Action.MASK}
        self._starter = starter
        self._in_starter = _holders(
            sieve, {word for rule in starter.rules for word in (rule.word, *rule.requires, *rule.cues)}
        )
        self._in_list = _holders(sieve, {rule.word for rule in rules})

    def judgement(self) -> Judgement:
        """By the evidence so far."""
        traffic, ok, _ = self._evidence
        forecast = Forecast(traffic)
        candidates, spent = [], 0.0
        for rule, first_guess in self._guesses.items():
            if first_guess.is_ordinary or rule in traffic.tallies or rule in ok.tallies:
                candidates.append(Candidate(rule, self._ways(rule, forecast), self._worth(rule)))
            else:
                spent += forecast.share(first_guess, rule.inside_words, 0)
        limit = affordable_limit(candidates, self._false_alarms, spent)
        changes, close_calls = {}, []
        for each in candidates:
            rule, way = each.rule, each.way(limit)
            if way is None or way.reach != reach_of(rule):
                expected = forecast.share(self._guesses[rule], rule.inside_words, 0)
                changes[rule] = explained(rule, way and way.reach, self._evidence, expected)
            if way is None and each.worth > 3 * _ANY_RULE and each.way(_CLOSE * limit):
                close_calls.append(each)
        close_calls.sort(key=lambda each: min(way.share for way in each.ways) / each.worth)
        return Judgement(
            [change.new or rule if (change := changes.get(rule)) else rule for rule in self._rules],
            sorted(changes.values(), key=lambda change: (-change.messages, -self._guesses[change.old].rate)),
            [each.rule.word for each in close_calls],
        )

    def _ways(self, rule: Rule, forecast: Forecast) -> list[Way]:
        own, first_guess = reach_of(rule), self._guesses[rule]
        traffic, ok, harmful = (sightings.of(rule) for sightings in self._evidence)
        messages, _, examples = (max(sightings.messages, 1) for sightings in self._evidence)
        reaches = [reach for reach in ladder(own) if ok[reach] <= harmful[reach]]
        if self._starter.contains(rule.word, at_least=Action.MASK):
            # It is never demoted. Its real uses were not counted as ordinary, so all that were are accidents.
            least = min((traffic[reach] for reach in reaches), default=0)
            return [Way(reach, traffic[reach] / messages, traffic[reach] == least) for reach in reaches]
        is_vouched = harmful[own] >= max(
            _VOUCHING_EXAMPLES, _VOUCHING_RATIO * examples * traffic[own] / messages
        )
        ways = []
        for reach in reaches:
            share = forecast.share(first_guess, reach.inside_words, traffic[reach])
            if is_vouched:
                # So the traffic holds harmful messages too, and only the dictionary knows the innocent ones.
                share = min(share, forecast.share(first_guess, reach.inside_words, None))
            if is_vouched or not forecast.is_too_common(first_guess, reach.inside_words, traffic[reach]):
                ways.append(Way(reach, share, not (traffic[reach] or first_guess.is_ordinary)))
        return ways

    def _worth(self, rule: Rule) -> float:
        harmful = self._evidence.harmful
        return (
            _ANY_RULE
            + _STARTER_ENTRIES * sqrt(self._in_starter[rule.word])
            + _OWN_SUBJECT * min(self._in_list[rule.word] / _MANY_OWN_ENTRIES, 1) ** 2
            + _HARMFUL_EXAMPLES * harmful.of(rule)[reach_of(rule)] / (harmful.messages + _ADDED_EXAMPLES)
        )


def _holders(sieve: Sieve, texts: set[str]) -> Counter[str]:
    """For each word, in how many of the texts it hits."""
    return Counter(word for text in texts for word in {hit.word for hit in sieve.find(text, mode="all")})
