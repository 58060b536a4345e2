"""Real server processes: several on one PostgreSQL, killed, stopped, and with their database taken away."""

import json
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import httpx
import pytest
from processes import ADMIN_KEY, bearer, serving, wait_until


@contextmanager
def two_nodes(database_url):
    """Both start at once on an empty database, and so race to create its tables."""
    with ExitStack() as stack:
        with ThreadPoolExecutor() as pool:
            nodes = list(pool.map(lambda _: stack.enter_context(serving(database_url)), range(2)))
        yield nodes


@pytest.fixture(scope="module")
def nodes(postgres):
    with two_nodes(postgres.new_database()) as nodes:
        yield nodes


def add(node, word, action="block"):
    return node.client.post("/v1/lists/custom/rules", json={"rules": [{"word": word, "action": action}]})


def check(node, text, headers=None):
    return node.client.post("/v1/check", json={"text": text}, headers=headers)


def action(node, text, headers=None):
    return check(node, text, headers).raise_for_status().json()["action"]


def get(node, path, **query):
    return node.client.get(path, params=query).raise_for_status().json()


def seconds_until(condition):
    began = time.monotonic()
    wait_until(condition)
    return time.monotonic() - began


def test_nodes_that_start_together_fill_the_database_once(nodes):
    for node in nodes:
        assert sorted(item["name"] for item in get(node, "/v1/lists")["items"]) == ["custom", "starter"]
        assert [key["name"] for key in get(node, "/v1/keys")["items"]].count("admin") == 1
        assert "Traceback" not in node.output


def test_an_edit_reaches_every_node(nodes):
    delays = []
    for number in range(6):
        near, far = nodes if number % 2 else nodes[::-1]
        word = f"新词{number}"
        edit = add(near, word).raise_for_status().json()["edit"]
        assert action(near, word) == "block"
        delays.append(seconds_until(lambda far=far, word=word: action(far, word) == "block"))
        far.client.post(f"/v1/edits/{edit}/undo").raise_for_status()
        assert action(far, word) == "pass"
        delays.append(seconds_until(lambda near=near, word=word: action(near, word) == "pass"))
    print(f"The longest of {len(delays)} delays: {max(delays):.2f} s")


def test_edits_on_both_nodes_at_once_are_all_kept(nodes):
    words = [f"并发{number:02}" for number in range(20)]
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(add, nodes * 10, words))
    assert len({reply.raise_for_status().json()["edit"] for reply in replies}) == len(words)
    for node in nodes:
        wait_until(lambda node=node: all(action(node, word) == "block" for word in words))


def test_a_revoked_key_stops_working_on_every_node(nodes):
    near, far = nodes
    key = near.client.post("/v1/keys", json={"name": "shop", "role": "check"}).raise_for_status().json()
    headers = bearer(key["key"])
    assert [action(node, "你好", headers) for node in nodes] == ["pass", "pass"]
    near.client.delete(f"/v1/keys/{key['id']}").raise_for_status()
    assert check(near, "你好", headers).status_code == 401
    wait_until(lambda: check(far, "你好", headers).status_code == 401)


def test_a_hit_on_one_node_is_decided_on_another(nodes):
    near, far = nodes
    add(near, "待审词", "review").raise_for_status()
    path = f"/v1/hits/{check(near, '待审词').json()['id']}"
    wait_until(lambda: far.client.get(path).is_success)  # it waits only 2 s for the other node to write
    far.client.post(f"{path}/decision", json={"status": "rejected"}).raise_for_status()
    assert get(near, path)["status"] == "rejected"


def test_checks_go_on_while_the_database_is_down(postgres, nodes):
    near, far = nodes
    add(near, "停机前").raise_for_status()
    wait_until(lambda: action(far, "停机前") == "block")
    with postgres.stopped():
        for node in nodes:
            refusal = add(node, "停机中")
            assert (refusal.status_code, refusal.json()["error"]["code"]) == (503, "database_unavailable")
            assert "Retry-After" in refusal.headers
            wait_until(lambda node=node: get(node, "/healthz")["status"] == "degraded")
            assert check(node, "你好", bearer("not-a-key")).status_code == 401
        verdicts = [check(node, "停机前，数据库没了").json() for node in nodes * 5]
        assert {verdict["action"] for verdict in verdicts} == {"block"}
        assert get(near, f"/v1/hits/{verdicts[0]['id']}")["action"] == "block"
    ids = {verdict["id"] for verdict in verdicts}
    for node in nodes:
        wait_until(lambda node=node: get(node, "/healthz")["status"] == "ok")
    wait_until(lambda: ids <= {hit["id"] for hit in get(far, "/v1/hits", word="停机前")["items"]})
    add(near, "恢复后").raise_for_status()
    wait_until(lambda: action(far, "恢复后") == "block")
    for node in nodes:
        assert action(node, "停机中") == "pass"
        assert "Traceback" not in node.output


@pytest.mark.both_databases
def test_an_acknowledged_edit_survives_a_kill(database_url):
    with serving(database_url) as node:
        add(node, "断电词").raise_for_status()
        node.kill()
    with serving(database_url) as node:
        assert action(node, "断电词") == "block"


def test_workers_share_edits_hits_and_metrics(database_url):
    with serving(database_url, "--workers", "2") as node, ThreadPoolExecutor(8) as pool:

        def check_many(text):
            return list(pool.map(lambda _: check(node, text).json(), range(40)))

        add(node, "多进程").raise_for_status()
        verdicts = []

        def all_block():
            verdicts.extend(check_many("多进程"))
            return all(verdict["action"] == "block" for verdict in verdicts[-40:])

        wait_until(all_block)
        blocked = sum(verdict["action"] == "block" for verdict in verdicts)
        assert f'hansieve_checks_total{{action="block"}} {blocked}.0' in node.client.get("/metrics").text
        assert node.stop() == 0
    with serving(database_url) as node:
        assert get(node, "/v1/hits")["total"] == blocked


def test_shutdown_finishes_requests_and_writes_the_hit_log(database_url):
    body = json.dumps({"text": "关机词"}).encode()
    head = (
        f"POST /v1/check HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {ADMIN_KEY}\r\n"
        f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\nExpect: 100-continue\r\n\r\n"
    )
    with serving(database_url) as node:
        add(node, "关机词").raise_for_status()
        address = ("127.0.0.1", httpx.URL(node.url).port)
        with socket.create_connection(address, timeout=60) as connection, connection.makefile("rb") as reply:
            connection.sendall(head.encode())
            assert b" 100 " in reply.readline()  # the request is under way
            node.process.send_signal(signal.SIGTERM)
            wait_until(lambda: refuses_connections(address))
            connection.sendall(body)
            verdict = json.loads(reply.read().rpartition(b"\r\n\r\n")[2])
        assert node.process.wait(60) == 0
    with serving(database_url) as node:
        assert get(node, f"/v1/hits/{verdict['id']}")["action"] == "block"


def refuses_connections(address):
    with socket.socket() as probe:
        return probe.connect_ex(address) != 0
