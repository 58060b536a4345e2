"""The record: one logged message with its hits, as the hit log queues, stores and returns it."""

from dataclasses import dataclass
from hashlib import blake2b
from typing import Any, Literal, NamedTuple

from .fingerprints import Fingerprint

Status = Literal["pending", "approved", "rejected"]
Markup = Literal["html"]


class Origin(NamedTuple):
    """Whose message it is, and which, by the caller's own ids."""

    user_id: str | None = None
    content_id: str | None = None
    fingerprint: Fingerprint | None = None  # if a gateway may send the message more than once


NO_ORIGIN = Origin()


@dataclass(frozen=True, slots=True)
class Record:
    """A message that did not pass. `text`, and the `text` of each match, is None where text is not stored."""

    id: str
    tenant: str
    policy: str
    action: str
    text: str | None
    matches: list[dict[str, Any]]  # as `Match.to_dict` gives them; those of newer versions also have grounds
    status: Status | None  # None if the message was neither sent to review nor decided
    reviewer: str | None = None
    decided: int | None = None  # when, in milliseconds since 1970
    user_id: str | None = None
    content_id: str | None = None
    markup: Markup | None = None
    risk: dict[str, Any] | None = None  # as `Risk.to_dict` gives it, if a classifier flagged the message
    trial: bool = False  # `action` is what would have happened
    fingerprint: Fingerprint | None = None  # only until it is written

    @property
    def version(self) -> str:
        """Changes when a gateway's answer grows, which is the only way in which a text changes."""
        hits = [(match["word"], match["start"], match["end"]) for match in self.matches]
        shown = repr((self.id, self.action, len(self.text or ""), hits))
        return blake2b(shown.encode(), digest_size=8).hexdigest()

    @property
    def categories(self) -> dict[str, str | None]:
        """The words that hit, each with its category."""
        return {match["word"]: match["category"] for match in self.matches}
