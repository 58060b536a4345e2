"""Puts together the application that one worker serves: its routes, its middleware, and its start and stop."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import Depends, FastAPI
from starlette.concurrency import run_in_threadpool

from .. import __version__
from .http.api_docs import serve_api_docs
from .http.body_limit import BodyLimit
from .http.error_replies import handle_errors
from .http.key_first import KeyFirst
from .http.models import ErrorReply
from .http.parameters import refuse_unknown
from .http.request_timer import RequestTimer
from .http.router_bypass import RouterBypass
from .routes import (
    check,
    classifiers,
    console,
    decisions,
    dify,
    edits,
    erasure,
    false_alarms,
    hits,
    jobs,
    keys,
    lists,
    litellm,
    moderations,
    operation,
    phrases,
    policies,
    proposals,
    queue,
    rules,
    stats,
    stream,
    transfer,
    webhooks,
    word_switch,
)
from .runtime.worker import Worker
from .settings import Settings

_DESCRIPTION = (
    "Checks texts against live word lists. Press Authorize and give a key to try a route. "
    "The WebSocket `/v1/stream`, which OpenAPI cannot describe, is in the manual, `docs/service.md`."
)


def create_app(settings: Settings) -> FastAPI:
    """The service on a database that `Database.prepare` has made ready."""

    @asynccontextmanager
    async def run_worker(app: FastAPI) -> AsyncIterator[None]:
        worker = app.state.worker = Worker(settings)
        await run_in_threadpool(worker.start)
        try:
            yield
        finally:
            await run_in_threadpool(worker.stop)

    app = FastAPI(
        title="hansieve",
        version=__version__,
        description=_DESCRIPTION,
        lifespan=run_worker,
        generate_unique_id_function=lambda route: route.name,  # the methods' names in generated clients
        docs_url=None,  # FastAPI's own pages load their scripts from other hosts
        redoc_url=None,
        responses={
            "4XX": {"model": ErrorReply, "description": "The request was refused."},
            503: {"model": ErrorReply, "description": "The database is not available."},
        },
    )
    handle_errors(app)
    # The middleware that is added last sees a request first.
    app.add_middleware(KeyFirst)
    app.add_middleware(RouterBypass, route=check.busiest_route())
    app.add_middleware(BodyLimit)
    app.add_middleware(RequestTimer)
    app.include_router(check.router)  # first, since routes are tried in order
    # The drop-in routes must ignore unknown query parameters, and a WebSocket has no `Request` to check.
    for module in (stream, moderations, dify, litellm):
        app.include_router(module.router)
    for module in (
        hits,
        queue,
        decisions,
        webhooks,
        erasure,
        false_alarms,
        stats,
        lists,
        rules,
        word_switch,
        phrases,
        transfer,
        policies,
        keys,
        edits,
        jobs,
        proposals,
        classifiers,
    ):
        app.include_router(module.router, dependencies=[Depends(refuse_unknown)])
    app.include_router(operation.router)
    app.include_router(console.router)
    serve_api_docs(app)
    return app
