"""The drop-in route that LiteLLM's generic guardrail calls."""

import json
import re
from collections import Counter
from functools import partial
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Request
from fastapi.security import APIKeyHeader, HTTPBearer
from pydantic import BaseModel, Field, TypeAdapter

from ...rules import Action
from ..errors import ApiError
from ..http.access import BEARER, WorkerDep, authenticate, bearer_secret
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
from ..http.models import Name
from ..storage.keys import Key, Role
from ..storage.log.hit_record import Markup, Origin

router = APIRouter(tags=["drop-in"])

_JSON_ESCAPES = re.compile(r'(?:\\u[0-9a-fA-F]{4}|\\["\\/bfnrt])+')


class GuardrailParams(DropInBody):
    policy: Name | None = None
    markup: Markup | None = None
    finished: bool = Field(
        default=False, description="This guardrail gets an answer only once it is finished."
    )
    skip_developer_message: bool = Field(
        default=False, description="Leave the messages of the role `developer` alone, as system prompts."
    )


class GuardrailCaller(DropInBody):
    user_api_key_end_user_id: ForeignId = None


class ToolFunction(DropInBody):
    arguments: str | None = None


class ToolCall(DropInBody):
    function: ToolFunction | None = None


class GuardrailRequest(DropInBody):
    input_type: Literal["request", "response"]
    texts: Annotated[list[str], Field(fail_fast=True)] | None = None
    tool_calls: Annotated[list[ToolCall], Field(fail_fast=True)] | None = None
    structured_messages: Annotated[list[dict[str, Any]], Field(fail_fast=True)] | None = Field(
        None, description="Not checked. It shows whose each text is."
    )
    model: str | None = Field(None, description="The policy to check by, if there is one of this name.")
    litellm_call_id: ForeignId = None
    request_data: GuardrailCaller | None = None
    additional_provider_specific_params: GuardrailParams | None = None


class GuardrailDecision(BaseModel):
    action: Literal["NONE", "BLOCKED", "GUARDRAIL_INTERVENED"]
    blocked_reason: str | None = None
    texts: list[str] | None = None
    stream_holdback_chars: list[int] | None = None


_BODY = TypeAdapter(GuardrailRequest)


async def _key(
    request: Request,
    worker: WorkerDep,
    secret: Annotated[str | None, Depends(APIKeyHeader(name="x-api-key", auto_error=False))],
) -> Key:
    return await authenticate(worker, secret or bearer_secret(request), Role.CHECK)


@router.post(
    "/beta/litellm_basic_guardrail_api",
    summary="Check a LiteLLM request or response",
    dependencies=[Depends(HTTPBearer(scheme_name=BEARER, auto_error=False))],  # for OpenAPI
    response_model_exclude_none=True,
    openapi_extra=described(_BODY),
)
async def moderate_for_litellm(
    request: Request,
    worker: WorkerDep,
    key: Annotated[Key, Depends(_key)],
    named: OriginQuery,
    policy: PolicyQuery = None,
    markup: MarkupQuery = None,
) -> GuardrailDecision:
    """`block` refuses the call, as a limit does; `mask` and `review` let it go on with masked text."""
    try:
        body = await read_body(request, key, _BODY)
        params = body.additional_provider_specific_params or GuardrailParams()
        policy = choose_policy(worker, key, policy or params.policy, body.model)
        end_user = body.request_data.user_api_key_end_user_id if body.request_data else None
        origin = Origin(named.user_id or end_user, named.content_id or body.litellm_call_id)
        read = partial(_messages, body, markup or params.markup, params)
        rulings = await rule_on(request, key, policy, origin, read)
    except ApiError as error:
        if error.status != 413:
            raise
        # LiteLLM's caller would get a 413 as a 500, and try again.
        return GuardrailDecision(action="BLOCKED", blocked_reason=f"Too large to check: {error.message}.")
    return _decision(body, rulings)


def _messages(body: GuardrailRequest, markup: Markup | None, params: GuardrailParams) -> list[GatewayMessage]:
    """The texts, and after them the arguments of each tool call."""
    texts = body.texts or []
    arguments = [_unescaped(call.function.arguments or "") for call in body.tool_calls or () if call.function]

    def name(*parts: object) -> str | None:
        return repr((body.litellm_call_id, body.input_type, *parts)) if body.litellm_call_id else None

    message = partial(GatewayMessage, may_return=True)
    if body.input_type == "response":
        may_grow = not (
            params.finished or body.tool_calls
        )  # LiteLLM sends tool calls only at an answer's end
        return [
            *(
                message(text, markup, name=name(index), is_answer=True, may_grow=may_grow)
                for index, text in enumerate(texts)
            ),
            *(message(text, None, name=name("tool", index)) for index, text in enumerate(arguments)),
        ]
    structured = body.structured_messages or []
    prompts = Counter(
        text
        for each in structured
        if params.skip_developer_message and each.get("role") == "developer"
        for text in _texts_of(each)
    )
    messages = []
    for text in texts:
        messages.append(message(text, markup, is_history=True, is_exempt=prompts[text] > 0))
        prompts[text] -= 1
    if texts and (not structured or _texts_of(structured[-1])):
        messages[-1] = messages[-1]._replace(is_history=False, name=name())
    return messages + [message(text, None, is_history=True) for text in arguments]


def _texts_of(message: dict[str, Any]) -> list[str]:
    content = message.get("content")
    parts = content if isinstance(content, list) else [content]
    texts = (part.get("text") if isinstance(part, dict) else part for part in parts)
    return [text for text in texts if isinstance(text, str)]


def _unescaped(arguments: str) -> str:
    """The JSON with its escapes written out. It is not parsed, as a model may write it wrongly, or be cut off."""
    text = _JSON_ESCAPES.sub(lambda escapes: json.loads(f'"{escapes[0]}"'), arguments)
    return text.encode(errors="replace").decode()  # an escape may be a lone surrogate


def _decision(body: GuardrailRequest, rulings: list[Ruling]) -> GuardrailDecision:
    count = len(body.texts or ())
    texts, tool_calls = rulings[:count], rulings[count:]
    # LiteLLM takes no masked arguments back, so a tool call can only be refused.
    if any(each.action is Action.BLOCK for each in texts) or any(each.is_masked for each in tool_calls):
        return GuardrailDecision(action="BLOCKED", blocked_reason="This content breaks the usage policy.")
    decision = GuardrailDecision(action="NONE")
    if any(each.action >= Action.MASK for each in texts):
        decision = GuardrailDecision(action="GUARDRAIL_INTERVENED", texts=[each.text for each in texts])
    if body.input_type == "response":  # LiteLLM ignores this unless it is streaming
        decision.stream_holdback_chars = [each.unsettled for each in texts]
    return decision
