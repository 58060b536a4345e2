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
from ..runtime.checker import Checked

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


class RiskSpan(BaseModel):
    start: int
    end: int


class CheckedRisk(BaseModel):
    score: float = Field(description="From 0 to 1, with the threshold at 0.5.")
    flagged: bool
    category: str | None
    spans: list[RiskSpan] = Field(description="If flagged, the pieces of the text that weighed most.")


class TextVerdict(BaseModel):
    action: Action = Field(description="The harshest action among all hits.")
    text: str = Field(description="The masked text.")
    matches: list[CheckedMatch]
    truncated: bool = Field(
        False,
        description=f"Only when `matches` stops at {MAX_LISTED_MATCHES:,}. `action` and `text` cover all hits.",
    )
    risk: CheckedRisk | None = Field(None, description="Only if the policy names a classifier.")


class CheckedText(TextVerdict):
    id: str | None = Field(description="The record in the hit log, if there is one.")
    stored: bool = Field(
        True,
        description="Only when false: the text is for review, and its record is not in the database yet.",
    )
    trial: TextVerdict | None = Field(
        None, description="Only under a trial policy: what would have happened."
    )


class CheckedBatch(BaseModel):
    results: list[CheckedText]


def verdict_reply(text: str, checked: Checked, *, utf16: bool, explain: bool) -> dict[str, Any]:
    """A `CheckedText` as a dict. With `utf16`, its offsets count UTF-16 units instead of code points."""
    reply = _text_verdict(text, checked.verdict, utf16, explain)
    if checked.trial:
        reply["trial"] = _text_verdict(text, checked.trial, utf16, explain)
    if checked.is_unstored:
        reply["stored"] = False
    reply["id"] = checked.hit_id
    return reply


def _text_verdict(text: str, verdict: Verdict, utf16: bool, explain: bool) -> dict[str, Any]:
    reply: dict[str, Any] = {"action": str(verdict.action), "text": verdict.text, "matches": []}
    if not (verdict.matches or verdict.risk):
        return reply
    for match in verdict.matches[:MAX_LISTED_MATCHES]:
        fields = match.to_dict()
        if explain:
            fields["changes"] = match.explain()
            fields["alone"] = match.action is not match.rule.action
        reply["matches"].append(fields)
    if len(verdict.matches) > MAX_LISTED_MATCHES:
        reply["truncated"] = True
    spans = reply["matches"]
    if verdict.risk:
        reply["risk"] = verdict.risk.to_dict()
        spans = spans + reply["risk"]["spans"]
    if utf16 and (wide := [char.start() for char in _TWO_UTF16_UNITS.finditer(text)]):
        for span in spans:
            span["start"] += bisect_left(wide, span["start"])
            span["end"] += bisect_left(wide, span["end"])
    return reply
