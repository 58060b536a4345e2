"""JSON replies that skip FastAPI's validation and encoding, for routes where speed counts."""

from pydantic_core import to_json
from starlette.responses import Response


def json_reply(content: object, status: int = 200) -> Response:
    return Response(to_json(content), status, media_type="application/json")
