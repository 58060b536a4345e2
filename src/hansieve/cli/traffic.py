"""Reads ordinary messages for `tune` and `suggest`."""

from collections.abc import Iterable
from typing import Protocol

from ..documents.messages import FileError, LongLine, MessageBatch
from .inputs import Inputs
from .printing import complain


class TrafficReader(Protocol):
    messages: int

    def add(self, texts: Iterable[str]) -> None: ...


def add_traffic(reader: TrafficReader, traffic: Inputs, *, has_columns: bool) -> None:
    columns: set[str | None] = set()

    def add(part: MessageBatch | LongLine) -> None:
        if isinstance(part, LongLine):
            reader.add(["".join(part.pieces)])
        else:
            if len(columns) < 2:
                columns.update(message.column for message in part.messages if message.column)
            reader.add(message.text for message in part.messages)

    traffic.process(add)
    if not reader.messages:
        raise FileError("the traffic has no messages; give other files, or none to go without")
    if len(columns) > 1 and not has_columns:
        complain(
            "warning: every cell counted as a message, also ids and dates; name the messages with --column"
        )
