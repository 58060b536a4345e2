"""What the drop-in routes share.

A drop-in route speaks another product's moderation protocol (OpenAI's, Dify's or LiteLLM's), so that the product's
clients can call hansieve unchanged. Its body may hold photos, so the route reads it with `read_body`: FastAPI would
parse it on the event loop.
"""

from codecs import BOM_UTF8
from contextlib import AsyncExitStack
from io import BytesIO
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Query, Request
from pydantic import BaseModel, BeforeValidator, ConfigDict, TypeAdapter, ValidationError

from ...limits import MAX_BODY_BYTES, MAX_DROP_IN_VALUES, MAX_LABEL_LENGTH
from ..errors import ApiError
from ..runtime.worker import Worker
from ..storage.keys import Key
from ..storage.log.hit_record import Markup, Origin
from ..storage.schema import DEFAULT_POLICY
from .error_replies import invalid_request
from .models import Identifier, Name

_Body = TypeVar("_Body")

_SMALL_BODY = 1 << 16  # is parsed faster than it is handed to a thread


def _as_identifier(value: Any) -> str | None:
    return str(value).replace("\0", "")[:MAX_LABEL_LENGTH] if type(value) in (str, int) else None


# An id in a field of the other product. What that product accepts must not fail the call, so it is cut to fit.
ForeignId = Annotated[str | None, BeforeValidator(_as_identifier)]
PolicyQuery = Annotated[Name | None, Query(description="The policy to check by.")]
MarkupQuery = Annotated[
    Markup | None, Query(description="With `html`, what a reader sees is checked, and tags stay.")
]


async def _origin(
    user_id: Annotated[Identifier | None, Query(description="Whose message it is, for the hit log.")] = None,
    content_id: Annotated[Identifier | None, Query(description="Your id of the message.")] = None,
) -> Origin:
    return Origin(user_id, content_id)


OriginQuery = Annotated[Origin, Depends(_origin)]


class DropInBody(BaseModel):
    """A request body that ignores unknown fields, since these clients add some with each version.

    Parsing from JSON refuses lone surrogates, so its fields can be `str` rather than `models.Text`.
    """

    model_config = ConfigDict(strict=True, extra="ignore")


def choose_policy(worker: Worker, key: Key, named: str | None, model: str | None = None) -> str:
    """The policy that the caller named, or else the one that is called like its `model`, or else the default.

    An unknown `model` is no error, because clients send their own defaults there.
    """
    return named or (model if model and model in worker.policy_names(key) else DEFAULT_POLICY)


async def read_body(request: Request, key: Key, shape: TypeAdapter[_Body]) -> _Body:
    """Raises a 413 past a limit."""
    worker: Worker = request.app.state.worker
    body, values = BytesIO(), 0

    def parse() -> _Body:
        try:
            return shape.validate_json(body.getvalue().removeprefix(BOM_UTF8))
        except ValidationError as error:
            raise invalid_request(error.errors(include_input=False)) from None

    async with AsyncExitStack() as turn:
        async for chunk in request.stream():
            if body.tell() <= MAX_BODY_BYTES < body.tell() + len(chunk):
                await turn.enter_async_context(worker.large_bodies[key.tenant])
            body.write(chunk)
            # The parser holds the GIL. It is quick on a photo, and slow on as many bytes of tiny values.
            values += len(chunk) - len(chunk.translate(None, b",[{"))
            if values > MAX_DROP_IN_VALUES:
                message = (
                    f"the body has more commas and opening brackets than the limit of {MAX_DROP_IN_VALUES:,}"
                )
                raise ApiError(413, "too_large", message)
        if body.tell() <= _SMALL_BODY:
            return parse()
        return await worker.off_loop(key, parse, request.is_disconnected)


def described(shape: TypeAdapter[Any]) -> dict[str, Any]:
    """A route's `openapi_extra` for the body that it gives to `read_body`."""
    schema = shape.json_schema(ref_template="{model}")
    models = schema.pop("$defs", {})

    def inlined(part: Any) -> Any:
        if isinstance(part, list):
            return list(map(inlined, part))
        if not isinstance(part, dict):
            return part
        whole = models.get(part.get("$ref"), {}) | part
        return {
            name: inlined(value) for name, value in whole.items() if name not in ("$ref", "discriminator")
        }

    return {"requestBody": {"required": True, "content": {"application/json": {"schema": inlined(schema)}}}}
