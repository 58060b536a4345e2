"""The overview, the hit log and the playground."""

from datetime import datetime
from zoneinfo import ZoneInfo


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
    console.see("Only logged: nothing nearby supports it", ".rule")
    console.paste("一箱")
    console.expect(".rule .badge", ["Block"])
    assert console.texts(".rule small") == ["Confidence 100%"]


def test_the_charts_lead_to_the_hits(console, tenant):
    tenant.add({"word": "青苹果", "action": "block"}, "红香蕉")
    tenant.logged("青苹果", "😀青苹果", "红香蕉")
    console.go("overview")
    assert console.texts(".tile strong") == ["3", "0", "1", "0", "2", "0"]
    console.find(".chart rect[data-tone=block]")
    console.find(".ranking a").click()
    console.expect("td .message", ["😀青苹果", "青苹果"])
    assert console.texts("td mark") == ["青苹果", "青苹果"]


def test_the_chart_shows_the_days_of_the_browser(console, tenant):
    tenant.add("青苹果")
    tenant.logged("青苹果")
    logged = datetime.fromisoformat(tenant.call("GET", "hits")["items"][0]["time"])
    try:
        for zone in ("Pacific/Kiritimati", "Pacific/Pago_Pago"):  # never on the same date
            console.driver.execute_cdp_cmd("Emulation.setTimezoneOverride", {"timezoneId": zone})
            console.driver.refresh()
            console.find(".sidebar")
            console.go("overview")
            console.choose("hours", '"720"')
            day = logged.astimezone(ZoneInfo(zone))
            console.see(f"{day:%b} {day.day}\n", ".chart g:has([data-tone]) title")
    finally:
        console.driver.execute_cdp_cmd("Emulation.setTimezoneOverride", {"timezoneId": ""})
