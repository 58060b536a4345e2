"""Middleware that lets a route read a body only from a caller with a key.

FastAPI reads and parses a body before it runs the dependency that checks the key. That one still checks the role.
"""

from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..storage.keys import Role
from .access import authenticate, bearer_secret, worker_of

_LITELLM = "/beta/litellm_"  # it sends its key in a header of its own


class KeyFirst:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        # A reply to a GET calls `receive` only to learn that its caller has left.
        if scope["type"] != "http" or scope["method"] in ("GET", "HEAD"):
            return await self._app(scope, receive, send)
        has_key = False

        async def receive_with_key() -> Message:
            nonlocal has_key
            if not has_key:
                caller = HTTPConnection(scope)
                secret = caller.headers.get("x-api-key") if scope["path"].startswith(_LITELLM) else None
                await authenticate(await worker_of(caller), secret or bearer_secret(caller), Role.CHECK)
                has_key = True
            return await receive()

        await self._app(scope, receive_with_key, send)
