"""Every route, tried without a key, with each role, and with other tenants' keys."""

import pytest
from calls import CALLS, OPERATORS_ROUTES, SECRET, furnish
from fastapi.routing import iter_route_contexts
from processes import ADMIN_KEY, bearer

from hansieve.server.http import records

ROLES = ["check", "review", "admin"]
PUBLIC = {"GET /", "GET /healthz", "GET /docs", "GET /openapi.json", "Mount /docs/static"}
CONSOLE = {"GET /console", "GET /console/{name:path}"}
STREAM = "APIWebSocketRoute /v1/stream"


@pytest.fixture(autouse=True)
def _one_worker(monkeypatch):
    """A record that is not found is not on its way from another worker, so nothing need wait for it."""
    monkeypatch.setattr(records, "_PAUSES", ())


def belongings(service, secret):
    """All that the tenant can read about itself."""
    service.worker.hit_log.flush()
    urls = ["/v1/me", "/v1/lists", "/v1/policies", "/v1/keys", "/v1/edits", "/v1/hits", "/v1/stats"]
    urls += ["/v1/jobs", "/v1/classifiers"]
    urls += [f"/v1/lists/{name}/{part}" for name in ("own", "spare") for part in ("rules", "phrases")]
    found = {url: service.get(url, headers=bearer(secret)).raise_for_status().json() for url in urls}
    found["/v1/lists"] = [each for each in found["/v1/lists"]["items"] if each["editable"]]
    for each in found["/v1/lists"]:
        del each["tenant_policies"]  # it counts other tenants' policies, which are theirs to change
    found["/v1/classifiers"] = [each for each in found["/v1/classifiers"]["items"] if not each["shared"]]
    found["/v1/stats"].pop("series")  # it moves with the clock
    probe = {"text": "烂苹果，苹果汁，苹果树，附近的新词", "policy": "own", "log": False}
    return found, service.post("/v1/check", json=probe, headers=bearer(secret)).raise_for_status().json()


def test_every_route_is_listed_here(service):
    routes = {
        f"{method} {route.original_route.path}"
        for route in iter_route_contexts(service.app.routes)
        for method in route.methods or [type(route.original_route).__name__]
        if method != "HEAD"
    }
    assert routes == PUBLIC | CONSOLE | {STREAM} | set(map(str, CALLS))


def test_every_call_needs_a_live_key(service):
    things = furnish(service, "shared", ADMIN_KEY)
    revoked = service.post("/v1/keys", json={"name": "old", "role": "admin"}).json()
    service.delete(f"/v1/keys/{revoked['id']}").raise_for_status()
    before = belongings(service, ADMIN_KEY)
    for call in CALLS:
        for secret in (None, "", revoked["key"]):
            reply = call.send(service, things, secret)
            assert (reply.status_code, reply.json()["error"]["code"]) == (401, "unauthorized"), call
            assert reply.headers["www-authenticate"] == "Bearer"
    assert belongings(service, ADMIN_KEY) == before


def test_a_lesser_role_is_refused(service):
    things = furnish(service, "shared", ADMIN_KEY)
    secrets = {role: service.make_key("shared", role) for role in ROLES}
    before = belongings(service, ADMIN_KEY)
    for call in CALLS:
        for role in ROLES[: ROLES.index(call.role)]:
            reply = call.send(service, things, secrets[role])
            assert (reply.status_code, reply.json()["error"]["code"]) == (403, "forbidden"), (call, role)
    assert belongings(service, ADMIN_KEY) == before


def test_the_least_role_is_enough(service):
    """This also shows that the other tests' calls are refused for their key alone."""
    for number, call in enumerate(CALLS):
        tenant = "shared" if call.route in OPERATORS_ROUTES else f"acme{number}"
        things = (
            {"tenant": tenant}
            if tenant == "shared"
            else furnish(service, tenant, service.make_key(tenant, "admin"))
        )
        reply = call.send(service, things, service.make_key(tenant, call.role))
        assert reply.status_code == 200, (call, reply.text)


@pytest.mark.parametrize("tenant", ["rival", "ACME", "shared"])
def test_another_tenant_sees_and_changes_nothing(service, tenant):
    owner, stranger = service.make_key("acme", "admin"), service.make_key(tenant, "admin")
    things = furnish(service, "acme", owner)
    before = belongings(service, owner)
    for call in CALLS:
        if tenant == "shared" and call.route.startswith(("/v1/keys", *OPERATORS_ROUTES)):
            continue  # the operator manages all keys and webhooks, and reads the metrics
        reply = call.send(service, things, stranger)
        assert reply.status_code == call.stranger_gets, (call, reply.text)
        assert SECRET not in reply.text, call
        assert "spare" not in reply.text or reply.is_error, call
    for part in ("rules", "phrases", "rules/export", "phrases/export"):
        assert service.get(f"/v1/lists/own/{part}?shared=true", headers=bearer(stranger)).status_code == 404
    stats = service.get("/v1/stats", headers=bearer(stranger)).json()
    assert (stats["pending"], stats["rules"], sum(step["review"] for step in stats["series"])) == (0, [], 0)
    assert SECRET not in service.get("/metrics").text
    assert belongings(service, owner) == before


@pytest.mark.parametrize("tenant", ["acme", "shared"])
def test_the_same_names_give_no_hold_on_another_tenants_things(service, tenant):
    owner, stranger = service.make_key(tenant, "admin"), service.make_key("rival", "admin")
    things = furnish(service, tenant, owner)
    for name in ("own", "spare"):
        service.post("/v1/lists", json={"name": name}, headers=bearer(stranger)).raise_for_status()
        service.put(
            f"/v1/policies/{name}", json={"lists": ["own"]}, headers=bearer(stranger)
        ).raise_for_status()
    before = belongings(service, owner)
    for call in sorted(CALLS, key=lambda call: call.method == "DELETE"):
        reply = call.send(service, things, stranger)
        if "id}" in call.route:
            assert reply.status_code == 404, (call, reply.text)
        assert tenant == "shared" or SECRET not in reply.text, call  # all may read what is shared
    assert belongings(service, owner) == before


def test_a_stream_needs_a_key_that_can_see_its_policy(service):
    furnish(service, "acme", service.make_key("acme", "admin"))

    def opened(**opening):
        with service.websocket_connect("/v1/stream", headers={"Authorization": ""}) as socket:
            socket.send_json({"policy": "own", "text": "苹果", "end": True, **opening})
            return socket.receive_json()

    assert opened()["error"]["code"] == "unauthorized"
    assert opened(key=service.make_key("rival", "admin"))["error"]["code"] == "not_found"
    assert opened(key=service.make_key("acme", "check"))["text"] == "**"
