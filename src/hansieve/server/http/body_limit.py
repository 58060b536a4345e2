"""Middleware that refuses a body that is too large, before it has been read whole.

A body that may hold a file or a photo has a larger limit.
"""

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ...limits import MAX_BODY_BYTES, MAX_DROP_IN_BYTES, MAX_LIST_BYTES
from ..errors import ApiError

_DROP_IN_PATHS = {"/v1/moderations", "/v1/dify", "/beta/litellm_basic_guardrail_api"}
_UPLOAD_ENDINGS = ("/import", "/v1/jobs/tune", "/v1/jobs/suggest", "/v1/jobs/train")


class BodyLimit:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        limit = _limit(scope["path"]) if scope["method"] == "POST" else MAX_BODY_BYTES
        received = 0

        async def receive_within_limit() -> Message:
            nonlocal received
            if not received and _declared_length(scope) > limit:
                raise _too_large(limit)
            message = await receive()
            received += len(message.get("body", b""))  # a chunked body declares no length
            if received > limit:
                raise _too_large(limit)
            return message

        await self._app(scope, receive_within_limit, send)


def _limit(path: str) -> int:
    if path in _DROP_IN_PATHS:
        return MAX_DROP_IN_BYTES
    return MAX_LIST_BYTES if path.endswith(_UPLOAD_ENDINGS) else MAX_BODY_BYTES


def _declared_length(scope: Scope) -> int:
    for name, value in scope["headers"]:
        if name == b"content-length" and value.isdigit():
            return int(value.lstrip(b"0")[:20] or 0)  # `int` refuses thousands of digits
    return 0


def _too_large(limit: int) -> ApiError:
    return ApiError(
        413,
        "too_large",
        f"the body is larger than the limit of {limit >> 20} MiB",
        cause="body-too-large",
        megabytes=limit >> 20,
    )
