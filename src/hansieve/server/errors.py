"""How any part of the service refuses a request. `http/error_replies.py` turns a refusal into the reply."""

import math
from collections.abc import Collection, Mapping
from datetime import datetime
from enum import Enum
from itertools import islice
from typing import Any

from starlette.exceptions import HTTPException

from ..errors import Error, parameters_of

_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "2"}}
# A message and its parameters may quote the caller.
_LONGEST_MESSAGE = 1000
_LONGEST_VALUE = 300
_MOST_ITEMS = 50


class ApiError(HTTPException):
    """A refusal, with the HTTP status, a `code` that programs may rely on, and a `message` for people.

    `parameters` let the console word it in its own language: a `cause`, for which it has a text `cause.NAME`, and
    the values that the message quotes.

    It is an `HTTPException` since FastAPI lets only those through while it reads a body.
    """

    def __init__(self, status: int, code: str, message: str, /, **parameters: Any) -> None:
        super().__init__(status, message, _HEADERS.get(status))
        self.status = status
        self.code = code
        self.message = message
        self.parameters = parameters


def database_unavailable() -> ApiError:
    return ApiError(503, "database_unavailable", "the database is not available; try again shortly")


def refused_input(error: Error) -> ApiError:
    """The refusal for what the library would not take."""
    return ApiError(422, "invalid_request", str(error), **parameters_of(error))


def problem_of(refusal: ApiError) -> dict[str, Any]:
    """The `error` of a reply, or of a failed job."""
    problem = {"code": refusal.code, "message": _encodable(refusal.message[:_LONGEST_MESSAGE])}
    return problem | {"parameters": quoted(refusal.parameters)} if refusal.parameters else problem


def quoted(value: object) -> Any:
    """Parameters, or one of their values, cut short and made fit for JSON."""
    if isinstance(value, Enum):
        return quoted(value.value)
    if isinstance(value, str):
        return _encodable(value[:_LONGEST_VALUE]) + "…" * (len(value) > _LONGEST_VALUE)
    if isinstance(value, Mapping):
        return {quoted(name): quoted(inner) for name, inner in islice(value.items(), _MOST_ITEMS)}
    if isinstance(value, Collection):
        return [*map(quoted, islice(value, _MOST_ITEMS)), *["…"] * (len(value) > _MOST_ITEMS)]
    if isinstance(value, datetime):
        return value.isoformat()
    if value is None or isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return quoted(str(value))


def _encodable(text: str) -> str:
    """UTF-8 has no lone surrogates."""
    return text.encode(errors="backslashreplace").decode()
