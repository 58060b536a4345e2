"""Takes a file that is sent as a request's body."""

from typing import Annotated

from fastapi import Depends, Query, Request

from ...limits import MAX_LABEL_LENGTH
from ..errors import ApiError
from .access import AdminKey
from .models import Stored

FILE_SCHEMA = {"schema": {"type": "string", "format": "binary"}}


def takes_file(*, required: bool = True) -> dict[str, object]:
    """For a route's `openapi_extra`."""
    return {"requestBody": {"required": required, "content": {"application/octet-stream": FILE_SCHEMA}}}


async def _file_body(
    _: AdminKey,  # so that nobody else can make the server read a large body
    request: Request,
) -> bytes:
    if request.headers.get("content-type", "").lower().startswith("multipart/"):
        # Its boundaries and headers would be read as lines of the file.
        raise ApiError(
            415, "unsupported_media_type", "send the file itself as the body, not a form (curl --data-binary)"
        )
    return await request.body()


FileBody = Annotated[bytes, Depends(_file_body)]
FileName = Annotated[Stored, Query(max_length=MAX_LABEL_LENGTH, description="Its ending tells the form.")]
FileEncoding = Annotated[Stored, Query(max_length=40, description="For text that is guessed wrongly.")]
