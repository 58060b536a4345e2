"""The review queue."""


def test_the_queue_is_worked_by_click_and_by_key(console, tenant):
    tenant.add({"word": "苹果", "action": "log"}, {"word": "香蕉", "action": "review"})
    older, newer = tenant.logged("香蕉", "苹果，香蕉水")
    console.go("review")
    console.press("j")
    console.press("w")  # the hit that sent the text here, though another comes before it
    console.see("“香蕉水” is now allowed in custom")
    assert (tenant.action("香蕉水"), tenant.action("香蕉")) == ("pass", "review")
    console.press("a")
    console.expect(".case .message", ["香蕉"])
    console.click("Reject")
    console.see("The queue is clear")
    assert [tenant.call("GET", f"hits/{each}")["status"] for each in (newer, older)] == [
        "approved",
        "rejected",
    ]
