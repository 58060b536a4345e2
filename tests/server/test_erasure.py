"""Erasing one user from the hit log."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from processes import wait_until
from receiver import Tenant
from sqlalchemy import select, text

from hansieve.server.storage.log import hit_ids, hit_removal, hit_schema, hit_writing, hits, review_schema
from hansieve.server.storage.schema import metadata

pytestmark = pytest.mark.both_databases

USER = "论坛/张三 %_"


@pytest.fixture
def shop(service):
    return Tenant(service, "shop")


def logged(tenant):
    return [hit["id"] for hit in tenant.ask("GET", "/v1/hits")["items"]]


def test_nothing_of_the_user_is_left(service, shop, monkeypatch):
    monkeypatch.setattr(hit_removal, "_ERASED_AT_ONCE", 2)
    kept = shop.check(user_id="李四", content_id="1")
    ids = [shop.check("机密的苹果", user_id=USER, content_id="机密") for _ in range(4)]
    for hit_id in [kept, *ids[:3]]:
        shop.decide(hit_id)
    shop.check("机密的香蕉", user_id=USER)  # not written before the reply
    assert [shop.erase(USER), shop.erase(USER)] == [5, 0]
    assert logged(shop) == [kept]
    assert [(item["id"], item["user_id"], item["content_id"]) for item in shop.feed()["items"]] == [
        (kept, "李四", "1"),
        *((hit_id, None, None) for hit_id in ids[:3]),
    ]
    with service.worker.database.read() as connection:
        stored = str([connection.execute(select(table)).all() for table in metadata.sorted_tables])
        assert connection.scalars(select(hit_schema.hit_words.c.hit_id)).all() == [kept]
    assert [each for each in ("李四", "张三", "机密的", "'机密'") if each in stored] == ["李四"]


def test_other_tenants_and_later_messages_are_kept(service, shop, start_service, monkeypatch):
    rival, other = Tenant(service, "rival"), start_service()
    theirs = rival.check(user_id="7")
    rival.decide(theirs)
    with monkeypatch.context() as patch:
        patch.setattr(other.worker.hit_log, "flush", lambda: None)
        _, queued = (
            other.post("/v1/check", json={"text": "香蕉", "user_id": 7}, headers=tenant.admin).json()["id"]
            for tenant in (shop, rival)
        )
        assert shop.erase(7) == 0
    other.worker.hit_log.flush()
    later = shop.check(user_id=7)
    assert (logged(shop), logged(rival)) == ([later], [queued, theirs])
    assert rival.feed()["items"][0]["user_id"] == "7"
    for body in ({}, {"user_id": ""}, {"user_id": None}):
        assert service.post("/v1/hits/erase", json=body, headers=shop.admin).status_code == 422
    with service.worker.database.write() as connection:
        hit_removal.expire(connection, hit_ids.now() + 1)
        assert connection.execute(select(review_schema.erasures)).all() == []


def test_a_write_that_is_under_way_is_erased_too(service, shop):
    database, hit_id = service.worker.database, shop.check(user_id=USER)
    waiters = text("SELECT count(*) FROM pg_locks WHERE NOT granted")

    def is_held_up():
        with database.read() as connection:
            return database.engine.name == "sqlite" or connection.scalar(waiters)

    with ThreadPoolExecutor() as pool, database.write() as connection:
        hit_writing.write(connection, [replace(hits.fetch(connection, "shop", hit_id), id=hit_ids.new_id())])
        erased = pool.submit(shop.erase, USER)
        wait_until(lambda: erased.done() or is_held_up())
    assert (erased.result(), logged(shop)) == (2, [])
