"""Reads labelled examples: a table with the columns `text` and `label`, in any form of document."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from ..examples import OK
from .delimited import header_key
from .messages import Message

COLUMNS = ("text", "label")
EXPECTED_TABLE = (
    f'the examples must be a table with the columns text and label, where the label "{OK}" means innocent and any '
    "other word means harmful"
)


def labelled_rows(cells: Iterable[Message]) -> Iterator[tuple[Message, str | None]]:
    """From the cells of `COLUMNS`, each row that has a text, with its label if it has one."""
    for _, group in groupby(cells, lambda cell: (cell.file, cell.record or cell.line)):
        row = {header_key(cell.column or ""): cell for cell in group if cell.text.strip()}
        if "text" in row:
            yield row["text"], row["label"].text if "label" in row else None
