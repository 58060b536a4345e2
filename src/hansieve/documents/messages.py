"""What every reader gives the commands: a file as a series of parts, each a `MessageBatch` or a `LongLine`.

A command checks a part's messages, and hands back the splices that mask them. The reader knows how to write those.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from ..core import masking
from ..errors import Error, Fault
from ..results import Match
from ..textio.splicing import Splice

Markup = Literal["html"] | None


class FileError(Error):
    """A file cannot be read or written any further."""


class Message(NamedTuple):
    """A line, with its line `end`; a cell, with its `column`; or a page of HTML. In Parquet, `line` counts rows."""

    file: str
    line: int
    column: str | None
    text: str
    end: str = ""
    record: int = 0  # in a JSON document, whose records do not follow its lines, the number of its record
    is_page: bool = False


# By the message's index in its batch, in order. A message that stays as it is has no entry.
SplicesByMessage = Mapping[int, Sequence[Splice]]
Write = Callable[[str], object]  # appends text to the output
Complain = Callable[[Fault], None]  # reports a fault after which reading goes on


class MessageBatch(NamedTuple):
    """Some messages. `save` writes out the part of the file that they came from, with the splices made.

    `labels` are texts that the file keeps beside its messages, such as a column's categories. They are masked, but
    neither counted nor reported. Their indexes follow those of the messages.
    """

    messages: list[Message]
    save: Callable[[SplicesByMessage], object]
    labels: Sequence[str] = ()


class LongLine(NamedTuple):
    """A message too long to hold. Its pieces must be read, and any output written, before the next batch."""

    file: str
    line: int
    pieces: Iterator[str]
    write: Write


def masking_splices(
    text: str, matches: list[Match], char: str, replacement: str | None, markup: Markup
) -> list[Splice]:
    """The splices that turn `text` into what `Sieve.mask` would give."""
    if markup:
        from .. import markup as html  # late, so that plain text starts sooner

        return html.masking_splices(text, matches, char, replacement)
    return [
        Splice(span.start, span.end, masking.cover(text[span.start : span.end], span, char, replacement))
        for span in masking.masked_spans(matches)
    ]
