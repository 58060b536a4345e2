"""Turns a verdict into the JSON that the check and stream routes send.

The models only describe that JSON in OpenAPI. For speed, no reply passes through them.
"""

import re
from bisect import bisect_left
from typing import Any

from pydantic import BaseModel, Field

from ...limits import MAX_LISTED_MATCHES
from ...results import Verdict
from ...rules import Action

_TWO_UTF16_UNITS = re.compile("[\U00010000-\U0010ffff]")


class MatchChange(BaseModel):
    text: str
    word: str = Field(description="The part of the word that `text` stands for; empty if it was skipped.")
    disguises: list[str]


class CheckedMatch(BaseModel):
    start: int
    end: int = Field(description="Exclusive.")
    text: str
    word: str = Field(description="The word as listed.")
    action: Action
    category: str | None
    disguises: list[str]
    confidence: float
    changes: list[MatchChange] = Field([], description="Only with `explain`.")
    alone: bool = Field(
        False,
        description="Only with `explain`. Whether it is only logged because its rule is mild or has cues, "
        "and nothing nearby supports it.",
    )


class CheckedText(BaseModel):
    action: Action = Field(description="The harshest action among all hits.")
    text: str = Field(description="The masked text.")
    matches: list[CheckedMatch]
    id: str | None = Field(description="The record in the hit log, if there is one.")
    truncated: bool = Field(
        False,
        description=f"Only when `matches` stops at {MAX_LISTED_MATCHES:,}. `action` and `text` cover all hits.",
    )


class CheckedBatch(BaseModel):
    results: list[CheckedText]


def verdict_reply(
    text: str, verdict: Verdict, hit_id: str | None, *, utf16: bool, explain: bool
) -> dict[str, Any]:
    """A `CheckedText` as a dict. With `utf16`, its offsets count UTF-16 units instead of code points."""
    reply: dict[str, Any] = {"action": str(verdict.action), "text": verdict.text, "matches": [], "id": hit_id}
    if not verdict.matches:
        return reply
    wide = [char.start() for char in _TWO_UTF16_UNITS.finditer(text)] if utf16 else []
    for match in verdict.matches[:MAX_LISTED_MATCHES]:
        fields = match.to_dict()
        if wide:
            fields["start"] += bisect_left(wide, match.start)
            fields["end"] += bisect_left(wide, match.end)
        if explain:
            fields["changes"] = match.explain()
            fields["alone"] = match.action is not match.rule.action
        reply["matches"].append(fields)
    if len(verdict.matches) > MAX_LISTED_MATCHES:
        reply["truncated"] = True
    return reply
