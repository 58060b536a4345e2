"""Decides which connections a worker keeps, so that callers without a key cannot crowd out those with one.

A connection is keyless until a request on it has shown a valid key. Only keyless ones are closed to make room.
Time is counted in ticks of the event loop, so a worker that was paused or busy does not blame its callers.
"""

import asyncio
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Protocol

from ...limits import MAX_KEYLESS_BYTES, MAX_KEYLESS_CONNECTIONS, MAX_STALL_SECONDS
from ..errors import ApiError

_OWN_FILES = 200  # descriptors that are kept for the database, jobs and metrics


class Speaker(Protocol):
    """What speaks HTTP or WebSocket on a connection."""

    def tick(self) -> None:
        """Called once a second, unless the connection is closing or has a reply to send."""

    def send_refusal(self, refusal: ApiError) -> None:
        """Writes the connection's last words, if the protocol allows any at this point."""


@dataclass(eq=False, slots=True)
class OpenConnection:
    owner: "Connections"
    transport: asyncio.Transport
    speaker: Speaker
    has_key: bool = False
    unsent: int = 0  # bytes, at the last tick
    stalled_seconds: int = (
        0  # the speaker resets it when the buffer drains, which may refill to the same size
    )

    def tick(self) -> None:
        unsent = self.transport.get_write_buffer_size()
        self.stalled_seconds = self.stalled_seconds + 1 if unsent and unsent == self.unsent else 0
        self.unsent = unsent
        if self.stalled_seconds >= MAX_STALL_SECONDS:
            self.transport.abort()  # `close` would wait for the caller to read
        elif not unsent and not self.transport.is_closing():
            self.speaker.tick()


# The connection whose request the running task answers. It may be unset once that has shown a key.
current_connection: ContextVar[OpenConnection] = ContextVar("current_connection")


def note_valid_key() -> None:
    """Keeps the caller's connection from being closed to make room."""
    connection = current_connection.get(None)
    if connection and not connection.has_key:
        connection.has_key = True
        connection.owner.forget_keyless(connection)


class Connections:
    """The open connections of one worker, which may have `file_limit` descriptors."""

    def __init__(self, file_limit: int) -> None:
        self._files = max(file_limit - _OWN_FILES, file_limit // 2)
        self._open: set[OpenConnection] = set()
        self._keyless: dict[OpenConnection, int] = {}  # oldest first, with the bytes that each has sent
        self._keyless_bytes = 0
        self._is_ticking = False

    def add(self, transport: asyncio.Transport, speaker: Speaker) -> OpenConnection:
        connection = OpenConnection(self, transport, speaker)
        self._open.add(connection)
        self._keyless[connection] = 0
        if not self._is_ticking:
            self._is_ticking = True
            asyncio.get_running_loop().call_later(1, self._tick)
        return connection

    def remove(self, connection: OpenConnection) -> None:
        self._open.remove(connection)
        self.forget_keyless(connection)

    def forget_keyless(self, connection: OpenConnection) -> None:
        self._keyless_bytes -= self._keyless.pop(connection, 0)

    def make_room(self) -> None:
        """Closes the oldest keyless connections. If all others have a key, that is the one just added."""
        # A keyless connection counts twice, since it can keep one of the console's files open too.
        while self._keyless and (
            len(self._keyless) > MAX_KEYLESS_CONNECTIONS or len(self._open) + len(self._keyless) > self._files
        ):
            self.turn_away(next(iter(self._keyless)), _overloaded())

    def charge(self, connection: OpenConnection, size: int) -> None:
        """Counts bytes from a keyless connection. When all have sent too many, closes the one that sent most."""
        if connection in self._keyless:
            self._keyless[connection] += size
            self._keyless_bytes += size
            while self._keyless_bytes > MAX_KEYLESS_BYTES:
                self.turn_away(max(self._keyless, key=self._keyless.__getitem__), _overloaded())

    def discharge(self, connection: OpenConnection) -> None:
        """For a keyless connection whose requests have all been answered. It becomes the youngest."""
        if connection in self._keyless:
            self.forget_keyless(connection)
            self._keyless[connection] = 0

    def turn_away(self, connection: OpenConnection, refusal: ApiError) -> None:
        """Frees the connection's descriptor within a turn of the event loop, whether or not the caller reads."""
        self.forget_keyless(connection)
        if not connection.transport.is_closing():
            connection.speaker.send_refusal(refusal)
            connection.transport.close()
        asyncio.get_running_loop().call_soon(connection.transport.abort)

    def _tick(self) -> None:
        asyncio.get_running_loop().call_later(1, self._tick)
        for connection in list(self._open):
            connection.tick()


def _overloaded() -> ApiError:
    return ApiError(503, "overloaded", "the server has no room for this connection; try again shortly")
