"""Explains a hit of which only what `Match.to_dict` gives is left, as in a log. Its rule may be long gone."""

import re
from functools import lru_cache

from ..contacts.addresses import AT
from ..contacts.hosts import DOT
from ..contacts.phones import as_dialled
from ..engine.explanation import explain
from ..language.disguises import Disguise
from ..language.folds import fold
from ..limits import MAX_ENTRY_LENGTH
from ..results import Change

_BITS = {str(each.name).lower(): each.value for each in Disguise}
_GAPS = Disguise.NOISE.value | Disguise.FILLER.value
_LONGEST = 2 * MAX_ENTRY_LENGTH  # invisible characters can make a hit as long as its message


def changes_of(text: str, spelling: str, disguises: tuple[str, ...]) -> list[Change]:
    """As `Match.explain`. `spelling` is the word, or the alias that was found."""
    named = tuple(name for name in disguises if name != "alias")
    pieces = (
        _pieces(text, spelling, sum(_BITS.get(name, 0) for name in named)) if len(text) <= _LONGEST else ()
    )
    return list(pieces) if len(pieces) > 1 else [Change(text, spelling, named)]


@lru_cache(maxsize=4096)  # the same disguises come again and again
def _pieces(text: str, spelling: str, bits: int) -> tuple[Change, ...]:
    # The names of gaps are told from the text, so the scanner's own bits may have differed in those.
    for tried in dict.fromkeys((bits if bits & ~_GAPS else 0, bits, bits ^ Disguise.NOISE.value)):
        if len(pieces := explain(text, spelling, tried)) > 1:
            return tuple(Change(*piece) for piece in pieces)
    return ()


def contact_reading(detector: str, text: str) -> str:
    """A contact detail as one would dial or type it."""
    folded = fold(text)
    if detector in ("phone", "qq"):
        return as_dialled(folded)
    if detector == "email":
        folded = re.sub(AT, "@", folded, count=1)
    if detector in ("url", "email"):
        folded = re.sub(DOT, ".", folded)
    return folded.replace(" ", "")
