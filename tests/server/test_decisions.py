"""A record's history, `expected_status`, and the feed of decisions."""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from databases import migrate_to
from processes import wait_until
from receiver import Tenant, receiving
from sqlalchemy import delete, event, text

from hansieve.server.storage.database import Database
from hansieve.server.storage.log import decisions, hit_ids, hit_removal, review_schema

pytestmark = pytest.mark.both_databases


@pytest.fixture
def shop(service):
    return Tenant(service, "shop")


def statuses(items):
    return [item["status"] for item in items]


def test_a_decision_expects_a_status(service, shop):
    pending, blocked = shop.check("苹果"), shop.check("香蕉")

    def decide(hit_id, status, expected):
        body = {"status": status, "expected_status": expected}
        reply = service.post(f"/v1/hits/{hit_id}/decision", json=body, headers=shop.admin)
        return reply.json()["error"]["message"] if reply.status_code == 409 else reply.status_code

    assert "is pending" in decide(pending, "approved", None)
    assert "has no status" in decide(blocked, "approved", "pending")
    assert decide(pending, "approved", "") == 422
    assert shop.feed()["items"] == []
    assert decide(pending, "approved", "pending") == decide(blocked, "rejected", None) == 200
    assert "was approved by 'admin'" in decide(pending, "rejected", "pending")
    assert "was rejected by 'admin'" in decide(blocked, "approved", None)
    assert decide(pending, "rejected", "approved") == 200
    assert statuses(shop.feed()["items"]) == ["approved", "rejected", "rejected"]


def test_a_decision_is_taken_back_and_callers_learn_of_it_in_order(service, shop):
    hit_id, caller = shop.check(), shop.key("backend", "check")
    with receiving() as receiver:
        shop.set_webhook(receiver.url)
        for status in ("pending", "approved", "pending", "pending"):
            record = shop.decide(hit_id, status)
        assert (record["reviewer"], statuses(record["history"])) == (None, ["approved", "pending"])
        outcome = service.get(f"/v1/hits/{hit_id}", headers=caller).json()
        assert outcome == {"id": hit_id, "action": "review", "status": "pending", "decided": None}
        shop.decide(hit_id, "rejected")
        sent = [call.data for call in receiver.wait_for(3)]
    assert sent == shop.feed()["items"]
    assert statuses(sent) == ["approved", "pending", "rejected"]

    shop.ask("PUT", "/v1/policies/tried", json={"lists": ["custom"], "trial": True})
    shop.check("香蕉")
    shop.check(policy="tried")
    for never_held in shop.ask("GET", "/v1/hits")["items"][:2]:
        path = f"/v1/hits/{never_held['id']}/decision"
        refusal = service.post(path, json={"status": "pending"}, headers=shop.admin).json()["error"]
        assert refusal["parameters"]["cause"] == "decision-never-pending"


def test_records_show_their_histories_for_one_query(service, shop):
    twice, once, _ = shop.check_many(3)
    first = shop.decide(twice)
    shop.decide(once)
    second = shop.decide(twice, "rejected")
    assert second["history"] == [
        {"status": "approved", "reviewer": "admin", "decided": first["decided"]},
        {"status": "rejected", "reviewer": "admin", "decided": second["decided"]},
    ]
    assert shop.ask("GET", f"/v1/hits/{twice}") == second
    queries = []
    event.listen(service.worker.database.engine, "before_cursor_execute", lambda *it: queries.append(it[2]))
    page = shop.ask("GET", "/v1/hits")["items"]
    assert [statuses(hit["history"]) for hit in page] == [[], ["approved"], ["approved", "rejected"]]
    assert sum("decisions.hit_id IN" in query for query in queries) == 1


def test_a_caller_reads_its_own_feed_page_by_page(service, shop):
    caller, rival = shop.key("backend", "check"), Tenant(service, "rival")

    def read(**query):
        return service.get("/v1/decisions", params=query, headers=caller)

    start = read().json()
    assert start["items"] == []
    older, newer = shop.check(user_id=7, content_id="帖/1"), shop.check()
    shop.decide(newer)
    rival.decide(rival.check())
    decided = shop.decide(older, "rejected")["decided"]
    first = read(after=start["cursor"], limit=1).json()
    assert [item["id"] for item in first["items"]] == [newer]
    second = read(after=first["cursor"]).json()
    origin = {"user_id": "7", "content_id": "帖/1"}
    assert second["items"] == [
        {"id": older, "status": "rejected", "decided": decided, **origin, "cursor": second["cursor"]}
    ]
    assert read(after=second["cursor"]).json() == {"items": [], "cursor": second["cursor"]}
    for cursor in ("x", "-1", "１", "1\n", "9" * 19, older):
        assert read(after=cursor).status_code == 422, cursor


def test_a_slow_commit_is_not_passed_over(service, shop):
    slow, quick = shop.check_many(2)
    database = service.worker.database
    waiters = text("SELECT count(*) FROM pg_locks WHERE NOT granted")

    def is_held_up():
        with database.read() as connection:
            return database.engine.name == "sqlite" or connection.scalar(waiters)

    with ThreadPoolExecutor() as pool:
        with database.write() as connection:
            decisions.decide(connection, decisions.lock_record(connection, "shop", slow), "approved", "slow")
            later = pool.submit(shop.decide, quick)
            wait_until(lambda: later.done() or is_held_up())
            meanwhile = shop.feed()
        later.result()
    items = meanwhile["items"] + shop.feed(after=meanwhile["cursor"])["items"]
    assert [item["id"] for item in items] == [slow, quick]


def test_a_cursor_works_after_a_restore_and_with_a_clock_that_goes_back(service, shop, monkeypatch):
    ids = shop.check_many(3)
    shop.decide(ids[0])
    cursor = shop.feed()["cursor"]
    with service.worker.database.write() as connection:  # as in a backup from before the decision
        connection.execute(delete(review_schema.decisions))
        connection.execute(delete(review_schema.feeds))
    shop.decide(ids[1])
    monkeypatch.setattr(hit_ids, "now", lambda: int(cursor) - 5000)
    shop.decide(ids[2])
    assert [item["id"] for item in shop.feed(after=cursor)["items"]] == ids[1:]


def test_a_decision_outlives_its_record_and_then_expires(service, shop, monkeypatch):
    def expire(before):
        with service.worker.database.write() as connection:
            return hit_removal.expire(connection, before)

    ids = shop.check_many(3)
    with receiving() as receiver:
        receiver.usual = 500
        shop.set_webhook(receiver.url)
        bound = wait_until(lambda: hit_ids.now() > hit_ids.time_of(ids[-1]) and hit_ids.now())
        for hit_id in ids:
            shop.decide(hit_id)
        expire(bound)
        assert shop.ask("GET", "/v1/hits")["total"] == 0
        assert [item["id"] for item in shop.feed()["items"]] == ids
        receiver.usual = 200
        shop.wait_until_delivered()
        assert [call.data for call in receiver.calls[-3:]] == shop.feed()["items"]
    monkeypatch.setattr(hit_removal, "_EXPIRED_AT_ONCE", 2)
    assert [expire(hit_ids.now() + 1) for _ in range(2)] == [True, False]
    assert shop.feed()["items"] == []


def test_the_decisions_of_a_version_1_database_are_kept(database_url, start_service):
    now = hit_ids.now()
    ids = [hit_ids.new_id() for _ in range(4)]
    rows = [
        ("shop", "approved", "李", now - 1000),
        ("shop", "rejected", "王", now - 2000),
        ("shop", "pending", None, None),
        ("rival", "approved", "赵", now - 3000),
    ]
    insert = text("INSERT INTO hits VALUES (:id, :tenant, 'default', 'review', :content, :status, :by, :at)")
    content = json.dumps({"text": "苹果", "matches": []})
    with closing(Database(database_url)) as database, database.write() as connection:
        migrate_to(connection, 1)
        for hit_id, (tenant, status, by, at) in zip(ids, rows, strict=True):
            connection.execute(
                insert,
                {"id": hit_id, "tenant": tenant, "content": content, "status": status, "by": by, "at": at},
            )
    shop = Tenant(start_service(), "shop")
    history = shop.decide(ids[0], "rejected")["history"]
    assert [(each["status"], each["reviewer"]) for each in history] == [
        ("approved", "李"),
        ("rejected", "admin"),
    ]
    assert [item["id"] for item in shop.feed()["items"]] == [ids[1], ids[0], ids[0]]
