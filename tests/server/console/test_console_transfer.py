"""Importing and exporting in the console."""

from processes import wait_until

WORDS = "td.word"


def test_an_import_is_previewed_in_chinese_and_exported_again(page, tenant, folder):
    tenant.add("旧词条")
    (file := folder / "词库.csv").write_bytes(
        "敏感词,处理方式\n青苹果,禁止\n青蘋果,禁止\n青.*果,禁止\n".encode("gb18030")
    )
    page.open(tenant.key, "zh")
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
