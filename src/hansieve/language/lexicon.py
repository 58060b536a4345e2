"""A table of strings that is searched one unit at a time, and holds only their hashes.

A slot is a 24-bit fingerprint, a bit that says whether longer strings start with this one, and a 7-bit value,
which is 0 for a string that is only a prefix. An empty slot is 0. Collisions move on to the next slot.
"""

from collections.abc import Iterable, Sequence

HAS_LONGER = 0x80
VALUE = 0x7F


def extend(hashed: int, unit: int) -> int:
    """The hash of a string with one more unit. The empty string's is 0."""
    hashed = (hashed + unit + 1) * 0x9E3779B97F4A7C15 & 0xFFFFFFFFFFFFFFFF
    return hashed ^ hashed >> 32


def fingerprint(hashed: int) -> int:
    return hashed & 0xFFFFFF


def find(slots: Sequence[int], hashed: int) -> int:
    """The place of the string's slot, or of the empty one where it belongs."""
    place = (hashed >> 32) * len(slots) >> 32
    while slots[place] and slots[place] >> 8 != fingerprint(hashed):
        place = (place + 1) % len(slots)
    return place


def slot_of(slots: Sequence[int], units: Iterable[int]) -> int:
    """The slot of a whole string, or 0."""
    hashed = 0
    for unit in units:
        hashed = extend(hashed, unit)
    return slots[find(slots, hashed)]
