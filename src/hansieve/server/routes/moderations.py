"""The drop-in route that OpenAI's moderation clients call."""

from itertools import repeat
from typing import Annotated, Literal
from uuid import uuid4

from fastapi import APIRouter, Request
from pydantic import BaseModel, Field, TypeAdapter

from ...limits import MAX_BATCH
from ...rules import Action
from ..errors import ApiError
from ..http.access import CheckKey, WorkerDep
from ..http.drop_in import (
    DropInBody,
    ForeignId,
    MarkupQuery,
    OriginQuery,
    PolicyQuery,
    choose_policy,
    described,
    read_body,
)
from ..http.verdicts import CheckedRisk
from ..runtime.checker import Checked
from ..storage.log.hit_record import Markup, Origin

router = APIRouter(tags=["drop-in"])

# OpenAI's categories. Its clients expect all of them in every result.
_CATEGORIES = (
    "harassment",
    "harassment/threatening",
    "hate",
    "hate/threatening",
    "illicit",
    "illicit/violent",
    "self-harm",
    "self-harm/instructions",
    "self-harm/intent",
    "sexual",
    "sexual/minors",
    "violence",
    "violence/graphic",
)
_NEAREST_CATEGORY = {"abuse": "harassment", "porn": "sexual", "gambling": "illicit", "fraud": "illicit"}


class TextPart(DropInBody):
    type: Literal["text"]
    text: str


class ImagePart(DropInBody):
    """Accepted, but neither fetched nor checked."""

    type: Literal["image_url"]


_Part = Annotated[TextPart | ImagePart, Field(discriminator="type")]


class ModerationRequest(DropInBody):
    input: str | Annotated[list[str], Field(fail_fast=True)] | Annotated[list[_Part], Field(fail_fast=True)]
    model: str | None = Field(None, description="The policy to check by, if there is one of this name.")
    user_id: ForeignId = Field(None, description="Whose message it is, for the hit log.")
    safety_identifier: ForeignId = Field(None, description="Stands in for `user_id`.")
    user: ForeignId = Field(None, description="Stands in for `safety_identifier`.")
    content_id: ForeignId = Field(None, description="Your id of the message, for the hit log.")
    markup: Markup | None = None


class Moderation(BaseModel):
    flagged: bool
    categories: dict[str, bool]
    category_scores: dict[str, float]
    category_applied_input_types: dict[str, list[Literal["text"]]]
    action: Action
    text: str = Field(description="The masked text.")
    id: str | None = Field(description="The record in the hit log.")
    risk: CheckedRisk | None = Field(default=None, description="Only if the policy names a classifier.")
    stored: bool = Field(
        default=True,
        description="Only when false: the text is for review, and its record is not in the database yet.",
    )


class Moderations(BaseModel):
    id: str
    model: str = Field(description="The policy that was used.")
    results: list[Moderation]


_BODY = TypeAdapter(ModerationRequest)


@router.post(
    "/v1/moderations",
    summary="Check texts for an OpenAI client",
    response_model_exclude_unset=True,
    openapi_extra=described(_BODY),
)
async def moderate_for_openai(
    request: Request,
    worker: WorkerDep,
    key: CheckKey,
    named: OriginQuery,
    policy: PolicyQuery = None,
    markup: MarkupQuery = None,
) -> Moderations:
    """A text is flagged if its action is `mask` or harsher. A list of parts is one input, with one result."""
    body = await read_body(request, key, _BODY)
    policy = choose_policy(worker, key, policy, body.model)
    user_id = named.user_id or body.user_id or body.safety_identifier or body.user
    origins = repeat(Origin(user_id, named.content_id or body.content_id))
    checked = await worker.check(
        key, policy, _texts(body), origins, markup=markup or body.markup, has_left=request.is_disconnected
    )
    results = await worker.off_loop(key, lambda: list(map(_moderation, checked)))
    return Moderations(id=f"modr-{uuid4().hex}", model=policy, results=results)


def _texts(body: ModerationRequest) -> list[str]:
    if isinstance(body.input, str):
        return [body.input]
    if strings := [item for item in body.input if isinstance(item, str)]:
        if len(strings) > MAX_BATCH:
            raise ApiError(422, "invalid_request", f"a call may have at most {MAX_BATCH:,} texts")
        return strings
    return ["\n".join(part.text for part in body.input if isinstance(part, TextPart))] if body.input else []


def _moderation(checked: Checked) -> Moderation:
    verdict, risk = checked.verdict, checked.verdict.risk
    findings = [(each.category, each.confidence) for each in verdict.matches if each.action >= Action.MASK]
    if risk and risk.flagged:
        findings.append((risk.category, risk.score))
    scores = dict.fromkeys(_CATEGORIES, 0.0)
    flagged = set()
    for own, score in findings:
        for category in (own, _NEAREST_CATEGORY.get(own, own)) if own else ():
            flagged.add(category)
            scores[category] = max(scores.get(category, 0.0), score)
    moderation = Moderation(
        flagged=verdict.action >= Action.MASK,
        categories={category: category in flagged for category in scores},
        category_scores=scores,
        category_applied_input_types={category: ["text"] for category in scores},
        action=verdict.action,
        text=verdict.text,
        id=checked.hit_id,
    )
    if risk:
        moderation.risk = CheckedRisk(**risk.to_dict())
    if checked.is_unstored:
        moderation.stored = False
    return moderation
