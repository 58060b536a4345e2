"""Headless Chromium, and the console as a user works it."""

import json
import os
import shutil
from contextlib import contextmanager

import pytest
from processes import wait_until
from selenium import webdriver

_PATIENCE = 30  # seconds
_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
# A toast goes after 8 seconds, and a slow test may not have pressed its button by then.
_NO_LONG_TIMERS = """{
    const schedule = setTimeout;
    setTimeout = (run, delay, ...rest) => (delay >= 8000 ? 0 : schedule(run, delay, ...rest));
}"""
# The console's clock stands still until a test moves it, so that a slow machine cannot turn a slip into two clicks.
_STILL_CLOCK = """{
    let now = 0;
    performance.now = () => now;
    window.skipTime = (milliseconds) => (now += milliseconds);
}"""
_COUNTED_CALLS = """{
    const send = fetch;
    window.openCalls = 0;
    fetch = (...given) => (openCalls++, send(...given).finally(() => setTimeout(() => openCalls--, 30)));
}"""
PAGE_SCRIPT = _NO_LONG_TIMERS + _STILL_CLOCK + _COUNTED_CALLS
_SET_STORAGE = """(key, language) => {
    sessionStorage.clear();
    localStorage.clear();
    if (key) sessionStorage.setItem("hansieve.key", key);
    if (language) localStorage.setItem("hansieve.language", language);
}"""
_MIDDLE = """
    arguments[0].scrollIntoView({ block: "nearest" });
    const { x, y, width, height } = arguments[0].getBoundingClientRect();
    return [x + width / 2, y + height / 2];
"""


@contextmanager
def chromium(downloads):
    browser, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (browser and driver):
        pytest.skip("needs chromium and chromedriver on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    for flag in ("--headless", "--disable-gpu", "--disable-dev-shm-usage", "--no-first-run", *_OFFLINE):
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # it will not start as root otherwise
    preferences = {"download.default_directory": str(downloads), "intl.accept_languages": "zh-CN"}
    options.add_experimental_option("prefs", preferences)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    # With both paths given, Selenium downloads nothing.
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as started:
        started.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": PAGE_SCRIPT})
        yield started


class Console:
    """Each step waits for what it needs, and looks only in the open dialog if there is one."""

    def __init__(self, driver, url):
        self.driver = driver
        self.url = url
        self.run = driver.execute_script

    def open(self, key=None, language="en", width=1280, height=800, at="playground"):
        """Loads the console afresh, signed in with `key` if there is one."""
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        self.driver.get("about:blank")
        source = f"({_SET_STORAGE})(...{json.dumps([key, language])})"
        added = self.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": source})
        self.driver.get(f"{self.url}/console/#{at}")
        self.driver.execute_cdp_cmd("Page.removeScriptToEvaluateOnNewDocument", added)
        self.find(".sidebar" if key else ".sign-in")
        self.settle()

    def sign_in(self, key):
        self.type("key", key + "\n")
        self.find(".sidebar")
        self.settle()

    def go(self, page):
        self.run(
            "history.pushState(null, '', '#' + arguments[0]); dispatchEvent(new Event('hashchange'))", page
        )
        self.settle()

    def settle(self):
        wait_until(lambda: not self.texts("[aria-busy]"), _PATIENCE)

    def texts(self, selector):
        return self.run(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector
        )

    def expect(self, selector, texts):
        try:
            wait_until(lambda: self.texts(selector) == texts, _PATIENCE)
        except AssertionError:
            assert self.texts(selector) == texts, self.texts("body")

    def see(self, text, selector="body"):
        try:
            wait_until(lambda: text in "".join(self.texts(selector)), _PATIENCE)
        except AssertionError:
            assert text in "".join(self.texts(selector))

    def find(self, selector, text=None):
        script = """
            const [selector, text] = arguments, scope = [...document.querySelectorAll("dialog[open]")].pop();
            return [...(scope ?? document).querySelectorAll(selector)].find(e => !text || e.textContent === text)
        """
        return wait_until(lambda: self.run(script, selector, text), _PATIENCE)

    def click(self, label, selector="button"):
        """A deliberate click, which no guard against slips stops."""
        self.pause()
        self.find(selector, label).click()

    def click_twice(self, element):
        """A double click at the element's place. Its second half comes once the page has reacted to the first."""
        self.pause()
        x, y = self.run(_MIDDLE, element)
        for _ in range(2):
            for step in ("mousePressed", "mouseReleased"):
                event = {"type": step, "x": x, "y": y, "button": "left", "clickCount": 1}
                self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", event)
            wait_until(lambda: self.run("return window.openCalls === 0"), _PATIENCE)
            self.settle()

    def pause(self):
        """Lets the page come to rest, and its clock pass the time within which a second press is a slip."""
        self.settle()
        self.run("skipTime(1000)")

    def type(self, name, text):
        field = self.find(f"[name={name}]")
        field.clear()
        field.send_keys(text)

    def choose(self, name, value):
        self.find(f"[name={name}] option[value={value}]").click()

    def submit(self):
        self.click(None, "[type=submit]")
        self.expect("dialog [type=submit]", [])
        self.settle()

    def paste(self, text):
        """Unlike typing through the driver, this can enter emoji."""
        self.driver.execute_cdp_cmd("Input.insertText", {"text": text})

    def press(self, keys):
        self.driver.switch_to.active_element.send_keys(keys)

    @contextmanager
    def offline(self):
        """Calls to the API get no reply."""
        self.driver.execute_cdp_cmd("Network.setBlockedURLs", {"urls": ["*/v1/*"]})
        try:
            yield
        finally:
            self.driver.execute_cdp_cmd("Network.setBlockedURLs", {"urls": []})

    def module(self, name):
        """What one of the console's modules exports."""
        return self.run("return import(arguments[0]).then(exports => ({ ...exports }))", f"./{name}")

    def errors(self):
        """What the browser has logged since the last call, but for refusals that the page handles."""
        entries = self.driver.get_log("browser")
        return [
            each["message"]
            for each in entries
            if each["source"] != "network" or "/v1/" not in each["message"]
        ]

    def requests(self):
        """The addresses that pages have asked for since the last call."""
        events = [json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance")]
        sent = [event["params"] for event in events if event["method"] == "Network.requestWillBeSent"]
        return [each["request"]["url"] for each in sent if each["documentURL"].startswith("http")]
