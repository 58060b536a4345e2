"""The drop-in route that OpenAI's moderation clients call."""

from typing import Annotated, Literal
from uuid import uuid4

from fastapi import APIRouter
from pydantic import BaseModel, Field

from ...results import Verdict
from ...rules import Action
from ..http.access import CheckKey, WorkerDep
from ..http.drop_in import DropInBody, PolicyQuery, check_count, choose_policy
from ..http.models import Text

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
    text: Text


class ImagePart(DropInBody):
    """Accepted, but neither fetched nor checked."""

    type: Literal["image_url"]


class ModerationRequest(DropInBody):
    input: Text | list[Text] | list[Annotated[TextPart | ImagePart, Field(discriminator="type")]]
    model: Text | None = Field(None, description="The policy to check by, if there is one of this name.")


class Moderation(BaseModel):
    flagged: bool
    categories: dict[str, bool]
    category_scores: dict[str, float]
    category_applied_input_types: dict[str, list[Literal["text"]]]
    action: Action
    text: str = Field(description="The masked text.")
    id: str | None = Field(description="The record in the hit log.")


class Moderations(BaseModel):
    id: str
    model: str = Field(description="The policy that was used.")
    results: list[Moderation]


@router.post("/v1/moderations", summary="Check texts for an OpenAI client")
async def moderate_for_openai(
    body: ModerationRequest, worker: WorkerDep, key: CheckKey, policy: PolicyQuery = None
) -> Moderations:
    """A text is flagged if its action is `mask` or harsher. A list of parts is one input, with one result."""
    policy = choose_policy(worker, key, policy, body.model)
    texts = _texts(body)
    check_count(texts)
    checked = await worker.check(key, policy, texts)
    results = await worker.off_loop(key, lambda: [_moderation(each.verdict, each.hit_id) for each in checked])
    return Moderations(id=f"modr-{uuid4().hex}", model=policy, results=results)


def _texts(body: ModerationRequest) -> list[str]:
    if isinstance(body.input, str):
        return [body.input]
    if strings := [item for item in body.input if isinstance(item, str)]:
        return strings
    return ["\n".join(part.text for part in body.input if isinstance(part, TextPart))] if body.input else []


def _moderation(verdict: Verdict, hit_id: str | None) -> Moderation:
    scores = dict.fromkeys(_CATEGORIES, 0.0)
    flagged = set()
    for match in verdict.matches:
        own = match.category
        if own and match.action >= Action.MASK:
            for category in (own, _NEAREST_CATEGORY.get(own, own)):
                flagged.add(category)
                scores[category] = max(scores.get(category, 0.0), match.confidence)
    return Moderation(
        flagged=verdict.action >= Action.MASK,
        categories={category: category in flagged for category in scores},
        category_scores=scores,
        category_applied_input_types={category: ["text"] for category in scores},
        action=verdict.action,
        text=verdict.text,
        id=hit_id,
    )
