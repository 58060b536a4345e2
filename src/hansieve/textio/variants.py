"""Folding turned round: all the ways to write a text, for a search in words that are stored unfolded."""

from functools import cache
from unicodedata import normalize

from ..language.folds import UNIT_MASK, fold, fold_tables


def variants(text: str) -> list[str]:
    """Each character of the folded text, followed by all that fold to it but capitals and the line feed.

    >>> "賭" in variants("赌博")[0]
    True
    """
    return [unit + _folded_to().get(unit, "") for unit in _composed(text)]


def _composed(text: str) -> str:
    return normalize("NFC", fold(text))  # folding takes a Hangul syllable apart


@cache
def _folded_to() -> dict[str, str]:
    pages, cells, _ = fold_tables()
    # Most pages share their cells, in which nothing folds.
    changing = {
        place: [low for low in range(256) if cells[place << 8 | low] & UNIT_MASK] for place in set(pages)
    }
    found: dict[str, str] = {}
    for char in (chr(page << 8 | low) for page, place in enumerate(pages) for low in changing[place]):
        unit = _composed(char)
        if len(unit) == 1 and char not in (unit, "\n") and char == char.casefold():
            found[unit] = found.get(unit, "") + char
    return found
