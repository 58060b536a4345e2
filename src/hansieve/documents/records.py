"""What the readers of CSV and JSON share: cells that are changed where they stand, and rows that cannot be read."""

from collections.abc import Callable, Sequence

from ..errors import Fault
from ..limits import MAX_RECORD
from ..textio.splicing import Splice, spliced
from .messages import Complain, LongLine, Message, MessageBatch, SplicesByMessage, Write

# From a cell as it is written, its text and the splices for that text, to the cell as it is to be written.
Rewrite = Callable[[str, str, Sequence[Splice]], str]


class Records:
    """Gathers records, as they are written in the file, into a batch whose messages are their chosen cells."""

    def __init__(self, rewrite: Rewrite, write: Write) -> None:
        self._rewrite = rewrite
        self._write = write
        self._records: list[str] = []
        self._size = 0
        self._messages: list[Message] = []
        self._spans: list[tuple[int, int]] = []

    def add_cell(self, message: Message, start: int, end: int) -> None:
        """Notes a cell of the record that is added next."""
        self._messages.append(message)
        self._spans.append((self._size + start, self._size + end))

    def add(self, record: str) -> None:
        self._records.append(record)
        self._size += len(record)

    def batch(self) -> MessageBatch:
        return MessageBatch(self._messages, self._save)

    def _save(self, by_message: SplicesByMessage) -> None:
        text, cells = "".join(self._records), []
        for at, splices in by_message.items():
            start, end = self._spans[at]
            cells.append(Splice(start, end, self._rewrite(text[start:end], self._messages[at].text, splices)))
        self._write(spliced(text, cells))


def bad_row(file: str, line: int, fault: Fault) -> Fault:
    return Fault(f"{fault}; this line is left as it is, unchecked", **fault.parameters).at(file, line)


def pass_over(line: LongLine, complain: Complain) -> None:
    """Reports a record that is too long, and copies it unchecked."""
    message = f"a record of more than {MAX_RECORD:,} characters"
    fault = Fault(message, cause="document-too-long", limit=MAX_RECORD)
    complain(bad_row(line.file, line.line, fault))
    for piece in line.pieces:
        line.write(piece)
