"""Chooses the allowed phrase for a reviewer who marks a logged hit as a false alarm, or checks the one that they give.

A phrase clears a hit if it covers all of it. A suggested phrase must not also clear the word on its own, since that
would switch the rule off.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from ...contacts import NAMES as DETECTORS
from ...curation.audit.contexts import surroundings
from ...errors import RuleError
from ...limits import MAX_ENTRY_LENGTH
from ...rules import Rule
from ...sieve import Sieve
from ..errors import ApiError
from ..storage.hit_record import Record

_NEARBY = 16  # characters on each side of a hit that a suggestion may draw on
_FEW = 2  # characters on each side, where no neighbouring word makes a phrase


class HitInText(NamedTuple):
    """A hit of the listed `word` at `text[start:end]`."""

    text: str
    start: int
    end: int
    word: str

    def narrowed(self, reach: int) -> "HitInText":
        """The same hit, with only `reach` characters of the text on each side."""
        left = max(self.start - reach, 0)
        return HitInText(self.text[left : self.end + reach], self.start - left, self.end - left, self.word)


def hit_in_text(record: Record, match: dict[str, Any]) -> HitInText | None:
    """One of a record's matches in its message, or None if the message was not stored."""
    if record.text is None:
        return None
    return HitInText(record.text, match["start"], match["end"], match["word"])


def phrase_to_allow(record: Record, index: int, given: str | None) -> str:
    """The given phrase, or else the suggested one. A reviewer may allow only what has to do with a hit."""
    if index >= len(record.matches):
        raise _refusal(f"match: this record has {len(record.matches)} matches, counted from 0")
    match = record.matches[index]
    hit, word = hit_in_text(record, match), match["word"]
    if given is None:
        if hit is None:
            raise _refusal("the message's text was not stored; give the phrase to allow")
        if suggested := suggest_phrase(hit):
            return suggested
        raise _refusal(
            f"no phrase can be suggested that clears only this use of {word!r}; give one, or edit the rule"
        )
    if hit is None:
        detect = [word] if word in DETECTORS else []
        loosest = [Rule(word, profile="aggressive"), Rule(word, profile="nickname")]
        if not Sieve(loosest, detect=detect).contains(given):
            raise _refusal(f"the phrase must contain {word!r}")
    elif not _clears(given, hit):
        raise _refusal(
            "the phrase would not clear this hit; take it from the message, with the whole hit in it"
        )
    return given


def _refusal(message: str) -> ApiError:
    return ApiError(422, "invalid_request", message)


def _clears(phrase: str, hit: HitInText) -> bool:
    """Whether a sieve that allows the phrase would drop the hit."""
    # The rule that hit may be gone by now, so the hit's own text stands in for it. Invisible characters can make
    # a hit longer than a rule may be; the phrase must then cover both of its ends.
    length = min(hit.end - hit.start, MAX_ENTRY_LENGTH)
    spans = {(hit.start, hit.start + length), (hit.end - length, hit.end)}
    sieve = Sieve([hit.text[start:end] for start, end in spans], profile="exact", allow=[phrase])
    return spans.isdisjoint((kept.start, kept.end) for kept in sieve.find(hit.text, mode="all"))


def suggest_phrase(hit: HitInText) -> str | None:
    """The hit with a little context. None if no phrase clears it but one that would switch the word off."""
    return _suggest(hit.narrowed(_NEARBY)) if hit.end - hit.start <= MAX_ENTRY_LENGTH else None


@lru_cache(maxsize=4096)  # a reviewer loads the same page again and again
def _suggest(hit: HitInText) -> str | None:
    word_alone = HitInText(hit.word, 0, len(hit.word), hit.word)
    for candidate in _candidates(hit):
        phrase = candidate.replace("\0", "").strip()
        try:
            if _clears(phrase, hit) and not _clears(phrase, word_alone):
                return phrase
        except RuleError:  # too long, or blank
            continue
    return None


def _candidates(hit: HitInText) -> Iterator[str]:
    """Phrases to try, the most natural first."""
    matched = hit.text[hit.start : hit.end]
    contexts, dictionary_phrase = surroundings(hit.text, hit.start, hit.end)
    if dictionary_phrase:
        yield dictionary_phrase.text
    if contexts:
        yield contexts[0].before + matched + contexts[-1].after
    yield hit.narrowed(_FEW).text
    yield matched
