"""Keys and webhooks in the console."""


def test_a_key_is_shown_once_and_revoking_it_signs_its_user_out(console, tenant):
    console.go("keys")
    console.click("New key")
    console.type("name", "second")
    console.choose("role", "admin")
    console.submit()
    secret = console.find("[name=secret]").get_property("value")
    console.open(secret)
    console.go("keys")
    assert secret not in console.driver.page_source
    console.click("Revoke", "tr:last-child button")
    console.submit()
    console.see("That key was not accepted", ".sign-in")
