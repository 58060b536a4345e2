"""On a real server, photos and long texts are checked, and what is past a limit is refused as each gateway needs."""

import json
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import httpx
import pytest
from gateways import CHAT, LITELLM, add_chat_policy, dify, guard
from processes import ADMIN_KEY, bearer, serving, wait_until
from starlette.requests import ClientDisconnect

from hansieve import Sieve, Stream, limits
from hansieve.server.errors import ApiError
from hansieve.server.runtime.checker import Checker
from hansieve.server.runtime.gateway_scan import GatewayScan
from hansieve.server.storage.policy import Policy

ROUTES = ["/v1/moderations", "/v1/dify", LITELLM]
FLOOD = "笨蛋，" * 230_000


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(f"sqlite:///{tmp_path_factory.mktemp('limits') / 'hansieve.db'}") as server:
        add_chat_policy(server.client)
        yield server


def refusal(route, reply):
    """The reason, which must come in the form that the route's caller obeys."""
    content = reply.json()
    if route == "/v1/moderations":
        assert (reply.status_code, content["error"]["code"]) == (413, "too_large")
        return content["error"]["message"]
    assert reply.status_code == 200
    if route == LITELLM:
        assert content["action"] == "BLOCKED"
        return content["blocked_reason"]
    assert (content["flagged"], content["action"]) == (True, "direct_output")
    return content["preset_response"]


def start_call(server, route, key, length, body=b""):
    address = httpx.URL(server.url)
    connection = socket.create_connection((address.host, address.port), timeout=60)
    head = (
        f"POST {route} HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer {key}\r\nContent-Length: {length}\r\n\r\n"
    )
    connection.sendall(head.encode() + body)
    return connection


def test_a_photo_is_accepted(server):
    photo = {"type": "image_url", "image_url": {"url": "data:image/jpeg;base64," + "A" * 20_000_000}}
    body = {"model": "chat", "input": [photo, {"type": "text", "text": "笨蛋"}]}
    assert server.client.post("/v1/moderations", json=body).json()["results"][0]["text"] == "**"


def test_long_texts_are_checked_to_their_end(server):
    long = CHAT * 40_000
    assert dify(server.client, "output", text=f"{long}笨蛋")["text"] == f"{long}**"
    assert guard(server.client, "request", [long, *["好"] * 5000, "笨蛋"])["texts"][-1] == "**"


@pytest.mark.parametrize("route", ROUTES)
def test_the_key_is_checked_before_the_body_is_read(server, route):
    with start_call(server, route, "wrong", limits.MAX_DROP_IN_BYTES) as connection:
        assert connection.recv(12) == b"HTTP/1.1 401"


@pytest.mark.parametrize("route", ROUTES)
def test_a_body_past_a_limit_is_refused(server, route):
    with httpx.Client(base_url=server.url, headers=bearer(ADMIN_KEY), timeout=60, trust_env=False) as client:
        large = b" " * (limits.MAX_DROP_IN_BYTES + 1)
        for content in (large, iter([large])):  # the second declares no length
            assert "64 MiB" in refusal(route, client.post(route, content=content))
        reply = client.post(route, json={"unknown": [0] * limits.MAX_DROP_IN_VALUES})
        assert f"{limits.MAX_DROP_IN_VALUES:,}" in refusal(route, reply)


@pytest.mark.parametrize(
    ("texts", "query", "limit"),
    [
        (["a" * limits.MAX_GATEWAY_CHARACTERS, "a"], "", limits.MAX_GATEWAY_CHARACTERS),
        (["a"] * (limits.MAX_GATEWAY_TEXTS + 1), "", limits.MAX_GATEWAY_TEXTS),
        (["笨蛋，" * 100] * 101, "", limits.MAX_GATEWAY_HITS),
        (["a" * (limits.MAX_TEXT_LENGTH + 1)], "&markup=html", limits.MAX_TEXT_LENGTH),
    ],
    ids=["characters", "texts", "hits", "html"],
)
def test_texts_past_a_limit_are_refused(server, texts, query, limit):
    for route, body in [
        (LITELLM, {"input_type": "request", "texts": texts}),
        ("/v1/dify", {"point": "app.moderation.input", "params": {"inputs": {"a": texts}}}),
    ]:
        assert f"{limit:,}" in refusal(route, server.client.post(f"{route}?policy=chat{query}", json=body))


def test_a_flood_of_hits_is_refused_and_another_tenant_is_served(server):
    keys = {}
    for tenant in ("flooder", "shop"):
        reply = server.client.post("/v1/keys", json={"name": tenant, "role": "review", "tenant": tenant})
        keys[tenant] = reply.json()["key"]
    body = json.dumps(
        {"input_type": "request", "texts": [FLOOD], "model": "chat"}, ensure_ascii=False
    ).encode()

    def flood(_):
        return refusal(LITELLM, server.client.post(LITELLM, content=body, headers=bearer(keys["flooder"])))

    with ThreadPoolExecutor(20) as pool:  # more calls than the server has threads
        floods = pool.map(flood, range(20))
        assert guard(server.client, "request", [CHAT * 1000, "笨蛋"], key=keys["shop"])["texts"][1] == "**"
        assert all(f"{limits.MAX_GATEWAY_HITS:,}" in reason for reason in floods)
    assert server.client.get("/v1/hits", headers=bearer(keys["flooder"])).json()["total"] == 0


def test_a_call_whose_caller_left_is_not_finished(server):
    def ended_calls():
        lines = server.client.get("/metrics").text.splitlines()
        return sum(float(line.split()[-1]) for line in lines if "_count{" in line and LITELLM in line)

    before = ended_calls()
    fields = {"input_type": "request", "texts": [CHAT * 240_000, "打死"], "model": "chat"}
    body = json.dumps(fields, ensure_ascii=False).encode()
    start_call(server, LITELLM, ADMIN_KEY, len(body), body).close()
    wait_until(lambda: ended_calls() > before)
    guard(server.client, "request", ["笨蛋"])  # waits for the hit log's next write
    assert server.client.get("/v1/hits?word=打死").json()["total"] == 0


def test_a_scan_stops_soon_after_the_limit_or_the_caller_leaves(monkeypatch):
    checker, fed = Checker(Policy("shared", "chat", ()), Sieve(["笨蛋"])), []
    feed = Stream.feed
    monkeypatch.setattr(Stream, "feed", lambda stream, chunk: fed.append(len(chunk)) or feed(stream, chunk))
    with pytest.raises(ApiError, match="more hits"):
        GatewayScan(checker, lambda: False).scan(FLOOD, None, may_grow=False)
    assert sum(fed) < 4 * limits.MAX_GATEWAY_HITS
    fed.clear()
    with pytest.raises(ClientDisconnect):
        GatewayScan(checker, lambda: bool(fed)).scan(CHAT * 100_000, None, may_grow=False)
    assert len(fed) == 1


def test_a_tenants_large_bodies_take_turns(server):
    made = server.client.post("/v1/keys", json={"name": "a", "role": "check", "tenant": "photos"})
    key, photo = made.json()["key"], {"input": "好", "photo": "A" * limits.MAX_BODY_BYTES}
    with ThreadPoolExecutor(1) as pool, ExitStack() as stalled:
        for _ in range(
            limits.MAX_LARGE_BODIES
        ):  # far more than a socket holds, so the server is reading each
            stalled.enter_context(start_call(server, LITELLM, key, 30_000_000, b" " * 20_000_000))
        waiting = pool.submit(server.client.post, "/v1/moderations", json=photo, headers=bearer(key))
        for _ in range(3):
            server.client.post("/v1/moderations", json=photo).raise_for_status()
        assert not waiting.done()
        stalled.close()
        assert waiting.result().status_code == 200
