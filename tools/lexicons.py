"""Writes the tables of strings that `hansieve.language.lexicon` reads."""

from array import array
from collections.abc import Iterable, Iterator

from hansieve.language import lexicon

SLOTS_PER_STRING = 1.6


def prefixes_of(texts: Iterable[str], shortest: int) -> Iterator[str]:
    return (text[:length] for text in texts for length in range(shortest, len(text)))


def build(values: dict[str, int], prefixes: Iterable[str]) -> tuple[array, dict[str, int]]:
    """The slots, and where each string's is."""
    marks = dict.fromkeys(prefixes, lexicon.HAS_LONGER)
    for text, value in values.items():
        if not 0 < value <= lexicon.VALUE:
            raise ValueError(f"the value of {text!r} is {value}")
        marks[text] = marks.get(text, 0) | value
    slots = array("I", bytes(4 * int(len(marks) * SLOTS_PER_STRING)))
    places = {}
    for text in sorted(marks, key=lambda text: (len(text), text)):  # short ones are sought most, and go first
        hashed = 0
        for char in text:
            hashed = lexicon.extend(hashed, ord(char))
        places[text] = place = lexicon.find(slots, hashed)
        if slots[place]:
            raise ValueError(f"{text!r} has the hash of another string; change SLOTS_PER_STRING a little")
        slots[place] = lexicon.fingerprint(hashed) << 8 | marks[text]
    return slots, places
