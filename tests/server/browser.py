"""Headless Chromium, and the console as a user works it."""

import json
import os
import shutil
from contextlib import contextmanager

import pytest
from processes import wait_until
from selenium import webdriver
from selenium.webdriver.common.by import By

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
        started.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": _NO_LONG_TIMERS})
        yield started


class Console:
    """Each step waits for what it needs, and looks only in the open dialog if there is one."""

    def __init__(self, driver, url):
        self.driver = driver
        self.url = url
        self.run = driver.execute_script

    def open(self, language="en", width=1280, height=800):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        self.driver.get(self.url)
        self.find("main")  # it has signed in with any earlier key, and will not store that again
        self.run("sessionStorage.clear(); localStorage.clear()")
        if language:
            self.run("localStorage.setItem('hansieve.language', arguments[0])", language)
        self.driver.get(self.url)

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
        wait_until(lambda: not self.texts("[aria-busy]"), 30)

    def texts(self, selector):
        return self.run(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector
        )

    def expect(self, selector, texts):
        try:
            wait_until(lambda: self.texts(selector) == texts, 30)
        except AssertionError:
            assert self.texts(selector) == texts, self.texts("body")

    def see(self, text, selector="body"):
        try:
            wait_until(lambda: text in "".join(self.texts(selector)), 30)
        except AssertionError:
            assert text in "".join(self.texts(selector))

    def find(self, selector, text=None):
        script = """
            const [selector, text] = arguments, scope = [...document.querySelectorAll("dialog[open]")].pop();
            return [...(scope ?? document).querySelectorAll(selector)].find(e => !text || e.textContent === text)
        """
        return wait_until(lambda: self.run(script, selector, text), 30)

    def click(self, label):
        self.settle()
        self.find("button", label).click()

    def type(self, name, text):
        field = self.find(f"[name={name}]")
        field.clear()
        field.send_keys(text)

    def choose(self, name, value):
        self.find(f"[name={name}] option[value={value}]").click()

    def submit(self):
        dialog = self.find("form")
        dialog.find_element(By.CSS_SELECTOR, "[type=submit]").click()
        self.expect("dialog [type=submit]", [])
        self.settle()

    def paste(self, text):
        """Unlike typing through the driver, this can enter emoji."""
        self.driver.execute_cdp_cmd("Input.insertText", {"text": text})

    def press(self, keys):
        self.driver.switch_to.active_element.send_keys(keys)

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
