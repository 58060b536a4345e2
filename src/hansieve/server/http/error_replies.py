"""Decides which failure gets which status, and gives every error reply the same JSON shape."""

import logging
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, HTTPConnection
from starlette.responses import Response

from ...errors import Error
from ..errors import ApiError, database_unavailable, problem_of, refused_input
from ..storage.database import DATABASE_DOWN, database_trouble
from .field_problems import field_problem
from .replies import json_reply

# The exceptions that get an error reply. Any other is a bug, and gets a 500.
REFUSALS = (HTTPException, RequestValidationError, ClientDisconnect, Error, *DATABASE_DOWN)

_ROUTER_MESSAGES = {
    404: "there is nothing at this address; /docs lists the routes",
    405: "this address does not take this method; /docs lists the routes",
}
_PROBLEMS_SHOWN = 3

_log = logging.getLogger(__name__)


def invalid_request(problems: Sequence[Mapping[str, Any]]) -> ApiError:
    """The refusal for pydantic's list of problems."""
    if problems[0]["type"] == "json_invalid":
        cause = problems[0]["ctx"]["error"]
        hint = "; a lone surrogate is not text" if "hex escape" in cause else ""
        return ApiError(400, "malformed_json", f"the body is not valid JSON: {cause}{hint}")
    message = "; ".join(map(_described, problems[:_PROBLEMS_SHOWN]))
    return ApiError(422, "invalid_request", message, **field_problem(problems[0]))


def _described(problem: Mapping[str, Any]) -> str:
    """One of pydantic's problems, as the field's path and what is wrong with it."""
    path = [str(part)[:64] for part in problem["loc"]]
    if path == ["body"] and isinstance(problem.get("input"), bytes):
        return "send the body as JSON, with the header Content-Type: application/json"
    place = ".".join(path[1:] if path[:1] == ["body"] else path) or "body"
    return f"{place}: {problem['msg'].removeprefix('Value error, ')}"


def _as_api_error(error: Exception) -> ApiError:
    if isinstance(error, ApiError):
        return error
    if isinstance(error, RequestValidationError):
        return invalid_request(error.errors())
    if isinstance(error, HTTPException):
        if error.status_code == 400 and error.__cause__:
            return ApiError(400, "malformed_json", "the body is not UTF-8 JSON, or is nested too deeply")
        message = _ROUTER_MESSAGES.get(error.status_code, error.detail)
        return ApiError(error.status_code, HTTPStatus(error.status_code).name.lower(), message)
    if isinstance(error, ClientDisconnect):
        return ApiError(400, "incomplete_body", "the connection closed before the body's end")
    if isinstance(error, Error):
        return refused_input(error)
    _log.warning("A request could not use the database: %s", database_trouble(error))
    return database_unavailable()


def error_content(refusal: ApiError) -> dict[str, Any]:
    """The JSON of a refusal, for an HTTP reply or a WebSocket message."""
    return {"error": problem_of(refusal)}


async def error_reply(_: HTTPConnection, error: Exception) -> Response:
    refusal = _as_api_error(error)
    reply = json_reply(error_content(refusal), refusal.status)
    reply.headers.update(refusal.headers or getattr(error, "headers", None) or {})
    return reply


def handle_errors(app: FastAPI) -> None:
    for kind in REFUSALS:
        app.add_exception_handler(kind, error_reply)
