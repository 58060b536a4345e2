"""Webhooks, against a receiver on loopback."""

import socket
from datetime import UTC, datetime, timedelta
from threading import Event

import pytest
from processes import wait_until
from receiver import Tenant, drip, receiving, status
from standardwebhooks import Webhook, WebhookVerificationError

from hansieve.server.runtime import webhook_call, webhook_sender


@pytest.fixture(autouse=True)
def _quick_polls(monkeypatch):
    monkeypatch.setattr(webhook_sender, "_POLL_SECONDS", 0.05)


@pytest.fixture
def shop(service):
    return Tenant(service, "shop")


@pytest.fixture
def receiver():
    with receiving() as receiver:
        yield receiver


@pytest.mark.both_databases
def test_decisions_come_signed_and_in_order_through_failures(shop, receiver, monkeypatch):
    monkeypatch.setattr(webhook_call, "_LONGEST_PAUSE", 0.01)
    shop.decide(shop.check())  # before the webhook, and so not for it
    secret = shop.set_webhook(receiver.url)
    redirect = status(307, {"Location": f"{receiver.url}/elsewhere", "Set-Cookie": "a=b"})
    receiver.answers = [500, redirect, lambda handler: handler.wfile.write(b"no HTTP\r\n\r\n")]
    hit_id = shop.check(user_id="张/三", content_id="1")
    shop.decide(hit_id)
    shop.decide(hit_id, "rejected")
    shop.wait_until_delivered()
    _, first, second = shop.feed()["items"]
    assert [Webhook(secret).verify(call.body, call.headers) for call in receiver.calls] == [
        {"type": "hit.decided", "timestamp": item["decided"], "data": item} for item in [first] * 4 + [second]
    ]
    ids = [call.headers["webhook-id"] for call in receiver.calls]
    assert ids[:4] == [ids[0]] * 4
    assert ids[4] != ids[0]
    assert {(call.path, call.headers.get("Cookie")) for call in receiver.calls} == {("/hook", None)}
    state = shop.webhook()
    assert (state["failures"], state["last_error"], state["next_attempt"]) == (0, None, None)
    assert state["last_delivered"] >= second["decided"][:19]
    assert secret not in str(state)


@pytest.mark.both_databases
def test_a_receiver_can_ask_for_a_pause_or_an_end(shop, receiver):
    receiver.answers = [status(429, {"Retry-After": "500"}), 410]
    old_secret = shop.set_webhook(receiver.url)
    for hit_id in shop.check_many(2):
        shop.decide(hit_id)
    wait_until(lambda: shop.webhook()["failures"])
    state = shop.webhook()
    assert (state["active"], state["waiting"], state["last_error"]) == (True, 2, "the receiver answered 429")
    assert datetime.fromisoformat(state["next_attempt"]) > datetime.now(UTC) + timedelta(seconds=300)
    shop.set_webhook(receiver.url)
    wait_until(lambda: not shop.webhook()["active"])
    assert (shop.webhook()["next_attempt"], len(receiver.calls)) == (None, 2)
    secret = shop.set_webhook(receiver.url)
    shop.wait_until_delivered()
    calls = receiver.calls[2:]
    assert [Webhook(secret).verify(call.body, call.headers)["data"] for call in calls] == shop.feed()["items"]
    with pytest.raises(WebhookVerificationError):
        Webhook(old_secret).verify(calls[0].body, calls[0].headers)


def test_the_pauses_grow(shop, monkeypatch):
    pauses = []

    async def call_without_pause(delivery):
        failure = await webhook_call.call(delivery)
        pauses.append(failure.pause)
        return failure._replace(pause=0 if len(pauses) < 12 else None)

    monkeypatch.setattr(webhook_sender, "call", call_without_pause)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        shop.set_webhook(f"http://127.0.0.1:{closed.getsockname()[1]}")
        shop.decide(shop.check())
        wait_until(lambda: shop.webhook()["failures"] == 12)
    assert "ConnectError" in shop.webhook()["last_error"]
    for pause, most in zip(pauses, [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 600, 600], strict=True):
        assert 0.8 * most <= pause <= most


def test_an_old_address_does_not_switch_off_the_new_one(shop, receiver):
    changed = Event()
    receiver.answers = [lambda handler: changed.wait(60) and status(410)(handler)]
    shop.set_webhook(receiver.url)
    shop.decide(shop.check())
    receiver.wait_for(1)
    shop.set_webhook(f"{receiver.url}/new")
    changed.set()
    shop.wait_until_delivered()
    assert [call.path for call in receiver.calls] == ["/hook", "/hook/new"]


def test_an_endless_reply_is_not_waited_for(shop, receiver, monkeypatch):
    def endless_body(handler):
        status(200)(handler)
        while True:
            handler.wfile.write(b"a" * 65536)

    receiver.answers, receiver.usual = [endless_body], drip
    shop.set_webhook(receiver.url)
    shop.decide(shop.check())
    shop.wait_until_delivered()
    monkeypatch.setattr(webhook_call, "MAX_WEBHOOK_SECONDS", 0.5)
    shop.decide(shop.check())
    assert wait_until(lambda: shop.webhook()["last_error"]) == "no reply within 0.5 seconds"


def test_a_hanging_receiver_holds_up_no_other_tenant(service, shop, receiver, monkeypatch):
    monkeypatch.setattr(webhook_call, "MAX_WEBHOOK_SECONDS", 600)
    receiver.answers, slow = [drip], Tenant(service, "slow")
    for count, tenant in enumerate((slow, shop), 1):
        tenant.set_webhook(receiver.url)
        tenant.decide(tenant.check())
        receiver.wait_for(count)
    shop.wait_until_delivered()
    assert (slow.webhook()["waiting"], slow.webhook()["failures"]) == (1, 0)


def test_no_proxy_is_used(shop, receiver, monkeypatch):
    with receiving() as proxy:
        monkeypatch.setenv("http_proxy", proxy.url)
        monkeypatch.setenv("no_proxy", "")
        shop.set_webhook(receiver.url)
        shop.decide(shop.check())
        shop.wait_until_delivered()
    assert (len(receiver.calls), proxy.calls) == (1, [])


@pytest.mark.both_databases
def test_only_the_operator_sets_and_removes_webhooks(service, shop, receiver):
    rival, body = Tenant(service, "rival"), {"url": receiver.url}
    assert service.put("/v1/webhooks/shop", json=body, headers=shop.admin).status_code == 403
    assert service.put("/v1/webhooks/shoop", json=body).status_code == 404
    assert service.put("/v1/webhooks/shop", json=body).headers["cache-control"] == "no-store"
    assert service.delete("/v1/webhooks/shop", headers=shop.admin).status_code == 403
    assert rival.ask("GET", "/v1/webhooks")["items"] == []
    rival.set_webhook(f"{receiver.url}/rival")
    assert service.get("/v1/webhooks").json()["items"] == [rival.webhook(), shop.webhook()]
    assert [service.delete("/v1/webhooks/shop").status_code for _ in range(2)] == [200, 404]
    for tenant in (shop, rival):
        tenant.decide(tenant.check())
    rival.wait_until_delivered()
    assert [(call.path, call.data) for call in receiver.calls] == [("/hook/rival", rival.feed()["items"][0])]


def test_a_bad_address_is_refused(service, shop, receiver):
    """The tenant has no decision, so nothing would be called even if one were accepted."""
    for url, cause in [
        ("", "empty"),
        ("/hook", "relative"),
        ("http://", "host"),
        (receiver.url.replace("http", "ftp"), "'http' or 'https'"),
        (receiver.url.replace("//", "//me:hunter2@"), "password"),
        (receiver.url.replace("/hook", "00000"), "port"),
        (receiver.url + "a" * 2083, "2083"),
    ]:
        reply = service.put("/v1/webhooks/shop", json={"url": url})
        assert reply.status_code == 422, url
        assert cause in reply.json()["error"]["message"]
    assert service.get("/v1/webhooks").json() == {"items": [], "total": 0}
