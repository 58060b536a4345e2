"""The WebSocket that masks a stream."""

import json
from contextlib import suppress

import pytest
from processes import ADMIN_KEY, bearer, serving, wait_until
from websockets.exceptions import ConnectionClosedError
from websockets.sync.client import connect

from hansieve.limits import MAX_BODY_BYTES, MAX_TEXT_LENGTH


def say(socket, **message):
    socket.send_json(message)
    return socket.receive_json()


def refusal(socket):
    return socket.receive_json()["error"]["code"], socket.receive()["code"]


@pytest.mark.parametrize("offsets", ["codepoints", "utf16"])
def test_a_stream_ends_with_the_verdict_of_the_whole(service, offsets):
    text = "😀你这个傻 逼，去网上赌场吧"
    with service.websocket_connect("/v1/stream") as socket:
        replies = [say(socket, offsets=offsets), *(say(socket, text=char) for char in text)]
        replies.append(say(socket, end=True))
        assert socket.receive()["code"] == 1000
    whole = service.post("/v1/check", json={"text": text, "offsets": offsets}).json()
    verdict = replies[-1]["verdict"]
    assert [reply["done"] for reply in replies] == [False] * (len(text) + 1) + [True]
    assert "".join(reply["text"] for reply in replies) == whole["text"]
    assert verdict == whole | {"id": verdict["id"]}
    assert verdict["matches"][0]["start"] == (5 if offsets == "utf16" else 4)
    assert service.get(f"/v1/hits/{verdict['id']}").json()["text"] == text


@pytest.mark.parametrize("rest", [{"text": "场", "end": True}, {"text": "场吧，" + "今天天气很好。" * 5}])
def test_a_stream_may_stop_before_a_blocked_word(service, rest):
    with service.websocket_connect("/v1/stream") as socket:
        first, last = say(socket, stop_at_block=True, text="傻逼，一起去网上赌"), say(socket, **rest)
    assert first["text"] + last["text"] == "**，一起去"
    assert (last["done"], last["action"], last["verdict"]["action"]) == (True, "block", "block")


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("{", ("malformed_json", 1008)),
        ("", ("malformed_json", 1008)),
        (b'{"text": "\xff"}', ("malformed_json", 1008)),
        ('{"text": "\\ud83d"}', ("malformed_json", 1008)),
        ("[" * 100_000, ("malformed_json", 1008)),
        ('{"txet": "a"}', ("invalid_request", 1008)),
        ('{"policy": "typo"}', ("not_found", 1008)),
        ('{"key": "wrong"}', ("unauthorized", 1008)),
        (" " * (MAX_BODY_BYTES + 1), ("too_large", 1009)),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_bad_message_is_explained_before_the_close(service, message, expected):
    with service.websocket_connect("/v1/stream") as socket:
        (socket.send_bytes if isinstance(message, bytes) else socket.send_text)(message)
        assert refusal(socket) == expected


def test_the_length_limit_counts_all_messages(service):
    with service.websocket_connect("/v1/stream") as socket:
        assert not say(socket, text="ok  " * (MAX_TEXT_LENGTH // 4))["done"]
        socket.send_json({"text": "!"})
        assert refusal(socket) == ("too_large", 1009)


def test_an_idle_stream_is_closed(service, monkeypatch):
    monkeypatch.setattr("hansieve.server.routes.stream.MAX_IDLE_SECONDS", 0)
    with service.websocket_connect("/v1/stream") as socket:
        assert refusal(socket) == ("idle", 1008)


def test_revoking_a_key_ends_its_streams(service):
    made = service.post("/v1/keys", json={"name": "bot", "role": "check"}).json()
    with service.websocket_connect("/v1/stream", headers=bearer(made["key"])) as socket:
        assert say(socket, text="你好")["action"] == "pass"
        service.delete(f"/v1/keys/{made['id']}").raise_for_status()
        socket.send_json({"text": "你好"})
        assert refusal(socket) == ("unauthorized", 1008)


def test_a_real_server_logs_an_abandoned_stream_and_refuses_a_huge_message(tmp_path):
    with serving(f"sqlite:///{tmp_path / 'hansieve.db'}") as server:
        address = server.url.replace("http", "ws") + "/v1/stream"
        with connect(address, proxy=None, open_timeout=60) as socket:
            socket.send(json.dumps({"key": ADMIN_KEY, "text": "傻逼"}))
            assert json.loads(socket.recv())["done"] is False
        hits = wait_until(lambda: server.client.get("/v1/hits").json()["items"])
        assert [hit["text"] for hit in hits] == ["傻逼"]

        with connect(address, proxy=None, open_timeout=60) as socket:
            with suppress(ConnectionClosedError):  # the refusal may come before the message's end is sent
                socket.send(" " * (MAX_BODY_BYTES + 1))
            with pytest.raises(ConnectionClosedError, match="1009"):
                list(socket)
        assert "Traceback" not in server.output
