"""Jobs on real nodes that share a PostgreSQL database."""

import gzip
import os
import signal
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from job_client import done, ended, start
from processes import bearer, serving, wait_until
from trained import PATH, STORED, house_classifier

from hansieve.server.storage.database import Database
from hansieve.server.storage.learning_schema import jobs

pytestmark = pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="finds processes in /proc")

LURE = "今晚来金鯉匯押两把"
# Half a billion messages, so a job on them is still running whenever a test looks.
ENDLESS = gzip.compress("今天去操场看电影\n".encode() * 500_000) * 1000


@pytest.fixture(scope="module")
def url(postgres):
    yield (url := postgres.new_database())
    postgres.drop_database(url)


@pytest.fixture(scope="module")
def nodes(url):
    with serving(url) as first, serving(url) as second:
        yield first, second


def admin_of(node, tenant):
    made = node.client.post("/v1/keys", json={"name": "a", "role": "admin", "tenant": tenant})
    return bearer(made.raise_for_status().json()["key"])


def is_alive(pid):
    return bool(command_of(pid))  # a zombie has none


def command_of(pid):
    try:
        return Path(f"/proc/{pid}/cmdline").read_bytes()
    except OSError:
        return b""


def state(node, job_id, headers=None):
    return node.client.get(f"/v1/jobs/{job_id}", headers=headers).json()["state"]


def test_a_trained_classifier_reaches_every_node_and_can_be_undone(nodes):
    first, second = (node.client for node in nodes)
    shop = admin_of(nodes[0], "shop")

    def checked(client):
        return client.post("/v1/check", json={"text": LURE}, headers=shop).raise_for_status().json()

    def wait_for_score(score):
        for client in (first, second):
            wait_until(lambda client=client: checked(client).get("risk", {}).get("score") == score)

    def undo(edit):
        return second.post(f"/v1/edits/{edit}/undo", headers=shop)

    job = ended(second, start(first, "train", PATH.read_bytes(), shop, classifier="house"), shop)
    expected = [{"label": label, **it._asdict()} for label, it in house_classifier().expected.items()]
    assert job["result"]["expected"] == expected
    assert second.get("/v1/classifiers", headers=shop).json()["items"][0]["expected"] == expected
    assert checked(second)["action"] == "pass"

    policy = {"lists": ["custom"], "classifier": "house"}
    named = second.put("/v1/policies/default", json=policy, headers=shop).json()["edit"]
    risk = house_classifier().assess(LURE).to_dict()
    assert risk["spans"]
    wait_for_score(risk["score"])
    for client, other in (first, second), (second, first):
        verdict = checked(client)
        assert (verdict["action"], verdict["risk"]) == ("review", risk)
        queue = other.get("/v1/hits?status=pending", headers=shop).json()["items"]
        assert [(it["text"], it["risk"]) for it in queue if it["id"] == verdict["id"]] == [(LURE, risk)]
    assert "risk" not in first.post("/v1/check", json={"text": LURE}).json()  # another tenant

    smaller = (STORED / "format-1.classifier").read_bytes()
    replaced = first.post("/v1/classifiers/house/import", content=smaller, headers=shop).json()["edit"]
    score = checked(first)["risk"]["score"]
    assert score != risk["score"]
    wait_for_score(score)
    undo(replaced).raise_for_status()
    wait_for_score(risk["score"])

    assert undo(job["result"]["edit"]).status_code == 409  # the policy names it
    undo(named).raise_for_status()
    wait_for_score(None)
    undo(job["result"]["edit"]).raise_for_status()
    assert first.get("/v1/classifiers", headers=shop).json() == {"items": []}


def test_a_busy_tenant_stalls_nobody_and_any_node_can_cancel_its_jobs(nodes):
    first, second = nodes
    busy, other = admin_of(first, "busy"), admin_of(first, "other")
    wait_until(lambda: not first.spawned())
    running, *waiting = (start(first.client, "tune", ENDLESS, busy, list="custom") for _ in range(3))
    [process] = wait_until(lambda: first.spawned())
    refused = second.client.post("/v1/jobs/tune?list=custom", headers=busy)
    assert (refused.status_code, refused.json()["error"]["code"]) == (429, "too_many_jobs")

    done(first.client, "tune", headers=other, list="custom")
    assert first.client.post("/v1/check", json={"text": "傻逼"}, headers=busy).json()["text"] == "**"
    assert [state(second, job, busy) for job in (running, *waiting)] == ["running", "queued", "queued"]
    assert os.getpriority(os.PRIO_PROCESS, process) > os.getpriority(os.PRIO_PROCESS, first.process.pid)

    second.client.delete(f"/v1/jobs/{waiting[0]}", headers=busy).raise_for_status()
    assert second.client.post(f"/v1/jobs/{running}/cancel", headers=busy).json()["state"] == "cancelled"
    wait_until(lambda: not is_alive(process))
    wait_until(lambda: state(second, waiting[1], busy) == "running")
    [process] = wait_until(lambda: first.spawned())
    os.kill(process, signal.SIGKILL)  # as when memory runs out
    assert ended(second.client, waiting[1], busy)["error"]["code"] == "job_failed"
    assert state(first, running, busy) == "cancelled"
    assert "Traceback" not in first.output


def test_a_node_that_is_stopped_fails_its_jobs(url, nodes):
    with serving(url) as node:
        started = [start(node.client, "tune", ENDLESS, list="custom") for _ in range(2)]
        [process] = wait_until(lambda: node.spawned())
        assert node.stop() == 0
        assert "Traceback" not in node.output
    assert not is_alive(process)
    for job_id in started:
        assert "node was stopped" in ended(nodes[0].client, job_id)["error"]["message"]


def test_the_job_of_a_killed_node_ends_and_shows_as_failed(url, nodes):
    with serving(url) as node:
        job_id = start(node.client, "tune", ENDLESS, list="custom")
        [process] = wait_until(lambda: node.spawned())
        wait_until(lambda: os.getpriority(os.PRIO_PROCESS, process) > os.nice(0))
        node.process.kill()  # the node alone, and not its group
        wait_until(lambda: not is_alive(process))
    assert state(nodes[0], job_id) == "running"
    with closing(Database(url)) as database, database.write() as connection:  # a minute passes
        earlier = datetime.now(UTC) - timedelta(seconds=61)
        connection.execute(jobs.update().filter_by(id=job_id).values(updated=earlier))
    job = nodes[0].client.post(f"/v1/jobs/{job_id}/cancel").json()
    assert (job["state"], job["error"]["code"]) == ("failed", "job_failed")
