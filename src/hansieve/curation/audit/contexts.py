"""Finds the words around a hit, from which the audit and the service suggest allowed phrases.

A hit that is part of a longer dictionary word, as 黄片 is of 三黄片, is likely to be innocent.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ...engine.costs import Costs
from ...engine.tokens import folded_tokens
from ...engine.weights import WEIGHTS
from ...language.disguises import disguise_tables
from ...language.folds import Kind
from ...results import Match
from ...textio.marking import CONTEXT

_REACH = 16  # characters on each side in which a neighbouring word is sought
_LONGEST_HIT = 64  # invisible characters can make a hit of any length
CLIPPED = "…"


class Excerpt(NamedTuple):
    before: str
    hit: str
    after: str

    @property
    def text(self) -> str:
        return "".join(self)


class Surroundings(NamedTuple):
    contexts: tuple[Excerpt, ...]  # the hit with the word before it, and with the word after it
    dictionary_phrase: Excerpt | None  # the hit widened by the dictionary words that reach out of it


def excerpt(text: str, match: Match) -> Excerpt:
    return excerpt_at(text, match.start, match.end)


def excerpt_at(text: str, start: int, end: int) -> Excerpt:
    left, right = max(start - CONTEXT, 0), end + CONTEXT
    return Excerpt(
        (CLIPPED if left else "") + text[left:start],
        text[start:end][:_LONGEST_HIT] + (CLIPPED if end - start > _LONGEST_HIT else ""),
        text[end:right] + (CLIPPED if right < len(text) else ""),
    )


def surroundings(text: str, start: int, end: int) -> Surroundings:
    if end - start > _LONGEST_HIT:
        return Surroundings((), None)
    before = text[max(start - _REACH, 0) : start]
    return _surroundings(before, text[start:end], text[end : end + _REACH])


@lru_cache(maxsize=4096)  # spam repeats itself
def _surroundings(before: str, hit: str, after: str) -> Surroundings:
    window, start, end = before + hit + after, len(before), len(before) + len(hit)
    words = list(_words(window))
    earlier = [word for word in words if word.start < start and window[word.end : start] in ("", " ")]
    later = [word for word in words if word.end > end and window[end : word.start] in ("", " ")]
    left, right = earlier[-1] if earlier else None, later[0] if later else None
    contexts = []
    head = tail = ""
    if left:
        contexts.append(Excerpt(window[left.start : start], hit, ""))
        if left.in_dictionary and left.end > start:
            head = window[left.start : start]
    if right:
        contexts.append(Excerpt("", hit, window[end : right.end]))
        if right.in_dictionary and right.start < end:
            tail = window[end : right.end]
    return Surroundings(tuple(contexts), Excerpt(head, hit, tail) if head or tail else None)


class _Word(NamedTuple):
    start: int
    end: int
    in_dictionary: bool  # as a word of several Han characters


def _words(text: str) -> Iterator[_Word]:
    """Cuts text into its likeliest words by the engine's dictionary, and leaves out the noise between them."""
    costs = Costs(disguise_tables(), WEIGHTS)
    tokens = list(folded_tokens(text))
    before, after, listed = costs.segment(tokens)
    likeliest = {
        word.start: word for word in listed if before[word.start] + word.cost + after[word.end] == before[-1]
    }
    place = 0
    while place < len(tokens):
        piece = likeliest.get(place) or costs.single(tokens, place)
        if tokens[place].kind < Kind.NOISE:
            yield _Word(tokens[place].offset, tokens[piece.end - 1].offset + 1, piece.is_word)
        place = piece.end
