"""Allowing a false alarm, and switching a word off."""

from processes import wait_until


def test_a_reviewer_saves_only_the_phrase_that_was_previewed_and_can_undo_it(page, tenant):
    tenant.call("POST", "lists", name="fruit")
    rules = [{"word": word, "action": "review"} for word in ("香蕉", "榴莲")]
    tenant.call("POST", "lists/fruit/rules", rules=rules)
    tenant.call("PUT", "policies/default", lists=["fruit"])
    tenant.logged("榴莲香蕉水很好")
    page.open(tenant.make_key("review"), at="review")
    assert page.texts("button.other") == []
    page.click("Allow “香蕉水”")
    page.expect(".effect dd", ["Review香蕉", "Review榴莲", "Review→Reviewno change"])
    box = page.find("[name=phrase]")
    box.send_keys("\n")  # before the preview could be read

    page.click("榴", ".picker span")
    page.see("Other hits would pass too: 榴莲")
    page.pause()
    page.type("phrase", "香蕉\n")  # before this phrase has a preview
    page.see("This would switch off the listed word “香蕉”")
    page.pause()
    box.send_keys("水很\n")
    page.see("Would pass")
    assert tenant.call("GET", "lists/fruit/phrases")["total"] == 0

    page.pause()
    box.send_keys("\n")
    page.see("“香蕉水很” is now allowed in fruit")
    assert [tenant.action(text) for text in ("香蕉水很", "香蕉水")] == ["pass", "review"]
    page.expect("dialog", [])
    page.press("u")
    wait_until(lambda: tenant.action("香蕉水很") == "review")


def test_a_word_is_switched_off_from_a_hit_and_on_from_its_row(console, tenant):
    tenant.add({"word": "香蕉", "action": "review"}, {"word": "榴莲", "aliases": ["香蕉"]})
    tenant.logged("香蕉")
    console.go("review")
    console.click("Switch the word off")
    console.see("Stays on, but loses the alias 香蕉")
    tenant.add({"word": "香蕉", "action": "block"})
    console.click(None, "[type=submit]")
    console.see("Someone has just changed the rules")
    console.see("Block", ".switched")
    console.submit()
    assert [tenant.action(text) for text in ("香蕉", "榴莲")] == ["pass", "mask"]
    console.go("lists")
    console.click("Switch on")
    console.see("Gets back the alias 香蕉")
    console.submit()
    assert tenant.action("香蕉") == "block"
