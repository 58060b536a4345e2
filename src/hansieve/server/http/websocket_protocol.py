"""Limits what a WebSocket may send before its key is known, which is not until its first message has been read."""

import asyncio
from typing import Any

from pydantic_core import to_json
from starlette import status
from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol
from websockets.protocol import State

from ...limits import MAX_KEYLESS_STREAM_BYTES
from ..errors import ApiError
from .connections import OpenConnection, current_connection
from .error_replies import error_content

_FRAME_BYTES = 200  # about what a frame takes in memory, even if it is empty
_PIECE_BYTES = 4096  # parsed at a time, since one read can hold 40,000 frames


class LimitedWebSocket(WebSocketsSansIOProtocol):
    """Takes over a connection from `LimitedHttp`."""

    def __init__(self, connection: OpenConnection, **arguments: Any) -> None:
        super().__init__(**arguments)
        self._connection = connection
        self._keyless_bytes = 0

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        super().connection_made(transport)
        self._connection.speaker = self

    def connection_lost(self, exc: Exception | None) -> None:
        self._connection.owner.remove(self._connection)
        super().connection_lost(exc)

    def data_received(self, data: bytes) -> None:
        if self._connection.has_key:
            return super().data_received(data)
        self._charge(len(data))
        for start in range(0, len(data), _PIECE_BYTES):
            if not self.transport.is_closing():
                super().data_received(data[start : start + _PIECE_BYTES])

    def resume_writing(self) -> None:
        self._connection.stalled_seconds = 0
        super().resume_writing()

    def handle_events(self) -> None:
        if not self._connection.has_key:
            self._charge(len(self.conn.events) * _FRAME_BYTES)
        if not self.transport.is_closing():
            super().handle_events()

    def handle_parser_exception(self) -> None:
        self.disconnected = True  # or the reply to an earlier message would be logged as the route's bug
        super().handle_parser_exception()

    async def run_asgi(self) -> None:
        current_connection.set(self._connection)
        await super().run_asgi()

    def tick(self) -> None:
        """The route limits a stream's silence."""

    def send_refusal(self, refusal: ApiError) -> None:
        if self.conn.state is State.OPEN:
            is_large = refusal.status == 413
            self.conn.send_text(to_json(error_content(refusal)))
            self.conn.send_close(
                status.WS_1009_MESSAGE_TOO_BIG if is_large else status.WS_1013_TRY_AGAIN_LATER
            )
            self.transport.write(b"".join(self.conn.data_to_send()))
        self.disconnected = True

    def _charge(self, size: int) -> None:
        self._keyless_bytes += size
        if self._keyless_bytes > MAX_KEYLESS_STREAM_BYTES:
            message = (
                f"a stream may send at most {MAX_KEYLESS_STREAM_BYTES >> 20} MiB before its key is accepted"
            )
            self._connection.owner.turn_away(self._connection, ApiError(413, "too_large", message))
        else:
            self._connection.owner.charge(self._connection, size)
