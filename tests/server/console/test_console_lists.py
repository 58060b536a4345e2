"""Lists, rules and allowed phrases in the console."""

from tenants import MARKUP

WORDS = "td.word"


def test_the_rule_form_sets_and_keeps_inside_words(console, tenant):
    def stored():
        (rule,) = tenant.call("GET", "lists/custom/rules")["items"]
        return rule["inside_words"], rule["whole_word"], rule["profile"]

    tenant.add("操")
    console.go("lists")
    console.click("Edit")
    console.find("[name=inside_words]").click()
    console.submit()
    console.see("Inside longer words", ".setting")
    assert stored() == (False, True, None)
    console.click("Edit")
    console.choose("profile", "nickname")
    console.submit()
    assert stored() == (False, True, "nickname")


def test_the_rule_form_sets_and_keeps_mild_and_cues(console, tenant):
    def stored():
        (rule,) = tenant.call("GET", "lists/custom/rules")["items"]
        return rule["mild"], rule["cues"], rule["action"]

    tenant.add("青苹果")
    console.go("lists")
    console.click("Edit")
    console.find("[name=mild]").click()
    console.type("cues", f"批发\n{MARKUP}")
    console.submit()
    console.expect(".setting", [f"Cues 批发, {MARKUP}", "Mild on"])
    console.click("Edit")
    console.choose("action", "block")
    console.submit()
    assert stored() == (True, ["批发", MARKUP], "block")


def test_rules_are_added_to_a_layer_edited_deleted_and_brought_back(console, tenant):
    console.go("lists")
    console.click("Add your own")
    console.click("Add rules")
    console.type("words", "青苹果\n红香蕉")
    console.submit()
    console.expect(WORDS, ["红香蕉", "青苹果"])
    console.click("Edit")
    console.choose("action", "block")
    console.type("unless", "香蕉船")
    console.submit()
    assert (tenant.action("红香蕉"), tenant.action("红香蕉，香蕉船")) == ("block", "pass")
    console.click("Delete", "td button")
    console.expect(WORDS, ["青苹果"])
    console.click("Undo")
    console.expect(WORDS, ["红香蕉", "青苹果"])
    console.go("history")
    assert console.texts("td:nth-child(3)") == [
        "Undo",
        "Delete rules",
        "Edit rule",
        "Add rules",
        "Create list",
    ]


def test_a_refused_form_keeps_what_was_typed(console):
    console.go("lists")
    console.click("New list")
    console.type("name", "a/b\n")
    console.see("a name has 1 to 64", "dialog .error")
    assert console.find("[name=name]").get_property("value") == "a/b"


def test_allowed_phrases_are_added_imported_and_deleted(console, tenant, folder):
    tenant.add("苹果")
    (file := folder / "allowed.txt").write_text("苹果汁\n苹.*汁\n", "utf-8")
    console.go("lists?tab=phrases")
    console.click("Add phrases")
    console.type("phrases", "苹果树")
    console.submit()
    console.click("Import")
    console.find("[type=file]").send_keys(str(file))
    console.see('"苹.*汁" is left out: it seems to be a regular expression', ".preview")
    console.expect(".preview td:only-child", ["苹果汁"])
    console.submit()
    console.expect(WORDS, ["苹果汁", "苹果树"])
    console.click("Delete", "td button")
    console.expect(WORDS, ["苹果树"])
    assert (tenant.action("苹果树"), tenant.action("苹果汁")) == ("pass", "mask")


def test_a_list_of_100_000_rules_is_fetched_a_page_at_a_time(console, tenant):
    tenant.call("POST", "lists", name="long")
    tenant.call("POST", "lists/long/rules/import", "\n".join(f"词条{n}号" for n in range(100_000)).encode())
    console.go("lists?name=long")
    console.see("1–50 of 100,000")
    console.click("Last")
    console.expect(WORDS, [f"词条{n}号" for n in reversed(range(50))])
    console.type("q", "条54321")
    console.expect(WORDS, ["词条54321号"])
    sizes = console.run("return performance.getEntriesByType('resource').map(each => each.decodedBodySize)")
    assert 0 < max(sizes) < 50_000
