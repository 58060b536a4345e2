"""Runs the steps of tuning, for a caller that hands over its traffic in pieces."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...errors import OptionError
from ...examples import OK, checked_examples
from ...results import Verdict
from ...rules import DEFAULT_PROFILE, Action, Profile, Rule, as_rules, check_profile, checked_share
from ...sieve import Sieve
from .. import FALSE_ALARMS
from .cleaning import cleaned
from .explaining import phrases_to_allow
from .holdout import Holdout
from .judge import Judge
from .messages import batches, checked_messages
from .narrowing import reach_of
from .report import Flagged, Tuning
from .trial import Evidence, Sightings, Trial


class Tuner:
    """Takes the arguments of `tune`. Call `add` with the traffic, as often as needed, and then `finish` once."""

    def __init__(
        self,
        rules: Iterable[Rule | str],
        examples: Iterable[tuple[str, str]] = (),
        *,
        profile: Profile = DEFAULT_PROFILE,
        false_alarms: float = FALSE_ALARMS,
    ) -> None:
        check_profile(profile, OptionError)
        checked_share("false_alarms", false_alarms)
        labelled = list(checked_examples(examples))
        self._ok_texts = [text for text, label in labelled if label == OK]
        self._harmful_texts = [text for text, label in labelled if label != OK]
        given = [_complete(rule, profile) for rule in as_rules(rules)]
        clean, self._changes = cleaned(given)
        self._trial = Trial(clean)
        flags_the_same = all(each.reason == "duplicate" and not each.old.aliases for each in self._changes)
        self._old = self._trial.sieve if flags_the_same else Sieve(given)
        self._starter = Sieve.starter()
        self._evidence = evidence = Evidence(
            Sightings(is_innocent=True), Sightings(is_innocent=True), Sightings(is_innocent=False)
        )
        self._judge = Judge(self._trial.sieve, self._starter, evidence, false_alarms)
        for texts, sightings in (self._ok_texts, evidence.ok), (self._harmful_texts, evidence.harmful):
            for batch in batches(texts):
                self._trial.count(batch, sightings)
        self._holdout = Holdout()
        self._suspect = Sightings(is_innocent=False)  # the rest of the traffic
        self.messages = 0

    def add(self, texts: Iterable[str]) -> None:
        self._learn(self._holdout.others(self._counted(texts)))

    def finish(self) -> Tuning:
        held = self._holdout.texts
        held_out = self._flagged(held, Sieve(self._judge.judgement().rules if held else ()))
        # Measured first, and only then learned from: a false alarm that has been seen should not go live.
        self._learn(held)
        rules, changes, close_calls = self._judge.judgement()
        new = Sieve(rules if self._ok_texts or self._harmful_texts else ())
        return Tuning(
            rules=rules,
            changes=self._changes + changes,
            messages=self.messages,
            held_out=held_out,
            harmful=self._flagged(self._harmful_texts, new),
            ok=self._flagged(self._ok_texts, new),
            kept=self._kept(rules),
            close_calls=close_calls,
            allow=self._suggested_phrases(),
        )

    def _counted(self, texts: Iterable[str]) -> Iterator[str]:
        for text in checked_messages(texts):
            self.messages += 1
            yield text

    def _learn(self, texts: Iterable[str]) -> None:
        for batch in batches(texts):
            judged = list(zip(batch, map(_is_flagged, self._starter.check_many(batch)), strict=True))
            self._trial.count([text for text, is_suspect in judged if not is_suspect], self._evidence.traffic)
            self._trial.count([text for text, is_suspect in judged if is_suspect], self._suspect)

    def _flagged(self, texts: Sequence[str], new: Sieve) -> Flagged:
        before, after = (
            sum(sum(map(_is_flagged, sieve.check_many(batch))) for batch in batches(texts))
            for sieve in (self._old, new)
        )
        return Flagged(len(texts), before, after)

    def _kept(self, rules: Sequence[Rule]) -> dict[str, int]:
        messages: Counter[str] = Counter()
        for old, new in zip(self._trial.sieve.rules, rules, strict=True):
            for sightings in self._evidence.traffic, self._suspect:
                if new.action >= Action.MASK and old in sightings.flagged:
                    messages[new.word] += sightings.flagged[old][reach_of(new)]
        return dict((+messages).most_common())

    def _suggested_phrases(self) -> dict[str, tuple[str, ...]]:
        tallies = [*self._evidence.ok.tallies.values(), *self._evidence.traffic.tallies.values()]
        return {
            tally.rule.word: phrases
            for tally in sorted(tallies, key=lambda tally: -tally.messages)
            if (phrases := phrases_to_allow(tally, self._starter.allow))
        }


def _complete(given: Rule | str, profile: Profile) -> Rule:
    """The rule, such that it needs no option of the sieve to do what it does under `profile`."""
    rule = given if isinstance(given, Rule) else Rule(given)
    return rule if rule.profile or profile == DEFAULT_PROFILE else replace(rule, profile=profile)


def _is_flagged(verdict: Verdict) -> bool:
    return verdict.action >= Action.MASK
