"""Policies in the console."""

from processes import ADMIN_KEY, wait_until

OWN = "tr:last-child"  # the tests' policies sort after `default`


def stored(tenant, name="策略"):
    return next((each for each in tenant.call("GET", "policies")["items"] if each["name"] == name), None)


def tick(console, name, value):
    console.click(None, f"[name={name}][value={value}]")


def test_a_policy_is_made_with_every_field(console, tenant):
    tenant.add({"word": "青苹果", "category": "fruit"})
    console.go("policies")
    console.click("New policy")
    console.type("name", "策略")
    console.see("No list is chosen", "dialog .warning:not([hidden])")
    tick(console, "lists", "custom")
    tick(console, "detect", "phone")
    for category, offered in [("fruit", ["fruit", "Contact details"]), ("contact", ["Contact details"])]:
        console.click("Add a category")
        assert console.texts(".policy-category:last-child [name=category] option")[1:] == offered
        console.find(f".policy-category:last-child [value={category}]").click()
    tick(console, "detect", "qq")
    console.choose("action-qq", "block")
    console.click(None, "summary")
    console.type("max_gap", "2")
    console.type("min_confidence", "0.5")
    tick(console, "skip_disguises", "leet")
    console.type("char", "■")
    console.choose("masking", "replacement")
    console.submit()
    wanted = {
        "lists": ["custom"],
        "detect": ["phone", "qq"],
        "actions": {"fruit": "review", "contact": "review", "qq": "block"},
        "max_gap": 2,
        "min_confidence": 0.5,
        "skip_disguises": ["leet"],
        "char": "■",
        "replacement": "",
    }
    assert stored(tenant).items() >= wanted.items()
    console.click("Edit", f"{OWN} button")
    console.submit()
    console.see("Nothing changed", "#toasts")


def test_a_stale_form_keeps_both_admins_changes(page, tenant):
    policy = {"lists": ["custom"], "actions": {"Fruit": "block"}}
    tenant.call("PUT", "policies/策略", **policy)
    page.open(tenant.key, "zh", at="policies")
    page.click("编辑", f"{OWN} button")
    page.see("不起作用", ".policy-category")
    page.choose("profile", "exact")
    tick(page, "detect", "qq")
    theirs = {"profile": "basic", "char": "■", "detect": ["url"]}
    version = tenant.call("PUT", "policies/策略", **policy, **theirs)["version"]
    page.click_twice(page.find("[type=submit]"))
    page.see("标准 → 基础", "dialog .policy-news")
    page.see("双方都修改了：匹配模式。", "dialog .policy-news")
    assert stored(tenant)["version"] == version
    page.submit()
    both = {"profile": "exact", "char": "■", "detect": ["url", "qq"]}
    assert stored(tenant).items() >= (policy | both).items()
    page.see("“Fruit”的动作暂不起作用", "main .policy-news")

    page.click("编辑", f"{OWN} button")
    page.find("[name=profile]")
    tenant.call("DELETE", "policies/策略")
    page.click("保存")
    page.see("其他人删除了这个策略", "dialog")
    assert stored(tenant) is None
    page.submit()
    assert stored(tenant).items() >= both.items()


def test_a_stale_row_neither_switches_nor_deletes(console, tenant):
    tenant.call("PUT", "policies/策略", lists=[])
    console.go("policies")
    console.see("Every text passes", OWN)
    tenant.call("PUT", "policies/策略", lists=["custom"])
    console.click(None, f"{OWN} [role=switch]")
    console.submit()
    console.find("#toasts .error")
    console.see("custom", OWN)
    assert not stored(tenant)["trial"]
    console.click_twice(console.find(f"{OWN} [role=switch]"))
    assert not stored(tenant)["trial"]
    console.submit()
    console.see("blocks nothing", OWN)
    assert stored(tenant).items() >= {"trial": True, "lists": ["custom"]}.items()
    assert console.find(f"{OWN} a").get_attribute("hash") == "#hits?policy=%E7%AD%96%E7%95%A5&trial=true"

    console.click("Delete")
    console.find("[type=submit]")
    tenant.call("PUT", "policies/策略", lists=["starter"])
    console.submit()
    console.find("#toasts .error")
    console.see("starter", OWN)
    assert stored(tenant)
    assert "Deleted" not in console.texts("#toasts")[0]

    # The page is left before the form has loaded.
    console.run("arguments[0].click(); location.hash = 'keys'", console.find("button", "Edit"))
    console.see("New key")
    wait_until(lambda: console.run("return openCalls === 0"))
    assert console.texts("dialog") == []


def test_deleting_says_what_follows(page, tenant, server):
    name = f"策略{tenant.name}"
    server.client.put(f"/v1/policies/{name}", json={"lists": ["starter"]}).raise_for_status()
    tenant.call("PUT", f"policies/{name}", lists=["custom"])
    page.open(tenant.key, at="policies")
    page.click("Delete")
    page.see("custom → starter", "dialog")
    page.submit()
    page.open(ADMIN_KEY, at="policies")
    page.click("Delete", f"{OWN} button")
    page.see("tenants' checks that name it will fail", "dialog")
    page.submit()
    assert stored(tenant, name) is None
