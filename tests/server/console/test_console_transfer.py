"""Importing and exporting in the console."""

import os

from processes import bearer, wait_until
from selenium.webdriver import ActionChains, Keys

from hansieve.limits import MAX_LIST_BYTES

WORDS = "td.word"
TILES = ".preview .tile strong"
ACCEPT = "dialog [type=submit]"

# The next call to an address with this part waits for `release()` or an abort, before it is sent or after its reply.
HOLD = """
    const [part, isSent] = arguments, send = fetch;
    window.held = null;
    fetch = async (url, options) => {
        if (!String(url).includes(part)) return send(url, options);
        fetch = send;
        const reply = isSent && (await send(url, { ...options, signal: null }));
        window.held = String(url);
        await new Promise((resolve, reject) => {
            window.release = resolve;
            window.cutOff = options.signal.onabort = () => reject(new Error("no reply"));
        });
        return reply || send(url, options);
    };
"""


def hold(console, part, *, sent):
    console.run(HOLD, part, sent)


def held(console):
    """The address of the call, once it waits."""
    return wait_until(lambda: console.run("return window.held"))


def pick(console, file, text=None):
    if text is not None:
        earlier = file.stat().st_mtime if file.exists() else 0
        file.write_text(text, "utf-8")
        os.utime(file, (earlier + 10, earlier + 10))  # the browser tells a change by the time
    console.find("[type=file]").send_keys(str(file))


def start_replacing(console, file, text="青苹果"):
    console.click("Import")
    console.choose("mode", "replace")
    pick(console, file, text)
    console.find(".preview")


def cancel(console):
    console.run("skipTime(1000)")
    console.find("button", "Cancel").click()


def words(tenant):
    return [rule["word"] for rule in tenant.call("GET", "lists/custom/rules")["items"]]


def test_an_import_is_previewed_in_chinese_and_exported_again(page, tenant, folder):
    tenant.add("旧词条")
    (file := folder / "词库.csv").write_bytes(
        "敏感词,处理方式,录入员,状态\n青苹果,禁止,甲,启用\n青蘋果,禁止,乙,启用\n青.*果,禁止,丙,启用\n黄桃,禁止,丁,停用\n".encode(
            "gb18030"
        )
    )
    page.open(tenant.key, "zh")
    page.go("lists")
    page.click("导入")
    page.choose("mode", "replace")
    page.find("[type=file]").send_keys(str(file))
    page.expect(TILES, ["2", "0", "0", "1", "2"])
    page.see("删除 旧词条", ".preview .differences")
    page.see("以下列不会导入：录入员", ".preview .warning")
    page.see("“青蘋果”与“青苹果”（词库.csv 第 2 行）重复", ".preview")
    page.see("“青.*果”已跳过：像是正则表达式", ".preview")
    assert tenant.action("青苹果") == "pass"
    page.submit()
    page.expect(WORDS, ["青蘋果", "青苹果"])
    page.click("导出")
    page.submit()
    wait_until((folder / "custom.csv").exists)
    assert "青苹果,block" in (folder / "custom.csv").read_text("utf-8-sig")


def test_only_the_preview_on_screen_can_be_imported(console, tenant, folder):
    tenant.add("旧词条")
    console.go("lists")
    console.click("Import")
    pick(console, folder / "outdated.txt", "青苹果")
    console.expect(TILES, ["1", "0", "0", "0", "0"])
    hold(console, "preview=true", sent=True)
    console.choose("mode", "replace")
    held(console)
    assert (console.texts(TILES), console.texts(f"{ACCEPT}:enabled")) == ([], [])
    console.run("skipTime(1000); release()")
    console.expect(TILES, ["1", "0", "0", "1", "0"])
    console.find(ACCEPT).click()  # at the instant that the preview appears
    console.settle()
    assert words(tenant) == ["旧词条"]

    tenant.add(*({"word": "青苹果", "requires": [f"条件{number}"]} for number in range(17)))
    console.click(None, ACCEPT)
    console.see("Nothing was imported", "dialog .warning")
    console.expect(TILES, ["0", "1", "0", "17", "0"])
    console.click(None, ACCEPT)  # so large a removal needs its box ticked
    console.settle()
    assert len(words(tenant)) == 18
    console.click(None, "[name=consent]")
    console.submit()
    assert words(tenant) == ["青苹果"]


def test_cancel_stops_an_import_or_takes_it_back(console, tenant, server, folder):
    tenant.add("旧词条")
    console.go("lists")
    start_replacing(console, file := folder / "cancelled.txt")
    hold(console, "ticket=", sent=False)
    console.click(None, ACCEPT)
    address = held(console)
    cancel(console)
    console.see("Import cancelled", "#toasts")
    late = server.client.post(address, content=file.read_bytes(), headers=bearer(tenant.key))
    assert (late.status_code, words(tenant)) == (409, ["旧词条"])

    start_replacing(console, file)
    hold(console, "ticket=", sent=True)
    console.click(None, ACCEPT)
    held(console)
    assert words(tenant) == ["青苹果"]
    ActionChains(console.driver).send_keys(Keys.ESCAPE).perform()
    console.see("had already finished, so it was undone", "#toasts")
    assert words(tenant) == ["旧词条"]

    start_replacing(console, file)
    hold(console, "ticket=", sent=True)
    console.click(None, ACCEPT)
    held(console)
    tenant.add({"word": "青苹果", "action": "block"})  # which is in the way of an undo
    cancel(console)
    console.see("The import was not cancelled", "dialog h2")


def test_an_import_whose_reply_is_lost_is_still_reported(console, tenant, folder):
    tenant.add("旧词条")
    console.go("lists")
    start_replacing(console, folder / "lost.txt")
    hold(console, "ticket=", sent=True)
    console.click(None, ACCEPT)
    held(console)
    console.run("cutOff()")
    console.see("Imported. Added: 1.", "#toasts")


def test_a_mended_file_is_read_anew_and_a_huge_one_is_not_sent(page, server, folder):
    page.open(server.client.headers["authorization"].split()[1], at="lists")
    page.click("Import")
    page.see("applies to every tenant", "dialog .warning")
    with (huge := folder / "huge.txt").open("wb") as file:
        file.truncate(MAX_LIST_BYTES + 1)
    pick(page, huge)
    page.see("huge.txt is larger than the limit of 64 MB", "dialog")
    assert [url for url in page.requests() if "/import?" in url] == []

    pick(page, file := folder / "mended.csv", "word,action\none,mask\ntwo,explode\n")
    page.see("explode", "dialog")
    file.write_text("word,action\none,mask\ntwo,block\n")
    page.click("Try again")
    page.see("mended.csv was changed or moved after you chose it", "dialog")
    pick(page, file)
    page.expect(TILES, ["2", "0", "0", "0", "0"])
