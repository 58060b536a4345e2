"""Keys, tenants and webhooks in the console."""

from calls import WEBHOOK
from processes import ADMIN_KEY, wait_until
from receiver import receiving
from selenium.webdriver import Keys


def take_secret(console):
    secret = console.find("[name=secret]").get_property("value")
    console.click(None, "[name=kept]")
    console.click(None, "footer button")
    console.expect("dialog", [])
    return secret


def test_a_key_is_made_once_and_revoking_it_says_what_follows(console, tenant):
    console.go("keys")
    console.click("New key")
    console.type("name", "second")
    console.choose("role", "admin")
    console.click_twice(console.find("[type=submit]"))
    console.find("[name=secret]").send_keys(Keys.ESCAPE, Keys.ESCAPE)
    console.go("keys?role=admin")  # as Back does
    secret = take_secret(console)
    assert secret not in console.driver.page_source
    first, _ = tenant.call("GET", "keys")["items"]

    console.open(secret, at="keys?q=second")
    console.click("Revoke")
    console.see("You will be signed out", "dialog")
    assert "last admin key" not in console.texts("dialog")[0]
    tenant.call("DELETE", f"keys/{first['id']}")
    console.click(None, "[type=submit]")
    console.see("last admin key", "dialog")
    console.submit()
    console.see("That key was not accepted", ".sign-in")


def test_a_tenant_is_picked_or_made_deliberately(page, tenant, server):
    twin = tenant.name.upper()

    def keys_of_twin():
        return server.client.get("/v1/keys", params={"tenant": twin}).json()["total"]

    page.open(ADMIN_KEY, at=f"keys?tenant={twin}&role=check")
    page.click("New key")
    page.type("name", "backend")
    page.find(f"[name=tenant][value={tenant.name}]")
    page.click("Create")  # the name in the address is no tenant, so none is picked
    page.click(None, f"[name=tenant][value={tenant.name}]")
    page.type("find", "shared")  # which takes the place of the pick
    page.choose("role", "admin")
    page.see("manages every tenant's keys", "dialog .warning")
    page.click("Cancel")

    page.click("New tenant")
    page.type("tenant", twin)
    page.type("name", "first\n")
    page.see("Check the name", "dialog .error")
    page.see(tenant.name, "dialog .warning")
    assert keys_of_twin() == 0
    page.click(None, "[name=distinct]")
    page.submit()
    take_secret(page)
    page.expect("td.word strong", ["first"])


def test_a_webhook_is_set_watched_and_deleted(page, tenant, server):
    tenant.add({"word": "青苹果", "action": "review"})
    (record,) = tenant.logged("青苹果")
    page.open(ADMIN_KEY, at=f"webhooks?tenant={tenant.name}")
    with receiving() as receiver:
        receiver.usual = 410
        page.click("Set a webhook")
        page.find("[name=tenant]:checked")
        page.type("url", receiver.url)
        wait_until(lambda: page.run("return openCalls === 0"))
        server.client.put(f"/v1/webhooks/{tenant.name}", json=WEBHOOK).raise_for_status()
        page.click("Save")
        page.see(f"This replaces {WEBHOOK['url']} and makes a new secret", "dialog")
        page.submit()
        assert take_secret(page).startswith("whsec_")
        tenant.call("POST", f"hits/{record}/decision", status="approved")
        wait_until(lambda: tenant.call("GET", "webhooks?failing=true")["total"])
    page.open(tenant.key, "zh", at="webhooks")
    page.see("已停止接收方返回 410", "table")
    assert page.texts("main button") == ["刷新"]
    page.open(ADMIN_KEY, at=f"webhooks?tenant={tenant.name}")
    page.click("Delete")
    page.see("The decisions that wait (1)", "dialog")
    page.submit()
    assert tenant.call("GET", "webhooks")["items"] == []
