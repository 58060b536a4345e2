"""How any part of the service refuses a request. `http/error_replies.py` turns a refusal into the reply."""

from typing import Any

from starlette.exceptions import HTTPException

_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "2"}}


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
