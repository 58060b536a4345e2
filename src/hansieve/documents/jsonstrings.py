"""Strings in JSON. They are edited where they stand, since parsing and dumping would respell the rest."""

import json
import re
from collections.abc import Sequence
from itertools import accumulate

from ..textio.splicing import Splice, spliced

# Numbers stay text: Python refuses very long integers.
DECODER = json.JSONDecoder(parse_int=str, parse_float=str, strict=False)

_CHARACTER = re.compile(r"(?i:\\ud[89ab]..\\ud[c-f]..)|\\u....|\\.|.", re.DOTALL)


class Columns:
    """The chosen columns, which are keys joined by dots."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._unseen = set(names)

    def note_key(self, keys: Sequence[str]) -> None:
        if self._unseen:
            self._unseen.discard(".".join(keys))

    def hold(self, path: str) -> bool:
        return not self._names or any(f"{path}.".startswith(f"{name}.") for name in self._names)

    def fault(self, file: str) -> str | None:
        if not self._unseen:
            return None
        return f"{file}: no record has the key {min(self._unseen)!r}; check --column"


def rewrite(written: str, text: str, splices: Sequence[Splice]) -> str:
    starts = list(accumulate(map(len, _CHARACTER.findall(written[1:-1])), initial=1))
    escapes = written.isascii() and not text.isascii()
    return spliced(
        written,
        [
            Splice(starts[start], starts[end], json.dumps(new, ensure_ascii=escapes)[1:-1])
            for start, end, new in splices
        ],
    )
