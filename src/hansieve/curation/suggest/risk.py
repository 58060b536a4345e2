"""Says how much a word must catch to be worth the innocent messages that it is likely to flag.

The dictionary gives a first guess at how often innocent text holds the word. The traffic corrects that, and the `ok`
examples correct the result. (In the usual terms, each is a gamma prior on the next Poisson rate.) The constants were
fitted to one set of labelled messages. Rates are per character.
"""

from collections.abc import Sequence
from heapq import nlargest
from math import exp, sqrt
from statistics import median_low

from .candidates import CandidateWord
from .sample import Sample, Samples

# A word must newly catch a share of the harmful messages so many times its expected share of the innocent ones.
_WORTH = 130
# And so many times the shares that were seen, since the dictionary does not know a site's own words.
_WORTH_BY_OK, _WORTH_BY_TRAFFIC = 20, 10
_ADDED_FAMILIES = 100  # a few examples are no measure of a share

_WORDS_PER_CHARACTER = 0.6
_COLLOCATION = 30  # how much likelier than by chance two segments are to stand together
_BY_CHANCE = 1e-7  # any short text turns up, as a name or a seeming disguise; a longer one less often
_TRUST = 0.5  # an estimate counts as the text in which it expects so many hits
_LEAST_LENGTH = 30  # of a message

_PROBES = 20  # words that show how much of the traffic is harmful
_MOST_HARMFUL_TRAFFIC = 0.1


class RiskModel:
    def __init__(self, samples: Samples, families: int) -> None:
        self._samples = samples
        self._families = families
        # Long harmful examples hold ordinary words by chance, however short the innocent ones are.
        self._length = max(_LEAST_LENGTH, *(each.characters / (each.messages or 1) for each in samples))

    def may_pay(self, candidate: CandidateWord) -> bool:
        """Whether it is worth measuring: it would pay if no innocent text held it."""
        return self._needed(candidate, 0, 0) < candidate.families

    def needed(self, candidates: Sequence[CandidateWord]) -> dict[str, float]:
        """For each word, as it was measured last: the number of families that it must newly catch."""
        harmful, ok, traffic = self._samples
        harmful_traffic = self._harmful_traffic(candidates)
        needed = {}
        for each in candidates:
            # Traffic is not labelled, so some of a good word's hits in it are harmful messages.
            rightly = harmful_traffic * _share(harmful, each.word) * traffic.messages
            wrongly = max(traffic.added_by(each.word) - rightly - sqrt(rightly), 0)
            needed[each.word] = self._needed(each, ok.added_by(each.word), wrongly)
        return needed

    def _needed(self, candidate: CandidateWord, in_ok: float, in_traffic: float) -> float:
        rate = _WORDS_PER_CHARACTER * exp(-candidate.cost / 4) * _COLLOCATION ** (candidate.segments - 1)
        rate += _BY_CHANCE / max(len(candidate.word) - 2, 1)
        _, ok, traffic = self._samples
        for hits, sample in (in_traffic, traffic), (in_ok, ok):
            rate = (_TRUST + hits) / (_TRUST / rate + sample.characters)
        families = self._families + _ADDED_FAMILIES
        return max(
            _WORTH * rate * self._length * families,
            _WORTH_BY_OK * (in_ok - _TRUST) / (ok.messages or 1) * families,
            _WORTH_BY_TRAFFIC * (in_traffic - _TRUST) / (traffic.messages or 1) * self._families,
        )

    def _harmful_traffic(self, candidates: Sequence[CandidateWord]) -> float:
        """Its share, judged by how much rarer the best words are in the traffic than in the harmful examples."""
        harmful, ok, traffic = self._samples
        good = [
            each.word
            for each in candidates
            if self._needed(each, ok.added_by(each.word), 0) < harmful.added_by(each.word)
        ]
        ratios = [
            _share(traffic, word) / _share(harmful, word)
            for word in nlargest(_PROBES, good, harmful.added_by)
        ]
        return min(median_low(ratios or [0]), _MOST_HARMFUL_TRAFFIC)


def _share(sample: Sample, word: str) -> float:
    return sample.added_by(word) / (sample.messages or 1)
