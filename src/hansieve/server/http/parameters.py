"""Refuses a query parameter that a route does not take. If it were ignored, a misspelt `preview` would import."""

from collections.abc import Iterator

from fastapi import Request
from fastapi.dependencies.models import Dependant

from ..errors import ApiError


async def refuse_unknown(request: Request) -> None:
    known = sorted(set(_names(request.scope["route"].dependant)))
    for name in request.query_params:
        if name not in known:
            remedy = f"use {', '.join(known)}" if known else "this route takes none in its address"
            raise ApiError(
                422, "invalid_request", f"unknown parameter {name[:64]!r}; {remedy}", cause="input-unknown"
            )


def _names(dependant: Dependant) -> Iterator[str]:
    """The query parameters of a route and of all its dependencies."""
    yield from (parameter.alias for parameter in dependant.query_params)
    for each in dependant.dependencies:
        yield from _names(each)
