"""A write that names the version which it read never undoes another admin's."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from store_client import Admin


@pytest.mark.both_databases
def test_rules(service):
    admin = Admin(service)
    admin.add({"word": "青苹果", "expected_version": "none"})
    (rule,) = admin.rules()
    path, read = f"lists/custom/rules/{rule['id']}", {"expected_version": rule["version"]}
    version = admin.ok("PUT", path, rule | read | {"action": "block"})["version"]
    for method, route, body, cause in [
        ("PUT", path, rule | read, "was changed"),
        ("POST", "", {"rules": ["红香蕉", {"word": "青苹果"} | read]}, "'青苹果' was changed"),
        ("POST", "", {"rules": [{"word": "青苹果", "expected_version": "none"}]}, "exists already"),
        ("POST", "", {"rules": ["青苹果"], "expected_versions": []}, "'青苹果' was changed"),
        ("POST", "/change", {"ids": [rule["id"]], "expected_versions": [rule["version"]]}, "was changed"),
        ("POST", "/delete", {"ids": [rule["id"]], "expected_versions": [rule["version"]]}, "was changed"),
        ("POST", "/delete", {"words": ["青苹果"], "expected_versions": []}, "was changed"),
    ]:
        assert cause in admin.refused(
            409, method, route if method == "PUT" else f"lists/custom/rules{route}", body
        )
    assert admin.rules() == [rule | {"action": "block", "version": version}]
    unwanted = {"ids": [rule["id"]], "expected_versions": [version]}
    deleted = admin.ok("POST", "lists/custom/rules/delete", unwanted)
    assert "deleted" in admin.refused(409, "POST", "lists/custom/rules/delete", unwanted)
    assert "deleted" in admin.refused(409, "PUT", path, rule | {"expected_version": version})
    admin.undo(deleted)
    assert admin.add({"word": "青苹果", "expected_version": version})["replaced"] == 1


@pytest.mark.both_databases
def test_policies(service):
    admin, acme = Admin(service), Admin(service, "acme")
    new = {"lists": ["custom"], "expected_version": "none"}
    shared = admin.ok("PUT", "policies/p", new)["version"]
    for caller in (admin, acme):
        assert "exists already" in caller.refused(409, "PUT", "policies/p", new)
    own = acme.ok("PUT", "policies/p", new | {"expected_version": shared})["version"]
    assert "'p' was changed" in acme.refused(409, "PUT", "policies/p", new | {"expected_version": shared})
    assert "'p' was changed" in acme.refused(409, "DELETE", "policies/p", expected_version=shared)
    acme.ok("DELETE", "policies/p", expected_version=own)
    admin.ok("DELETE", "policies/p", expected_version=shared)
    assert "deleted" in admin.refused(409, "PUT", "policies/p", new | {"expected_version": shared})
    admin.refused(422, "PUT", "policies/p", new | {"expected_version": ""})


def test_what_was_read_can_be_sent_back_again_and_again(service):
    admin = Admin(service)
    read = admin.policy("default")
    for profile in ("basic", "exact"):
        saved = admin.ok("PUT", "policies/default", read | {"profile": profile})
    del saved["edit"]
    assert admin.ok("PUT", "policies/default", saved)["edit"] is None


@pytest.mark.both_databases
def test_of_writes_at_once_only_one_wins(service):
    admin = Admin(service)
    read = {"lists": [], "expected_version": admin.policy("default")["version"]}
    with ThreadPoolExecutor(4) as pool:
        replies = pool.map(
            lambda gap: admin.send("PUT", "policies/default", read | {"max_gap": gap}), range(4)
        )
        statuses = [reply.status_code for reply in replies]
    assert sorted(statuses) == [200, 409, 409, 409]
    assert admin.policy("default")["max_gap"] == statuses.index(200)
