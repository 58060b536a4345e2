"""What imports and exports of rules and of allowed phrases have in common."""

from typing import Literal, NamedTuple

from ...errors import ListError
from ...limits import MAX_IMPORTED_RULES

Format = Literal["csv", "jsonl"]

SAMPLE = 20  # the items that an import's reply shows


class Upload(NamedTuple):
    data: bytes
    filename: str
    encoding: str | None
    replaces_all: bool  # whether to remove what the file lacks


def check_count(upload: Upload, count: int, items: str) -> None:
    """Refuses a file with no items, or too many."""
    if not count:
        raise ListError(f"{upload.filename}: the file has no {items}; send its content as the request's body")
    if count > MAX_IMPORTED_RULES:
        raise ListError(
            f"{upload.filename}: more than {MAX_IMPORTED_RULES:,} {items}; split it into several files"
        )
