"""Turns a verdict into the JSON that the check and stream routes send.

The models only describe that JSON in OpenAPI. For speed, no reply passes through them.
"""

import re
from bisect import bisect_left
from typing import Any, Literal

from pydantic import BaseModel, Field

from ...curation.past_hits import contact_reading
from ...limits import MAX_LISTED_MATCHES
from ...results import Match, Verdict
from ...rules import Action
from ..runtime.checker import Checked
from ..runtime.grounds import PolicyRules, is_contact

_TWO_UTF16_UNITS = re.compile("[\U00010000-\U0010ffff]")


class MatchChange(BaseModel):
    text: str
    word: str = Field(description="The part of the word that `text` stands for; empty if it was skipped.")
    disguises: list[str]


class ListSource(BaseModel):
    name: str
    shared: bool = Field(description="Whether the rule is of the tenant `shared`.")


class Support(BaseModel):
    kind: Literal["cue", "mild", "contact"]
    word: str = Field(description="As listed; of a contact detail, the detector's name.")


class Explanation(BaseModel):
    """Why a match is one. A check gives these fields only with `explain`."""

    changes: list[MatchChange] = Field(
        default=[], description="The hit's text, piece by piece, beside the word or alias."
    )
    alone: bool = Field(
        default=False,
        description="Whether it is only logged because its rule is mild or has cues, and nothing nearby supports it.",
    )
    alias: str | None = Field(default=None, description="The alias that was found in place of the word.")
    requires: list[str] = Field(
        default=[], description="The words that the rule requires, which were all nearby."
    )
    support: Support | None = Field(
        default=None, description="What was nearby, if the action needed support."
    )
    source: ListSource | None = Field(
        default=None, description="The list that had the rule. Null for a contact detail."
    )
    reading: str | None = Field(default=None, description="A contact detail, as its detector read it.")


_UNEXPLAINED = Explanation().model_dump()


class CheckedMatch(Explanation):
    start: int
    end: int = Field(description="Exclusive.")
    text: str
    word: str = Field(description="The word as listed.")
    action: Action
    category: str | None
    disguises: list[str]
    confidence: float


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
    rules = checked.rules if explain else None
    reply = _text_verdict(text, checked.verdict, utf16, rules)
    if checked.trial:
        reply["trial"] = _text_verdict(text, checked.trial, utf16, rules)
    if checked.is_unstored:
        reply["stored"] = False
    reply["id"] = checked.hit_id
    return reply


def _text_verdict(text: str, verdict: Verdict, utf16: bool, explain_by: PolicyRules | None) -> dict[str, Any]:
    reply: dict[str, Any] = {"action": str(verdict.action), "text": verdict.text, "matches": []}
    if not (verdict.matches or verdict.risk):
        return reply
    for match in verdict.matches[:MAX_LISTED_MATCHES]:
        fields = match.to_dict()
        reply["matches"].append(_explained(match, fields, explain_by) if explain_by else fields)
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


def _explained(match: Match, fields: dict[str, Any], rules: PolicyRules) -> dict[str, Any]:
    changes = match.explain()
    fields = fields | _UNEXPLAINED | rules.grounds(match) | {"changes": changes}
    if is_contact(fields):
        fields["reading"] = contact_reading(match.word, changes[0].text)  # of HTML, what a reader sees
    return fields
