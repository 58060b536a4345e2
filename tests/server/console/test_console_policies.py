"""Policies in the console."""


def test_a_policy_is_made(console, tenant):
    console.go("policies")
    console.click("New policy")
    console.type("name", "昵称")
    console.find("[name=detect][value=phone]").click()
    console.click("Add a category")
    console.type("category", "contact")
    console.choose("action", "block")
    console.submit()
    console.see("Phone numbers", "table")
    assert tenant.action("电话13812345678", "昵称") == "block"


def test_a_policys_form_keeps_other_fields_and_other_admins_edits(console, tenant):
    tenant.call("PUT", "policies/default", lists=["custom"], char="■")
    console.go("policies")
    console.click("Edit", "td button")
    console.find("[name=detect][value=phone]").click()
    console.submit()
    console.see("Phone numbers", "table")
    assert tenant.call("GET", "policies")["items"][0]["char"] == "■"
    console.click("Edit", "td button")
    tenant.call("PUT", "policies/default", lists=[])
    console.click("Save")
    console.see("was changed since you read", "dialog")
