"""Lists, rules, allowed phrases, policies and keys, through their routes."""

import json

import pytest
from processes import bearer
from store_client import Admin


@pytest.fixture
def admin(service):
    return Admin(service)


@pytest.mark.both_databases
def test_rules_are_added_changed_and_deleted(admin):
    assert admin.add("青苹果", "青苹果", {"word": "红香蕉", "action": "log"}) == {
        "added": 2,
        "replaced": 0,
        "edit": 2,
    }
    assert admin.action("青苹果") == "mask"
    assert admin.add({"word": "青苹果", "action": "block"}) == {"added": 0, "replaced": 1, "edit": 3}
    assert admin.action("青苹果") == "block"
    assert admin.add({"word": "青苹果", "action": "block"})["edit"] is None
    banana, _ = admin.rules()
    fields = {
        "word": "黄香蕉",
        "action": "review",
        "category": "fruit",
        "replacement": "",
        "profile": "basic",
        "whole_word": False,
        "aliases": ["黄蕉"],
        "requires": ["买"],
        "unless": ["不"],
        "within": 9,
        "inside_words": False,
        "mild": True,
        "cues": ["买"],
    }
    saved = admin.ok("PUT", f"lists/custom/rules/{banana['id']}", fields)
    assert admin.rules()[0] == {"id": banana["id"], "version": saved["version"], **fields}
    assert (admin.action("买黄蕉"), admin.action("红香蕉")) == ("review", "pass")
    unwanted = {"ids": [banana["id"], 1], "words": ["青苹果", "没有"]}
    assert admin.ok("POST", "lists/custom/rules/delete", unwanted)["removed"] == 2
    assert admin.action("青苹果") == "pass"
    admin.refused(404, "PUT", f"lists/custom/rules/{banana['id']}", fields)


@pytest.mark.parametrize("form", ["csv", "jsonl"])
def test_inside_words_and_nickname_survive_an_export_and_an_import(admin, form):
    admin.add({"word": "操", "profile": "nickname", "inside_words": False})
    exported = admin.send("GET", "lists/custom/rules/export", format=form).content
    admin.add("操")
    assert admin.rules()[0]["inside_words"] is True
    admin.ok("POST", "lists/custom/rules/import", content=exported, filename=f"a.{form}")
    assert [(rule["profile"], rule["inside_words"]) for rule in admin.rules()] == [("nickname", False)]


def test_a_policy_takes_the_nickname_profile(admin):
    admin.add("青苹果")
    admin.ok("PUT", "policies/names", {"lists": ["custom"], "profile": "nickname"})
    assert "nickname" in [policy["profile"] for policy in admin.ok("GET", "policies")["items"]]
    assert admin.action("青苹果123", "names") == "mask"


def test_one_of_a_words_rules_can_be_edited_alone(admin):
    admin.add({"word": "青苹果", "action": "log"}, {"word": "青苹果", "requires": ["买"]})
    second, first = admin.rules()
    admin.ok("PUT", f"lists/custom/rules/{first['id']}", {"word": "青苹果", "action": "block"})
    assert [rule["action"] for rule in admin.rules()] == ["mask", "block"]
    admin.ok("POST", "lists/custom/rules/delete", {"ids": [first["id"]]})
    assert admin.rules() == [second]


@pytest.mark.both_databases
def test_search_takes_wildcards_literally(admin):
    admin.add(
        "100%",
        "a_b",
        "axb",
        "a\\b",
        "a/b",
        "École",
        "axbc",
        {"word": "甲", "aliases": ["乙丙"], "category": "c"},
    )
    sought = {
        "%": ["100%"],
        "_": ["a_b"],
        "\\": ["a\\b"],
        "/": ["a/b"],
        "éCO": ["École"],
        "丙": ["甲"],
        "'": [],
    }
    assert {q: admin.words(q=q) for q in sought} == sought
    assert admin.words(q="axb") == ["axb", "axbc"]
    assert admin.words(category="c", action="mask") == ["甲"]
    assert admin.words(action="block") == []
    for offset, words in {0: ["甲", "axbc", "École"], 6: ["a_b", "100%"], 9: []}.items():
        page = admin.ok("GET", "lists/custom/rules", offset=offset, limit=3)
        assert ([rule["word"] for rule in page["items"]], page["total"]) == (words, 8)


@pytest.mark.both_databases
def test_search_is_folded_both_ways(admin):
    signs, long = "]^-[*?.\\", "o" * 256
    admin.add(
        "赌博",
        "網絡賭博",
        "ＦＵＣＫ",
        "shit",
        "도박",
        "零\u200b宽",
        signs,
        long,
        {"word": "甲", "aliases": ["蘋果"]},
    )
    admin.ok("POST", "lists/custom/phrases", {"phrases": ["反對賭博", "ok"]})
    sought = {
        "賭博": ["赌博", "網絡賭博"],
        "网络赌": ["網絡賭博"],
        "fuck": ["ＦＵＣＫ"],
        "ＳＨＩＴ": ["shit"],
        "苹果": ["甲"],
        "甲 苹": [],
        "도": ["도박"],
        "\u200b": ["零\u200b宽"],
        "］＾－［＊？．＼": [signs],
        "*": [signs],
        ".": [signs],
        "Ｏ" * 256: [long],
    }
    assert {q: admin.words(q=q) for q in sought} == sought
    assert [item["phrase"] for item in admin.ok("GET", "lists/custom/phrases", q="反对")["items"]] == [
        "反對賭博"
    ]


@pytest.mark.both_databases
def test_several_rules_are_changed_in_one_edit_and_keep_their_places(admin):
    admin.add({"word": "青苹果", "requires": ["买"]}, {"word": "青苹果", "category": "a"}, "红香蕉", "紫葡萄")
    before = grape, banana, apple, other_apple = admin.rules()

    def change(*rules, **fields):
        seen = {
            "ids": [rule["id"] for rule in rules],
            "expected_versions": [rule["version"] for rule in rules],
        }
        return admin.send("POST", "lists/custom/rules/change", seen | fields)

    blocked = change(banana, apple, action="block").json()
    now = [(rule["id"], rule["action"], rule["category"]) for rule in admin.rules()]
    assert now == [
        (grape["id"], "mask", None),
        (banana["id"], "block", None),
        (apple["id"], "block", "a"),
        (other_apple["id"], "mask", None),
    ]
    assert (blocked["changed"], admin.action("红香蕉")) == (2, "block")
    refusal = change(grape, banana, category="b").json()["error"]["parameters"]
    assert refusal == {"cause": "rule-changed", "word": "红香蕉", "versions": [banana["version"]]}
    admin.undo(blocked)
    assert admin.rules() == before
    change(grape, banana, category="b")
    assert admin.ok("GET", "lists/custom/rules", q="葡萄", categories=True)["categories"] == ["b", "a"]
    change(apple, category=None)
    assert admin.ok("GET", "lists/custom/rules", categories=True)["categories"] == ["b"]


@pytest.mark.both_databases
def test_typed_rules_are_read_linted_and_compared_with_the_list(service, admin):
    acme = Admin(service, "acme")
    admin.add("红香蕉")

    def preview(text, **body):
        return acme.ok("POST", "lists/custom/rules/preview", {"text": text} | body)

    assert [rule["word"] for rule in preview("红香蕉")["shared"]] == ["红香蕉"]
    assert len(acme.ok("GET", "lists")["items"]) == 2  # a preview makes no layer
    acme.add({"word": "甲，乙", "aliases": ["丙，丁"]}, "紫葡萄")
    acme.ok("POST", "lists/custom/phrases", {"phrases": ["黄柠檬"]})
    grape, comma = acme.rules()
    found = preview("黄柠檬，紫葡萄\n赌.*博\n代理 B", settings={"action": "review", "unless": ["不买、不卖"]})
    assert [(rule["word"], rule["action"], rule["unless"]) for rule in found["rules"]] == [
        (word, action, ["不买", "不卖"])
        for word, action in [("黄柠檬", "review"), ("紫葡萄", "review"), ("代理", "block")]
    ]
    assert [(each["line"], each["code"]) for each in found["findings"]] == [
        (2, "left-out"),
        (1, "allowed"),
        (3, "everyday-word"),
    ]
    assert found["listed"] == [grape]
    (edited,) = preview("甲，乙", id=comma["id"], settings={"aliases": ["丙，丁", "戊，己"]})["rules"]
    assert (edited["word"], edited["aliases"]) == ("甲，乙", ["丙，丁", "戊", "己"])
    assert preview("别的", id=comma["id"])["listed"] == [comma]
    alike = preview("紅香蕉\n丙丁\n丙，丁\n紫葡萄", as_written=True)["alike"]
    assert [rule["word"] for rule in alike] == ["甲，乙", "红香蕉"]
    assert preview("紫 葡萄", id=grape["id"])["alike"] == []
    assert preview("别的", id=admin.rules()[0]["id"])["listed"] == []
    phrases = acme.ok("POST", "lists/custom/phrases/preview", {"text": "紅香蕉！；黄柠檬"})
    assert (phrases["phrases"], phrases["listed"]) == (["紅香蕉！", "黄柠檬"], ["黄柠檬"])
    assert [each["parameters"]["word"] for each in phrases["warnings"]] == ["红香蕉"]


def test_too_much_typed_text_is_refused(admin):
    body = {"text": "，".join(map(str, range(1000))), "settings": {"category": "c" * 5000}}
    assert "fewer" in admin.refused(422, "POST", "lists/custom/rules/preview", body)


@pytest.mark.both_databases
def test_a_list_names_the_policies_that_use_it(service, admin):
    acme, other = Admin(service, "acme"), Admin(service, "other")
    acme.ok("POST", "lists", {"name": "fruit"})
    acme.add("青苹果")
    for name in ("fruit", "idle"):
        admin.ok("POST", "lists", {"name": name})
    for caller, name in [(admin, "all"), (acme, "mine"), (other, "theirs")]:
        caller.ok("PUT", f"policies/{name}", {"lists": ["fruit"]})

    def uses(caller):
        items = caller.ok("GET", "lists")["items"]
        return {(it["name"], it["shared"]): (it["policies"], it["tenant_policies"]) for it in items}

    default = {
        ("starter", True): (["default"], 0),
        ("custom", True): (["default"], 0),
        ("idle", True): ([], 0),
    }
    assert uses(admin) == default | {("fruit", True): (["all"], 1)}
    assert uses(acme) == default | {
        ("fruit", True): (["all"], 0),
        ("fruit", False): (["mine"], 0),
        ("custom", False): (["default"], 0),
    }


@pytest.mark.both_databases
def test_allowed_phrases(admin):
    admin.add("青苹果")
    assert admin.ok("POST", "lists/custom/phrases", {"phrases": ["青苹果乐园", "5%", "5%"]})["added"] == 2
    again = admin.ok("POST", "lists/custom/phrases", {"phrases": ["5%"]})
    assert again == {"added": 0, "edit": None, "warnings": []}
    assert admin.action("青苹果乐园") == "pass"
    assert [item["phrase"] for item in admin.ok("GET", "lists/custom/phrases", q="%")["items"]] == ["5%"]
    assert admin.ok("POST", "lists/custom/phrases/delete", {"phrases": ["青苹果乐园", "无"]})["removed"] == 1
    assert admin.action("青苹果乐园") == "mask"


@pytest.mark.both_databases
def test_bad_input_is_refused_whole(service, admin):
    rules = [
        "",
        " ",
        "a\0",
        "\ud800",
        "长" * 257,
        5,
        {"word": "a", "within": 10**30},
        {"word": "a", "colour": 1},
    ]
    for rule in [*rules, {"word": "a", "category": "\0"}, {"word": "a", "aliases": ["\u200b"]}]:
        body, headers = json.dumps({"rules": ["好词", rule]}), {"Content-Type": "application/json"}
        assert service.post("/v1/lists/custom/rules", content=body, headers=headers).status_code in (400, 422)
    admin.refused(422, "POST", "lists/custom/phrases", {"phrases": ["好词", " "]})
    admin.refused(422, "POST", "lists/custom/rules/delete", {"ids": [2**63]})
    admin.refused(422, "GET", "lists/custom/rules", q="\0")
    admin.refused(422, "GET", "lists/a%00/rules")
    admin.refused(422, "POST", "lists", {"name": ".."})
    admin.refused(422, "DELETE", f"keys/{2**63}")
    admin.refused(404, "DELETE", f"keys/{2**63 - 1}")
    admin.refused(404, "POST", f"edits/{2**63 - 1}/undo")
    admin.refused(404, "POST", "lists/missing/rules", {"rules": ["好词"]})
    assert admin.ok("GET", "edits")["total"] == 1


@pytest.mark.both_databases
def test_a_list_that_a_policy_names_cannot_be_deleted(service, admin):
    acme = Admin(service, "acme")
    admin.ok("POST", "lists", {"name": "水果", "description": "吃的"})
    admin.refused(409, "POST", "lists", {"name": "水果"})
    admin.add("青苹果", to="水果")
    summary = {
        "name": "水果",
        "description": "吃的",
        "shared": True,
        "private": False,
        "editable": False,
        "rules": 1,
        "phrases": 0,
        "policies": [],
        "tenant_policies": 0,
    }
    assert acme.ok("GET", "lists")["items"][-1] == summary
    assert "'default'" in admin.refused(409, "DELETE", "lists/custom")
    acme.ok("PUT", "policies/private", {"lists": ["水果"]})
    assert "private" not in admin.refused(409, "DELETE", "lists/水果")
    acme.ok("DELETE", "policies/private")
    acme.refused(404, "DELETE", "lists/水果")
    admin.ok("DELETE", "lists/水果")
    admin.refused(404, "GET", "lists/水果/rules")


@pytest.mark.both_databases
def test_policies(service, admin):
    acme = Admin(service, "acme")
    admin.add({"word": "青苹果", "category": "fruit"})
    (default,) = acme.ok("GET", "policies")["items"]
    changed = default | {"actions": {"fruit": "block"}, "detect": ["url"]}
    version = acme.ok("PUT", "policies/default", changed)["version"]
    assert acme.ok("GET", "policies")["items"] == [changed | {"shared": False, "version": version}]
    assert (acme.action("青苹果"), admin.action("青苹果")) == ("block", "mask")
    acme.ok("DELETE", "policies/default")
    assert acme.action("青苹果") == "mask"
    acme.refused(404, "DELETE", "policies/default")
    admin.refused(409, "DELETE", "policies/default")
    assert "'missing'" in admin.refused(422, "PUT", "policies/p", {"lists": ["missing"]})
    assert "'fax'" in admin.refused(422, "PUT", "policies/p", {"lists": [], "detect": ["fax"]})
    admin.refused(422, "PUT", "policies/p", default)


def test_a_tenant_writes_only_its_own_layer(service, admin):
    acme, other = Admin(service, "acme"), Admin(service, "other")
    admin.add("青苹果")
    (shared_rule,) = acme.rules(shared=True)
    assert "?shared=true" in acme.refused(404, "GET", "lists/custom/rules")
    acme.add({"word": "青苹果", "action": "block"})
    acme.refused(404, "PUT", f"lists/custom/rules/{shared_rule['id']}", {"word": "别的"})
    assert acme.ok("POST", "lists/custom/rules/delete", {"ids": [shared_rule["id"]]})["removed"] == 0
    assert [caller.action("青苹果") for caller in (acme, other, admin)] == ["block", "mask", "mask"]
    acme.ok("POST", "lists", {"name": "own"})
    for outsider in (other, admin):
        assert [item["name"] for item in outsider.ok("GET", "lists")["items"]] == ["starter", "custom"]
        for part in ("rules", "phrases", "rules/export", "phrases/export"):
            outsider.refused(404, "GET", f"lists/own/{part}")
        outsider.refused(404, "POST", "lists/own/rules/import", content=b"word")
        outsider.refused(422, "PUT", "policies/p", {"lists": ["own"]})


@pytest.mark.both_databases
def test_keys(service, admin):
    acme = Admin(service, "acme")
    made = acme.ok("POST", "keys", {"name": "论坛", "role": "check"})
    assert (made["tenant"], made["revoked"], made["created"][-1]) == ("acme", None, "Z")
    assert made["key"].startswith(made["prefix"])
    assert service.get("/v1/me", headers=bearer(made["key"])).json()["name"] == "论坛"
    assert made["key"] not in acme.send("GET", "keys").text + acme.send("GET", "edits").text
    assert [key["tenant"] for key in acme.ok("GET", "keys")["items"]] == ["acme", "acme"]
    acme.refused(403, "POST", "keys", {"name": "k", "role": "admin", "tenant": "shared"})
    first, *others = admin.ok("GET", "keys")["items"]
    assert len(others) == 2
    acme.refused(404, "DELETE", f"keys/{first['id']}")
    acme.ok("DELETE", f"keys/{made['id']}")
    assert service.get("/v1/me", headers=bearer(made["key"])).status_code == 401
    assert "last admin key" in admin.refused(409, "DELETE", f"keys/{first['id']}")
    assert "last admin key" in admin.refused(409, "POST", "edits/1/undo")
    Admin(service, "shared").ok("DELETE", f"keys/{first['id']}")
    admin.refused(401, "GET", "keys")


def test_a_rule_can_be_read_changed_and_sent_back(admin):
    admin.add({"word": "青苹果", "aliases": ["绿苹果"]})
    (rule,) = admin.rules()
    path = f"lists/custom/rules/{rule['id']}"
    for action in ("log", "block"):
        version = admin.ok("PUT", path, rule | {"action": action})["version"]
        assert admin.rules() == [rule | {"action": action, "version": version}]
    admin.add({name: value for name, value in rule.items() if name != "id"}, to="starter")
    assert "another id" in admin.refused(422, "PUT", path, rule | {"id": rule["id"] + 1})
