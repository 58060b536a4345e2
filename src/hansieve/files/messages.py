"""What every kind of file is read into."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from .. import masking
from ..edits import Edit
from ..errors import Error
from ..results import Match


class FileError(Error):
    """A file cannot be read or written any further."""


class Message(NamedTuple):
    """A line or a cell. In Parquet, `line` counts rows."""

    file: str
    line: int
    column: str | None
    text: str
    end: str = ""


# By the message's place in its batch, in order. A message that stays as it is has no entry.
Edits = Mapping[int, Sequence[Edit]]
Write = Callable[[str], object]
Complain = Callable[[str], None]


class Batch(NamedTuple):
    """Some messages. `save` writes out the part of the file that they came from."""

    messages: list[Message]
    save: Callable[[Edits], object]


class LongLine(NamedTuple):
    """A message too long to hold. Its pieces must be read, and any output written, before the next batch."""

    file: str
    line: int
    pieces: Iterator[str]
    write: Write


def edits_for(text: str, matches: list[Match], char: str, replacement: str | None) -> list[Edit]:
    edits = []
    for span in masking.masked_spans(matches):
        written = masking.replacement_for(text[span.start : span.end], span, replacement)
        edits.append(
            Edit(span.start, span.end, char * (span.end - span.start) if written is None else written)
        )
    return edits
