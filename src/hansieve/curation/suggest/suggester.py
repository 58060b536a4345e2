"""Runs the steps of suggesting, for a caller that hands over its traffic in pieces."""

import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from ...errors import Fault, OptionError
from ...examples import OK, examples_to_learn
from ...language.folds import Kind, fold, kind
from ...rules import Rule, check_number, check_type
from ...sieve import Sieve
from ..tune.holdout import Holdout
from ..tune.messages import checked_messages
from .candidates import CandidateWord, candidates_in
from .families import families_of
from .ranking import ranked
from .report import Counts, SuggestedWord, Suggestions
from .risk import RiskModel
from .sample import Sample, Samples
from .segmenting import studied_part

MOST_TRAFFIC = 100_000  # messages; of more, a random sample is kept
_QUOTED = 3


class Suggester:
    """Takes the arguments of `suggest`. Call `add` with the traffic, as often as needed, and then `finish` once."""

    def __init__(self, examples: Iterable[tuple[str, str]], sieve: Sieve, *, top: int | None = None) -> None:
        check_type("sieve", sieve, Sieve)
        if top is not None:
            check_number("top", top, sys.maxsize, OptionError)
        self._top = top
        self._current = sieve.copy(classifier=None)
        self._examples = _usable(examples)
        self._traffic = Holdout(share=1, most=MOST_TRAFFIC)
        self.messages = 0

    def add(self, texts: Iterable[str]) -> None:
        for text in checked_messages(texts):
            self.messages += 1
            list(self._traffic.others([text]))

    def finish(self) -> Suggestions:
        samples = Samples(
            Sample((text for text, label in self._examples if label != OK), self._current),
            Sample((text for text, label in self._examples if label == OK), self._current),
            Sample(self._traffic.texts, self._current),
        )
        parts = list(map(studied_part, samples.harmful.texts))
        families = families_of(parts)
        risk = RiskModel(samples, len(set(families)))
        listed = _listed_words(self._current)
        words = [
            each
            for each in candidates_in(zip(families, parts, strict=True))
            if risk.may_pay(each) and _bare(each.word) not in listed
        ]
        # One word's disguise can vouch for another's, so those that are left are measured again, without the rest.
        while True:
            sieve = self._measured(samples, words)
            chosen = list(ranked(words, samples.harmful, families, risk.needed(words)))
            if len(chosen) == len(words):
                break
            words = chosen
        if len(chosen[: self._top]) < len(chosen):
            chosen = chosen[: self._top]
            sieve = self._measured(samples, chosen)
        return Suggestions(
            list(self._explained([each.word for each in chosen], sieve, samples, families)),
            self.messages,
            *(sample.before_and_after() for sample in samples),
        )

    def _measured(self, samples: Samples, candidates: Sequence[CandidateWord]) -> Sieve:
        words = [each.word for each in candidates]
        sieve = self._current.copy()
        sieve.add(words)
        for sample in samples:
            sample.measure(sieve, words)
        return sieve

    def _explained(
        self, words: Sequence[str], sieve: Sieve, samples: Samples, families: Sequence[int]
    ) -> Iterator[SuggestedWord]:
        harmful, *innocent = samples
        labels = defaultdict(set)
        for text, label in self._examples:
            if label != OK:
                labels[text].add(label)
        flagged = [set(sample.flagged_before) for sample in samples]
        for word in words:
            new = [sample.flagged_by[word] - so_far for sample, so_far in zip(samples, flagged, strict=True)]
            for so_far, numbers in zip(flagged, new, strict=True):
                so_far |= numbers
            hits = sorted(harmful.flagged_by[word], key=lambda number: (number not in new[0], number))
            voters = {(families[number], label) for number in hits for label in labels[harmful.texts[number]]}
            votes = Counter(label for _, label in voters)
            quoted: dict[int, int] = {}
            for number in hits:
                quoted.setdefault(families[number], number)
            alarms = (
                each.quote(sieve, word, number)
                for each in innocent
                for number in sorted(each.flagged_by[word])
            )
            yield SuggestedWord(
                rule=Rule(word, category=max(sorted(votes), key=votes.__getitem__)),
                flags=Counts(*(sample.count(sample.flagged_by[word]) for sample in samples)),
                new=Counts(*map(Sample.count, samples, new)),
                distinct=len({families[number] for number in new[0]}),
                examples=tuple(
                    harmful.quote(sieve, word, number) for number in islice(quoted.values(), _QUOTED)
                ),
                innocent=tuple(islice(alarms, _QUOTED)),
            )


def _usable(examples: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    usable = [(text, label) for text, label in examples_to_learn(examples, OptionError) if text.strip()]
    if all(label == OK for _, label in usable):
        message = f"no example is harmful; give some with a label other than {OK!r}, such as 'spam'"
        raise OptionError(Fault(message, cause="examples-none-harmful"))
    return usable


def _listed_words(sieve: Sieve) -> set[str]:
    """Also those that only log, are mild or have conditions, since their owner has decided on them."""
    words = {word for rule in sieve.rules for word in (rule.word, *rule.aliases)}
    return set(map(_bare, words))


def _bare(word: str) -> str:
    units = fold(word)
    return units if units.isalnum() else "".join(unit for unit in units if kind(unit) < Kind.NOISE)
