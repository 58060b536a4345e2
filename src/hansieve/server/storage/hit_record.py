"""The record: one logged message with its hits, as the hit log queues, stores and returns it."""

from dataclasses import dataclass
from typing import Any, Literal

Status = Literal["pending", "approved", "rejected"]


@dataclass(frozen=True, slots=True)
class Record:
    """A message with hits. `text`, and the `text` of each match, is None where text is not stored."""

    id: str
    tenant: str
    policy: str
    action: str
    text: str | None
    matches: list[dict[str, Any]]
    status: Status | None  # None if the message was neither sent to review nor decided
    reviewer: str | None = None
    decided: int | None = None  # when, in milliseconds since 1970

    @property
    def categories(self) -> dict[str, str | None]:
        """The words that hit, each with its category."""
        return {match["word"]: match["category"] for match in self.matches}
