"""Reads a whole file of HTML as one message, since its tags, scripts and comments may span lines."""

import re
from collections.abc import Iterator

from ..limits import MAX_RECORD
from ..textio.splicing import spliced
from .lines import Lines
from .messages import Complain, FileError, LongLine, Message, MessageBatch, Write
from .source import Source

SUFFIXES = (".html", ".htm", ".xhtml", ".shtml")
# A browser's "Save as" puts a comment first.
START = re.compile(
    r"\s*+(?>(?:<!--.*?-->\s*+)*)<(?:!doctype\s+html|html|\?xml)[\s>]", re.IGNORECASE | re.DOTALL
)


def read(source: Source, write: Write, complain: Complain) -> Iterator[MessageBatch]:
    pieces, size = [], 0
    for block in Lines(source, MAX_RECORD, write, complain):
        if isinstance(block, LongLine) or (size := size + sum(map(len, block.lines))) > MAX_RECORD:
            raise FileError(f"{source.name}: an HTML page of more than {MAX_RECORD:,} characters; split it")
        pieces.append("".join(block.lines))
    text = "".join(pieces)
    yield MessageBatch(
        [Message(source.name, 1, None, text, is_page=True)],
        lambda by_message: write(spliced(text, by_message.get(0, ()))),
    )
