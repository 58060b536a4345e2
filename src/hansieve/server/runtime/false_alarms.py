"""Chooses the allowed phrase for a reviewer who marks a logged hit as a false alarm, or checks the one that they give.

A phrase clears a hit if it covers all of it. It must also be more than a listed word and marks, or it would switch that
word off. A suggestion also leaves the record's other hits alone.

Only the words that hit in the record are known here; `storage/policy_lists.py` knows them all.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ...contacts import NAMES as DETECTORS
from ...curation.audit.contexts import surroundings
from ...curation.bare_words import switched_off, without_marks
from ...errors import RuleError
from ...limits import MAX_ENTRY_LENGTH
from ...rules import Action, Profile, Rule
from ...sieve import Sieve
from ..errors import ApiError
from ..storage.log.hit_record import Markup, Record
from .seen_text import SeenSpan, as_seen

_NEARBY = 16  # characters on each side of a hit that a suggestion may draw on
_FEW = 2  # letters on each side, where no neighbouring word makes a phrase
_LOOSEST: tuple[Profile, ...] = ("aggressive", "nickname")
_PLAIN_ALIAS = {"alias", "fold", "noise"}  # the disguises of a hit whose text is an alias, but for marks


class HitInText(NamedTuple):
    """A hit of the listed `word` at `text[start:end]`. `others` are the words and aliases that hit near it."""

    text: str
    start: int
    end: int
    word: str
    others: tuple[tuple[str, str], ...] = ()  # each with its listed word
    neighbours: tuple[tuple[int, int], ...] = ()  # the spans of the text's other hits

    def narrowed(self, reach: int) -> "HitInText":
        """The same hit, with only `reach` characters of the text on each side."""
        left, right = max(self.start - reach, 0), self.end + reach
        inside = tuple(
            (start - left, end - left) for start, end in self.neighbours if left < end and start < right
        )
        return self._replace(
            text=self.text[left:right], start=self.start - left, end=self.end - left, neighbours=inside
        )


def hit_in_text(record: Record, match: dict[str, Any]) -> HitInText | None:
    """One of a record's matches in the text that a reader sees, or None if the message was not stored."""
    if record.text is None or not (seen := as_seen(record.text, record.markup, match["start"], match["end"])):
        return None
    spans = tuple((other["start"], other["end"]) for other in record.matches)
    others, neighbours = [], []
    for other, place in zip(record.matches, _all_seen(record.text, record.markup, spans), strict=True):
        if other["action"] == Action.PASS or place is None or place.text != seen.text:
            continue
        if place != seen or without_marks(other["word"]) != without_marks(match["word"]):
            neighbours.append((place.start, place.end))
        # A phrase covers the hit, so a word that it consists of overlaps the hit.
        if place.start < seen.end and seen.start < place.end:
            others.append((other["word"], other["word"]))
            if "alias" in other["disguises"] and _PLAIN_ALIAS.issuperset(other["disguises"]):
                others.append((without_marks(place.text[place.start : place.end]), other["word"]))
    return HitInText(*seen, match["word"], tuple(others), tuple(neighbours))


@lru_cache(maxsize=4)  # a record's matches are asked for one after another
def _all_seen(text: str, markup: Markup | None, spans: tuple[tuple[int, int], ...]) -> list[SeenSpan | None]:
    return [as_seen(text, markup, *span) for span in spans]


def chosen_match(record: Record, index: int) -> dict[str, Any]:
    if not record.matches:
        message = "only the classifier flagged this message, and no phrase clears that; approve it instead"
        raise ApiError(422, "invalid_request", message, cause="allow-classifier-only")
    if index >= len(record.matches):
        message = f"match: this record has {len(record.matches)} matches, counted from 0"
        raise ApiError(422, "invalid_request", message, cause="allow-no-such-hit")
    return record.matches[index]


def phrase_to_allow(record: Record, match: dict[str, Any], given: str | None, aliases: Sequence[str]) -> str:
    """The given phrase, or else the suggested one. A reviewer may allow only what has to do with a hit."""
    hit, word = hit_in_text(record, match), match["word"]
    if given is None:
        if hit is None:
            message = "the message's text was not stored; give the phrase to allow"
            raise ApiError(422, "invalid_request", message, cause="allow-no-text")
        if suggested := suggest_phrase(hit):
            return suggested
        message = (
            f"no phrase can be suggested that clears only this use of {word!r}; give one, or edit the rule"
        )
        raise ApiError(422, "invalid_request", message, cause="allow-no-suggestion")
    if lost := _word_switched_off(given, hit or HitInText("", 0, 0, word)):
        raise switches_off(given, lost)
    if hit is None:
        detect = [word] if word in DETECTORS else []
        loosest = [Rule(each, profile=profile) for each in (word, *aliases) for profile in _LOOSEST]
        if not Sieve(loosest, detect=detect).contains(given):
            message = f"the phrase must contain {word!r}"
            if detect:
                raise ApiError(422, "invalid_request", message, cause="allow-lacks-contact")
            raise ApiError(422, "invalid_request", message, cause="allow-lacks-word", word=word)
    elif not _clears(given, hit):
        message = "the phrase would not clear this hit; take it from the message, with the whole hit in it"
        raise ApiError(422, "invalid_request", message, cause="allow-misses-hit")
    return given


def switches_off(phrase: str, word: str) -> ApiError:
    message = (
        f"the phrase {phrase!r} would switch off the listed word {word!r}; "
        "add the words that make this use innocent, or have an admin edit the rule"
    )
    return ApiError(422, "invalid_request", message, cause="allow-switches-off", phrase=phrase, word=word)


def is_bare(phrase: str, hit: HitInText) -> bool:
    """Whether the phrase is only the hit's own spelling and marks, so that this spelling would pass everywhere."""
    return without_marks(phrase) == without_marks(hit.text[hit.start : hit.end])


def _word_switched_off(phrase: str, hit: HitInText) -> str | None:
    return dict(switched_off([phrase], [*hit.others, (hit.word, hit.word)])).get(phrase)


def _clears(phrase: str, hit: HitInText) -> bool:
    """Whether a sieve that allows the phrase would drop the hit."""
    # The rule that hit may be gone by now, so the hit's own text stands in for it. Invisible characters can make
    # a hit longer than a rule may be; the phrase must then cover both of its ends.
    length = min(hit.end - hit.start, MAX_ENTRY_LENGTH)
    spans = {(hit.start, hit.start + length), (hit.end - length, hit.end)}
    sieve = Sieve([hit.text[start:end] for start, end in spans], profile="exact", allow=[phrase])
    return spans.isdisjoint((kept.start, kept.end) for kept in sieve.find(hit.text, mode="all"))


def suggest_phrase(hit: HitInText) -> str | None:
    """The hit with a little context. None if each such phrase would switch a word off, or clear another hit."""
    return _suggest(hit.narrowed(_NEARBY)) if hit.end - hit.start <= MAX_ENTRY_LENGTH else None


@lru_cache(maxsize=4096)  # a reviewer loads the same page again and again
def _suggest(hit: HitInText) -> str | None:
    for candidate in _candidates(hit):
        phrase = candidate.replace("\0", "").strip()
        # A bare disguise is how an evader writes the word, but a contact detail is allowed for what it is.
        if is_bare(phrase, hit) and hit.word not in DETECTORS:
            continue
        if _takes_in_neighbour(candidate, hit):
            continue
        try:
            if not _word_switched_off(phrase, hit) and _clears(phrase, hit):
                return phrase
        except RuleError:  # too long, or blank
            continue
    return None


def _takes_in_neighbour(candidate: str, hit: HitInText) -> bool:
    """Whether it covers another hit, or has part of one as its context, where it stands around this hit."""
    first = hit.text.find(candidate, max(hit.end - len(candidate), 0))
    last = first + len(candidate)
    context = [(first, hit.start), (hit.end, last)]
    return any(
        first <= start < end <= last or any(max(start, left) < min(end, right) for left, right in context)
        for start, end in hit.neighbours
    )


def _candidates(hit: HitInText) -> Iterator[str]:
    """Phrases to try, the most natural first."""
    matched = hit.text[hit.start : hit.end]
    contexts, dictionary_phrase = surroundings(hit.text, hit.start, hit.end)
    if dictionary_phrase:
        yield dictionary_phrase.text
    if contexts:
        yield contexts[0].before + matched + contexts[-1].after
    letters = [index for index, char in enumerate(hit.text) if without_marks(char)]
    first = min([index for index in letters if index < hit.start][-_FEW:], default=hit.start)
    last = max([index + 1 for index in letters if index >= hit.end][:_FEW], default=hit.end)
    yield hit.text[first:last]
    # One side may do, where another hit stands on the other.
    yield hit.text[hit.start : last]
    yield hit.text[first : hit.end]
    yield matched
