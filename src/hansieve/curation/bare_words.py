"""Tells an allowed phrase that is only a listed word, and so switches it off, from one that names an innocent use.

A mark says nothing about how a word is used: whoever may write 冰毒！ or 冰 毒 has no need of 冰毒.
"""

from collections.abc import Iterable, Iterator

from ..engine.patterns import folded_pattern
from ..language.folds import Kind, fold, kind

_STROKES = "丶丨"  # Han characters that are written as marks


class _Letters(dict[int, str]):
    """A table for `str.translate` that fills as characters are met. A whole list passes through it for each phrase."""

    def __missing__(self, code: int) -> str:
        letters = "".join(
            unit for unit in fold(chr(code)) if kind(unit) < Kind.NOISE and unit not in _STROKES
        )
        if code < 0x10000:  # bounds the cache
            self[code] = letters
        return letters


_LETTERS = _Letters()


def without_marks(text: str) -> str:
    """The folded text without its noise: spaces, punctuation, symbols and emoji."""
    return text.translate(_LETTERS)


def switched_off(phrases: Iterable[str], entries: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """Each phrase that is an entry but for folding and marks, with the entry's word.

    An entry is a text that some rule looks for, and that rule's word.
    """
    by_letters: dict[str, list[str]] = {}
    for phrase in phrases:
        by_letters.setdefault(without_marks(phrase), []).append(phrase)
    for text, word in entries:
        for phrase in by_letters.get(without_marks(text), ()):
            # An entry's own marks must be there: the phrase 18 leaves the entry 18+ alone.
            rest = iter(fold(phrase))
            if all(unit in rest for unit in folded_pattern(text).units):
                yield phrase, word
