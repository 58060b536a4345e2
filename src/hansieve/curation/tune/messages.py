"""The traffic as `tune` and `suggest` take it from a caller."""

from collections.abc import Iterable, Iterator
from itertools import islice

from ...rules import as_list, check_type

_BATCH = 1024


def checked_messages(texts: Iterable[str]) -> Iterator[str]:
    """Less the blank ones."""
    for number, text in enumerate(as_list("texts", texts)):
        check_type(f"texts[{number}]", text, str)
        if text.strip():
            yield text


def batches(texts: Iterable[str]) -> Iterator[list[str]]:
    remaining = iter(texts)
    while batch := list(islice(remaining, _BATCH)):
        yield batch
