"""Whatever goes wrong is told in the console's language."""

import gzip
import json
import re
from pathlib import Path

import pytest

from hansieve import Classifier, Error
from hansieve.server.errors import problem_of, refused_input
from hansieve.server.learning.material import Material
from hansieve.server.learning.uploads import UploadedFile

SAMPLES = Path(__file__).parents[2] / "data" / "lists"
WORKBOOK = (SAMPLES / "sheet.xlsx").read_bytes()
# What a Chinese text may quote: names of formats, and what a file must hold.
NAMES = r"JSON|YAML|CSV|Excel|Word|PDF|UTF|MB|BANNED|MOD|https?|text|label|ok|hansieve learn|\w+\.[a-z]+"

# A file's name and content, and part of what the console says.
BAD_LISTS = [
    ("a.csv", (SAMPLES / "bad-action.csv").read_bytes(), "无法识别动作"),
    ("a.csv", "词条,匹配模式\n赌博,严格", "a.csv 第 2 行：无法识别匹配模式“严格”"),
    ("a.csv", "词条,整词\n赌博,也许", "“整词匹配”的值是“也许”"),
    ("a.csv", "词条,距离\n赌博,很远", "请填写整数"),
    ("a.csv", "词条,距离\n赌博,99999", "“赌博”已跳过：“上下文范围”必须在 0 到 10,000 之间"),
    ("a.csv", "词条,状态\n赌博,1\n诈骗,0", "启用还是停用"),
    ("a.csv", "甲,乙\n赌博,丙\n诈骗,丁", "找不到词条所在的列"),
    ("a.csv", "词条,分类,分类\n赌博,甲,乙", "列名“分类”重复"),
    ("a.csv", "词条,分类\n赌博,甲,乙", "比表头的列数多"),
    ("a.csv", "词条,分类\n赌博,甲\n合计,1", "第 3 行：这一行像是合计行"),
    ("a.csv", "词条,其他\n赌博,拦截\n诈骗,送审", "“其他”列的内容是动作"),
    ("a.csv", '词条,分类\n"赌博,甲\n诈骗,乙\n', "没有闭合"),
    ("a.txt", "", "没有可导入的内容"),
    ("a.txt", "赌.*博", "第 1 行：“赌.*博”已跳过：像是正则表达式"),
    ("a.txt", "赌博 B\n诈骗 B\n色情 R\n毒品 X", "无法识别级别“X”"),
    ("a.txt", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xff\xfe", "二进制数据"),
    ("a.txt", b"caf\xe9\n\xff\x80", "请在“编码”中选择"),
    ("a.xml", "<词/>", "不支持这种文件格式"),
    ("a.json", '["赌博",\n "诈骗" "色情"]', "第 2 行：第 7 个字符处"),
    ("a.json", "[" * 10_000, "JSON"),
    ("a.json", '{"词条": "赌", "词条": "博"}', "重复的键"),
    ("a.json", '[{"分类": "甲"}]', "没有找到词条"),
    ("a.json", '[{"词条": "赌博", "别名": [true]}]', "“别名”的值类型不对"),
    ("a.json", '["赌\\u0000博\\ud800"]', "损坏的字符"),
    ("a.yaml", "赌博\n诈骗", "没有找到词条列表"),
    ("a.xlsx", WORKBOOK[:-99], "已损坏"),  # a workbook is read in another process
]
BAD_BODIES = [
    ("POST", "lists", {"name": "我的 词库"}, "名称：只能使用汉字"),
    ("POST", "lists", {"name": "名" * 65}, "名称：最多 64 个字符"),
    ("POST", "lists", {"name": "甲", "description": "\0"}, "说明：含有空字符"),
    ("POST", "lists/custom/rules", {"rules": []}, "词条：不能为空"),
    (
        "POST",
        "lists/custom/rules",
        {"rules": ["甲", {"word": "乙", "within": 10**6}]},
        "第 2 项 上下文范围：不能大于",
    ),
    ("POST", "lists/custom/rules", {"rules": [{"word": "甲", "within": 1.5}]}, "请输入整数"),
    ("POST", "lists/custom/rules", {"rules": [{"word": "甲", "aliases": ["\u200b"]}]}, "别名至少要有"),
    ("POST", "lists/custom/phrases", {"phrases": [" "]}, "白名单短语至少要有"),
    ("PUT", "policies/p", {"lists": [], "char": "甲乙"}, "必须是一个字符"),
    ("PUT", "policies/p", {"lists": [], "detect": ["传真"]}, "“传真”"),
    ("PUT", "policies/p", {"lists": [], "profile": "严格"}, "匹配模式：不是可选的值"),
    ("PUT", "policies/a%2Fb", {"lists": []}, "只能使用汉字"),
    ("POST", "check", {"text": "甲" * 2**20}, "一次最多提交 2 MB"),
    ("POST", "classifiers/c/import", {}, "这不是分类器文件"),
    ("GET", "jobs/999999", None, "该任务已被删除"),
]
BAD_EXAMPLES = [
    ("a.csv", "内容,标签\n甲,乙".encode(), "找不到名为“text”的文本列，文件中的列有：内容、标签。样本须是"),
    ("a.csv", b"text,label\n", "没有任何一行含有文本"),
    ("a.csv", "text,label\n甲,ok".encode(), "所有样本的标签都是“ok”"),
    ("a.csv", "text,label\n甲,ok\n乙,广告".encode(), "正常 1 条，违规 1 条"),
    ("a.csv", gzip.compress(b"text,label\n")[:-9], "已损坏"),
    ("a.xlsx", WORKBOOK, "另存为文本或 CSV"),
    ("a.jsonl", b"[1]\n", "第 1 行：每一行都必须是"),
    ("a.json", b'[{"text": ', "格式有误或不完整"),
]

SEND = """return Promise.all([import("./api.js"), import("./parts/errors.js")]).then(async ([api, errors]) => {
    const said = [];
    for (const [method, route, { bytes, ...options }] of arguments[0]) {
        const file = bytes && new Blob([new Uint8Array(bytes)]);
        said.push(await api.call(method, route, { ...options, file }).then(() => [], errors.describe));
    }
    return said;
})"""
DESCRIBE = 'return import("./parts/errors.js").then((errors) => arguments[0].map(errors.describe))'


def assert_chinese(said, expected):
    assert len(said) == 2, (expected, said)  # a third item would be the English message
    assert expected in said[1]
    assert not re.search(r"[A-Za-z]{2}", re.sub(NAMES, "", re.sub("“[^”]*”", "", "".join(said)))), said
    assert "undefined" not in said[1]


def test_bad_lists_and_forms_are_refused_in_chinese(page, tenant):
    page.open(tenant.key, "zh")
    tenant.add("青苹果")
    calls = [(method, route, {"json": body} if body else {}) for method, route, body, _ in BAD_BODIES]
    for name, content, _ in BAD_LISTS:
        data = content.encode() if isinstance(content, str) else content
        calls.append(("POST", "lists/custom/rules/import", {"query": {"filename": name}, "bytes": [*data]}))
    for said, (*_, expected) in zip(page.run(SEND, calls), BAD_BODIES + BAD_LISTS, strict=True):
        assert_chinese(said, expected)


def test_bad_examples_are_refused_in_chinese(page):
    """Without the seconds that each job's process would take."""
    problems = []
    for name, content, _ in BAD_EXAMPLES:
        with pytest.raises(Error) as caught:  # noqa: PT012
            (material := Material()).add_table(UploadedFile(content, name, None))
            Classifier.train(material.examples)
        problems.append(problem_of(refused_input(caught.value)))
    page.open(language="zh")
    for said, (*_, expected) in zip(page.run(DESCRIBE, problems), BAD_EXAMPLES, strict=True):
        assert_chinese(said, expected)


def test_a_reply_without_a_known_cause_is_explained_by_its_code_or_status(page, tenant):
    page.open(tenant.key, "zh")
    newer = {"code": "conflict", "message": "in the way", "parameters": {"cause": "from-a-newer-server"}}
    lacking = {"code": "too_large", "message": "too much", "parameters": {"cause": "body-too-large"}}
    for status, body, title in [
        (413, "<html>Request Entity Too Large</html>", "内容过大"),
        (502, "<html>Bad Gateway</html>", "无法连接服务"),
        (504, "<html>Gateway Time-out</html>", "服务响应超时"),
        (500, "Internal Server Error", "服务内部出错"),
        (200, "<html>Please log in</html>", "无法解析服务的响应"),
        (503, json.dumps({"error": {"code": "job_failed", "message": "it died"}}), "任务意外中断"),
        (413, json.dumps({"error": lacking}), "内容过大"),
        (409, json.dumps({"error": newer}), "与现有内容冲突"),
    ]:
        page.run(
            "const [status, body] = arguments; fetch = async () => new Response(body, { status })",
            status,
            body,
        )
        page.go("keys")
        page.expect(".notice strong", [title])
        assert not re.search("[A-Za-z]", page.find(".notice").text)
    page.click("技术详情", "summary")
    assert "in the way" in page.find(".notice").text


def test_a_fault_of_the_console_is_told(page, tenant):
    page.open(tenant.key, "zh")
    page.run('import("./language.js").then(({ t }) => setTimeout(t))')
    page.see("控制台出错了", "#toasts")
    assert page.errors()


def test_the_browsers_own_checks_speak_the_consoles_language(page, tenant):
    page.open(language="zh")
    page.click("登录")
    assert page.find("[name=key]").get_property("validationMessage") == "不能为空。"
    page.sign_in(tenant.key)  # the complaint does not outlast the fault
