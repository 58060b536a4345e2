"""Sharing out the pending records among reviewers."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from receiver import Tenant

from hansieve.server.storage.log import hit_ids, leases

pytestmark = pytest.mark.both_databases


@pytest.fixture
def shop(service):
    return Tenant(service, "shop")


def share(shop, holder, **claim):
    reply = shop.ask("POST", "/v1/queue", json={"holder": holder, **claim})
    assert reply.pop("unchanged") == []
    return reply | {name: [hit["id"] for hit in reply[name]] for name in ("items", "lost")}


def test_holders_get_different_records_until_they_leave_or_fall_silent(service, shop, monkeypatch):
    ids = shop.check_many(12)
    with ThreadPoolExecutor() as pool:
        shares = dict(
            zip("abcd", pool.map(lambda name: share(shop, name, limit=3)["items"], "abcd"), strict=True)
        )
    assert sorted(shares.values()) == [ids[start : start + 3] for start in range(0, 12, 3)]
    assert share(shop, "a", limit=0) == {"items": [], "lost": [], "total": 12, "others": 9}
    assert share(shop, "e")["items"] == shares["a"]

    namesake = service.post("/v1/queue", json={"holder": "b", "limit": 0}, headers=shop.key("李", "review"))
    assert namesake.json()["others"] == 12
    foreign = share(Tenant(service, "rival"), "b", keep=ids)
    assert foreign == {"items": [], "lost": [], "total": 0, "others": 0}

    start = hit_ids.now()
    monkeypatch.setattr(hit_ids, "now", lambda: start + leases.LEASE_SECONDS * 500)
    assert share(shop, "b", keep=shares["b"], limit=0)["items"] == shares["b"]
    monkeypatch.setattr(hit_ids, "now", lambda: start + leases.LEASE_SECONDS * 1000)
    assert share(shop, "f", limit=12)["items"] == [each for each in ids if each not in shares["b"]]


def test_a_short_queue_is_split_but_nobody_loses_what_they_read(shop):
    first, second, third = ids = shop.check_many(3)
    assert share(shop, "a")["items"] == ids
    share(shop, "a", keep=ids, current=third)
    assert share(shop, "b") == {"items": [second], "lost": [], "total": 3, "others": 2}
    assert share(shop, "c")["items"] == [first]
    assert share(shop, "d") == {"items": [], "lost": [], "total": 3, "others": 3}
    assert share(shop, "a", keep=ids) == {"items": [third], "lost": [first, second], "total": 3, "others": 2}
    shop.decide(third)
    assert share(shop, "a", keep=[third]) == {"items": [], "lost": [third], "total": 2, "others": 2}


def test_a_known_record_is_not_sent_again(shop):
    ids = shop.check_many(3)
    first, *_ = shop.ask("POST", "/v1/queue", json={"holder": "a"})["items"]
    shop.decide(ids[2])
    reply = shop.ask("POST", "/v1/queue", json={"holder": "a", "keep": ids, "known": [first["version"]]})
    assert (reply["unchanged"], [hit["id"] for hit in reply["items"]]) == (ids[:1], ids[1:2])
    assert [(hit["status"], hit["text"]) for hit in reply["lost"]] == [("approved", None)]


def test_a_policy_limits_what_is_taken_and_counted(shop, monkeypatch):
    shop.ask("PUT", "/v1/policies/chat", json={"lists": ["custom"]})
    shop.check_many(1)
    chat = shop.check(policy="chat")
    shop.check_many(3)
    shop.check("香蕉", policy="chat")
    share(shop, "a")
    assert share(shop, "b", policy="chat") == {"items": [chat], "lost": [], "total": 1, "others": 0}
    monkeypatch.setattr(leases, "MOST_COUNTED", 4)
    assert share(shop, "c", limit=0)["total"] == 4
