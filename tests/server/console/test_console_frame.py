"""What holds for every page of the console."""

import json
import re
from typing import get_args

import pytest
from tenants import MARKUP

from hansieve import Action, contacts
from hansieve.curation.lint.findings import WORDINGS
from hansieve.language.disguises import Disguise
from hansieve.lists.omissions import CAUSES
from hansieve.rules import Profile
from hansieve.server.storage.journal import Kind
from hansieve.server.storage.keys import Role

PAGES = ["overview", "playground", "review", "hits", "lists", "policies", "keys", "webhooks", "history"]
WORDS = "td.word"


def test_signing_in_and_out(page, tenant):
    page.open(language=None, at="")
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
    page.open(tenant.make_key("check"))
    assert page.texts(".sidebar a") == ["Playground"]
    page.go("keys")
    page.see("This key may not do that")
    page.open(tenant.make_key("review"))
    page.go("lists")
    assert (page.texts(WORDS), page.texts("main button")) == (["青苹果"], ["Export"])


@pytest.mark.parametrize(("language", "width"), [("en", 1280), ("zh", 1280), ("en", 390)])
def test_every_page_is_whole_and_fits(page, tenant, language, width):
    tenant.add({"word": "青苹果", "action": "review", "aliases": ["green apple"]})
    tenant.logged("一个青苹果" + "a" * 300)
    page.open(tenant.key, language, width)
    for name in [*PAGES, "tune", "learn", "learn?tab=classifiers"]:
        page.go(name)
        (heading,), (shown,) = page.texts("h1"), page.texts("main")
        assert heading.isascii() == (language == "en"), name
        assert not re.search(r"undefined|null|NaN|false|\[object|\{\w+\}|did not work|操作失败", shown), name
        assert page.run("return document.documentElement.scrollWidth") <= width, name


def test_the_console_has_words_for_all_of_the_servers_names(page):
    page.open()
    texts, choices = (page.module(name) for name in ("texts/all.js", "vocabulary.js"))
    groups = {"action": Action, "profile": get_args(Profile), "detector": contacts.NAMES, "role": Role}
    for group, names in groups.items():
        assert sorted(choices[f"{group.upper()}S"]) == sorted(map(str, names))
    groups |= {"kind": get_args(Kind), "disguise": [each.name.lower() for each in Disguise]}
    wanted = {f"{group}.{name}" for group, names in groups.items() for name in names}
    assert sorted(choices["DISGUISES"]) == sorted([*groups["disguise"], "fold"])
    assert page.module("texts/findings.js")["FINDINGS"].keys() == WORDINGS.keys()
    assert page.module("texts/findings.js")["CAUSES"].keys() == CAUSES.keys()
    assert wanted - set(texts["TEXTS"]) == set()
    assert sum(map(len, texts["AREAS"])) == len(texts["TEXTS"]), "two areas have the same key"
    for key, (english, chinese) in texts["TEXTS"].items():
        assert set(re.findall(r"\{\w+\}", english)) == set(re.findall(r"\{\w+\}", chinese)), key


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

    page.open(tenant.key)
    assert_text(".account")
    for name in [*PAGES, "lists?tab=phrases"]:
        if name == "webhooks":  # an address cannot hold markup
            continue
        page.go(name)
        if name == "playground":
            page.paste(MARKUP)
            assert_text(".reason")
        assert_text("main")
    page.click("Delete", "td button")
    assert_text("#toasts")
    page.go("lists")
    page.click("Import")
    page.find("[type=file]").send_keys(str(file))
    assert_text(".preview")
    page.go("hits")
    page.click("Details")
    assert_text("dialog")


def test_a_server_that_cannot_be_reached_is_named(console):
    with console.offline():
        console.go("lists")
        console.see("The server cannot be reached")
    console.click("Try again")
    console.see("starter", "main")


def test_the_api_docs_work_offline(page, server):
    page.driver.get(f"{server.url}/docs")
    page.see("Check a text", ".opblock")
