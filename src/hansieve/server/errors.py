"""How any part of the service refuses a request. `http/error_replies.py` turns a refusal into the reply."""

from starlette.exceptions import HTTPException

_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "2"}}


class ApiError(HTTPException):
    """A refusal, with the HTTP status, a `code` that programs may rely on, and a `message` for people.

    It is an `HTTPException` since FastAPI lets only those through while it reads a body.
    """

    def __init__(self, status: int, code: str, message: str) -> None:
        super().__init__(status, message, _HEADERS.get(status))
        self.status = status
        self.code = code
        self.message = message


def database_unavailable() -> ApiError:
    return ApiError(503, "database_unavailable", "the database is not available; try again shortly")
