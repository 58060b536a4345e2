"""The history of edits in the console."""

from datetime import date

KINDS = "td:nth-child(3)"


def test_edits_are_found_explained_and_undone(console, tenant):
    tenant.call(
        "POST", "lists/custom/rules/import?filename=水果.txt", "\n".join(f"水果{n}号" for n in range(150))
    )
    tenant.add({"word": "水果7号", "action": "block"})
    console.go(f"history?until={date.today()}")
    console.see("水果7号Action Mask → Block", "td")
    console.see("From 水果.txt", "td")
    console.click("Details")
    console.click("Next")
    console.see("101–150 of 150", "dialog")
    assert len(console.texts("dialog li")) == 50
    console.type("q", "149")
    console.expect("dialog li strong", ["水果149号"])
    console.click("Close")
    console.type("word", "水果149号")
    console.expect(KINDS, ["Import"])
    console.driver.refresh()
    console.expect(KINDS, ["Import"])
    console.click("Undo")
    console.see("that go: 150. That come back: 0", "dialog")
    console.click(None, "[type=submit]")
    console.see("A later edit changed the same things", "dialog .error")
    console.click(None, "a.reference")
    console.expect(KINDS, ["Add rules"])
    console.click("Undo")
    console.see("Action Block → Mask", "dialog")
    console.submit()
    console.click("Undone", "td a")
    console.expect(KINDS, ["Undo"])
    console.click(None, "td a")
    console.expect(KINDS, ["Add rules"])
    assert tenant.action("水果7号") == "mask"


def test_undoing_a_keys_edit_says_what_follows(page, tenant):
    first = tenant.call("GET", "me")["id"]
    tenant.key = tenant.call("POST", "keys", name="second", role="admin")["key"]
    tenant.call("DELETE", f"keys/{first}")
    page.open(tenant.key, at="history")
    page.click("Undo")
    page.see("old secret will work again", "dialog .warning")
    page.go("history?kind=create_key")
    page.click("Undo")
    page.see("You are signed in with this key", "dialog .warning")
    page.see(f"last admin key of {tenant.name}", "dialog .warning")
