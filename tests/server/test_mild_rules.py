"""`mild` and `cues` in the service: stored, undone, under a policy's actions, and in the hit log."""

import json

import pytest
from store_client import Admin

APPLE = {"word": "青苹果", "action": "review", "category": "apples", "mild": True, "cues": ["一箱", "a|b"]}
BANANA = {"word": "红香蕉", "category": "bananas", "mild": True}


@pytest.fixture
def admin(service):
    return Admin(service)


def checked(admin, text, **options):
    return admin.ok("POST", "check", {"text": text, **options})


def actions(admin, text, **options):
    return [match["action"] for match in checked(admin, text, **options)["matches"]]


@pytest.mark.both_databases
@pytest.mark.parametrize("form", ["csv", "jsonl"])
def test_the_fields_survive_an_export_an_import_and_an_undo(admin, form):
    def state():
        (rule,) = admin.rules()
        return rule["mild"], rule["cues"], admin.action("青苹果"), admin.action("一箱青苹果")

    mild, plain = (True, APPLE["cues"], "log", "review"), (False, [], "mask", "mask")
    admin.add(APPLE)
    file = {
        "content": admin.send("GET", "lists/custom/rules/export", format=form).content,
        "filename": f"a.{form}",
    }
    admin.add("青苹果")
    assert state() == plain
    (sample,) = admin.ok("POST", "lists/custom/rules/import", **file, preview=True)["sample"]
    assert APPLE.items() <= sample.items()
    imported = admin.ok("POST", "lists/custom/rules/import", **file)
    assert state() == mild
    undone = admin.undo(imported)
    assert state() == plain
    admin.undo(undone)
    assert state() == mild


@pytest.mark.parametrize("fields", [{"mild": "yes"}, {"cues": "一箱"}, {"cues": [" "]}, {"cues": ["一\0箱"]}])
def test_a_bad_field_is_named(admin, fields):
    (name,) = fields
    assert name in admin.refused(422, "POST", "lists/custom/rules", {"rules": [APPLE | fields]})


@pytest.mark.both_databases
@pytest.mark.parametrize("cue", ["一\0箱", "一\ud800箱"])
def test_an_import_leaves_out_a_cue_that_cannot_be_stored(admin, cue):
    content = json.dumps([APPLE | {"cues": [cue]}, BANANA])
    reply = admin.ok("POST", "lists/custom/rules/import", content=content, filename="a.json")
    assert ([each["word"] for each in reply["omissions"]], admin.words()) == (["青苹果"], ["红香蕉"])


@pytest.mark.parametrize(
    ("action", "alone", "together"),
    [("block", "log", ["block", "mask"]), ("log", "log", ["log", "mask"]), ("pass", "pass", ["pass", "log"])],
)
def test_a_categorys_action_is_that_of_its_supported_hits(admin, action, alone, together):
    admin.add(APPLE, BANANA)
    admin.ok("PUT", "policies/fruit", {"lists": ["custom"], "actions": {"apples": action}})
    assert admin.action("青苹果", "fruit") == alone
    assert actions(admin, "青苹果，红香蕉", policy="fruit") == together


def test_an_edit_changes_what_supports_the_other_words(admin):
    admin.add(APPLE)
    assert admin.action("青苹果，红香蕉") == "log"
    added = admin.add(BANANA)
    assert admin.action("青苹果，红香蕉") == "review"
    admin.undo(added)
    assert admin.action("青苹果，红香蕉") == "log"


def test_explain_marks_only_lone_hits(admin):
    admin.add(APPLE, BANANA | {"action": "log"})
    matches = [
        checked(admin, text, explain=True)["matches"][0] for text in ("青苹果", "一箱青苹果", "红香蕉")
    ]
    assert [match["alone"] for match in matches] == [True, False, False]


def test_a_lone_hit_is_logged_and_not_sent_to_review(admin):
    admin.add(APPLE)
    records = [admin.ok("GET", f"hits/{checked(admin, text)['id']}") for text in ("青苹果", "一箱青苹果")]
    assert [(each["action"], each["matches"][0]["action"], each["status"]) for each in records] == [
        ("log", "log", None),
        ("review", "review", "pending"),
    ]


def test_allowing_one_of_two_mild_words_leaves_the_other_alone(admin):
    admin.add(APPLE, BANANA)
    text = "青苹果乐园里没有红香蕉"
    admin.ok("POST", f"hits/{checked(admin, text)['id']}/allow", {"match": 0})
    assert actions(admin, text) == ["log"]
    assert actions(admin, "青苹果，红香蕉") == ["review", "mask"]
