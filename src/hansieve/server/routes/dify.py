"""The drop-in route that Dify's API-based moderation calls."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query
from pydantic import AfterValidator, BaseModel, Field, JsonValue
from pydantic_core import PydanticSerializationError, from_json, to_json

from ...rules import Action
from ..http.access import CheckKey, WorkerDep
from ..http.drop_in import DropInBody, PolicyQuery, check_count, choose_policy
from ..http.models import Text

router = APIRouter(tags=["drop-in"])

_REFUSAL = "内容不符合使用规范，已被拦截。This content breaks the usage policy and was blocked."


def _check_returnable(variables: dict[str, JsonValue]) -> dict[str, JsonValue]:
    """A reply that masks one variable must carry all the others back."""
    try:
        from_json(to_json(variables))
    except (PydanticSerializationError, ValueError):
        raise ValueError("has a lone surrogate, or is nested too deeply") from None
    return variables


class DifyInput(DropInBody):
    inputs: Annotated[dict[str, JsonValue], AfterValidator(_check_returnable)] | None = None
    query: Text | None = None


class DifyOutput(DropInBody):
    text: Text


class DifyPing(DropInBody):
    point: Literal["ping"]


class DifyInputCall(DropInBody):
    point: Literal["app.moderation.input"]
    params: DifyInput


class DifyOutputCall(DropInBody):
    point: Literal["app.moderation.output"]
    params: DifyOutput


class DifyPong(BaseModel):
    result: Literal["pong"]


class DifyDecision(BaseModel):
    flagged: bool
    action: Literal["direct_output", "overridden"]
    preset_response: str | None = None
    inputs: dict[str, JsonValue] | None = None
    query: str | None = None
    text: str | None = None


@router.post("/v1/dify", summary="Check a Dify app's input or output", response_model_exclude_unset=True)
async def moderate_for_dify(
    call: Annotated[DifyPing | DifyInputCall | DifyOutputCall, Field(discriminator="point")],
    worker: WorkerDep,
    key: CheckKey,
    policy: PolicyQuery = None,
    preset_response: Annotated[
        str, Query(description="What Dify shows in place of blocked text.")
    ] = _REFUSAL,
) -> DifyPong | DifyDecision:
    """`block` ends the turn with the preset response; `mask` and `review` let it go on with masked text."""
    policy = choose_policy(worker, key, policy)
    if isinstance(call, DifyPing):
        await worker.checker(key, policy)  # so that Dify refuses a misspelt policy as the address is saved
        return DifyPong(result="pong")

    texts = _texts(call.params)
    check_count(texts)
    verdicts = [checked.verdict for checked in await worker.check(key, policy, texts)]
    action = max((verdict.action for verdict in verdicts), default=Action.PASS)
    if action < Action.MASK:
        return DifyDecision(flagged=False, action="direct_output", preset_response="")
    if action is Action.BLOCK:
        return DifyDecision(flagged=True, action="direct_output", preset_response=preset_response)
    return _overridden(call.params, [verdict.text for verdict in verdicts])


def _texts(params: DifyInput | DifyOutput) -> list[str]:
    if isinstance(params, DifyOutput):
        return [params.text]
    return [
        params.query or "",
        *(value for value in (params.inputs or {}).values() if isinstance(value, str)),
    ]


def _overridden(params: DifyInput | DifyOutput, masked_texts: list[str]) -> DifyDecision:
    """The reply that gives Dify the masked texts, which are in the order of `_texts`."""
    masked = iter(masked_texts)
    if isinstance(params, DifyOutput):
        return DifyDecision(flagged=True, action="overridden", text=next(masked))
    query = next(masked)
    inputs = {
        name: next(masked) if isinstance(value, str) else value
        for name, value in (params.inputs or {}).items()
    }
    return DifyDecision(flagged=True, action="overridden", query=query, inputs=inputs)
