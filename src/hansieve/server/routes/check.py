"""The routes that check a text, or a batch of texts.

These are the busy routes. They take the bare request, and do without FastAPI's dependencies and reply models,
which cost more than a check does.
"""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, TypeVar

from fastapi import APIRouter, Request
from fastapi.routing import APIRoute
from pydantic import BaseModel, Field, ValidationError
from starlette.responses import Response

from ...limits import MAX_BATCH, MAX_TEXT_LENGTH
from ..errors import ApiError
from ..http.access import BEARER, authenticate, bearer_secret
from ..http.error_replies import invalid_request
from ..http.models import Body, Identifier
from ..http.parameters import refuse_unknown
from ..http.replies import json_reply
from ..http.verdicts import CheckedBatch, CheckedText, verdict_reply
from ..runtime.worker import Worker
from ..storage.keys import Role
from ..storage.log.hit_record import Markup, Origin
from ..storage.schema import DEFAULT_POLICY

_FEW_MATCHES = 32  # a reply with more is built in a thread

_Identifiers = Identifier | Annotated[list[Identifier | None], Field(max_length=MAX_BATCH)] | None

router = APIRouter(tags=["check"])


# Parsing from JSON refuses lone surrogates, so these fields can be `str` rather than `models.Text`.
class _CheckOptions(Body):
    policy: str = Field(DEFAULT_POLICY, max_length=64)
    offsets: Literal["codepoints", "utf16"] = Field(
        "codepoints", description="The unit of `start` and `end`. Java and JavaScript count in `utf16`."
    )
    explain: bool = Field(
        False, description="Give each match its `changes`, its `source`, and what else explains it."
    )
    log: bool = Field(True, description="`false` keeps hits out of the hit log, and needs the role `review`.")
    markup: Markup | None = Field(
        None, description="With `html`, what a reader sees is checked, and tags stay."
    )


class Check(_CheckOptions):
    text: str = Field(max_length=MAX_TEXT_LENGTH, examples=["你这个傻 逼"])
    user_id: Identifier | None = Field(None, description="Whose message it is, for the hit log.")
    content_id: Identifier | None = Field(None, description="Your id of the message, for the hit log.")

    def messages(self) -> tuple[list[str], Iterable[Origin]]:
        return [self.text], [Origin(self.user_id, self.content_id)]


class Batch(_CheckOptions):
    texts: list[str] = Field(max_length=MAX_BATCH, description=f"{MAX_TEXT_LENGTH:,} characters in all.")
    user_id: _Identifiers = Field(None, description="One for all the texts, or a list with one for each.")
    content_id: _Identifiers = Field(None, description="As `user_id`.")

    def messages(self) -> tuple[list[str], Iterable[Origin]]:
        return self.texts, map(Origin, self._for_each_text("user_id"), self._for_each_text("content_id"))

    def _for_each_text(self, field: str) -> list[str | None]:
        given = getattr(self, field)
        if not isinstance(given, list):
            return [given] * len(self.texts)
        if len(given) != len(self.texts):
            message = (
                f"{field}: there are {len(given):,} for {len(self.texts):,} texts; give one, or one for each"
            )
            raise ApiError(422, "invalid_request", message)
        return given


_Request = TypeVar("_Request", Check, Batch)


def _documented(body: type[BaseModel], reply: type[BaseModel]) -> dict[str, Any]:
    """The OpenAPI description that FastAPI cannot derive from a function that takes the bare request."""
    content = {"application/json": {"schema": body.model_json_schema()}}
    return {
        "responses": {200: {"model": reply}},
        "openapi_extra": {"requestBody": {"required": True, "content": content}, "security": [{BEARER: []}]},
    }


@router.post("/v1/check", summary="Check a text", **_documented(Check, CheckedText))
async def check(request: Request) -> Response:
    (result,) = await _results(request, Check)
    return json_reply(result)


@router.post("/v1/check/batch", summary="Check several texts", **_documented(Batch, CheckedBatch))
async def check_batch(request: Request) -> Response:
    """The results are in the order of the texts."""
    return json_reply({"results": await _results(request, Batch)})


def busiest_route() -> APIRoute:
    """`POST /v1/check`, for `RouterBypass`."""
    return next(route for route in router.routes if isinstance(route, APIRoute) and route.endpoint is check)


async def _results(request: Request, model: type[_Request]) -> list[dict[str, Any]]:
    worker: Worker = request.app.state.worker
    key = await authenticate(worker, bearer_secret(request), Role.CHECK)
    if request.scope["query_string"]:
        await refuse_unknown(request)
    try:
        body = model.model_validate_json(await request.body())
    except ValidationError as error:
        raise invalid_request(error.errors()) from None
    if not body.log and key.role < Role.REVIEW:
        raise ApiError(403, "forbidden", "log: false needs the role review; this key's is check")
    texts, origins = body.messages()
    results = await worker.check(
        key, body.policy, texts, origins, markup=body.markup, log=body.log, has_left=request.is_disconnected
    )

    def write() -> list[dict[str, Any]]:
        return [
            verdict_reply(text, checked, utf16=body.offsets == "utf16", explain=body.explain)
            for text, checked in zip(texts, results, strict=True)
        ]

    matches = sum([len((checked.trial or checked.verdict).matches) for checked in results])
    return await worker.off_loop(key, write) if matches > (0 if body.explain else _FEW_MATCHES) else write()
