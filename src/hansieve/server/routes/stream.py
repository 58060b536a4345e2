"""The WebSocket that masks a text as it arrives. Each message gets one reply, so a client needs no second thread."""

import asyncio
from contextlib import suppress
from functools import partial
from typing import Any, Literal, TypeVar

from fastapi import APIRouter, WebSocket, WebSocketDisconnect, status
from pydantic import Field, ValidationError
from pydantic_core import to_json

from ...limits import MAX_BODY_BYTES, MAX_IDLE_SECONDS, MAX_TEXT_LENGTH
from ...rules import Action
from ...stream import Stream
from ..errors import ApiError
from ..http.access import WorkerDep, authenticate, bearer_secret
from ..http.error_replies import error_content, invalid_request
from ..http.models import Body
from ..http.verdicts import verdict_reply
from ..runtime.worker import Worker
from ..storage.keys import Key, Role
from ..storage.schema import DEFAULT_POLICY

router = APIRouter()


class _Chunk(Body):
    text: str = ""
    end: bool = False


class _Opening(_Chunk):
    key: str | None = None  # a browser cannot set a WebSocket's headers
    policy: str = Field(DEFAULT_POLICY, max_length=64)
    offsets: Literal["codepoints", "utf16"] = "codepoints"
    stop_at_block: bool = False


_Message = TypeVar("_Message", bound=_Chunk)


class _MaskedStream:
    """One connection's text. Its methods run off the event loop, one at a time."""

    def __init__(self, worker: Worker, key: Key, options: _Opening, stream: Stream) -> None:
        self._worker = worker
        self._key = key
        self._options = options
        self._stream = stream
        self._text = ""
        self.is_done = False

    def answer(self, chunk: _Chunk) -> dict[str, Any]:
        if len(self._text) + len(chunk.text) > MAX_TEXT_LENGTH:
            raise ApiError(413, "too_large", f"a stream may have at most {MAX_TEXT_LENGTH:,} characters")
        self._text += chunk.text
        stream, stops = self._stream, self._options.stop_at_block
        output = stream.feed(chunk.text) + (stream.close() if chunk.end else "")
        reply: dict[str, Any] = {"text": output, "action": stream.action, "done": False}
        if chunk.end or (stops and stream.action is Action.BLOCK):
            reply |= {"done": True, "verdict": self.finish()}
        return reply

    def finish(self) -> dict[str, Any]:
        self.is_done = True
        self._stream.close()
        verdict = self._stream.verdict
        hit_id = self._worker.record(self._key, self._options.policy, self._text, verdict)
        return verdict_reply(
            self._text, verdict, hit_id, utf16=self._options.offsets == "utf16", explain=False
        )


@router.websocket("/v1/stream")
async def mask_stream(socket: WebSocket, worker: WorkerDep) -> None:
    await socket.accept()  # before the key is known, since a browser hides why a handshake failed
    with suppress(WebSocketDisconnect):
        try:
            await _converse(socket, worker)
        except ApiError as refusal:
            await _send(socket, error_content(refusal))
            is_large = refusal.status == 413
            await socket.close(
                status.WS_1009_MESSAGE_TOO_BIG if is_large else status.WS_1008_POLICY_VIOLATION
            )
        else:
            await socket.close()


async def _converse(socket: WebSocket, worker: Worker) -> None:
    """Answers messages until the text ends. A refusal is raised."""
    opening = await _receive(socket, _Opening)
    secret = opening.key or bearer_secret(socket)
    key = await authenticate(worker, secret, Role.CHECK)
    sieve = await worker.sieve(key, opening.policy)
    masked = _MaskedStream(worker, key, opening, sieve.stream(keep=None, stop_at_block=opening.stop_at_block))
    try:
        await _send(socket, await worker.off_loop(partial(masked.answer, opening)))
        while not masked.is_done:
            chunk = await _receive(socket, _Chunk)
            await authenticate(worker, secret, Role.CHECK)  # it may have been revoked since
            await _send(socket, await worker.off_loop(partial(masked.answer, chunk)))
    except (ApiError, WebSocketDisconnect):
        if not masked.is_done:  # hanging up must not keep hits out of the log
            await worker.off_loop(masked.finish)
        raise


async def _receive(socket: WebSocket, model: type[_Message]) -> _Message:
    try:
        async with asyncio.timeout(MAX_IDLE_SECONDS):
            message = await socket.receive()
    except TimeoutError:
        raise ApiError(
            408, "idle", f"no message for {MAX_IDLE_SECONDS} s; send {{}} to keep waiting"
        ) from None
    if message["type"] == "websocket.disconnect":
        raise WebSocketDisconnect(message["code"])
    data = message.get("bytes") or (message.get("text") or "").encode()
    if len(data) > MAX_BODY_BYTES:
        raise ApiError(
            413, "too_large", f"the message is larger than the limit of {MAX_BODY_BYTES >> 20} MiB"
        )
    try:
        return model.model_validate_json(data)
    except ValidationError as error:
        raise invalid_request(error.errors()) from None


async def _send(socket: WebSocket, content: dict[str, Any]) -> None:
    await socket.send_text(to_json(content).decode())
