"""The drop-in route that Dify's API-based moderation calls."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request
from pydantic import BaseModel, Field, JsonValue, TypeAdapter
from starlette.responses import Response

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
from ..http.gateway_calls import GatewayMessage, Ruling, rule_on
from ..http.replies import json_reply
from ..storage.log.hit_record import Markup

router = APIRouter(tags=["drop-in"])

_REFUSAL = "内容不符合使用规范，已被拦截。This content breaks the usage policy and was blocked."


class DifyInput(DropInBody):
    inputs: dict[str, JsonValue] | None = None
    query: str | None = None


class DifyOutput(DropInBody):
    app_id: ForeignId = None
    text: str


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
    """Only describes the reply in OpenAPI."""

    flagged: bool
    action: Literal["direct_output", "overridden"]
    preset_response: str | None = None
    inputs: dict[str, JsonValue] | None = None
    query: str | None = None
    text: str | None = None


_Call = Annotated[DifyPing | DifyInputCall | DifyOutputCall, Field(discriminator="point")]
_BODY = TypeAdapter[_Call](_Call)


@router.post(
    "/v1/dify",
    summary="Check a Dify app's input or output",
    response_model=DifyPong | DifyDecision,
    openapi_extra=described(_BODY),
)
async def moderate_for_dify(
    request: Request,
    worker: WorkerDep,
    key: CheckKey,
    origin: OriginQuery,
    policy: PolicyQuery = None,
    markup: MarkupQuery = None,
    preset_response: Annotated[
        str, Query(description="What Dify shows in place of blocked text.")
    ] = _REFUSAL,
    buffer_size: Annotated[
        int, Query(ge=1, description="Dify's `MODERATION_BUFFER_SIZE`. A shorter answer is finished.")
    ] = 300,
) -> Response:
    """`block` ends the turn with the preset response, as a limit does; `mask` and `review` let it go on masked."""
    policy = choose_policy(worker, key, policy)
    try:
        call = await read_body(request, key, _BODY)
        if isinstance(call, DifyPing):
            await worker.checker(
                key, policy
            )  # so that Dify refuses a misspelt policy as the address is saved
            return json_reply({"result": "pong"})
        read = partial(_messages, call.params, markup, buffer_size)
        rulings = await rule_on(request, key, policy, origin, read)
    except ApiError as error:
        if error.status != 413:
            raise
        # On an error Dify would let an answer out unchecked.
        return _direct_output(True, f"内容过多，无法检查。Too large to check: {error.message}.")
    action = max(each.action for each in rulings)
    if action < Action.MASK:
        return _direct_output(False, "")
    if action is Action.BLOCK:
        return _direct_output(True, preset_response)
    return await worker.off_loop(key, partial(_overridden, call.params, rulings))


def _messages(
    params: DifyInput | DifyOutput, markup: Markup | None, buffer_size: int
) -> list[GatewayMessage]:
    if isinstance(params, DifyInput):
        return [GatewayMessage(text, markup) for text in (params.query or "", *_strings(params.inputs))]
    # Dify sends an unfinished answer only once its buffer is full, and gives it no id but its beginning.
    if len(params.text) < buffer_size:
        return [GatewayMessage(params.text, markup)]
    name = f"{params.app_id} {params.text[:buffer_size]}"
    return [GatewayMessage(params.text, markup, may_return=True, name=name, is_answer=True, may_grow=True)]


def _strings(value: JsonValue) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _strings(item)


def _with_strings(value: JsonValue, strings: Iterator[str]) -> JsonValue:
    """The value with others in place of those that `_strings` gives."""
    if isinstance(value, dict):
        return {name: _with_strings(item, strings) for name, item in value.items()}
    if isinstance(value, list):
        return [_with_strings(item, strings) for item in value]
    return next(strings) if isinstance(value, str) else value


def _direct_output(flagged: bool, preset_response: str) -> Response:
    return json_reply({"flagged": flagged, "action": "direct_output", "preset_response": preset_response})


def _overridden(params: DifyInput | DifyOutput, rulings: list[Ruling]) -> Response:
    """The reply that gives Dify the masked texts, which are in the order of `_messages`."""
    masked = (each.text for each in rulings)
    reply: dict[str, JsonValue] = {"flagged": True, "action": "overridden"}
    if isinstance(params, DifyOutput):
        return json_reply(reply | {"text": next(masked)})
    return json_reply(reply | {"query": next(masked), "inputs": _with_strings(params.inputs or {}, masked)})
