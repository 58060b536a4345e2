"""The history of edits, and undoing them."""

import pytest
from calls import CLASSIFIER
from processes import bearer
from store_client import Admin


def everything(admin):
    """All that the admin can see, but for ids and order."""
    found = {"policies": admin.ok("GET", "policies")}
    found["keys"] = [key for key in admin.ok("GET", "keys")["items"] if not key["revoked"]]
    for summary in admin.ok("GET", "lists")["items"]:
        name = summary["name"]
        rules = sorted(str(rule | {"id": 0}) for rule in admin.rules(name))
        phrases = sorted(item["phrase"] for item in admin.ok("GET", f"lists/{name}/phrases")["items"])
        found[name] = (summary, rules, phrases)
    return found


@pytest.mark.both_databases
def test_every_kind_of_edit_is_recorded_undone_and_redone(service):
    admin = Admin(service)
    states, kinds, replies = [everything(admin)], [], []

    def edit(kind, *request, **options):
        replies.append(admin.ok(*request, **options))
        kinds.append(kind)
        states.append(everything(admin))
        assert states[-1] != states[-2]
        return replies[-1]

    edit("create_list", "POST", "lists", {"name": "fruit", "description": "水果"})
    edit("add_rules", "POST", "lists/fruit/rules", {"rules": ["甲", "乙", {"word": "乙", "action": "log"}]})
    edit(
        "change_rule",
        "PUT",
        f"lists/fruit/rules/{admin.rules('fruit')[0]['id']}",
        {"word": "甲", "within": 1},
    )
    edit("delete_rules", "POST", "lists/fruit/rules/delete", {"words": ["甲"]})
    edit("import", "POST", "lists/fruit/rules/import", content="丙丁\n戊己".encode(), mode="replace")
    edit("add_phrases", "POST", "lists/fruit/phrases", {"phrases": ["一", "二"]})
    edit("delete_phrases", "POST", "lists/fruit/phrases/delete", {"phrases": ["一"]})
    edit("put_policy", "PUT", "policies/p", {"lists": ["fruit"]})
    edit("put_policy", "PUT", "policies/p", {"lists": ["fruit"], "profile": "exact"})
    edit("delete_policy", "DELETE", "policies/p")
    edit("delete_list", "DELETE", "lists/fruit")
    made = edit("create_key", "POST", "keys", {"name": "k", "role": "check"})
    edit("revoke_key", "DELETE", f"keys/{made['id']}")
    assert [item["kind"] for item in admin.ok("GET", "edits")["items"]] == [*reversed(kinds), "create_key"]

    undos = []
    for reply, before in zip(reversed(replies), reversed(states[:-1]), strict=True):
        undos.append(admin.undo(reply))
        assert everything(admin) == before
    for reply, after in zip(reversed(undos), states[1:], strict=True):
        admin.undo(reply)
        assert everything(admin) == after


def test_an_undo_applies_at_once_and_only_once(service):
    admin = Admin(service)
    added = admin.add("青苹果")
    admin.add("红香蕉")
    admin.undo(added)
    assert (admin.action("青苹果"), admin.action("红香蕉")) == ("pass", "mask")
    assert "already undone" in admin.refused(409, "POST", f"edits/{added['edit']}/undo")
    undo, _, first, _ = admin.ok("GET", "edits")["items"]
    assert (undo["kind"], undo["undoes"], undo["removed"], undo["undone"]) == ("undo", first["id"], 1, False)
    assert (first["undone"], first["added"], first["sample"]) == (True, 1, ["青苹果"])
    assert (first["key"], first["target"]) == ({"id": 1, "name": "admin"}, "custom")


@pytest.mark.both_databases
def test_later_edits_to_the_same_things_block_an_undo(service):
    admin = Admin(service)

    def blocked(reply):
        before = everything(admin)
        message = admin.refused(409, "POST", f"edits/{reply['edit']}/undo")
        assert everything(admin) == before
        return message

    created = admin.ok("POST", "lists", {"name": "fruit"})
    policy = admin.ok("PUT", "policies/p", {"lists": ["fruit"]})
    assert "the policy 'p' names" in blocked(created)
    admin.ok("PUT", "policies/p", {"lists": ["fruit", "custom"]})
    assert "the policy 'p'" in blocked(policy)
    no_policy = admin.ok("DELETE", "policies/p")
    added = admin.add("青苹果", "红香蕉", to="fruit")
    assert "'红香蕉'" in blocked(created)
    changed = admin.add({"word": "青苹果", "action": "block"}, to="fruit")
    assert "'青苹果'" in blocked(added)
    deleted = admin.ok("DELETE", "lists/fruit")
    assert "the list 'fruit'" in blocked(changed)
    assert "the list 'fruit'" in blocked(no_policy)
    admin.ok("POST", "lists", {"name": "fruit"})
    assert "the list 'fruit'" in blocked(deleted)


def sides(changes):
    return [(each["thing"], each["name"], each["before"], each["after"]) for each in changes]


@pytest.mark.both_databases
def test_each_edit_says_what_it_changed(service):
    admin = Admin(service)

    def latest():
        return admin.ok("GET", "edits", limit=1)["items"][0]

    admin.add("青苹果", {"word": "红香蕉", "action": "block"})
    file = {"content": "紫葡萄\n红香蕉".encode(), "filename": "水果.txt", "mode": "replace"}
    imported = admin.ok("POST", "lists/custom/rules/import", **file)
    assert (latest()["file"], latest()["mode"]) == ("水果.txt", "replace")
    assert sides(latest()["changes"]) == [
        ("rule", "青苹果", {}, None),
        ("rule", "红香蕉", {"action": "block"}, {}),
        ("rule", "紫葡萄", None, {}),
    ]
    undo = admin.undo(imported)
    assert (latest()["undoes_kind"], latest()["file"]) == ("import", None)
    assert [each["undone_by"] for each in admin.ok("GET", "edits", id=imported["edit"])["items"]] == [
        undo["edit"]
    ]

    admin.ok("PUT", "policies/default", {"lists": ["starter", "custom"], "trial": True})
    ((_, _, before, after),) = sides(latest()["changes"])
    assert (before["trial"], after) == (False, before | {"trial": True})
    admin.ok("POST", "classifiers/spam/import", content=CLASSIFIER)
    (stored,) = admin.ok("GET", "classifiers")["items"]
    assert sides(latest()["changes"]) == [("classifier", "spam", None, {"created": stored["created"]})]
    for is_last in (True, False):
        admin.ok("POST", "keys", {"name": "k", "role": "admin", "tenant": "acme"})
        after = latest()["changes"][0]["after"]
        assert (after["tenant"], after["active"], after["last_admin"]) == ("acme", True, is_last)

    admin.ok("POST", "lists", {"name": "fruit", "description": "水果"})
    admin.ok("POST", "lists/fruit/phrases", {"phrases": [f"Pie {number}" for number in range(30)]})
    changes = f"edits/{admin.ok('DELETE', 'lists/fruit')['edit']}/changes"
    assert latest()["changes"] is None
    assert sides(admin.ok("GET", changes, limit=1)["items"]) == [
        ("list", "fruit", {"description": "水果"}, None)
    ]
    page = admin.ok("GET", changes, q="ｐIE 1", offset=1, limit=1)
    assert (sides(page["items"]), page["total"]) == ([("phrase", "Pie 10", {}, None)], 11)


@pytest.mark.both_databases
def test_edits_are_filtered(service):
    admin, acme = Admin(service), Admin(service, "acme")
    acme.add("青苹果")
    few = admin.add("青苹果", '说"话"')["edit"]
    many = admin.ok(
        "POST", "lists/starter/phrases", {"phrases": [*(f"词{n}" for n in range(1_001)), "青苹果"]}
    )["edit"]
    time = admin.ok("GET", "edits", id=many)["items"][0]["time"]
    for wanted, expected in [
        ({"kind": "add_rules"}, [few]),
        ({"target": "START"}, [many]),
        ({"target": "%"}, []),
        ({"by": "DMI", "target": "custom"}, [few]),
        ({"by": "acme"}, []),
        ({"word": "青苹果"}, [many, few]),
        ({"word": '说"话"'}, [few]),
        ({"word": "苹果"}, []),
        ({"word": "rules"}, []),
        ({"since": time, "until": "9999-12-31"}, [many]),
        ({"since": "0001-01-01T00:00+08:00", "until": time}, [few, 2, 1]),
    ]:
        page = admin.ok("GET", "edits", **wanted, limit=2)
        assert ([each["id"] for each in page["items"]], page["total"]) == (expected[:2], len(expected)), (
            wanted
        )


@pytest.mark.both_databases
def test_a_refused_undo_names_the_edit_in_its_way(service):
    admin, acme = Admin(service), Admin(service, "acme")

    def in_the_way(reply):
        parameters = acme.send("POST", f"edits/{reply['edit']}/undo").json()["error"]["parameters"]
        return int(parameters["edit"]), parameters["by"]

    first, later = acme.add("青苹果"), acme.add({"word": "青苹果", "action": "block"})
    acme.undo(acme.add({"word": "青苹果", "action": "log"}))
    acme.add("红香蕉")
    admin.add("青苹果")
    assert in_the_way(first) == (later["edit"], "acme admin")
    first, later = (acme.ok("PUT", "policies/own", {"lists": [name]}) for name in ("custom", "starter"))
    redone = acme.undo(acme.undo(later))
    assert in_the_way(first) == (redone["edit"], "acme admin")


def test_undo_stays_within_a_tenant(service):
    admin, acme, other = Admin(service), Admin(service, "acme"), Admin(service, "other")
    replies = {caller: caller.add("青苹果") for caller in (admin, acme, other)}
    for caller, owner in [(acme, admin), (admin, acme), (other, acme)]:
        caller.refused(404, "POST", f"edits/{replies[owner]['edit']}/undo")
    assert [item["id"] for item in acme.ok("GET", "edits")["items"]] == [replies[acme]["edit"]]
    acme.undo(replies[acme])
    assert [caller.words() for caller in replies] == [["青苹果"], [], ["青苹果"]]


def test_a_tenant_cannot_bring_back_a_key_that_the_operator_revoked(service):
    admin, acme = Admin(service), Admin(service, "acme")
    made = acme.ok("POST", "keys", {"name": "k", "role": "check"})
    revoked = admin.ok("DELETE", f"keys/{made['id']}")
    acme.refused(404, "POST", f"edits/{revoked['edit']}/undo")
    acme.refused(409, "POST", f"edits/{made['edit']}/undo")
    assert acme.ok("DELETE", f"keys/{made['id']}") == {"edit": None}
    assert service.get("/v1/me", headers=bearer(made["key"])).status_code == 401
