"""Middleware that calls the busiest route directly, since FastAPI's router costs many times a short check."""

from fastapi.routing import APIRoute
from starlette.requests import Request
from starlette.types import ASGIApp, Receive, Scope, Send

from .error_replies import REFUSALS, error_reply


class RouterBypass:
    """Serves one route: a POST with a fixed path, whose function takes only the `Request`."""

    def __init__(self, app: ASGIApp, route: APIRoute) -> None:
        self._app = app
        self._route = route

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "POST" or scope["path"] != self._route.path:
            return await self._app(scope, receive, send)
        scope["route"] = self._route  # as the router would
        request = Request(scope, receive)
        try:
            reply = await self._route.endpoint(request)
        except REFUSALS as error:
            reply = await error_reply(request, error)
        await reply(scope, receive, send)
