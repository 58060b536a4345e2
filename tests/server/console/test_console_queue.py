"""The review queue, and changing a decision."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

from browser import PAGE_SCRIPT, Console
from processes import serving, wait_until
from tenants import Tenant

CARDS, CURSOR, LOST = ".case .message", ".case[aria-current] .message", ".case[data-state=lost] .note"
# The page's own timer for a refresh then fires when a test calls `tick`.
CATCH_REFRESH = """
    const schedule = setTimeout;
    setTimeout = (run, delay) => (run.name === "refresh" ? void (window.tick = run) : schedule(run, delay));
"""
# Calls wait until a test calls `answer`.
SLOW_REPLIES = """
    const send = fetch, answered = new Promise((resolve) => (window.answer = resolve));
    fetch = (...given) => answered.then(() => send(...given));
"""
ALLOW_OPENS_DIALOG = """
    const { dialog } = await import("./parts/dialogs.js");
    addEventListener("click", (event) => {
        if (!event.target.matches(".allow")) return;
        event.stopPropagation();
        dialog({ title: event.target.closest(".case").querySelector(".message").textContent, submit() {} });
    }, true);
"""


def waiting(tenant, count):
    """Texts for review, and the ids of their records."""
    tenant.add({"word": "香蕉", "action": "review"})
    texts = [f"香蕉水{number}" for number in range(count)]
    return texts, tenant.logged(*texts)


def start(console, at="review"):
    console.run(CATCH_REFRESH)
    console.go(at)


def tick(console):
    console.run("return tick()")


def key(console, letter, **more):
    """A key that goes down, as the keyboard reports it."""
    event = {"type": "rawKeyDown", "key": letter, "code": f"Key{letter.upper()}"} | more
    console.driver.execute_cdp_cmd("Input.dispatchKeyEvent", event)


def decide(console, letter, **more):
    console.pause()
    key(console, letter, **more)


def decisions(tenant, ids):
    return [(ids.index(item["id"]), item["status"]) for item in tenant.call("GET", "decisions")["items"]]


def test_no_slip_decides_twice_and_a_decision_is_undone(console, tenant):
    texts, ids = waiting(tenant, 4)
    start(console)
    console.click_twice(console.find(".approve"))
    console.expect(CARDS, texts[1:])

    console.run(SLOW_REPLIES)
    decide(console, "a")
    decide(console, "r")  # the reply is slow, so the cursor is still on that text
    console.run("skipTime(1000); answer()")
    console.expect(CURSOR, [texts[2]])
    console.run("skipTime(199)")
    key(console, "r")  # the next text has only just come
    decide(console, "r", autoRepeat=True)
    assert console.texts("[data-state=deciding]") == []
    console.click("Undo")
    console.expect(CURSOR, [texts[1]])
    assert console.texts(CARDS) == texts[1:]

    console.run(SLOW_REPLIES)
    console.run("skipTime(300)")  # brisk, but enough to see what is under the cursor
    key(console, "r")
    key(console, "u")  # it must wait for that decision
    console.run("answer()")
    wait_until(lambda: len(decisions(tenant, ids)) == 5)
    undone = [(1, "approved"), (1, "pending"), (1, "rejected"), (1, "pending")]
    assert decisions(tenant, ids) == [(0, "approved"), *undone]
    console.expect(".case[aria-current][data-state=held] .message", [texts[1]])


def test_the_keys_work_anywhere_and_run_on(console, tenant):
    texts, ids = waiting(tenant, 15)
    start(console)
    assert (console.texts(CARDS), console.texts(".waiting")) == (texts[:10], ["15 waiting"])
    console.run("document.querySelector('.sidebar a').focus()")
    key(console, "J")  # Caps Lock
    key(console, "Process", code="KeyJ", windowsVirtualKeyCode=229)  # an input method
    console.expect(CARDS, texts[:12])
    console.click("Show more")
    console.expect(CARDS, texts)
    assert console.texts(CURSOR) == [texts[2]]

    decide(console, "a")  # the card was scrolled away, so this only shows it
    console.run(ALLOW_OPENS_DIALOG)
    key(console, "w")
    console.expect("dialog h2", [texts[2]])
    decide(console, "a")
    console.click("Cancel")
    console.expect("dialog", [])
    console.run("document.querySelector('.queue .toolbar').append(document.createElement('textarea'))")
    console.pause()
    console.find("textarea").send_keys("a")
    console.run("document.querySelector('textarea').remove()")
    decide(console, "R")
    console.see("14 waiting")
    assert decisions(tenant, ids) == [(2, "rejected")]


def test_the_queue_refreshes_without_moving_and_lets_go_when_idle(console, tenant):
    texts, ids = waiting(tenant, 3)
    start(console)
    key(console, "j")
    tick(console)
    marks = "return [...document.querySelectorAll('.case .message')].map((each) => [each, each.offsetParent.offsetTop])"
    before = console.run(marks)
    tenant.call("POST", f"hits/{ids[0]}/decision", status="rejected")
    tenant.call("POST", "check", text="新香蕉")
    with console.offline():
        tick(console)
    assert console.texts(".waiting, .toast") == ["The server cannot be reached. Retrying…"]
    tick(console)
    assert (console.texts(CARDS), console.texts(CURSOR)) == ([*texts, "新香蕉"], [texts[1]])
    assert console.run(marks)[:3] == before
    console.see("Rejected by admin", LOST)

    def held():
        return tenant.call("POST", "queue", holder="onlooker", limit=0)["others"]

    console.run(
        "Object.defineProperty(document, 'hidden', { value: true, configurable: true }); skipTime(600000)"
    )
    tick(console)
    assert held() == 3  # a hidden tab asks nothing, and its share runs out
    console.run("delete document.hidden")
    tick(console)
    assert (held(), console.texts(".waiting")) == (0, ["3 waiting · paused while you are away"])
    key(console, "x")
    console.expect(CARDS, [*texts[1:], "新香蕉"])
    assert held() == 3

    console.choose("policy", "default")
    assert console.run("return location.hash") == "#review?policy=default"
    console.go("review?policy=other")
    console.see("Nothing waits under this policy")
    console.go("review")
    console.go("lists")
    wait_until(lambda: held() == 0)


def test_an_answer_that_has_grown_is_not_decided_unread(console, tenant):
    def answer(text):
        tenant.call("POST", "dify", point="app.moderation.output", params={"app_id": "a", "text": text})

    tenant.add({"word": "香蕉", "action": "review"})
    beginning = "香蕉" + "很好" * 200
    answer(beginning)
    start(console)
    answer(beginning + "，但是")
    decide(console, "a")
    console.see("This answer has grown", "dialog")
    console.click("Cancel")
    console.expect(".case[data-state=held] .message", [beginning + "，但是"])
    key(console, "u")
    console.see("There is nothing to undo")
    assert tenant.call("GET", "decisions")["items"] == []
    decide(console, "a")
    console.see("The queue is clear")


def test_a_decision_is_changed_in_its_panel(console, tenant):
    _, ids = waiting(tenant, 1)
    show = """const { decisionPanel } = await import("./parts/decisions.js");
        document.querySelector("main").append(decisionPanel(arguments[0], ({ status }) => (window.told = status)))"""
    console.run(show, tenant.call("GET", f"hits/{ids[0]}"))
    tenant.call("POST", f"hits/{ids[0]}/decision", status="approved")
    console.click("Approve")
    console.see("Already done. Approved by admin")
    for label, status in (("Reject", "Rejected"), ("Undo", "Approved"), ("Return to the queue", "Pending")):
        console.click(label)
        console.expect(".decisions .badge", [status])
    assert (len(console.texts(".decisions li")), console.run("return told")) == (4, "pending")
    assert [status for _, status in decisions(tenant, ids)] == ["approved", "rejected", "approved", "pending"]


@contextmanager
def window(driver, url):
    """A console in a window of its own, as a tab behind another is hidden. Gives a function that turns to it."""
    first = driver.current_window_handle
    driver.switch_to.new_window("window")
    handle, console = driver.current_window_handle, Console(driver, url)
    driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": PAGE_SCRIPT})

    def turn():
        driver.switch_to.window(handle)
        return console

    try:
        yield turn
    finally:
        errors = turn().errors()
        driver.close()
        driver.switch_to.window(first)
        console.requests()  # or the next test would take these nodes for other hosts
    assert errors == []


def test_two_reviewers_on_two_nodes(driver, postgres):
    url = postgres.new_database()
    with ExitStack() as stack:
        with ThreadPoolExecutor() as pool:
            nodes = list(pool.map(lambda _: stack.enter_context(serving(url)), range(2)))
        tenant = Tenant(nodes[0])
        texts, ids = waiting(tenant, 3)
        li, wang = (stack.enter_context(window(driver, node.url)) for node in nodes)
        for reviewer, name in ((li, "李"), (wang, "王")):
            reviewer().open(tenant.call("POST", "keys", name=name, role="review")["key"], "zh")
            start(reviewer())
        assert (li().texts(CURSOR), wang().texts(CARDS)) == ([texts[0]], [texts[2]])

        li().click("通过", ".case:last-child button")  # her page has not refreshed since
        li().expect(CARDS, texts[:2])
        decide(wang(), "r")
        wang().see("李 已于", "dialog .warning")
        assert decisions(tenant, ids) == [(2, "approved")]
        wang().click("改为驳回")
        wang().expect(CARDS, [texts[0]])  # she is reading the other

        decide(li(), "a")
        li().see("剩余文本正由其他审核员处理")  # her cursor does not move on to his text
        assert decisions(tenant, ids) == [(2, "approved"), (2, "rejected"), (1, "approved")]
