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
from ..errors import ApiError
from ..http.access import WorkerDep, authenticate, bearer_secret
from ..http.error_replies import error_content, invalid_request
from ..http.models import Body, Identifier
from ..http.verdicts import verdict_reply
from ..runtime.checker import Checked, Checker
from ..runtime.worker import Worker
from ..storage.keys import Key, Role
from ..storage.log.hit_record import Origin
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
    user_id: Identifier | None = None
    content_id: Identifier | None = None


_Message = TypeVar("_Message", bound=_Chunk)


class _MaskedStream:
    """One connection's text."""

    def __init__(self, worker: Worker, key: Key, options: _Opening, checker: Checker) -> None:
        self._worker = worker
        self._key = key
        self._options = options
        self._checker = checker
        self._stops = options.stop_at_block and not checker.policy.trial
        self._stream = checker.stream(stop_at_block=self._stops)
        self._text = ""
        self.is_done = False

    async def answer(self, chunk: _Chunk) -> dict[str, Any]:
        self._checker.refuse_if_too_long(len(self._text) + len(chunk.text), MAX_TEXT_LENGTH)
        self._text += chunk.text
        output = await self._worker.off_loop(self._key, partial(self._masked, chunk))
        reply: dict[str, Any] = {"text": output, "action": self._stream.action, "done": False}
        if self._checker.policy.trial:
            reply |= {"text": chunk.text, "action": Action.PASS}
        if chunk.end or (self._stops and self._stream.action is Action.BLOCK):
            reply |= {"done": True, "verdict": await self.finish()}
        return reply

    async def finish(self) -> dict[str, Any]:
        self.is_done = True
        (checked,) = await self._worker.stored([await self._worker.off_loop(self._key, self._recorded)])
        write = partial(
            verdict_reply, self._text, checked, utf16=self._options.offsets == "utf16", explain=False
        )
        return await self._worker.off_loop(self._key, write)

    def _masked(self, chunk: _Chunk) -> str:
        return self._stream.feed(chunk.text) + (self._stream.close() if chunk.end else "")

    def _recorded(self) -> Checked:
        self._stream.close()
        origin = Origin(self._options.user_id, self._options.content_id)
        return self._worker.record(self._key, self._checker, self._text, self._stream.verdict, origin)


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
    masked = _MaskedStream(worker, key, opening, await worker.checker(key, opening.policy))
    try:
        await _send(socket, await masked.answer(opening))
        while not masked.is_done:
            chunk = await _receive(socket, _Chunk)
            await authenticate(worker, secret, Role.CHECK)  # it may have been revoked since
            await _send(socket, await masked.answer(chunk))
    except (ApiError, WebSocketDisconnect):
        if not masked.is_done:  # hanging up must not keep hits out of the log
            await masked.finish()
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
