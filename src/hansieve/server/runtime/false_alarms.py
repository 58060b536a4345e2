"""Chooses the allowed phrase for a reviewer who marks a logged hit as a false alarm, or checks the one that they give.

A phrase clears a hit if it covers all of it. It must also be more than a listed word and marks, or it would switch that
word off. Only the words that hit in the record are known here; `storage/policy_lists.py` knows them all.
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
from ..storage.log.hit_record import Record
from .seen_text import as_seen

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

    def narrowed(self, reach: int) -> "HitInText":
        """The same hit, with only `reach` characters of the text on each side."""
        left = max(self.start - reach, 0)
        return self._replace(
            text=self.text[left : self.end + reach], start=self.start - left, end=self.end - left
        )


def hit_in_text(record: Record, match: dict[str, Any]) -> HitInText | None:
    """One of a record's matches in the text that a reader sees, or None if the message was not stored."""
    if record.text is None or not (seen := as_seen(record.text, record.markup, match["start"], match["end"])):
        return None
    others = []
    for other in record.matches:
        # A phrase covers the hit, so a word that it consists of overlaps the hit.
        if other["start"] < match["end"] and match["start"] < other["end"] and other["action"] != Action.PASS:
            others.append((other["word"], other["word"]))
            is_alias = "alias" in other["disguises"] and _PLAIN_ALIAS.issuperset(other["disguises"])
            if is_alias and (alias := as_seen(record.text, record.markup, other["start"], other["end"])):
                others.append((without_marks(alias.text[alias.start : alias.end]), other["word"]))
    return HitInText(*seen, match["word"], tuple(others))


def chosen_match(record: Record, index: int) -> dict[str, Any]:
    if not record.matches:
        raise _refusal(
            "only the classifier flagged this message, and no phrase clears that; approve it instead"
        )
    if index >= len(record.matches):
        raise _refusal(f"match: this record has {len(record.matches)} matches, counted from 0")
    return record.matches[index]


def phrase_to_allow(record: Record, match: dict[str, Any], given: str | None, aliases: Sequence[str]) -> str:
    """The given phrase, or else the suggested one. A reviewer may allow only what has to do with a hit."""
    hit, word = hit_in_text(record, match), match["word"]
    if given is None:
        if hit is None:
            raise _refusal("the message's text was not stored; give the phrase to allow")
        if suggested := suggest_phrase(hit):
            return suggested
        raise _refusal(
            f"no phrase can be suggested that clears only this use of {word!r}; give one, or edit the rule"
        )
    if lost := _word_switched_off(given, hit or HitInText("", 0, 0, word)):
        raise switches_off(given, lost)
    if hit is None:
        detect = [word] if word in DETECTORS else []
        loosest = [Rule(each, profile=profile) for each in (word, *aliases) for profile in _LOOSEST]
        if not Sieve(loosest, detect=detect).contains(given):
            raise _refusal(f"the phrase must contain {word!r}")
    elif not _clears(given, hit):
        raise _refusal(
            "the phrase would not clear this hit; take it from the message, with the whole hit in it"
        )
    return given


def switches_off(phrase: str, word: str) -> ApiError:
    return _refusal(
        f"the phrase {phrase!r} would switch off the listed word {word!r}; "
        "add the words that make this use innocent, or have an admin edit the rule"
    )


def _word_switched_off(phrase: str, hit: HitInText) -> str | None:
    return dict(switched_off([phrase], [*hit.others, (hit.word, hit.word)])).get(phrase)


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
    """The hit with a little context. None if no phrase clears it but one that would switch a word off."""
    return _suggest(hit.narrowed(_NEARBY)) if hit.end - hit.start <= MAX_ENTRY_LENGTH else None


@lru_cache(maxsize=4096)  # a reviewer loads the same page again and again
def _suggest(hit: HitInText) -> str | None:
    for candidate in _candidates(hit):
        phrase = candidate.replace("\0", "").strip()
        try:
            if not _word_switched_off(phrase, hit) and _clears(phrase, hit):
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
    letters = [index for index, char in enumerate(hit.text) if without_marks(char)]
    before = [index for index in letters if index < hit.start][-_FEW:]
    after = [index + 1 for index in letters if index >= hit.end][:_FEW]
    yield hit.text[min(before, default=hit.start) : max(after, default=hit.end)]
    yield matched
