"""Middleware that times each request for the Prometheus histogram, by route and status."""

from time import perf_counter

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..runtime.metrics import duration_observer


class RequestTimer:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        started = perf_counter()

        async def time_and_send(message: Message) -> None:
            if message["type"] == "http.response.start":
                route = getattr(scope.get("route"), "path", "other")  # the template, not the caller's path
                duration_observer(route, message["status"])(perf_counter() - started)
            await send(message)

        await self._app(scope, receive, time_and_send)
