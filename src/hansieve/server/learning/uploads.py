"""Reads the messages in a job's uploaded file, with the command line's readers."""

import io
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...documents.formats import read_parquet, read_text
from ...documents.messages import Complain, FileError, LongLine, Message
from ...documents.source import Source
from ...errors import Fault, parameters_of
from ...limits import MAX_RECORD

_FLAG = re.compile(r"--(column|encoding)\b")


class UploadedFile(NamedTuple):
    data: bytes
    name: str
    encoding: str | None

    def messages(self, columns: Sequence[str], complain: Complain) -> Iterator[Message]:
        """Its lines, or its cells in these columns. A bad line goes to `complain`, and a bad file raises."""
        try:
            source = Source(io.BufferedReader(io.BytesIO(self.data)), self.name, self.encoding)
            parts = (
                read_parquet(source, columns, None)
                if source.is_parquet
                else read_text(
                    source, columns, None, None, lambda text: None, lambda fault: complain(_reworded(fault))
                )
            )
            for part in parts:
                yield from [_whole(part)] if isinstance(part, LongLine) else part.messages
        except FileError as error:
            raise FileError(_reworded(error)) from None


def _whole(line: LongLine) -> Message:
    """A small gzip file can hold a line that no memory does."""
    text = ""
    for piece in line.pieces:
        if len(text := text + piece) > MAX_RECORD:
            message = f"a message of more than {MAX_RECORD:,} characters"
            raise FileError(
                Fault(message, cause="document-too-long", limit=MAX_RECORD).at(line.file, line.line)
            )
    return Message(line.file, line.line, None, text)


def _reworded(fault: Fault | FileError) -> Fault:
    """The readers speak of the command line's flags, and of the lines that it would copy."""
    message = _FLAG.sub(r"the parameter \1", str(fault))
    return Fault(message.removesuffix("; this line is left as it is, unchecked"), **parameters_of(fault))
