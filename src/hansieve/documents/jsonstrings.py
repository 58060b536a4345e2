"""What the readers of JSON and JSON Lines share: choosing strings by their keys, and rewriting one.

A string is changed where it stands, since parsing and dumping would respell the rest of the file.
"""

import json
import re
from collections.abc import Sequence
from itertools import accumulate

from ..errors import Fault
from ..textio.splicing import Splice, spliced

# Numbers stay text: Python refuses very long integers.
DECODER = json.JSONDecoder(parse_int=str, parse_float=str, strict=False)

# One character as JSON writes it, which may be an escape or a pair of them.
_CHARACTER = re.compile(r"(?i:\\ud[89ab]..\\ud[c-f]..)|\\u....|\\.|.", re.DOTALL)


class Columns:
    """The chosen columns, which are keys joined by dots."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._unseen = set(names)

    def note_key(self, keys: Sequence[str]) -> None:
        if self._unseen:
            self._unseen.discard(".".join(keys))

    def includes(self, path: str) -> bool:
        """Whether the string at this path is to be checked."""
        return not self._names or any(f"{path}.".startswith(f"{name}.") for name in self._names)

    def fault(self, file: str) -> Fault | None:
        """The complaint about a column that no record had, if there is one."""
        if not self._unseen:
            return None
        key = min(self._unseen)
        return Fault(f"no record has the key {key!r}; check --column", cause="json-no-key", name=key).at(file)


def rewrite(written: str, text: str, splices: Sequence[Splice]) -> str:
    """The string to write in place of `written`, whose decoded `text` gets the splices. Other escapes stay."""
    starts = list(accumulate(map(len, _CHARACTER.findall(written[1:-1])), initial=1))
    escapes = written.isascii() and not text.isascii()
    return spliced(
        written,
        [
            Splice(starts[start], starts[end], json.dumps(new, ensure_ascii=escapes)[1:-1])
            for start, end, new in splices
        ],
    )
