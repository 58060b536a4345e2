"""The console in headless Chromium, on a real server. Each test works as a tenant of its own."""

import itertools
import json
import re
from datetime import datetime
from typing import get_args
from zoneinfo import ZoneInfo

import pytest
from browser import Console, chromium
from processes import ADMIN_KEY, bearer, serving, wait_until

from hansieve import Action, contacts
from hansieve.curation.lint.findings import WORDINGS
from hansieve.language.disguises import Disguise
from hansieve.lists.omissions import CAUSES
from hansieve.rules import Profile
from hansieve.server.storage.journal import Kind
from hansieve.server.storage.keys import Role

PAGES = ["overview", "playground", "review", "hits", "lists", "policies", "keys", "history"]
WORDS = "td:first-child"
MARKUP = "<img src=x onerror=alert(1)><b>粗</b>"

_numbers = itertools.count()


class Tenant:
    def __init__(self, server):
        self._client = server.client
        self.name = f"tenant-{next(_numbers)}"
        self.key = self.make_key("admin")

    def make_key(self, role):
        reply = self._client.post("/v1/keys", json={"name": role, "role": role, "tenant": self.name})
        return reply.raise_for_status().json()["key"]

    def call(self, method, path, content=None, **body):
        options = {"content": content, "json": body or None, "headers": bearer(self.key)}
        return self._client.request(method, f"/v1/{path}", **options).raise_for_status().json()

    def add(self, *rules):
        self.call("POST", "lists/custom/rules", rules=rules)

    def action(self, text, policy="default"):
        return self.call("POST", "check", text=text, policy=policy, log=False)["action"]

    def logged(self, *texts):
        """The records' ids, once they are written."""
        ids = [result["id"] for result in self.call("POST", "check/batch", texts=texts)["results"]]
        wait_until(lambda: self.call("GET", "hits")["total"] == len(ids))
        return ids


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("console")


@pytest.fixture(scope="module")
def driver(folder):
    with chromium(folder) as driver:
        yield driver


@pytest.fixture(scope="module")
def server(folder):
    with serving(f"sqlite:///{folder / 'hansieve.db'}") as server:
        yield server


@pytest.fixture
def tenant(server):
    return Tenant(server)


@pytest.fixture
def page(driver, server):
    """The sign-in page. Whatever a test then does must log no error, and ask no other host."""
    console = Console(driver, server.url)
    console.open()
    yield console
    errors, requests = console.errors(), console.requests()
    assert errors == []
    assert requests
    assert [url for url in requests if not url.startswith((server.url, "data:", "blob:"))] == []


@pytest.fixture
def console(page, tenant):
    page.sign_in(tenant.key)
    return page


def test_signing_in_and_out(page, tenant):
    page.open(language=None)
    page.see("登录控制台")  # the browser asks for Chinese
    page.type("key", "不是密钥\n")
    page.see("密钥无效")
    page.click("English")
    page.sign_in(tenant.key)
    page.driver.refresh()
    page.expect("h1", ["Overview"])
    page.click("Sign out")
    page.find("[name=key]")
    assert page.run("return sessionStorage.length") == 0


def test_a_role_is_offered_only_what_it_may_do(page, tenant):
    tenant.add("青苹果")
    page.sign_in(tenant.make_key("check"))
    assert page.texts(".sidebar a") == ["Playground"]
    page.go("keys")
    page.see("This key may not do that")
    page.open()
    page.sign_in(tenant.make_key("review"))
    page.go("lists")
    assert (page.texts(WORDS), page.texts("main button")) == (["青苹果"], ["Export"])


@pytest.mark.parametrize(("language", "width"), [("en", 1280), ("zh", 1280), ("en", 390)])
def test_every_page_is_whole_and_fits(page, tenant, language, width):
    tenant.add({"word": "青苹果", "action": "review", "aliases": ["green apple"]})
    tenant.logged("一个青苹果" + "a" * 300)
    page.open(language, width)
    page.sign_in(tenant.key)
    for name in PAGES:
        page.go(name)
        (heading,), (shown,) = page.texts("h1"), page.texts("main")
        assert heading.isascii() == (language == "en"), name
        assert not re.search(r"undefined|null|NaN|false|\[object|\{\w+\}|did not work|操作失败", shown), name
        assert page.run("return document.documentElement.scrollWidth") <= width, name


def test_the_console_has_words_for_all_of_the_servers_names(page):
    texts, choices = (page.module(name) for name in ("texts/interface.js", "vocabulary.js"))
    groups = {"action": Action, "profile": get_args(Profile), "detector": contacts.NAMES, "role": Role}
    for group, names in groups.items():
        assert sorted(choices[f"{group.upper()}S"]) == sorted(map(str, names))
    groups |= {"kind": get_args(Kind), "disguise": [each.name.lower() for each in Disguise]}
    wanted = {f"{group}.{name}" for group, names in groups.items() for name in names}
    assert page.module("texts/findings.js")["FINDINGS"].keys() == WORDINGS.keys()
    assert page.module("texts/findings.js")["CAUSES"].keys() == CAUSES.keys()
    assert wanted - set(texts["TEXTS"]) == set()
    for key, (english, chinese) in texts["TEXTS"].items():
        assert set(re.findall(r"\{\w+\}", english)) == set(re.findall(r"\{\w+\}", chinese)), key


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


def test_the_rule_form_sets_and_keeps_inside_words(console, tenant):
    def stored():
        (rule,) = tenant.call("GET", "lists/custom/rules")["items"]
        return rule["inside_words"], rule["whole_word"], rule["profile"]

    tenant.add("操")
    console.go("lists")
    console.click("Edit")
    console.find("[name=inside_words]").click()
    console.submit()
    console.see("Inside longer words", ".setting")
    assert stored() == (False, True, None)
    console.click("Edit")
    console.choose("profile", "nickname")
    console.submit()
    assert stored() == (False, True, "nickname")


def test_the_rule_form_sets_and_keeps_mild_and_cues(console, tenant):
    def stored():
        (rule,) = tenant.call("GET", "lists/custom/rules")["items"]
        return rule["mild"], rule["cues"], rule["action"]

    tenant.add("青苹果")
    console.go("lists")
    console.click("Edit")
    console.find("[name=mild]").click()
    console.type("cues", f"批发\n{MARKUP}")
    console.submit()
    console.expect(".setting", [f"Cues 批发, {MARKUP}", "Mild on"])
    console.click("Edit")
    console.choose("action", "block")
    console.submit()
    assert stored() == (True, ["批发", MARKUP], "block")


def test_the_playground_says_why_a_lone_hit_is_only_logged(console, tenant):
    tenant.add({"word": "青苹果", "action": "block", "cues": ["一箱"]})
    console.go("playground")
    console.paste("青苹果")
    console.see("Only logged: nothing nearby supports it", ".rule")
    console.paste("一箱")
    console.expect(".rule .badge", ["Block"])
    assert console.texts(".rule small") == ["Confidence 100%"]


def test_rules_are_added_to_a_layer_edited_deleted_and_brought_back(console, tenant):
    console.go("lists")
    console.click("Add your own")
    console.click("Add rules")
    console.type("words", "青苹果\n红香蕉")
    console.submit()
    console.expect(WORDS, ["红香蕉", "青苹果"])
    console.click("Edit")
    console.choose("action", "block")
    console.type("unless", "香蕉船")
    console.submit()
    assert (tenant.action("红香蕉"), tenant.action("红香蕉，香蕉船")) == ("block", "pass")
    console.find("td button", "Delete").click()
    console.expect(WORDS, ["青苹果"])
    console.click("Undo")
    console.expect(WORDS, ["红香蕉", "青苹果"])
    console.go("history")
    assert console.texts("td:nth-child(3)") == [
        "Undo",
        "Delete rules",
        "Edit rule",
        "Add rules",
        "Create list",
    ]


def test_a_refused_form_keeps_what_was_typed(console):
    console.go("lists")
    console.click("New list")
    console.type("name", "a/b\n")
    console.see("a name has 1 to 64", "dialog .error")
    assert console.find("[name=name]").get_property("value") == "a/b"


def test_an_import_is_previewed_in_chinese_and_exported_again(page, tenant, folder):
    tenant.add("旧词条")
    (file := folder / "词库.csv").write_bytes(
        "敏感词,处理方式\n青苹果,禁止\n青蘋果,禁止\n青.*果,禁止\n".encode("gb18030")
    )
    page.open("zh")
    page.sign_in(tenant.key)
    page.go("lists")
    page.click("导入")
    page.choose("mode", "replace")
    page.find("[type=file]").send_keys(str(file))
    page.expect(".preview .tile strong", ["2", "2", "0", "1"])
    page.see("“青蘋果”与“青苹果”（词库.csv 第 2 行）重复", ".preview")
    page.see("“青.*果”已跳过：像是正则表达式", ".preview")
    assert tenant.action("青苹果") == "pass"
    page.submit()
    page.expect(WORDS, ["青蘋果", "青苹果"])
    page.click("导出")
    page.submit()
    wait_until((folder / "custom.csv").exists)
    assert "青苹果,block" in (folder / "custom.csv").read_text("utf-8-sig")


def test_allowed_phrases_are_added_imported_and_deleted(console, tenant, folder):
    tenant.add("苹果")
    (file := folder / "allowed.txt").write_text("苹果汁\n苹.*汁\n", "utf-8")
    console.go("lists?tab=phrases")
    console.click("Add phrases")
    console.type("phrases", "苹果树")
    console.submit()
    console.click("Import")
    console.find("[type=file]").send_keys(str(file))
    console.see('"苹.*汁" is left out: it seems to be a regular expression', ".preview")
    console.expect(".preview td:only-child", ["苹果汁"])
    console.submit()
    console.expect(WORDS, ["苹果汁", "苹果树"])
    console.find("td button", "Delete").click()
    console.expect(WORDS, ["苹果树"])
    assert (tenant.action("苹果树"), tenant.action("苹果汁")) == ("pass", "mask")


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
    console.find("td button", "Edit").click()
    console.find("[name=detect][value=phone]").click()
    console.submit()
    console.see("Phone numbers", "table")
    assert tenant.call("GET", "policies")["items"][0]["char"] == "■"
    console.find("td button", "Edit").click()
    tenant.call("PUT", "policies/default", lists=[])
    console.find("dialog [type=submit]").click()
    console.see("was changed since you read", "dialog")


def test_a_key_is_shown_once_and_revoking_it_signs_its_user_out(console, tenant):
    console.go("keys")
    console.click("New key")
    console.type("name", "second")
    console.choose("role", "admin")
    console.submit()
    secret = console.find("[name=secret]").get_property("value")
    console.open()
    console.sign_in(secret)
    console.go("keys")
    assert secret not in console.driver.page_source
    console.find("tr:last-child button", "Revoke").click()
    console.submit()
    console.see("That key was not accepted", ".sign-in")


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


def test_markup_stays_text(page, tenant, folder):
    tenant.key = tenant.call("POST", "keys", name=MARKUP, role="admin")["key"]
    tenant.call("POST", "lists", name="custom", description=MARKUP)
    tenant.add({"word": MARKUP, "action": "review", "category": MARKUP, "aliases": [MARKUP + "!"]})
    tenant.call("POST", "lists/custom/phrases", phrases=[MARKUP + "好"])
    tenant.call("PUT", "policies/p", lists=["custom"], actions={MARKUP: "block"})
    tenant.logged(f"看{MARKUP}看")
    (file := folder / "markup.json").write_text(json.dumps([MARKUP, MARKUP.upper()]))

    def assert_text(where):
        page.see(MARKUP, where)
        assert page.texts("b, img[src=x]") == []

    page.sign_in(tenant.key)
    assert_text(".account")
    for name in [*PAGES, "lists?tab=phrases"]:
        page.go(name)
        if name == "playground":
            page.paste(MARKUP)
            assert_text(".reason")
        assert_text("main")
    page.find("td button", "Delete").click()
    assert_text("#toasts")
    page.go("lists")
    page.click("Import")
    page.find("[type=file]").send_keys(str(file))
    assert_text(".preview")
    page.go("hits")
    page.click("Details")
    assert_text("dialog")


def test_a_list_of_100_000_rules_is_fetched_a_page_at_a_time(console, tenant):
    tenant.call("POST", "lists", name="long")
    tenant.call("POST", "lists/long/rules/import", "\n".join(f"词条{n}号" for n in range(100_000)).encode())
    console.go("lists?name=long")
    console.see("1–50 of 100,000")
    console.click("Last")
    console.expect(WORDS, [f"词条{n}号" for n in reversed(range(50))])
    console.type("q", "条54321")
    console.expect(WORDS, ["词条54321号"])
    sizes = console.run("return performance.getEntriesByType('resource').map(each => each.decodedBodySize)")
    assert 0 < max(sizes) < 50_000


def test_a_server_that_has_gone_is_named(driver, tmp_path):
    with serving(f"sqlite:///{tmp_path / 'gone.db'}") as server:
        console = Console(driver, server.url)
        console.open()
        console.sign_in(ADMIN_KEY)
    console.go("lists")
    console.see("The server cannot be reached")
    assert console.errors() == []
    assert all(url.startswith(server.url) for url in console.requests())


def test_the_api_docs_work_offline(page, server):
    page.driver.get(f"{server.url}/docs")
    page.see("Check a text", ".opblock")
