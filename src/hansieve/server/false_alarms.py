"""The allowed phrase that clears a false alarm."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from ..contacts import NAMES as DETECTORS
from ..core.options import Options
from ..curation.audit.contexts import surroundings
from ..errors import RuleError
from ..limits import MAX_ENTRY_LENGTH
from ..results import Match
from ..rules import DEFAULT_PROFILE, DEFAULT_SETTINGS
from ..sieve import Sieve
from .errors import ApiError
from .storage.hits import Record

_NEARBY = 16
_FEW = 2


class Spot(NamedTuple):
    """Where a word hit."""

    text: str
    start: int
    end: int
    word: str

    def narrowed(self, reach: int) -> "Spot":
        left = max(self.start - reach, 0)
        return Spot(self.text[left : self.end + reach], self.start - left, self.end - left, self.word)


def spot_of(record: Record, match: dict[str, Any]) -> Spot | None:
    return None if record.text is None else Spot(record.text, match["start"], match["end"], match["word"])


def phrase_to_allow(record: Record, index: int, given: str | None) -> str:
    """The given phrase, or else the suggested one. A reviewer may allow only what has to do with a hit."""
    if index >= len(record.matches):
        raise _refusal(f"match: this record has {len(record.matches)} matches, counted from 0")
    match = record.matches[index]
    spot, word = spot_of(record, match), match["word"]
    if given is None:
        if spot is None:
            raise _refusal("the message's text was not stored; give the phrase to allow")
        if suggested := suggest_phrase(spot):
            return suggested
        raise _refusal(
            f"no phrase can be suggested that clears only this use of {word!r}; give one, or edit the rule"
        )
    if spot is None:
        detect = [word] if word in DETECTORS else []
        if not Sieve([word], profile="aggressive", detect=detect).contains(given):
            raise _refusal(f"the phrase must contain {word!r}")
    elif not _clears(given, spot):
        raise _refusal(
            "the phrase would not clear this hit; take it from the message, with the whole hit in it"
        )
    return given


def _refusal(message: str) -> ApiError:
    return ApiError(422, "invalid_request", message)


def _clears(phrase: str, spot: Spot) -> bool:
    """Whether a sieve that allows the phrase would drop the hit."""
    scanner = Options(DEFAULT_PROFILE, [phrase], (), 0).phrase_scanner
    assert scanner is not None
    return any(found.start <= spot.start and spot.end <= found.end for found in scanner.scan(spot.text))


def suggest_phrase(spot: Spot) -> str | None:
    """The hit with a little context. None if no phrase clears it but one that would switch the word off."""
    return _suggest(spot.narrowed(_NEARBY)) if spot.end - spot.start <= MAX_ENTRY_LENGTH else None


@lru_cache(maxsize=4096)  # a reviewer loads the same page again and again
def _suggest(spot: Spot) -> str | None:
    word_alone = Spot(spot.word, 0, len(spot.word), spot.word)
    for candidate in _candidates(spot):
        phrase = candidate.replace("\0", "").strip()
        try:
            if _clears(phrase, spot) and not _clears(phrase, word_alone):
                return phrase
        except RuleError:  # too long, or blank
            continue
    return None


def _candidates(spot: Spot) -> Iterator[str]:
    hit = spot.text[spot.start : spot.end]
    contexts, dictionary_phrase = surroundings(
        spot.text, Match(spot.start, spot.end, hit, spot.word, DEFAULT_SETTINGS)
    )
    if dictionary_phrase:
        yield dictionary_phrase.text
    if contexts:
        yield contexts[0].before + hit + contexts[-1].after
    yield spot.narrowed(_FEW).text
    yield hit
