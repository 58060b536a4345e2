"""Lists, rules and allowed phrases in the console."""

from tenants import MARKUP

WORDS = "td.word"


def press_save(console, report):
    """The form stays open, and has this to say."""
    console.click(None, "[type=submit]")
    console.see(report, ".report")
    console.settle()


def actions(tenant):
    return {rule["word"]: rule["action"] for rule in tenant.call("GET", "lists/custom/rules")["items"]}


def test_the_rule_form_sets_and_keeps_inside_words(console, tenant):
    def stored():
        (rule,) = tenant.call("GET", "lists/custom/rules")["items"]
        return rule["inside_words"], rule["whole_word"], rule["profile"]

    tenant.add("操")
    console.go("lists")
    console.click("Edit")
    console.find("[name=inside_words]").click()
    press_save(console, "is one character")
    console.submit()
    console.see("Inside longer words", ".setting")
    assert stored() == (False, True, None)
    console.click("Edit")
    console.choose("profile", "nickname")
    press_save(console, "is one character")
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
    kinds = [edit["kind"] for edit in tenant.call("GET", "edits")["items"]]
    assert kinds == ["undo", "delete_rules", "change_rule", "add_rules"]
    assert tenant.call("GET", "lists/custom/rules?shared=true")["total"] == 0


def test_a_double_click_deletes_one_thing(console, tenant):
    tenant.add("青苹果", "红香蕉")
    tenant.call("POST", "lists/custom/phrases", phrases=["青苹果树", "红香蕉船"])
    for tab, left in [("rules", "青苹果"), ("phrases", "青苹果树")]:
        console.go(f"lists?tab={tab}")
        console.click_twice(console.find("td button", "Delete"))
        assert console.texts(WORDS) == [left]


def test_a_stale_form_shows_the_other_change_and_keeps_what_was_typed(console, tenant):
    tenant.add("青苹果")
    console.go("lists")
    console.click("Edit")
    console.type("aliases", "绿苹果")
    tenant.add({"word": "青苹果", "action": "block"})
    press_save(console, "someone else has changed this rule")
    assert console.texts(".report .badge") == ["Block", "Mask"]
    tenant.add({"word": "青苹果", "action": "review"})  # and again, while the first change is being read
    press_save(console, "someone else has just changed the list")
    assert actions(tenant) == {"青苹果": "review"}
    tenant.call("POST", "lists/custom/rules/delete", words=["青苹果"])
    press_save(console, "someone else has deleted or replaced")
    console.submit()
    console.expect(".setting", ["Aliases 绿苹果"])


def test_a_stale_row_deletes_nothing_and_says_so(console, tenant):
    tenant.add("青苹果", "红香蕉")
    tenant.call("POST", "lists/custom/phrases", phrases=["青苹果树"])
    console.go("lists")
    tenant.add({"word": "红香蕉", "action": "block"})
    console.click("Delete", "td button")
    console.see("has changed the rule for “红香蕉”", "#toasts")
    console.expect("td .badge", ["Block", "Mask"])
    tenant.call("POST", "lists/custom/rules/delete", words=["红香蕉"])
    console.click("Delete", "td button")
    console.see("already deleted", "#toasts")
    console.expect(WORDS, ["青苹果"])
    console.go("lists?tab=phrases")
    tenant.call("POST", "lists/custom/phrases/delete", phrases=["青苹果树"])
    console.click("Delete", "td button")
    console.see("someone else had done so already", "#toasts")


def test_typed_words_and_phrases_are_checked_before_they_are_saved(page, tenant):
    tenant.add({"word": "红香蕉", "action": "block"})
    page.open(tenant.key, "zh", at="lists")
    page.click("添加词条")
    page.type("words", "红香蕉，紫葡萄、代理")
    press_save(page, "“代理”是常用词")
    assert (page.texts(".chips li"), page.texts(f".report {WORDS}")) == (
        ["红香蕉", "紫葡萄", "代理"],
        ["红香蕉"],
    )
    page.type("words", "红香蕉，紫葡萄")  # the next press must not confirm what was shown for other words
    press_save(page, "识别为 2 条")
    tenant.add({"word": "紫葡萄", "action": "review"})
    press_save(page, "已有以下 2 条")
    assert actions(tenant) == {"红香蕉": "block", "紫葡萄": "review"}
    page.find("[name=as_written]").click()
    page.submit()
    page.expect(WORDS, ["红香蕉，紫葡萄", "紫葡萄", "红香蕉"])
    page.go("lists?tab=phrases")
    page.click("添加白名单")
    page.type("phrases", "紅香蕉！")
    press_save(page, "“紅香蕉！”会让词条“红香蕉”失效")
    assert tenant.call("GET", "lists/custom/phrases")["total"] == 0


def test_ticked_rules_are_changed_and_deleted_together(console, tenant):
    tenant.add({"word": "賭博", "category": "gambling"}, {"word": "赌博机", "category": "gambling"}, "赌博网")
    console.go("lists?name=custom&shared=false&q=赌博&category=gambling")
    assert console.texts("select[name=category] option") == ["All categories", "Gambling"]
    console.click(None, "th input")
    console.click("Set action")
    console.choose("action", "block")
    console.submit()
    assert actions(tenant) == {"賭博": "block", "赌博机": "block", "赌博网": "mask"}
    console.click(None, "th input")
    console.click("Delete", ".selected button")
    console.submit()
    assert actions(tenant) == {"赌博网": "mask"}
    console.click("Undo")
    console.expect(WORDS, ["賭博", "赌博机"])
    console.go("lists")
    top = console.find("th input").rect["y"]
    console.click(None, "th input")
    assert console.find("th input").rect["y"] == top  # or a second click would tick another row
    tenant.add({"word": "赌博机", "action": "log"})
    for ticks in ("3 selected", "2 selected"):  # it is refused, and only the changed rule loses its tick
        console.see(ticks, ".selected")
        console.click("Set category")
        console.type("category", "Gambling")
        console.submit()
    found = tenant.call("GET", "lists/custom/rules?category=gambling")["items"]
    assert {rule["word"] for rule in found} == {"賭博", "赌博网"}


def test_a_shared_row_shows_that_the_tenant_switched_it_off(console):
    console.go("lists?name=starter&shared=true&q=viagra")
    console.click("Switch off")
    console.submit()
    console.expect("tr:first-child td.tools > *", ["Off for you", "Switch on"])


def test_a_list_says_that_it_is_unused_what_goes_with_it_and_that_it_is_gone(console, tenant):
    tenant.call("POST", "lists", name="fruit")
    console.go("lists?name=fruit")
    console.see("No policy uses this list", ".about")
    tenant.call("POST", "lists/fruit/rules", rules=["青苹果", "红香蕉"])
    console.click_twice(console.find("button", "Delete list"))
    console.see("Its rules (2) and allowed phrases (0) go", "dialog")
    tenant.call("POST", "lists/fruit/phrases", phrases=["青苹果树"])
    console.click(None, "[type=submit]")
    console.see("now holds 3", "dialog .error")
    console.click("Cancel")
    console.expect("dialog", [])
    console.click("Delete list")
    console.see("allowed phrases (1)", "dialog")
    console.submit()
    console.go("lists?name=fruit")
    console.see("There is no list “fruit”", "main")


def test_a_refused_form_keeps_what_was_typed(console):
    console.go("lists")
    console.click("New list")
    console.type("name", "a/b\n")
    console.see("1 to 64", "dialog .error")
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
