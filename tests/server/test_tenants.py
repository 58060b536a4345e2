"""Many tenants on one real server: they share the compiled lists, and none can keep the others waiting."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from processes import bearer, serving, wait_until

from hansieve import Sieve
from hansieve.limits import MAX_NICKNAME_CHARACTERS, MAX_TEXT_LENGTH
from hansieve.server.runtime import checking_threads


def made_up_words(count, seed):
    draw = random.Random(seed)
    return ["".join(chr(draw.randrange(0x4E00, 0x9FA6)) for _ in range(4)) for _ in range(count)]


def megabytes(server):
    return (
        int(Path(f"/proc/{server.process.pid}/status").read_text().partition("VmRSS:")[2].split()[0]) / 1000
    )


def test_tenants_add_little_memory_and_follow_a_shared_edit(database_url):
    shared, own, added = made_up_words(50_000, 1), made_up_words(100, 2), made_up_words(150, 3)
    with serving(database_url) as server:

        def post(path, headers=None, **options):
            return server.client.post(path, headers=headers, **options).raise_for_status().json()

        def found(headers, *words):
            reply = post("/v1/check", headers, json={"text": "，".join(words)})
            return [match["word"] for match in reply["matches"] if match["word"] in words]

        def new_tenant(word):
            headers = bearer(post("/v1/keys", json={"name": "a", "role": "admin", "tenant": word})["key"])
            post("/v1/lists/custom/rules", headers, json={"rules": [word]})
            assert found(headers, word, shared[0]) == [word, shared[0]]
            return headers

        post("/v1/lists/custom/rules/import?filename=a.txt", content="\n".join(shared).encode())
        first = new_tenant(own[0])
        before = megabytes(server)
        tenants = [first, *map(new_tenant, own[1:])]
        assert megabytes(server) - before < 0.5 * len(tenants)
        post("/v1/lists/custom/rules", json={"rules": added})
        # Here the shared list is compiled once more, beside the old one.
        assert megabytes(server) - before < 0.5 * len(tenants) + 60
        for number, headers in enumerate(tenants):
            assert found(headers, own[number - 1], own[number], added[number]) == [own[number], added[number]]


@pytest.fixture
def held(monkeypatch):
    """Long texts that begin with 等 are noted in `begun`, and then wait until `released` is set."""
    begun, released, check = [], threading.Event(), Sieve.check

    def held_check(sieve, text, **options):
        if text.startswith("等"):
            begun.append(text)
            assert released.wait(60)
        return check(sieve, text, **options)

    monkeypatch.setattr(Sieve, "check", held_check)
    yield begun, released
    released.set()


def test_one_tenants_long_texts_leave_threads_for_the_others(service, held):
    begun, released = held
    greedy, other = (bearer(service.make_key(tenant)) for tenant in ("greedy", "other"))

    def action(headers, text):
        return service.post("/v1/check", json={"text": text}, headers=headers).json()["action"]

    with ThreadPoolExecutor(20) as pool:
        waiting = [pool.submit(action, greedy, "等" * MAX_TEXT_LENGTH) for _ in range(20)]
        wait_until(lambda: len(begun) >= 2)
        assert (action(other, "好" * 5000 + "傻逼"), action(greedy, "傻逼")) == ("mask", "mask")
        assert len(begun) == 2
        released.set()
        assert {each.result() for each in waiting} == {"pass"}


def test_a_tenant_whose_short_texts_are_slow_leaves_the_event_loop(service, monkeypatch):
    slow, other = (bearer(service.make_key(tenant)) for tenant in ("slow", "other"))
    spent, threads, check = [0], [], Sieve.check

    def noted_check(sieve, text, **options):
        threads.append(threading.current_thread().name.startswith("check"))
        spent[0] += 60 * (text == "慢")
        return check(sieve, text, **options)

    monkeypatch.setattr(Sieve, "check", noted_check)
    monkeypatch.setattr(checking_threads, "thread_time", lambda: spent[0])
    for headers, text in [(slow, "快"), (slow, "慢"), (slow, "快"), (other, "快")]:
        service.post("/v1/check", json={"text": text}, headers=headers).raise_for_status()
    assert threads == [False, False, True, False]


def test_a_policy_for_names_takes_less_text(service):
    service.put("/v1/policies/names", json={"lists": [], "profile": "nickname"}).raise_for_status()
    text = "好" * MAX_NICKNAME_CHARACTERS
    assert service.post("/v1/check", json={"text": text, "policy": "names"}).status_code == 200
    assert service.post("/v1/check", json={"text": f"{text}好", "policy": "names"}).status_code == 413
    call = {"input_type": "request", "texts": [text, "好"], "model": "names"}
    refusal = service.post("/beta/litellm_basic_guardrail_api", json=call).json()["blocked_reason"]
    assert "20,000 for a policy with the profile nickname" in refusal
