"""The hit log, the review queue and the charts' figures."""

import re
from contextlib import contextmanager
from datetime import datetime

import pytest
from processes import bearer, wait_until
from sqlalchemy import func, select
from sqlalchemy.exc import OperationalError

from hansieve import Sieve
from hansieve.limits import MAX_ENTRY_LENGTH, MAX_LOGGED_MATCHES
from hansieve.server.runtime import hit_log
from hansieve.server.runtime.false_alarms import HitInText, suggest_phrase
from hansieve.server.storage.log import hit_ids, hit_removal, hit_schema, hit_writing, hits
from hansieve.server.storage.schema import metadata

pytestmark = pytest.mark.both_databases

RULES = [
    {"word": "苹果", "action": "review", "category": "fruit"},
    {"word": "香蕉", "action": "block", "category": "fruit"},
    {"word": "白菜", "action": "log"},
]
DAY = 24 * hit_ids.HOUR


def with_rules(service):
    service.post("/v1/lists/custom/rules", json={"rules": RULES}).raise_for_status()
    return service


@pytest.fixture
def service(start_service):
    return with_rules(start_service())


def check(service, text, headers=None, **options):
    return (
        service.post("/v1/check", json={"text": text, **options}, headers=headers).raise_for_status().json()
    )


def get(service, path, headers=None, **query):
    service.worker.hit_log.flush()
    return service.get(path, params=query, headers=headers).raise_for_status().json()


def texts(service, **query):
    return [item["text"] for item in get(service, "/v1/hits", **query)["items"]]


def check_in_the_past(service, text, age, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(hit_ids, "new_id", lambda: hit_ids.lower_bound(hit_ids.now() - age).ljust(40, "0"))
        return check(service, text)["id"]


@contextmanager
def failing_writes(monkeypatch):
    def fail(*_):
        raise OperationalError(None, None, OSError("down"))

    with monkeypatch.context() as patch:
        patch.setattr(hit_writing, "write", fail)
        yield


def test_a_caller_fetches_the_decision(service):
    caller, reviewer = bearer(service.make_key()), bearer(service.make_key(role="review"))
    hit_id = check(service, "我买了苹果", caller)["id"]
    assert re.fullmatch("[0-9a-f]{40}", hit_id)
    path = f"/v1/hits/{hit_id}"
    pending = {"id": hit_id, "action": "review", "status": "pending", "decided": None}
    assert service.get(path, headers=caller).json() == pending
    for status in ("rejected", "approved"):
        record = service.post(f"{path}/decision", json={"status": status}, headers=reviewer).json()
        assert (record["status"], record["reviewer"], record["text"]) == (
            status,
            "shared review",
            "我买了苹果",
        )
        assert record["decided"].endswith("Z")
        assert service.get(path, headers=caller).json() == pending | {
            "status": status,
            "decided": record["decided"],
        }
    assert get(service, "/v1/stats")["pending"] == 0


def test_another_worker_waits_for_a_new_record(service, start_service, monkeypatch):
    other, log, fetch, found = start_service(), service.worker.hit_log, hits.fetch, []
    flush = log.flush

    def fetch_and_then_write(*arguments):
        found.append(fetch(*arguments))
        flush()
        return found[-1]

    monkeypatch.setattr(log, "flush", lambda: None)
    monkeypatch.setattr(hits, "fetch", fetch_and_then_write)
    hit_id = check(service, "苹果")["id"]
    monkeypatch.setattr(hit_ids, "now", lambda: hit_ids.time_of(hit_id))  # the id must stay fresh
    assert other.get(f"/v1/hits/{hit_id}").json()["status"] == "pending"
    assert found[0] is None


def test_filters_and_pages(service):
    for text in ("苹果", "香蕉", "你好", "白菜和苹果", "白菜"):
        check(service, text)
    assert texts(service) == ["白菜", "白菜和苹果", "香蕉", "苹果"]
    assert texts(service, status="pending") == ["白菜和苹果", "苹果"]
    assert texts(service, action="block", status="", word="") == ["香蕉"]
    assert texts(service, word="白菜") == ["白菜", "白菜和苹果"]
    assert texts(service, word="白菜", action="log", policy="default") == ["白菜"]
    assert texts(service, policy="other") == texts(service, word="%") == []
    assert texts(service, offset=1, limit=2) == ["白菜和苹果", "香蕉"]
    assert get(service, "/v1/hits", limit=1)["total"] == 4


def test_a_batch_is_logged_in_order(service):
    batch = [f"苹果{number}" for number in range(40)]
    service.post("/v1/check/batch", json={"texts": batch}).raise_for_status()
    assert texts(service) == batch[::-1]


def test_keys_roles_and_tenants(service, monkeypatch):
    path = f"/v1/hits/{check_in_the_past(service, '我买了苹果', hit_ids.HOUR, monkeypatch)}"
    caller, stranger = bearer(service.make_key()), bearer(service.make_key("acme", "admin"))
    decision, allow = ("POST", f"{path}/decision", {"status": "approved"}), ("POST", f"{path}/allow", {})
    for method, url, body in (decision, allow, ("GET", "/v1/hits", None), ("GET", "/v1/stats", None)):
        assert service.without_key(method, url, json=body).status_code == 401
        assert service.request(method, url, json=body, headers=caller).status_code == 403
    assert service.without_key("GET", path).status_code == 401
    for method, url, body in (decision, allow, ("GET", path, None)):
        assert service.request(method, url, json=body, headers=stranger).status_code == 404
    assert get(service, "/v1/hits", stranger) == get(service, "/v1/hits", stranger, word="苹果")
    assert get(service, "/v1/hits", stranger) == {"items": [], "total": 0}
    stats = get(service, "/v1/stats", stranger)
    assert (stats["rules"], stats["pending"], sum(step["review"] for step in stats["series"])) == ([], 0, 0)


def test_bad_requests(service):
    path = f"/v1/hits/{check(service, '我买了苹果')['id']}"
    for hit_id in ("nothing", "%00", "f" * 40, "0" * 40):
        assert service.get(f"/v1/hits/{hit_id}").status_code == 404
    for query in (
        "hits?word=%00",
        "hits?policy=%00",
        "hits?status=x",
        f"hits?offset={10**30}",
        "stats?hours=0",
    ):
        assert service.get(f"/v1/{query}").status_code == 422
    assert service.post(f"{path}/decision", json={"status": "undecided"}).status_code == 422
    for body in ({"match": 1}, {"match": -1}, {"phrase": "别的话"}, {"phrase": " "}, {"phrase": "苹果\0"}):
        assert service.post(f"{path}/allow", json=body).status_code == 422
    refusal = service.post(f"{path}/allow", json={"list": "unused"})
    assert refusal.status_code == 409
    assert "starter, custom" in refusal.json()["error"]["message"]


def test_nul_is_kept(service):
    batch = ["苹果", "a\0苹\0果\0", "香蕉"]
    service.post("/v1/check/batch", json={"texts": batch}).raise_for_status()
    assert texts(service) == batch[::-1]


def test_a_record_keeps_the_harshest_of_too_many_matches(service):
    record = get(service, f"/v1/hits/{check(service, '白菜，' * 300 + '香蕉')['id']}")
    assert [match["word"] for match in record["matches"]] == ["白菜"] * (MAX_LOGGED_MATCHES - 1) + ["香蕉"]


def test_text_is_stored_nowhere_when_switched_off(start_service):
    service = with_rules(start_service(store_text=False))
    path = f"/v1/hits/{check(service, '机密 蘋果')['id']}"
    record = get(service, path)
    (match,) = record["matches"]
    assert (record["text"], match["text"], match["suggested_phrase"], match["word"]) == (
        None,
        None,
        None,
        "苹果",
    )
    with service.worker.database.read() as connection:
        stored = str([connection.execute(select(table)).all() for table in metadata.sorted_tables])
    assert record["id"] in stored
    assert not re.search("机密|蘋", stored)
    for body, status in (({}, 422), ({"phrase": "别的话"}, 422), ({"phrase": "苹果手机"}, 200)):
        assert service.post(f"{path}/allow", json=body).status_code == status


def test_a_run_together_name_can_be_allowed_without_the_text(start_service):
    service = start_service(store_text=False)
    rule = {"word": "zork", "profile": "nickname"}
    service.post("/v1/lists/custom/rules", json={"rules": [rule]}).raise_for_status()
    path = f"/v1/hits/{check(service, 'zork')['id']}/allow"
    assert service.post(path, json={"phrase": "xXzorkXx"}).status_code == 200


def test_old_records_are_deleted(start_service, monkeypatch):
    service = with_rules(start_service(keep_days=2))
    monkeypatch.setattr(hit_removal, "_EXPIRED_AT_ONCE", 2)
    for days in (1, 3, 4, 5, 6, 7):
        check_in_the_past(service, f"苹果{days}", days * DAY, monkeypatch)
    service.worker.hit_log.flush()
    restarted = start_service(keep_days=2)
    wait_until(lambda: get(restarted, "/v1/stats", hours=240)["rules"][0]["hits"] == 1)
    assert texts(restarted) == ["苹果1"]
    with service.worker.database.read() as connection:
        for table in (hit_schema.hit_words, hit_schema.action_counts):
            assert connection.scalar(select(func.count()).select_from(table)) == 1


def test_records_wait_in_a_bounded_queue(service, monkeypatch, caplog):
    monkeypatch.setattr(hit_log, "MAX_QUEUED_HITS", 3)
    with failing_writes(monkeypatch):
        ids = [check(service, f"苹果{number}")["id"] for number in range(5)]
        assert service.get(f"/v1/hits/{ids[0]}").json()["text"] == "苹果0"
        assert service.post(f"/v1/hits/{ids[0]}/decision", json={"status": "approved"}).status_code == 503
        assert service.worker.hit_log.dropped == 2
        wait_until(lambda: "hit records dropped" in caplog.text)
    wait_until(lambda: service.get("/v1/hits").json()["total"] == 3)
    assert texts(service) == ["苹果2", "苹果1", "苹果0"]


def test_the_queue_is_bounded_in_size_too(service, monkeypatch):
    monkeypatch.setattr(hit_log, "MAX_QUEUED_CHARACTERS", 1500)
    text = "苹果" + "。" * 1000
    with failing_writes(monkeypatch):
        check(service, text)
        check(service, text)
    assert texts(service) == [text]
    check(service, text)
    assert texts(service) == [text, text]


def test_a_batch_that_comes_twice_counts_once(service):
    hit_id = check(service, "苹果")["id"]
    service.worker.hit_log.flush()
    with service.worker.database.write() as connection:
        hit_writing.write(connection, [hits.fetch(connection, "shared", hit_id)])
    assert get(service, "/v1/stats")["rules"] == [{"word": "苹果", "category": "fruit", "hits": 1}]


def test_stats(service, monkeypatch):
    moment = hit_ids.now()
    monkeypatch.setattr(hit_ids, "now", lambda: moment)  # the hour must not turn
    check_in_the_past(service, "香蕉", 2 * hit_ids.HOUR, monkeypatch)
    check_in_the_past(service, "白菜", 9 * DAY, monkeypatch)
    for text in ("苹果，苹果", "苹果和香蕉", "苹果", "你好"):
        check(service, text)
    stats = get(service, "/v1/stats", hours=3)
    assert [(step["review"], step["block"]) for step in stats["series"]] == [(0, 1), (0, 0), (2, 1)]
    assert datetime.fromisoformat(stats["series"][-1]["time"]).timestamp() == moment // hit_ids.HOUR * 3600
    assert [(rule["word"], rule["hits"]) for rule in stats["rules"]] == [("苹果", 3), ("香蕉", 2)]
    assert (stats["step_seconds"], stats["pending"]) == (3600, 2)
    month = get(service, "/v1/stats", hours=30 * 24)
    assert month["step_seconds"] == 86400
    assert [step["log"] for step in month["series"]] == [0] * 20 + [1] + [0] * 9


def test_a_reviewer_allows_a_false_alarm_for_one_tenant(service):
    reviewer = bearer(service.make_key("acme", "review"))
    text = "我想种一棵苹果树。"
    path = f"/v1/hits/{check(service, text, reviewer)['id']}"
    assert get(service, path, reviewer)["matches"][0]["suggested_phrase"] == "苹果树"
    allowed = service.post(f"{path}/allow", json={"match": 0}, headers=reviewer).json()
    assert (allowed["phrase"], allowed["list"]) == ("苹果树", "custom")
    assert check(service, text, reviewer)["action"] == "pass"
    assert check(service, "吃苹果", reviewer)["action"] == check(service, text)["action"] == "review"
    admin = bearer(service.make_key("acme", "admin"))
    service.post(f"/v1/edits/{allowed['edit']}/undo", headers=admin).raise_for_status()
    assert check(service, text, reviewer)["action"] == "review"


def test_a_phrase_must_cover_a_hit_that_is_longer_than_any_rule(service):
    text = "苹" + "\u200b" * MAX_ENTRY_LENGTH + "果树"
    path = f"/v1/hits/{check(service, text)['id']}/allow"
    statuses = [
        service.post(path, json={"phrase": phrase}).status_code for phrase in ("苹", "果树", "苹果树")
    ]
    assert statuses == [422, 422, 200]
    assert check(service, text)["action"] == "pass"


def test_one_click_never_switches_a_word_off(service):
    path = f"/v1/hits/{check(service, '蘋果')['id']}"
    assert get(service, path)["matches"][0]["suggested_phrase"] is None
    assert service.post(f"{path}/allow", json={}).status_code == 422


@pytest.mark.parametrize(
    "text",
    [
        "苹果手机很贵",
        "他说：“苹果！”",
        "红苹 果",
        "红\0苹\0果\0树",
        "红苹\u200b果树",
        "吃😀苹果😀",
        "一行\n苹果\n二行",
        "an APPLE a day",
        "ﬁne ａｐｐｌｅ pie",
        "电话13812345678找我",
        "13812345678",
    ],
)
def test_a_suggested_phrase_clears_its_hit_and_no_other(text):
    words, options = ["苹果", "apple"], {"detect": ["phone"]}
    (match,) = Sieve(words, **options).find(text)
    sieve = Sieve(
        words, allow=[suggest_phrase(HitInText(text, match.start, match.end, match.word))], **options
    )
    assert not sieve.contains(text)
    assert sieve.contains(match.word if match.word in words else "13987654321")
