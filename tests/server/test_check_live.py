"""How checks follow edits, policies and tenants, from memory."""

import asyncio
import random
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from processes import bearer, wait_until
from sqlalchemy import event
from sqlalchemy.exc import OperationalError

from hansieve.server.runtime import follower, sieve_cache
from hansieve.server.runtime.resolved_policy import Recipe
from hansieve.server.storage import state


def action(service, text, headers=None, **options):
    reply = service.post("/v1/check", json={"text": text, **options}, headers=headers)
    return reply.raise_for_status().json()["action"]


def edit(service, path, headers=None, **body):
    return service.post(f"/v1/lists/{path}", json=body, headers=headers).raise_for_status().json()


def put_policy(service, name, headers=None, **body):
    service.put(f"/v1/policies/{name}", json=body, headers=headers).raise_for_status()


@pytest.fixture
def builds(service, monkeypatch):
    """The recipes of shared lists that have been compiled in full since the start."""
    built, build = [], Recipe.build

    def noted_build(recipe, catalog):
        if recipe.owner == "shared" and recipe.lists:
            built.append(recipe)
        return build(recipe, catalog)

    monkeypatch.setattr(Recipe, "build", noted_build)
    return built


def test_a_small_edit_applies_before_its_reply_without_a_build(service, builds):
    edit(service, "custom/rules", rules=[{"word": "蓝莓酱", "action": "block"}])
    assert action(service, "买蓝莓酱") == "block"
    edit(service, "custom/rules/delete", words=["蓝莓酱"])
    assert action(service, "买蓝莓酱") == "pass"
    assert builds == []


def test_a_phrase_or_a_tenants_first_edit_needs_no_build(service, builds):
    shop = bearer(service.make_key("shop", "admin"))
    put_policy(
        service, "default", lists=["starter", "custom"], detect=["phone"], actions={"contact": "block"}
    )
    edit(service, "custom/rules", rules=["蓝莓"])
    assert action(service, "蓝莓酱", shop) == "mask"
    builds.clear()
    edit(service, "custom/phrases", shop, phrases=["蓝莓酱"])
    assert [action(service, text, shop) for text in ("蓝莓酱", "蓝莓", "13812345678")] == [
        "pass",
        "mask",
        "block",
    ]
    assert action(service, "蓝莓酱") == "mask"
    edit(service, "custom/phrases/delete", shop, phrases=["蓝莓酱"])
    assert action(service, "蓝莓酱", shop) == "mask"
    assert builds == []


def test_a_word_stays_while_another_list_has_it(service):
    edit(service, "custom/rules", rules=[{"word": "傻逼", "action": "log"}])
    assert action(service, "傻逼") == "mask"
    edit(service, "custom/rules/delete", words=["傻逼"])
    assert action(service, "傻逼") == "mask"


def test_a_tenants_layer_replaces_rules_and_adds_phrases_for_it_alone(service):
    shop, other = (bearer(service.make_key(tenant, "admin")) for tenant in ("shop", "other"))
    edit(service, "custom/rules", rules=["蓝莓", "草莓"])
    assert action(service, "蓝莓", shop) == "mask"
    edit(service, "custom/rules", shop, rules=[{"word": "蓝莓", "action": "log"}])
    edit(service, "custom/phrases", shop, phrases=["草莓酱"])
    texts = ["蓝莓", "草莓", "草莓酱"]
    assert [action(service, text, shop) for text in texts] == ["log", "mask", "pass"]
    assert [action(service, text, other) for text in texts] == ["mask", "mask", "mask"]
    edit(service, "custom/rules/delete", shop, words=["蓝莓"])
    assert action(service, "蓝莓", shop) == "mask"


def test_a_tenants_policy_hides_shareds_and_is_unknown_to_others(service):
    shop = bearer(service.make_key("shop", "admin"))
    assert action(service, "傻逼", shop) == "mask"
    for name in ("default", "posts"):
        put_policy(service, name, shop, lists=["custom"])
    assert (action(service, "傻逼", shop), action(service, "傻逼")) == ("pass", "mask")
    assert service.post("/v1/check", json={"text": "", "policy": "posts"}).status_code == 404
    assert action(service, "", shop, policy="posts") == "pass"
    service.delete("/v1/policies/posts", headers=shop).raise_for_status()
    assert service.post("/v1/check", json={"text": "", "policy": "posts"}, headers=shop).status_code == 404


def test_a_policy_sets_actions_by_category_for_rules_and_detectors(service):
    actions = {"abuse": "review", "contact": "block", "fruit": "log"}
    put_policy(service, "names", lists=["starter", "custom"], detect=["phone"], actions=actions)
    assert action(service, "傻逼", policy="names") == "review"
    edit(service, "custom/rules", rules=[{"word": "蓝莓", "category": "fruit"}])
    texts = ["蓝莓", "电话13812345678"]
    assert [action(service, text, policy="names") for text in texts] == ["log", "block"]
    assert [action(service, text) for text in texts] == ["mask", "pass"]


def test_edited_sieves_agree_with_fresh_ones(service, start_service):
    draw, words = random.Random(1), ["蓝莓", "草莓", "傻逼", "蓝莓酱"]
    callers = [None, bearer(service.make_key("shop", "admin"))]

    def hits(worker, caller):
        reply = worker.post("/v1/check", json={"text": "，".join(words)}, headers=caller).json()
        return sorted((match["start"], match["word"], match["action"]) for match in reply["matches"])

    for _ in range(3):
        for _ in range(10):
            caller, name, word = draw.choice(callers), draw.choice(["starter", "custom"]), draw.choice(words)
            edit(
                service,
                f"{name}/rules",
                caller,
                rules=[{"word": word, "action": draw.choice(["log", "block"])}],
            )
            edit(service, f"{name}/rules/delete", caller, words=[draw.choice(words)])
            edit(service, f"{name}/{draw.choice(['phrases', 'phrases/delete'])}", caller, phrases=["蓝莓酱"])
            edited = [hits(service, caller) for caller in callers]
        fresh = start_service()
        assert edited == [hits(fresh, caller) for caller in callers]


def test_tenants_without_layers_share_one_sieve_which_is_built_once(service, builds):
    put_policy(service, "names", lists=["starter"], profile="basic")
    callers = [bearer(service.make_key(f"tenant{number}")) for number in range(4)] * 2
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(lambda caller: action(service, "傻逼", caller, policy="names"), callers)) == {
            "mask"
        }
    assert len(builds) == 1


def test_tenants_with_their_own_words_phrases_and_options_share_the_compiled_lists(service, builds):
    callers = [bearer(service.make_key(f"tenant{number}", "admin")) for number in range(4)]
    actions = ["log", "mask", "review", "block"]
    for number, (caller, chosen) in enumerate(zip(callers, actions, strict=True)):
        edit(service, "custom/rules", caller, rules=[f"蓝莓{number}号{each}" for each in range(100)])
        edit(service, "custom/phrases", caller, phrases=[f"草莓{number}"])
        options = {"actions": {"abuse": chosen}, "char": str(number), "min_confidence": number / 10}
        put_policy(service, "default", caller, lists=["custom", "starter"], **options)
    assert [action(service, "傻逼", caller) for caller in callers] == actions
    edit(service, "custom/rules", rules=["草莓", *(f"黑莓{number}号" for number in range(150))])
    assert [action(service, "蓝莓1号7", caller) for caller in callers] == ["pass", "mask", "pass", "pass"]
    assert [action(service, "草莓2", caller) for caller in callers] == ["mask", "mask", "pass", "mask"]
    assert builds == []


def test_idle_sieves_make_room_and_are_built_again(service, builds, monkeypatch):
    monkeypatch.setattr(sieve_cache, "CACHED_RULES", 1200)
    for profile in ("exact", "basic", "aggressive"):
        put_policy(service, profile, lists=["custom"], profile=profile)
    for policy in ("exact", "basic", "exact", "aggressive", "exact", "basic"):
        action(service, "", policy=policy)
    assert [resolved.profile for resolved in builds] == ["exact", "basic", "aggressive", "basic"]


def test_checks_and_revocations_go_on_during_a_build(service, start_service, monkeypatch):
    other = start_service()
    made = service.post("/v1/keys", json={"name": "app", "role": "check"}).json()
    begun, released, build = threading.Event(), threading.Event(), Recipe.build

    def held_build(resolved, catalog):
        if threading.current_thread() in its_threads:
            begun.set()
            assert released.wait(60)
        return build(resolved, catalog)

    def status():
        return service.post("/v1/check", json={"text": ""}, headers=bearer(made["key"])).status_code

    its_threads = service.worker._follower._threads
    monkeypatch.setattr(Recipe, "build", held_build)
    put_policy(other, "default", lists=["custom"])
    assert begun.wait(30)
    assert (action(service, "傻逼"), status()) == ("mask", 200)
    other.delete(f"/v1/keys/{made['id']}").raise_for_status()
    wait_until(lambda: status() == 401)
    released.set()
    wait_until(lambda: action(service, "傻逼") == "pass")


def test_a_key_or_policy_from_another_node_works_at_once(start_service, monkeypatch):
    monkeypatch.setattr(follower, "POLL_SECONDS", 600)
    first, second = start_service(), start_service()
    assert action(second, "傻逼", bearer(first.make_key())) == "mask"
    put_policy(first, "names", lists=["custom"])
    assert action(second, "傻逼", policy="names") == "pass"


def test_checks_ask_the_database_nothing_and_unknown_keys_share_polls(start_service, monkeypatch):
    monkeypatch.setattr(follower, "POLL_SECONDS", 600)
    service, polls, revision, all_asked = start_service(), [], state.revision, threading.Event()

    def held_revision(connection):
        polls.append(1)
        assert all_asked.wait(60)
        return revision(connection)

    monkeypatch.setattr(state, "revision", held_revision)
    assert (action(service, "傻逼"), polls) == ("mask", [])

    async def try_keys():
        keys = asyncio.gather(*(service.worker.key(f"unknown-{number}") for number in range(200)))
        asyncio.get_running_loop().call_soon(all_asked.set)  # runs after the first step of each
        return await keys

    assert set(service.portal.call(try_keys)) == {None}
    assert len(polls) in (1, 2)  # those who asked after the first poll began need a second


def test_checks_go_on_without_the_database_and_the_worker_recovers(service):
    put_policy(service, "unused", lists=["starter"], profile="basic")
    engine = service.worker.database.engine

    def refuse(*_):
        raise OperationalError(None, None, sqlite3.OperationalError("disk I/O error"))

    event.listen(engine, "before_cursor_execute", refuse)
    wait_until(lambda: not service.get("/healthz").json()["database"])
    assert service.get("/healthz").raise_for_status().json()["status"] == "degraded"
    assert action(service, "傻逼") == action(service, "傻逼", policy="unused") == "mask"
    assert service.get("/v1/me", headers=bearer("unknown")).status_code == 401
    refused = service.post("/v1/lists/custom/rules", json={"rules": ["蓝莓"]})
    assert (refused.status_code, refused.headers["retry-after"]) == (503, "2")
    event.remove(engine, "before_cursor_execute", refuse)
    wait_until(lambda: service.get("/healthz").json()["status"] == "ok")
    edit(service, "custom/rules", rules=["蓝莓"])
    assert action(service, "蓝莓") == "mask"


def test_a_worker_follows_a_restored_backup(service, tmp_path):
    with (
        closing(sqlite3.connect(tmp_path / "hansieve.db")) as live,
        closing(sqlite3.connect(":memory:")) as backup,
    ):
        live.backup(backup)
        edit(service, "custom/rules", rules=["蓝莓"])
        assert action(service, "蓝莓") == "mask"
        backup.backup(live)
    wait_until(lambda: action(service, "蓝莓") == "pass")
