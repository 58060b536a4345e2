"""Searching the hit log."""

import asyncio
import itertools
import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Event

import pytest
from databases import migrate_to
from past_records import milliseconds, record_at, write
from processes import bearer, serving, wait_until
from sqlalchemy import event, select, text
from starlette.requests import ClientDisconnect
from store_client import Admin

from hansieve.server.errors import ApiError
from hansieve.server.http.times import read_period
from hansieve.server.runtime import hit_log
from hansieve.server.runtime.log_reader import LogReader
from hansieve.server.storage.database import Database
from hansieve.server.storage.log import hit_schema, hit_search

RULES = [{"word": "青苹果", "action": "block"}, {"word": "白菜", "action": "log"}]


@pytest.fixture
def service(start_service):
    service = start_service(keep_days=36_500)
    Admin(service).add(*RULES)
    return service


def check(client, text, headers=None, **options):
    reply = client.post("/v1/check", json={"text": text, **options}, headers=headers)
    return reply.raise_for_status().json()["id"]


def search(client, headers=None, **query):
    return client.get("/v1/hits", params=query, headers=headers).raise_for_status().json()


def texts(client, headers=None, **query):
    return [item["text"] for item in search(client, headers, **query)["items"]]


@pytest.mark.both_databases
def test_a_moderator_finds_messages_on_a_real_server(database_url):
    with serving(database_url) as server:
        client = server.client
        client.post("/v1/lists/custom/rules", json={"rules": RULES}).raise_for_status()
        key = client.post("/v1/keys", json={"name": "a", "role": "review", "tenant": "acme"}).json()["key"]
        foreign = check(client, "别家的青苹果", bearer(key), user_id=7, content_id="a")
        first = check(client, "来个青★蘋果", user_id=7, content_id="a")
        check(client, "白菜 ＳＡＬＥ", user_id="ann", content_id="b")
        check(client, "白菜汤", user_id=7)
        assert texts(client, user_id="7") == ["白菜汤", "来个青★蘋果"]
        assert texts(client, content_id="a") == texts(client, q="青苹果") == ["来个青★蘋果"]
        assert texts(client, q=first) == texts(client, q=f" {first.upper()}\n") == ["来个青★蘋果"]
        assert texts(client, q="sale", since="2020-01-01", action="log") == ["白菜 ＳＡＬＥ"]
        assert texts(client, q=first, user_id="ann") == texts(client, q="别家") == []
        assert texts(client, bearer(key), q=foreign) == ["别家的青苹果"]
        assert texts(client, bearer(key), q="白菜") == texts(client, q=foreign) == []
        # As typed, with a plus that is not escaped.
        assert client.get("/v1/hits?since=2020-01-01T08:00:00+08:00").json()["total"] == 3
        assert client.get("/v1/hits?until=2020-01-01T08:00:00+08:00").json()["total"] == 0


@pytest.mark.both_databases
def test_text_is_found_in_any_form(service):
    checksum = "da39a3ee5e6b4b0d3255bfef95601890afd80709"
    found_by = {
        "網上賭博": ["赌博", "賭博", "上 赌"],
        "ＦＵＣＫ you": ["fuck", "Fuck You"],
        "傻 逼": ["傻逼", "傻 逼"],
        "清苹果": ["青苹果", "清苹果"],
        "138-1234-5678": ["13812345678", "138-1234"],
        "100% a_b": ["%", "100%", "_", "a_b"],
        "axb c:\\x 'or'": ["\\", "'or'"],
        "😀 zero\u200bwi\0dth": ["😀", "zerowidth", "zerowi\0dth"],
        checksum: [checksum],
    }
    Admin(service).add({"word": "青苹果", "aliases": ["清苹果"]})
    for message in found_by:
        check(service, f"白菜 {message}")
    for message, queries in found_by.items():
        for q in queries:
            assert texts(service, q=q) == [f"白菜 {message}"], q
    assert texts(service, q="a%b") == texts(service, q="start") == texts(service, q="you白菜") == []
    assert search(service, q=" ")["total"] == len(found_by)


def test_html_is_found_by_what_a_reader_sees_and_by_its_source(service):
    page = '<p>白菜 <a href="//shop.example">very</a> <b>fresh</b> &amp; cheap</p>'
    check(service, page, markup="html")
    assert texts(service, q="very fresh & cheap") == texts(service, q="shop.example") == [page]


def test_without_stored_text_only_listed_words_are_found(start_service):
    service = start_service(store_text=False)
    Admin(service).add(*RULES)
    check(service, "机密的青蘋果")
    assert (texts(service, q="青苹果"), texts(service, q="机密")) == ([None], [])
    with service.worker.database.read() as connection:
        assert connection.scalars(select(hit_schema.hits.c.searched)).all() == ["青苹果"]


@pytest.mark.both_databases
def test_filters_combine_and_page_across_slices(service, monkeypatch):
    monkeypatch.setattr(hit_search, "_SLICE", 7)
    records = [
        record_at(
            f"2020-01-{day:02}T12:00Z",
            text=f"苹果 {'red' if day % 3 else 'green'}",
            word="苹果" if day % 4 else "香蕉",
            user_id=f"u{day % 2}",
            content_id=f"c{day % 5}",
            status="pending" if day < 20 else None,
            action="review" if day < 25 else "block",
            trial=day % 7 == 0,
        )
        for day in range(28, 0, -1)
    ]
    write(service.worker.database, [*records, record_at("2020-01-15T00:00Z", "red", tenant="acme")])
    passes = {
        ("q", "red"): lambda record: "red" in record.text,
        ("word", "苹果"): lambda record: "苹果" in record.categories,
        ("user_id", "u1"): lambda record: record.user_id == "u1",
        ("content_id", "c2"): lambda record: record.content_id == "c2",
        ("status", "pending"): lambda record: record.status == "pending",
        ("action", "review"): lambda record: record.action == "review",
        ("trial", False): lambda record: not record.trial,
        ("since", "2020-01-06"): lambda record: record in records[:-5],
        ("until", "2020-01-22"): lambda record: record in records[6:],
    }
    for filters in [*itertools.combinations(passes, 2), passes]:
        ids = [record.id for record in records if all(passes[each](record) for each in filters)]
        for offset, limit in ((0, 50), (6, 5)):
            page = search(service, **dict(list(filters)), offset=offset, limit=limit)
            assert [item["id"] for item in page["items"]] == ids[offset : offset + limit], filters
            assert page["total"] == len(ids)
    assert search(service, trial=True, offset=4) == {"items": [], "total": 4}


def test_a_period_holds_its_start_and_not_its_end(service):
    write(service.worker.database, [record_at("2020-01-01T00:00:00.123Z")])
    time = search(service)["items"][0]["time"]
    assert (texts(service, since=time), texts(service, until=time)) == (["苹果"], [])
    assert texts(service, since=time, until=time) == []
    assert texts(service, since=time, until="2020-01-01") == ["苹果"]
    assert texts(service, since="0001-01-01T00:00+14:00", until="9999-12-31") == ["苹果"]
    assert texts(service, until="1900-01-01") == texts(service, since="9999-12-31T23:59-12:00") == []


@pytest.mark.parametrize(
    "given",
    [
        "2026-03-01",
        "20260301",
        "2026-03-01T00:00",
        "2026-03-01 00:00:00",
        "2026-03-01T00:00:00.000Z",
        "2026-03-01t00:00:00z",
        "2026-03-01T08:00:00+08:00",
        "2026-03-01T08:00:00 08:00",
        "2026-03-01 08:00:00 08",
        "2026-03-01 08:00:00  0800",
        "2026-03-01 00:00:00 UTC",
        "2026-03-01T05:45:00.000000000+05:45",
        "2026-02-28T19:00:00-05:00",
        "20260301T080000+0800",
        "2026-03-01 08:00 Asia/Shanghai",
    ],
)
def test_times_are_read_as_people_send_them(given):
    assert read_period(given, "") == (milliseconds("2026-03-01T00:00Z"), None)


@pytest.mark.parametrize(
    "given",
    [
        "yesterday",
        "1772323200",
        "03/01/2026",
        "2026-02-30",
        "2026-03-01T25:00",
        "2026-03-01 9:00 PM",
        "2026-03-01-05:00",
    ],
)
def test_other_times_are_refused(given):
    with pytest.raises(ApiError, match=f"until: '{given}' is not an ISO 8601 time, such as"):
        read_period("", given)


def test_a_search_that_can_find_nothing_says_why(service):
    admin = Admin(service)
    assert "is later than until" in admin.refused(422, "GET", "hits", since="2026-03-02", until="2026-03-01")
    assert "invisible" in admin.refused(422, "GET", "hits", q="\u200b")
    assert "256" in admin.refused(422, "GET", "hits", q="长" * 257)


def test_a_record_is_found_straight_after_its_check(start_service, monkeypatch):
    monkeypatch.setattr(hit_log, "_WRITE_SECONDS", 600)
    monkeypatch.setattr(hit_log, "_LONGEST_WAIT", 60)
    service = start_service()
    Admin(service).add(*RULES)
    check(service, "白菜", user_id="ann")
    assert texts(service, user_id="ann") == ["白菜"]
    check(service, "白菜", user_id="ann")
    assert service.get("/v1/stats").json()["users"] == [{"user_id": "ann", "hits": 2}]


def test_slow_searches_hold_up_nobody_else(service, monkeypatch):
    advance, running, released = hit_search.advance, [], Event()
    other = bearer(service.make_key("acme", "review"))

    def slowly(connection, search, **page):
        if search.text == "slow":
            running.append(search)
            released.wait(120)
        return advance(connection, search, **page)

    monkeypatch.setattr(hit_search, "advance", slowly)
    with ThreadPoolExecutor(50) as pool:  # more than the threads that routes share
        try:
            slow = [pool.submit(texts, service, q="slow") for _ in range(50)]
            wait_until(lambda: running)
            check(service, "白菜" + "。" * 2000, user_id="ann")
            check(service, "青苹果", other)
            assert search(service, user_id="ann")["total"] == 1
            assert texts(service, other, q="苹果") == ["青苹果"]
            assert len(running) == 1
        finally:
            released.set()
    assert [each.result() for each in slow] == [[]] * 50


def test_a_search_stops_when_its_caller_leaves(service, monkeypatch):
    monkeypatch.setattr(hit_search, "_SLICE", 1)
    write(service.worker.database, [record_at("2020-01-01T00:00Z") for _ in range(5)])
    reader, answers = LogReader(service.worker.database, service.worker.hit_log), iter([False, False, True])

    async def has_left():
        return next(answers)

    with pytest.raises(ClientDisconnect):
        asyncio.run(reader.search(hit_search.Search(tenant="shared", text="苹果"), 0, 50, has_left))


@pytest.mark.parametrize(("name", "index"), [("user_id", "hits_by_user"), ("content_id", "hits_by_content")])
def test_sqlite_searches_by_the_narrowest_index(service, name, index):
    plans = []

    @event.listens_for(service.worker.database.engine, "before_cursor_execute")
    def explain(connection, cursor, statement, values, *_):
        if f"hits.{name} =" in statement:
            plans.append(str(cursor.execute(f"EXPLAIN QUERY PLAN {statement}", values).fetchall()))

    search(service, **{name: "7"})
    search(service, **{name: "7"}, status="pending", action="review", policy="default", since="2020-01-01")
    assert [f"INDEX {index} " in plan for plan in plans] == [True] * 3


def write_as_version_1(connection, number, message):
    record = record_at(f"2020-01-01T00:00:00.{number:03}Z", message or "", "青苹果")
    content = json.dumps({"text": message, "matches": record.matches}, ensure_ascii=False)
    columns = "hits (id, tenant, policy, action, content)"
    statement = text(f"INSERT INTO {columns} VALUES (:id, 'shared', 'default', 'block', :content)")
    connection.execute(statement, {"id": record.id, "content": content})


@pytest.mark.both_databases
def test_the_records_of_version_1_are_found_by_text(database_url, start_service, monkeypatch):
    monkeypatch.setattr(hit_search, "_FILLED_AT_ONCE", 250)
    messages = [*(f"清苹果 {number}" for number in range(600)), "網上賭\0博", None]
    with closing(Database(database_url)) as database, database.write() as connection:
        migrate_to(connection, 1)
        for number, message in enumerate(messages):
            write_as_version_1(connection, number, message)
    service = start_service(keep_days=36_500)
    assert texts(service, q="赌博") == ["網上賭\0博"]
    wait_until(lambda: search(service, q="清苹果 0")["total"] == 1)  # the oldest come last
    with service.worker.database.write() as connection:
        write_as_version_1(connection, 999, "旧节点的消息")  # by a node that is not yet upgraded
    wait_until(lambda: not service.worker.log_upkeep.step())
    assert texts(service, q="旧节点") == ["旧节点的消息"]
    assert search(service, q="青苹果")["total"] == len(messages) + 1
