"""`hansieve suggest`: its files, its report and its refusals."""

import json
from pathlib import Path

import pytest
from test_cli import on_terminal, run

from hansieve import Rule, Sieve
from hansieve.lists import read_rules

EXAMPLES = """text,label
紫鲸盘今晚等你,gambling
昨天听说紫鯨盤很厉害,gambling
想了解紫鲸盘找我,gambling
想了解紫鲸盘找我！,gambling
朋友推荐蜜柚阁给大家,porn
周末去蜜柚阁看看,porn
你个傻逼,abuse
傻逼队友又送了,abuse
今天天气不错,ok
"""
NEW = [Rule("紫鲸盘", category="gambling"), Rule("蜜柚阁", category="porn")]
SUGGEST = "suggest --examples labelled.csv -o new.csv"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("labelled.csv").write_bytes(EXAMPLES.encode())
    Path("chat.txt").write_bytes(("你好\n" * 999 + "上紫鲸盘\n").encode())
    Path("old.csv").write_bytes("word\n紫鲸盘\n".encode())


def test_the_list_and_the_report():
    status, output, errors = run(f"{SUGGEST} chat.txt")
    assert (status, errors, read_rules("new.csv")) == (0, "", NEW)
    for line in (
        "紫鲸盘 [gambling]: 4 new (3 without near copies); flags 4 harmful, 0 ok, 1 in the traffic",
        "    昨天听说[紫鯨盤]很厉害",
        "    not labelled harmful: 上[紫鲸盘]",
        "Wrote 2 words to new.csv.",
        "Flagged, of 8 harmful examples: 25.00% (2) before, 100.00% (8) after.",
        "Flagged, of 1,000 messages of traffic: 0.00% (0) before, 0.10% (1) after.",
    ):
        assert line in output.splitlines()
    _, output, errors = run("check --starter abuse -w new.csv 傻逼才上紫鲸盘")
    assert (output.splitlines()[-1], errors) == ("mask: **才上***", "")


def test_json_lines_and_top():
    output = run(f"{SUGGEST} --top 1 --format jsonl -", stdin=Path("chat.txt").read_bytes())[1]
    word, totals = map(json.loads, output.splitlines())
    assert word == {
        "type": "suggestion",
        "word": "紫鲸盘",
        "category": "gambling",
        "flags": {"harmful": 4, "ok": 0, "traffic": 1},
        "new": {"harmful": 4, "ok": 0, "traffic": 1},
        "distinct": 3,
        "examples": ["想了解紫鲸盘找我", "昨天听说紫鯨盤很厉害", "紫鲸盘今晚等你"],
        "innocent": ["上紫鲸盘"],
    }
    assert (totals["type"], totals["rules"], totals["messages"]) == ("summary", 1, 1000)
    assert totals["harmful"] == {"messages": 8, "before": 2, "after": 6}
    assert read_rules("new.csv") == NEW[:1]


@pytest.mark.parametrize("lists", ["-w old.csv", "--sieve old.sieve"])
def test_other_lists_take_the_place_of_the_starter_lists(lists):
    Sieve(["紫鲸盘"]).save("old.sieve")
    assert run(f"{SUGGEST} {lists}")[0] == 0
    assert {rule.word for rule in read_rules("new.csv")} == {"蜜柚阁", "傻逼"}


def test_finding_nothing_is_no_error():
    status, output, _ = run("suggest --examples - -o new.csv", stdin="text,label\n紫鲸盘,spam\n".encode())
    assert (status, read_rules("new.csv")) == (0, [])
    assert "must be in two harmful examples" in output
    assert "only the dictionary" in output


def test_users_text_stays_text():
    Path("labelled.csv").write_bytes(EXAMPLES.replace(",porn", "\x1b[2J,=1+1").encode())
    assert "\x1b" not in run(SUGGEST)[1]
    assert "蜜柚阁,mask,'=1+1," in Path("new.csv").read_text("utf-8")
    assert read_rules("new.csv")[1].category == "=1+1"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("suggest -o new.csv", "Missing option '--examples'"),
        ("suggest --examples labelled.csv", "Missing option '-o'"),
        (f"{SUGGEST} -o new.txt", "end the name in .csv or .jsonl"),
        (f"{SUGGEST} -o nowhere/new.csv", "not a file in an existing folder"),
        (f"{SUGGEST} -o labelled.csv", "is also an input"),
        (f"{SUGGEST} -o old.csv old.csv", "is also an input"),
        (f"{SUGGEST} -o old.csv -w old.csv", "holds this run's rules"),
        (f"{SUGGEST} -o old.csv --allow old.csv", "holds this run's rules"),
        (f"{SUGGEST} --top -1", "x>=0"),
        (f"{SUGGEST} missing.txt", "missing.txt: No such file"),
        (f"{SUGGEST} -", "the traffic has no messages"),
        ("suggest --examples - - -o new.csv", "but not both"),
        ("suggest --examples chat.txt -o new.csv", "must be a table with the columns text and label"),
        ("suggest --examples empty.csv -o new.csv", "no row has both a text and a label"),
        ("suggest --examples ok.csv -o new.csv", "no example is harmful"),
    ],
)
def test_refusals_write_nothing(line, message):
    Path("ok.csv").write_bytes("text,label\n你好,ok\n".encode())
    Path("empty.csv").write_bytes(b"text,label\n,ok\n")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, output, errors = run(line)
    assert (status, output, message in errors) == (2, "", True), errors
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_bad_file_among_good_ones_is_an_error_but_the_list_is_written():
    assert (run(f"{SUGGEST} chat.txt missing.txt")[0], read_rules("new.csv")) == (2, NEW)


def test_a_terminal_gets_a_bar():
    assert "Choosing and measuring" in on_terminal(SUGGEST, stream="stderr")
    assert on_terminal(f"{SUGGEST} -q", stream="stderr") == ""
