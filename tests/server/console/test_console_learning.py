"""Tuning, suggested words and classifiers in the console."""

import os
import re

from processes import wait_until
from tenants import MARKUP
from trained import STORED

from hansieve.limits import MAX_LIST_BYTES

WORDS = "td.word strong"
REMOVED = ["金鲤汇今晚开盘", "昨天在金鯉匯赢了三千", "你就是个菜坨子", "菜坨子闭嘴吧", "四个菜坨子拖我后腿"]


def pick(page, file):
    page.find("[type=file]").send_keys(str(file))


def await_job(tenant):
    """It runs at low priority, so on a busy machine it takes longer than a page may."""
    wait_until(lambda: tenant.call("GET", "jobs")["items"][0]["ended"], 180)


def assert_chinese_and_fits(page, *names):
    """Nothing shows in Latin letters but these names."""
    assert set(re.findall("[A-Za-z]+", page.texts("main")[0].replace(MARKUP, ""))) <= set(names)
    assert page.run("return document.documentElement.scrollWidth <= innerWidth")


def test_a_list_is_tuned(page, tenant, folder):
    films = [{"word": word, "category": "影视"} for word in ("电影", "電影")]
    tenant.add(*films, "操", "吸血", "赌博", "*代开发票*", {"word": "青苹果", "unless": ["苹果"]})
    tenant.call("PUT", "policies/chat", lists=["custom"], actions={"影视": "block"})
    (file := folder / "chat.txt").write_text("旧的内容")
    page.open(tenant.key, "zh", 390)
    page.go("tune?list=custom")
    pick(page, file)
    file.write_text(f"看电影{MARKUP}\n周末去操场\n他演过吸血鬼\n今天天气不错\n" * 30)
    os.utime(file, (0, 0))
    page.click("开始")
    page.see("chat.txt 在选择之后被修改", "dialog")
    pick(page, file)
    page.click("更多选项", "summary")
    page.type("percent", "0.004")
    page.click_twice(page.find("[type=submit]"))
    page.see("全部任务")
    page.driver.refresh()
    await_job(tenant)
    page.expect(WORDS, ["电影", "赌博", "操", "吸血", "*代开发票*", "青苹果"])
    assert tenant.call("GET", "jobs")["total"] == 1
    page.see("120 条日常消息中命中 30 条，修改后为 0 条", ".proposals")
    assert (page.texts("td.word .badge"), page.texts("main b, main img")) == (["需要复核"], [])
    assert_chinese_and_fits(page, "custom", "img", "src", "x", "onerror", "alert", "b")

    page.choose("reason", "inside-words")
    page.expect(WORDS, ["操", "吸血"])
    page.click(None, "th.tick input")
    tenant.add({"word": "吸血", "action": "block"})
    page.click("采纳", ".selected button")
    page.see("有 1 项将被跳过", "dialog")
    page.submit()
    page.expect("td.tools .badge", ["已采纳", "已失效"])
    assert (tenant.action("操场"), tenant.action("电影")) == ("pass", "mask")
    page.click("撤销")
    page.expect("td.tools .badge", ["已失效"])

    page.choose("reason", "''")
    page.click("全部采纳")
    page.see("做 4 项修改", "dialog")
    page.see("策略 chat 为这些分类指定了动作：影视", "dialog")
    tenant.add("吸血")  # as the job saw it, so its proposal is open again
    page.click("采纳")
    page.see("做 5 项修改", "dialog")
    assert tenant.action("电影") == "mask"
    page.submit()
    assert tenant.action("电影", "chat") == "block"
    assert (tenant.action("電影"), tenant.action("赌博")) == ("log", "mask")  # the close call is left out
    page.click("删除任务")
    tenant.call("DELETE", f"jobs/{tenant.call('GET', 'jobs')['items'][0]['id']}")
    page.submit()
    page.see("还没有调优任务")


def test_words_are_suggested_and_a_classifier_is_trained_and_attached(page, tenant, folder):
    rows = [f"{text},abuse" for text in REMOVED]
    rows += [
        row for number in range(40) for row in (f"兼职刷单日结{number}0元,fraud", f"第{number}关怎么过,ok")
    ]
    (file := folder / "labelled.csv").write_text("\n".join(["text,label", *rows]))
    tenant.call("PUT", "policies/chat", lists=["custom"])
    page.open(tenant.key, "zh")
    page.go("learn")
    page.click("发现新词")
    pick(page, file)
    page.submit()
    await_job(tenant)
    page.expect(WORDS, ["菜坨子", "金鲤汇"])
    page.click_twice(page.find("td button", "忽略"))
    page.driver.refresh()
    page.expect(WORDS, ["金鲤汇"])
    assert_chinese_and_fits(page, "default")
    page.click("全部采纳")
    page.see("新增 1 个词条", "dialog")
    page.submit()
    assert (tenant.action("金鲤汇"), tenant.action("菜坨子")) == ("mask", "pass")
    page.choose("show", "dismissed")
    page.click("恢复")
    page.see("没有被忽略的词")

    page.go("learn?tab=classifiers")
    page.click("训练分类器")
    page.type("name", "house")
    pick(page, file)
    page.click("取消选择")
    page.click(None, "[name=records]")
    page.submit()
    await_job(tenant)
    page.see("还没有带原文的", "main .error")
    page.click("重新发起")
    pick(page, file)
    page.submit()
    await_job(tenant)
    page.click("测试与接入", "a")
    page.type("texts", "这关怎么过\n兼职刷单日结")
    page.click("测试")
    page.expect(".tried .badge", ["送审", "不送审"])
    assert page.texts(".tried mark")
    tenant.logged("金鲤汇" + "好" * 500)
    page.click("测试最近 50 条命中记录")
    page.expect(".tried .message", ["金鲤汇" + "好" * 77])
    page.click("接入策略")
    page.choose("policy", "chat")
    page.click(None, "[name=trial]")
    page.see("不拦截任何内容", "dialog")
    tenant.call("PUT", "policies/chat", lists=["custom"], profile="basic")
    page.click("接入")
    page.see("刚被其他人修改", "dialog")
    page.submit()
    policy, _ = tenant.call("GET", "policies")["items"]
    assert (policy["classifier"], policy["profile"], policy["trial"]) == ("house", "basic", False)
    assert_chinese_and_fits(page, "house", "chat")
    page.click("移除")
    page.submit()
    assert tenant.action("兼职刷单日结", "chat") == "pass"


def test_a_classifier_in_use_is_not_replaced_unawares(console, tenant, folder):
    with (huge := folder / "huge.classifier").open("wb") as file:
        file.truncate(MAX_LIST_BYTES + 1)
    console.go("learn?tab=classifiers")
    console.click("Import")
    console.type("name", "house")
    pick(console, huge)
    console.click("Import")
    console.see("huge.classifier is larger than the limit", "dialog")
    pick(console, stored := STORED / "format-1.classifier")
    tenant.call("POST", "classifiers/house/import", stored.read_bytes())
    tenant.call("PUT", "policies/chat", lists=[], classifier="house")
    console.click("Import")
    console.see("These policies switch to the new one as soon as it is ready: chat", "dialog")
    console.click(None, "[name=replace]")
    console.submit()
    console.expect(WORDS, ["house"])
