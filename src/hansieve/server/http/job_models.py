"""The replies that show a job and its result."""

from datetime import datetime
from typing import Any

from pydantic import BaseModel, Field

from ...curation.tune.report import Reason
from ..storage.jobs import JobKind, JobState
from .editing import Edited
from .models import Problem


class LabelFigures(BaseModel):
    """What became of one label's examples, each judged by a classifier that had not seen it."""

    label: str
    examples: int
    flagged: int
    named: int = Field(description="How many of the flagged were given this category.")


class FlaggedMessages(BaseModel):
    """How many of some messages are flagged, before and after all the proposals are applied."""

    messages: int
    before: int
    after: int


class _JobResult(BaseModel):
    examples: int = Field(description="How many labelled examples were read.")
    records: int = Field(description="How many of them were decided records.")
    warnings: list[str]
    warning_parameters: list[dict[str, Any]] = Field(
        [], description="For each warning, its `cause` and the values that it quotes."
    )


class _ListResult(_JobResult):
    proposals: int
    messages: int = Field(description="How many messages of traffic were read.")
    harmful: FlaggedMessages
    ok: FlaggedMessages


class TuneResult(_ListResult):
    held_out: FlaggedMessages
    reasons: dict[Reason, int] = Field(description="How many proposals have each reason.")
    close_calls: int = Field(0, description="How many proposals are close calls.")
    kept: dict[str, int] = Field(description="The words that would still flag most traffic, with how much.")
    allow: dict[str, list[str]] = Field(description="For some words, phrases that would clear most hits.")


class SuggestResult(_ListResult):
    traffic: FlaggedMessages


class TrainResult(_JobResult, Edited):
    expected: list[LabelFigures]


class Job(BaseModel):
    id: int
    kind: JobKind
    target: str = Field(description="The name of the list, policy or classifier.")
    state: JobState
    created: datetime
    ended: datetime | None
    error: Problem | None = Field(description="Once it has failed.")
    result: TuneResult | SuggestResult | TrainResult | None = Field(description="Once it is done.")
