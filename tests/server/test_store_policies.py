"""A policy's fields, the warnings about its actions, and what deleting it would touch."""

import json

import pytest
from store_client import Admin
from trained import STORED, small_classifier

from hansieve.limits import MAX_POLICY_ITEMS
from hansieve.server.storage.learning_schema import classifiers


@pytest.fixture
def admin(service):
    return Admin(service)


def put(admin, **fields):
    return admin.ok("PUT", "policies/p", {"lists": ["custom"]} | fields)


def store_classifier(service, tenant, name):
    content = (STORED / "format-1.classifier").read_bytes()
    admin = service.bearer(service.make_key(tenant, "admin"))
    service.post(f"/v1/classifiers/{name}/import", content=content, headers=admin).raise_for_status()


def test_each_option_reaches_checks(admin):
    admin.add("青苹果")
    for fields, text, masked in [
        ({"char": "■"}, "青苹果", "■■■"),
        ({"replacement": ""}, "买青苹果", "买"),
        ({"max_gap": 1}, "青 苹果，青--苹果", "****，青--苹果"),
        ({"min_confidence": 1}, "青苹果，青ping果", "***，青ping果"),
        ({"skip_disguises": ["fold"]}, "青苹果，青蘋果", "***，青蘋果"),
        ({"trial": True}, "青苹果", "青苹果"),
    ]:
        put(admin, **fields)
        assert admin.policy("p").items() >= fields.items()
        assert admin.ok("POST", "check", {"text": text, "policy": "p"})["text"] == masked


def test_a_policy_that_would_not_work_is_refused(service, admin):
    full = {str(number): "log" for number in range(MAX_POLICY_ITEMS)}
    for fields, cause in [
        *(({"max_gap": each}, "max_gap") for each in (-1, 65, 1.5, True)),
        *(({"min_confidence": each}, "min_confidence") for each in (-0.1, 2, float("nan"), 10**400, "1")),
        *(({"char": each}, "char") for each in ("", "**", "\0", None)),
        ({"replacement": "长" * 257}, "replacement"),
        ({"skip_disguises": ["Leet"]}, "unknown disguise 'Leet'"),
        ({"detect": {"fax": "block"}}, "unknown detector 'fax'"),
        ({"detect": {"qq": "ban"}}, "'block'"),
        ({"detect": {"qq": False}}, "qq"),
        ({"detect": "qq"}, "detect"),
        ({"detect": {"qq": "log"}, "actions": full}, "more than 200"),
        ({"classifier": "missing"}, "no classifier 'missing'"),
    ]:
        body, headers = json.dumps({"lists": []} | fields), {"Content-Type": "application/json"}
        reply = service.put("/v1/policies/p", content=body, headers=headers)
        assert reply.status_code == 422, fields
        assert cause in reply.json()["error"]["message"]
    assert [policy["name"] for policy in admin.ok("GET", "policies")["items"]] == ["default"]


def test_detect_as_a_mapping(admin):
    detect = {"qq": "block", "phone": True, "url": None}
    saved = put(admin, detect=detect, actions={"qq": "log", "contact": "review"})
    assert (saved["detect"], saved["actions"]) == (list(detect), {"qq": "block", "contact": "review"})
    assert [admin.action(text, "p") for text in ("QQ 12345678", "13812345678")] == ["block", "review"]


@pytest.mark.both_databases
def test_actions_that_do_nothing_are_named_with_a_remedy(service, admin):
    acme = Admin(service, "acme")
    admin.add({"word": "青苹果", "category": "fruit"})
    acme.add({"word": "白菜", "category": "蔬菜"})
    assert (
        put(acme, detect=["qq"], actions=dict.fromkeys(["fruit", "蔬菜", "contact"], "log"))["warnings"] == []
    )
    store_classifier(service, "shared", "house")
    learned = small_classifier().categories[0]
    for target, fields, remedy, cause in [
        ("qq", {}, "add it to detect", "detector-off"),
        ("contact", {}, "name some in detect", "no-detector"),
        ("contact", {"detect": {"qq": "log"}}, "an action of its own", "contact-overruled"),
        ("*", {}, "name each category: 'fruit'", "wildcard"),
        ("Fruit", {}, "write 'fruit'", "category-misspelt"),
        ("QQ", {"detect": ["qq"]}, "write 'qq'", "category-misspelt"),
        ("fruits", {}, "did you mean 'fruit'?", "category-misspelt"),
        ("蔬菜", {}, "use one of 'fruit'", "category-unused"),
        (learned, {"classifier": "house"}, "only the classifier", "classifier-category"),
    ]:
        saved = put(admin, actions={target: "block"}, **fields)
        (warning,), (parameters,) = saved["warnings"], saved["warning_parameters"]
        assert (parameters["cause"], parameters["category"]) == (f"policy-{cause}", target)
        assert f"{target!r} does nothing" in warning
        assert remedy in warning


@pytest.mark.both_databases
def test_a_classifier_must_be_the_tenants_or_shared(service, admin):
    acme = Admin(service, "acme")
    store_classifier(service, "shared", "house")
    store_classifier(service, "acme", "own")
    for name in ("house", "own"):
        put(acme, classifier=name)
        assert "risk" in acme.ok("POST", "check", {"text": "你好", "policy": "p"})
    for outsider in (admin, Admin(service, "other")):
        outsider.refused(422, "PUT", "policies/p", {"lists": [], "classifier": "own"})
    without = put(acme)
    with service.worker.database.write() as connection:
        connection.execute(classifiers.delete().filter_by(name="own"))
    assert "classifier 'own'" in acme.refused(409, "POST", f"edits/{without['edit']}/undo")
    assert acme.policy("p")["classifier"] is None


@pytest.mark.both_databases
def test_what_a_policy_could_name_and_whom_it_reaches(service, admin):
    acme, other, gone = (Admin(service, name) for name in ("acme", "other", "gone"))
    admin.add({"word": "青苹果", "category": "fruit"}, "无分类")
    acme.add({"word": "白菜", "category": "蔬菜"})

    def categories(caller, **params):
        reply = caller.ok("GET", "categories", lists=["custom", "missing"], **params)
        return [each["name"] for each in reply["items"]], reply["total"]

    assert categories(acme) == (["fruit", "蔬菜"], 2)
    assert categories(acme, limit=1) == (["fruit"], 2)
    assert categories(other) == categories(admin) == (["fruit"], 1)

    put(admin, profile="basic")
    assert admin.ok("GET", "policies/p/reach") == {"hides": None, "tenants": 3}
    put(acme)
    admin.ok("DELETE", f"keys/{gone.ok('GET', 'me')['id']}")
    assert admin.ok("GET", "policies/p/reach")["tenants"] == 1
    assert acme.ok("GET", "policies/p/reach") == {"hides": admin.policy("p"), "tenants": 0}
    other.refused(404, "GET", "policies/p/reach")
