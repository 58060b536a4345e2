"""The drop-in route that LiteLLM's generic guardrail calls."""

from collections import OrderedDict
from functools import partial
from threading import Lock
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Request
from fastapi.security import APIKeyHeader, HTTPBearer
from pydantic import BaseModel, Field

from ...results import Verdict
from ...rules import Action
from ...sieve import Sieve
from ..http.access import BEARER, WorkerDep, authenticate, bearer_secret
from ..http.drop_in import DropInBody, PolicyQuery, check_count, choose_policy
from ..http.models import Name, Text
from ..runtime.checker import Checker
from ..runtime.worker import Worker
from ..storage.keys import Key, Role

router = APIRouter(tags=["drop-in"])

_REMEMBERED_ANSWERS = 10_000


class GuardrailParams(DropInBody):
    policy: Name | None = None


class GuardrailRequest(DropInBody):
    input_type: Literal["request", "response"]
    texts: list[Text] | None = None
    model: Text | None = Field(None, description="The policy to check by, if there is one of this name.")
    litellm_call_id: Text | None = None
    additional_provider_specific_params: GuardrailParams | None = None


class GuardrailDecision(BaseModel):
    action: Literal["NONE", "BLOCKED", "GUARDRAIL_INTERVENED"]
    blocked_reason: str | None = None
    texts: list[str] | None = None
    stream_holdback_chars: list[int] | None = None


class _SeenAnswers:
    """LiteLLM sends all of a streamed answer again every few tokens. Only a round with new hits is logged."""

    def __init__(self) -> None:
        self._hits: OrderedDict[int, tuple[Action, int]] = OrderedDict()  # by hash, as an id may be long
        self._lock = Lock()

    def repeats(self, answer: tuple[object, ...], verdict: Verdict) -> bool:
        """Whether the answer had the same action and number of hits when it last came."""
        name, hits = hash(answer), (verdict.action, len(verdict.matches))
        with self._lock:
            before = self._hits.pop(name, None)
            self._hits[name] = hits
            if len(self._hits) > _REMEMBERED_ANSWERS:
                self._hits.popitem(last=False)
        return hits == before


_seen = _SeenAnswers()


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
)
async def moderate_for_litellm(
    body: GuardrailRequest, worker: WorkerDep, key: Annotated[Key, Depends(_key)], policy: PolicyQuery = None
) -> GuardrailDecision:
    """`block` refuses the call; `mask` and `review` let it go on with masked text."""
    params = body.additional_provider_specific_params or GuardrailParams()
    policy = choose_policy(worker, key, policy or params.policy, body.model)
    check_count(body.texts or [])
    checker = await worker.checker(key, policy)
    # Not `worker.check`: a request holds a whole conversation, so only the body's size limits its length.
    return await worker.off_loop(key, partial(_decide, body, worker, key, policy, checker))


def _decide(
    body: GuardrailRequest, worker: Worker, key: Key, policy: str, checker: Checker
) -> GuardrailDecision:
    sieve = checker.sieve
    texts = body.texts or []
    is_answer = body.input_type == "response"
    call = body.litellm_call_id if is_answer else None
    verdicts = [sieve.check(text) for text in texts]
    for index, (text, verdict) in enumerate(zip(texts, verdicts, strict=True)):
        is_repeat = call and verdict.matches and _seen.repeats((key, policy, call, index), verdict)
        worker.record(key, checker, text, verdict, log=not is_repeat)

    action = max((verdict.action for verdict in verdicts), default=Action.PASS)
    if action is Action.BLOCK:
        return GuardrailDecision(action="BLOCKED", blocked_reason="This content breaks the usage policy.")
    decision = GuardrailDecision(action="NONE")
    if action >= Action.MASK:
        decision = GuardrailDecision(action="GUARDRAIL_INTERVENED", texts=[each.text for each in verdicts])
    if is_answer:  # LiteLLM does not say whether it is streaming, and ignores this if it is not
        decision.stream_holdback_chars = [
            _undecided(sieve, *pair) for pair in zip(texts, verdicts, strict=True)
        ]
    return decision


def _undecided(sieve: Sieve, text: str, verdict: Verdict) -> int:
    """How many characters at the masked text's end may change as the answer goes on, so LiteLLM must hold them back.

    `Stream.held` counts characters of the input, which differs where a rule has a replacement.
    """
    return max(0, len(verdict.text) - len(sieve.stream(keep=0).feed(text)))
