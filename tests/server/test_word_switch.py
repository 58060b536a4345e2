"""One switch turns a word off in every list and policy, and on again as it was."""

import pytest
from store_client import Admin

GRAPES = [
    {"word": "紫葡萄", "action": "block", "category": "fruit", "aliases": ["紫提子"], "unless": ["果园"]},
    {"word": "紫葡萄", "action": "review", "requires": ["批发"]},
]
TEXTS = ["紫葡萄", "批发紫葡萄", "紫提子", "紫 葡-萄", "zi葡萄"]


def switch(admin, on, word="紫葡萄", **body):
    return admin.ok("POST", "words/switch", {"word": word, "on": on, **body})


def actions(admin, texts=TEXTS):
    return {admin.action(text, policy) for policy in admin.ok("GET", "me")["policies"] for text in texts}


def own_rules(admin):
    """Without their ids, which a rule loses when it is replaced."""
    names = [each["name"] for each in admin.ok("GET", "lists")["items"] if each["editable"]]
    return {(name, rule["version"]) for name in names if name != "starter" for rule in admin.rules(name)}


@pytest.fixture
def admin(service):
    admin = Admin(service)
    admin.ok("POST", "lists", {"name": "more"})
    admin.add(*GRAPES)
    admin.add({"word": "紫葡萄", "action": "pass", "category": "fruit"}, to="more")
    admin.add({"word": "红香蕉", "aliases": ["紫葡萄", "红芭蕉"]}, "紫 葡萄", "紫葡萄+", to="more")
    admin.ok("PUT", "policies/default", {"lists": ["custom"]})
    admin.ok("PUT", "policies/strict", {"lists": ["custom", "more"], "actions": {"fruit": "block"}})
    return admin


@pytest.mark.both_databases
def test_a_tenant_switches_a_word_off_everywhere_and_on_again(start_service, service, admin):
    acme, other_node = Admin(service, "acme"), start_service()
    acme.ok("POST", "lists", {"name": "own"})
    acme.add({"word": "紫葡萄", "action": "log"}, to="own")
    acme.ok("PUT", "policies/own", {"lists": ["own"]})
    far = Admin(other_node, "acme")
    before, shared, hitting = own_rules(acme), own_rules(admin), actions(acme)

    preview = switch(acme, False, preview=True)
    assert [(each["list"], each["word"], len(each["before"])) for each in preview["changes"]] == [
        ("custom", "紫葡萄", 2),
        ("more", "紫 葡萄", 1),
        ("more", "紫葡萄", 1),
        ("more", "红香蕉", 1),
        ("own", "紫葡萄", 1),
    ]
    assert (preview["edit"], preview["policies"], own_rules(acme)) == (None, ["strict"], before)
    assert actions(far) == hitting  # its sieves are built, so it must patch them

    off = switch(acme, False, expected_version=preview["version"])
    other_node.worker.sync()
    assert actions(acme) == actions(far) == {"pass"}
    assert [acme.action(text, "strict") for text in ("红香蕉", "红芭蕉")] == ["mask", "mask"]
    assert (own_rules(admin), admin.action("紫葡萄")) == (shared, "block")
    assert switch(acme, False)["edit"] is None

    assert acme.ok("GET", "lists/custom/rules", shared=True)["overridden"] == {"紫葡萄": "pass"}
    assert Admin(service, "other").ok("GET", "lists/custom/rules", shared=True)["overridden"] == {}

    undone = acme.undo({"edit": off["edit"] - 1})  # any list's row in the history undoes all
    for edit in (off, undone):
        changes = acme.ok("GET", f"edits/{edit['edit']}/changes")["items"]
        assert {each["list"] for each in changes} == {"custom", "more", "own"}
    assert (own_rules(acme), actions(acme)) == (before, hitting)
    acme.refused(409, "POST", f"edits/{off['edit']}/undo")
    acme.undo(undone)
    assert actions(acme) == {"pass"}
    acme.undo(switch(acme, True))
    assert actions(acme) == {"pass"}
    switch(acme, True)
    assert (own_rules(acme), actions(acme)) == (before, hitting)


def test_shared_switches_a_word_for_all_and_a_tenant_may_differ(service, admin):
    acme, before = Admin(service, "acme"), own_rules(admin)
    switch(acme, False)
    switch(admin, False, "紫葡萄")
    assert actions(admin) == actions(Admin(service, "other")) == {"pass"}
    switch(acme, True)
    assert [acme.action(text) for text in ("紫提子", "果园紫葡萄")] == ["block", "pass"]
    assert actions(admin) == {"pass"}
    switch(admin, True)
    assert own_rules(admin) == before


def test_it_is_all_or_nothing(service, admin):
    version = switch(admin, False, preview=True)["version"]
    admin.add({"word": "紫 葡萄", "action": "log"}, to="more")
    before = own_rules(admin)
    admin.refused(409, "POST", "words/switch", {"word": "紫葡萄", "on": False, "expected_version": version})
    assert own_rules(admin) == before

    off = switch(admin, False)
    admin.add({"word": "红香蕉", "action": "block"}, to="more")
    assert "红香蕉" in admin.refused(409, "POST", f"edits/{off['edit']}/undo")
    assert actions(admin) == {"pass"}
    switch(admin, True)  # the rule that was edited meanwhile keeps the edit, and gets its alias back
    assert [(rule["action"], rule["aliases"]) for rule in admin.rules("more", q="红香蕉")] == [
        ("block", ["紫葡萄"])
    ]

    acme = Admin(service, "acme")
    acme.ok("POST", "lists", {"name": "late"})
    admin.ok("POST", "lists", {"name": "late"})
    admin.add("紫葡萄", to="late")
    admin.ok("PUT", "policies/late", {"lists": ["late"]})
    assert "private list" in acme.refused(409, "POST", "words/switch", {"word": "紫葡萄", "on": False})
    assert own_rules(acme) == set()


def test_other_words_are_named_and_a_rule_set_to_pass_by_hand_wakes(admin):
    admin.add("葡萄", {"word": "青苹果", "action": "pass", "category": "fruit"})
    assert switch(admin, False, preview=True)["still_hit_by"] == ["葡萄"]
    assert switch(admin, True, "青苹果")["policies"] == ["strict"]
    assert [(rule["action"], rule["category"]) for rule in admin.rules(q="青苹果")] == [("mask", "fruit")]
    assert switch(admin, False, "没有的词")["changes"] == []
    admin.refused(422, "POST", "words/switch", {"word": " ", "on": False})
