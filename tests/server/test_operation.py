"""Health, metrics, and starting and stopping `hansieve serve`."""

import re
import signal
import socket
import subprocess
import sys

import httpx
import pytest
from processes import bearer, environment, serving, wait_until
from prometheus_client.parser import text_string_to_metric_families

from hansieve import Error
from hansieve.server import launch
from hansieve.server.settings import Settings


@pytest.fixture
def database_url(tmp_path):
    return f"sqlite:///{tmp_path / 'served.db'}"


def masked_count(client):
    families = text_string_to_metric_families(client.get("/metrics").raise_for_status().text)
    samples = [sample for family in families for sample in family.samples]
    (count,) = (each.value for each in samples if each[:2] == ("hansieve_checks_total", {"action": "mask"}))
    return count


def failure(folder, *options, prelude="", **variables):
    """What `serve` says as it refuses to start."""
    command = [sys.executable, "-c", f"{prelude}\nfrom hansieve.cli import main; main()", "serve", *options]
    variables = environment(HANSIEVE_PORT="0", **variables)
    ended = subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True, timeout=60)
    assert (ended.returncode, ended.stdout, ended.stderr.count("\n")) == (2, "", 1), ended.stderr
    return ended.stderr


def test_health_needs_no_key_and_shows_the_revision(service):
    edit = service.post("/v1/lists/custom/rules", json={"rules": ["蓝莓"]}).json()["edit"]
    assert service.without_key("GET", "/healthz").json() == {
        "status": "ok",
        "database": True,
        "revision": edit,
    }
    assert service.without_key("HEAD", "/healthz").status_code == 200


def test_me_describes_the_key_and_only_its_policies(service):
    shop, other = (bearer(service.make_key(tenant, "admin")) for tenant in ("shop", "other"))
    service.put("/v1/policies/posts", json={"lists": ["starter"]}, headers=shop).raise_for_status()
    me = service.get("/v1/me", headers=shop).json()
    assert (me["tenant"], me["role"], me["policies"]) == ("shop", "admin", ["default", "posts"])
    assert service.get("/v1/me", headers=other).json()["policies"] == ["default"]
    assert service.without_key("GET", "/v1/me").status_code == 401


def test_metrics_are_for_any_key_of_shared(service):
    assert service.without_key("GET", "/metrics").status_code == 401
    assert service.get("/metrics", headers=bearer(service.make_key("shop", "admin"))).status_code == 403
    assert service.get("/metrics", headers=bearer(service.make_key("shared", "check"))).status_code == 200


def test_metrics_count_checks_and_hold_no_users_text(service):
    before = masked_count(service)
    service.post("/v1/check/batch", json={"texts": ["傻逼 private", "傻逼", "你好"]})
    service.post("/v1/check", json={"text": "", "policy": "private"})
    service.get("/v1/lists/private/rules")
    service.request("PRIVATE", "/private")
    assert masked_count(service) == before + 2
    exposed = service.get("/metrics").text
    assert 'route="/v1/lists/{name}/rules",status="404"' in exposed
    assert 'route="/v1/check",status="404"' in exposed
    assert not re.search("private|傻", exposed, re.IGNORECASE)


def test_a_generated_key_is_printed_once_and_ctrl_c_writes_the_hit_log(database_url):
    with serving(database_url, "--no-store-text", admin_key=None) as server:
        assert server.url.startswith("http://127.0.0.1:")
        (secret,) = re.findall(r"hs_\w+", server.output)
        hit_id = server.client.post("/v1/check", json={"text": "傻逼"}, headers=bearer(secret)).json()["id"]
        server.process.send_signal(signal.SIGINT)
        assert (server.process.wait(60), "Traceback" in server.output) == (0, False)
    with serving(database_url, admin_key=None) as server:
        assert "hs_" not in server.output
        record = server.client.get(f"/v1/hits/{hit_id}", headers=bearer(secret)).json()
        assert (record["action"], record["text"], server.stop()) == ("mask", None, 0)


def test_workers_add_up_their_metrics_and_end_with_their_parent(database_url):
    with serving(database_url, "--workers", "2") as server:
        for _ in range(30):
            server.client.post("/v1/check", json={"text": "傻逼"})
        assert {masked_count(server.client) for _ in range(5)} == {30}

        def is_gone():
            try:
                server.client.get("/healthz")
            except httpx.TransportError as error:
                return isinstance(error, httpx.ConnectError)

        server.process.kill()
        wait_until(is_gone)


def test_a_port_in_use_is_named_before_anything_is_made(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"127.0.0.1:{port} is in use" in failure(tmp_path, "--port", str(port))
    assert list(tmp_path.iterdir()) == []


def test_a_missing_extra_is_named(tmp_path):
    assert "pip install 'hansieve[server]'" in failure(
        tmp_path, prelude="import sys; sys.modules['uvicorn'] = None"
    )


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("postgresql//me:hunter2@127.0.0.1/db", "cannot be read"),
        ("mysql://me:hunter2@127.0.0.1/db", "not supported"),
        ("postgresql://me:hunter2@127.0.0.1:{port}/db", "cannot open"),
        ("postgresql://me@127.0.0.1:{port}/db?password=hunter2", "cannot open"),
        ("postgresql://me:a@hunter2@127.0.0.1:{port}/db", "%40"),
        ("sqlite:///no/such/folder.db", "cannot open"),
    ],
)
def test_a_bad_database_is_explained_without_its_password(url, cause):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        settings = Settings(database_url=url.format(port=closed.getsockname()[1]))
        with pytest.raises(Error, match=cause) as refusal:
            launch.run(settings, host="127.0.0.1", port=0, workers=1, admin_key=None)
    assert "hunter2" not in str(refusal.value)


def test_a_variable_sets_the_database(tmp_path):
    assert "'mysql' databases are not supported" in failure(tmp_path, HANSIEVE_DATABASE="mysql:///db")
