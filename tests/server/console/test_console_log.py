"""The overview, the hit log and the playground."""

from datetime import datetime
from urllib.parse import quote
from zoneinfo import ZoneInfo

from processes import wait_until
from trained import STORED


def test_the_playground_marks_and_explains_hits_as_one_types(console, tenant):
    tenant.add({"word": "红苹果", "action": "block"})
    console.go("playground")
    console.paste("😀😀一个紅★苹")
    console.see("No hits")
    console.paste("果。")
    console.expect(".backdrop mark", ["紅★苹果"])
    assert console.texts(".masked") == ["😀😀一个****。"]
    assert console.texts(".written") == ["紅", "★", "苹果"]
    assert console.texts(".changed small") == ["other form", "noise"]
    (hit_id,) = tenant.logged("红苹果")  # written after anything that the playground might have logged
    assert [record["id"] for record in tenant.call("GET", "hits")["items"]] == [hit_id]


def test_the_playground_says_why_a_lone_hit_is_only_logged(console, tenant):
    tenant.add({"word": "青苹果", "action": "block", "cues": ["一箱"]})
    console.go("playground")
    console.paste("青苹果")
    console.see("Only logged: nothing nearby supports it", ".notes")
    console.paste("一箱")
    console.expect(".rule .badge", ["Block"])
    assert console.texts(".notes > span") == ["Supported by the cue “一箱”", "From custom"]
    assert console.find(".notes a").get_attribute("hash") == "#lists?name=custom&shared=false&q=" + quote(
        "青苹果"
    )


def test_the_charts_lead_to_the_hits(console, tenant):
    tenant.add({"word": "青苹果", "action": "block"}, "红香蕉")
    tenant.logged("青苹果", "😀青苹果", "红香蕉")
    console.go("overview")
    assert console.texts(".tile strong") == ["3", "0", "1", "0", "2", "0"]
    console.find(".chart rect[data-tone=block]")
    since = console.find(".tile").get_attribute("hash")
    assert since.startswith("#hits?since=2")
    assert "since=2" in console.find(".chart a").get_dom_attribute("href")
    assert console.find(".ranking a").get_attribute("hash").startswith(f"{since}&word=")
    console.find(".ranking a").click()
    console.expect("td .message", ["😀青苹果", "青苹果"])
    assert console.texts("td mark") == ["青苹果", "青苹果"]

    tenant.add("Links")
    tenant.call("PUT", "policies/default", lists=["custom"], detect=["url"])
    tenant.call("POST", "check/batch", texts=["www.example.com", "Links"])
    wait_until(lambda: tenant.call("GET", "hits")["total"] == 5)
    console.go("overview")
    console.find(".ranking a", "Links Contact details1").click()
    console.expect("td mark", ["www.example.com"])
    assert console.texts("[name=contact] :checked") == ["Links"]
    console.type("word", "Links")  # a listed word may be spelt like a detector
    console.expect("td mark", ["Links"])


def test_the_chart_shows_the_days_of_the_browser(console, tenant):
    tenant.add("青苹果")
    tenant.logged("青苹果")
    logged = datetime.fromisoformat(tenant.call("GET", "hits")["items"][0]["time"])
    console.go("overview")
    console.choose("days", '"30"')
    try:
        for zone in ("Pacific/Kiritimati", "Pacific/Pago_Pago"):  # never on the same date
            console.driver.execute_cdp_cmd("Emulation.setTimezoneOverride", {"timezoneId": zone})
            console.driver.refresh()  # which keeps the period
            day = logged.astimezone(ZoneInfo(zone))
            console.see(f"{day:%b} {day.day}\n", ".chart a:last-child title")
            assert len(console.texts(".chart .column")) == 30
    finally:
        console.driver.execute_cdp_cmd("Emulation.setTimezoneOverride", {"timezoneId": ""})


def test_typing_with_a_check_key_logs_nothing(page, tenant):
    tenant.add({"word": "青苹果", "action": "review"})
    page.open(tenant.make_key("check"))
    page.paste("一个青苹果")
    page.see("Not checked yet")
    assert tenant.call("GET", "hits")["total"] == 0
    page.click_twice(page.find("button", "Check and log"))
    page.expect(".backdrop mark", ["青苹果"])
    assert page.texts(".notes") == ["From custom"]
    page.find("textarea").send_keys("!")
    page.see("Not checked yet")
    assert tenant.call("GET", "hits")["total"] == 1


def test_after_a_revocation_the_next_user_sees_nothing_of_the_last(page, tenant):
    def assert_clean():
        page.expect(".notice strong", ["Nothing to check yet"])
        assert page.find("textarea").get_property("value") == ""

    made = tenant.call("POST", "keys", name="leaver", role="review")
    page.open(made["key"])
    page.paste("私密")
    page.see("私密", ".masked")
    page.driver.get(f"{page.url}/console/?again#playground")  # the browser may keep the first page for Back
    page.find("textarea").send_keys("私密")
    page.see("私密", ".masked")
    tenant.call("DELETE", f"keys/{made['id']}")
    page.go("playground?policy=default&markup=html")
    page.see("That key was not accepted")
    page.sign_in(tenant.key)
    page.go("playground")
    assert_clean()
    for _ in range(3):
        page.driver.back()
        page.find(".sidebar")
        assert "私密" not in page.texts("body")[0]
    assert "again" not in page.driver.current_url
    assert_clean()


def test_a_trial_and_a_classifier_show_in_the_playground_and_the_log(console, tenant):
    tenant.call("POST", "classifiers/house/import", (STORED / "format-1.classifier").read_bytes())
    tenant.call("PUT", "policies/new", lists=["custom"], classifier="house", trial=True)
    console.go("playground?policy=new")
    console.paste("透视自瞄稳定不封，包月三十，看我签名")
    console.see("This policy is on trial")
    assert console.texts("h2 .badge") == ["Review", "Trial"]
    marks, (notes,) = console.texts(".backdrop mark[data-tone=risk]"), console.texts(".notes")
    assert marks
    assert notes.startswith("Score 1.00")
    record = tenant.call("POST", "check", text="透视自瞄稳定不封，包月三十，看我签名", policy="new")
    console.go(f"hits?id={record['id']}")
    assert (console.texts("dialog .message mark"), console.texts("dialog .notes")) == (marks, [notes])
    assert console.texts("td .badge") == ["Review", "Trial"]


def test_a_record_is_found_opened_at_its_hit_and_erased_with_its_user(console, tenant):
    tenant.add({"word": "青苹果", "action": "review", "aliases": ["绿果子"]})
    text = "😀\n" * 5000 + "綠果子" + "。" * 5000
    tenant.call("POST", "check/batch", texts=[text, "青苹果"], user_id=["a&b", "c"])
    console.go("hits")
    console.type("q", "绿果子")
    console.expect("td mark", ["綠果子"])
    console.click("Details")
    console.driver.refresh()
    console.see("By its alias “绿果子”", "dialog")
    is_in_view = """const box = document.querySelector("dialog .message").getBoundingClientRect();
        const mark = document.querySelector("dialog .message mark").getBoundingClientRect();
        return box.top <= mark.top && mark.bottom <= box.bottom"""
    wait_until(lambda: console.run(is_in_view))
    console.click("Show all 15,003 characters")
    assert console.texts("dialog .message") == [text]
    console.click("a&b", "a")
    console.expect(".tile strong", ["1", "1", "0", "1", "0"])
    assert console.driver.current_url.endswith("#user?id=a%26b")
    console.click("Erase this user")
    console.see("Of these, 1 still wait for review", "dialog")
    console.submit()
    console.see("This user has no records")
    assert [record["user_id"] for record in tenant.call("GET", "hits")["items"]] == ["c"]


def test_the_log_is_searched_by_local_time_and_drops_an_overtaken_search(console, tenant):
    console.driver.execute_cdp_cmd("Emulation.setTimezoneOverride", {"timezoneId": "Asia/Shanghai"})
    try:
        console.go("hits?until=2026-03-02T00:00:00Z")
        assert console.find("[name=until]").get_property("value") == "2026-03-02T08:00"
        script = """
            const [field, send, calls] = [document.querySelector("[name=since]"), fetch, []];
            fetch = (url, options) => (calls.push([url, options.signal]), send(url, options));
            for (field.value of arguments) field.dispatchEvent(new Event("change"));
            return calls.map(([url, signal]) => [url.searchParams.get("since"), signal.aborted])
        """
        calls = console.run(script, "2026-03-01T09:30", "2026-03-03T09:30")
        assert calls == [["2026-03-01T01:30:00.000Z", True], ["2026-03-03T01:30:00.000Z", False]]
        console.see("The input was not accepted")  # the period is reversed
    finally:
        console.driver.execute_cdp_cmd("Emulation.setTimezoneOverride", {"timezoneId": ""})
