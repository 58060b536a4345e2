"""What every kind of file is read into."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..core import masking
from ..errors import Error
from ..results import Match
from ..textio.splicing import Splice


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
SplicesByMessage = Mapping[int, Sequence[Splice]]
Write = Callable[[str], object]
Complain = Callable[[str], None]


class MessageBatch(NamedTuple):
    """Some messages. `save` writes out the part of the file that they came from."""

    messages: list[Message]
    save: Callable[[SplicesByMessage], object]


class LongLine(NamedTuple):
    """A message too long to hold. Its pieces must be read, and any output written, before the next batch."""

    file: str
    line: int
    pieces: Iterator[str]
    write: Write


def masking_splices(text: str, matches: list[Match], char: str, replacement: str | None) -> list[Splice]:
    return [
        Splice(span.start, span.end, masking.cover(text[span.start : span.end], span, char, replacement))
        for span in masking.masked_spans(matches)
    ]
