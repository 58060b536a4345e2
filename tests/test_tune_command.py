"""`hansieve tune`: its files, its report and its refusals."""

import gzip
import json
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from test_cli import on_terminal, run

from hansieve import Rule
from hansieve.lists import read_rules

TRAFFIC = "去看电影吧\n他演过吸血鬼\n你个傻逼\n天气不错\n" * 50
TUNED = [Rule("电影", action="log"), Rule("吸血", inside_words=False), Rule("傻逼"), Rule("星穹工坊")]
TUNE = "tune -w old.txt -o new.csv"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("old.txt").write_bytes("电影\n吸血\n傻逼\n星穹工坊\n傻逼\n".encode())
    Path("chat.txt").write_bytes(TRAFFIC.encode())


def summary(line, stdin=b""):
    status, output, _ = run(f"{TUNE} --format jsonl {line}", stdin=stdin)
    assert status == 0
    return json.loads(output.splitlines()[-1])


def test_the_list_and_the_report():
    status, output, errors = run(f"{TUNE} chat.txt")
    assert (status, errors, read_rules("new.csv")) == (0, "", TUNED)
    assert "Read 5 rules, and wrote 4 to new.csv, of which 1 only log" in output
    assert "held out of 200 messages" in output
    assert "  电影 -> action=log: flags 50 of 150 ordinary messages\n      去看[电影]吧\n" in output
    assert '  傻逼: repeats "傻逼"' in output


def test_json_lines():
    *changes, totals = map(json.loads, run(f"{TUNE} --format jsonl chat.txt")[1].splitlines())
    assert [(each["word"], each["reason"], each["new"]) for each in changes] == [
        ("电影", "common", {"word": "电影", "action": "log"}),
        ("吸血", "inside-words", {"word": "吸血", "inside_words": False}),
        ("傻逼", "duplicate", None),
    ]
    assert totals["held_out"]["messages"] > totals["held_out"]["before"] > totals["held_out"]["after"] > 0
    assert (totals["kept"], totals["allow"]) == ({"傻逼": 50}, {"吸血": ["吸血鬼"]})


def test_traffic_in_any_form():
    Path("chat.csv.gz").write_bytes(
        gzip.compress("".join(f"星穹工坊,{line}\n" for line in ["内容", *TRAFFIC.split()]).encode("gbk"))
    )
    assert summary("chat.csv.gz --column 内容") == summary("-", TRAFFIC.encode()) == summary("chat.txt")
    assert "name the messages with --column" in run(f"{TUNE} chat.csv.gz")[2]


def test_with_no_file_standard_input_is_not_read():
    assert summary("", TRAFFIC.encode())["messages"] == 0
    assert "only the dictionary was used" in run(TUNE)[1]


def test_a_line_that_is_left_out_is_named():
    Path("old.txt").write_bytes("电影\n/刷.单/\n".encode())
    status, _, errors = run(TUNE)
    assert (status, "warning: old.txt:2: '/刷.单/' is left out" in errors) == (0, True)
    assert run(f"{TUNE} --strict")[0] == 2


ROWS = [
    {"text": "星穹工坊\n真好", "label": "OK"},
    {"text": "没有标签", "label": None},
    {"text": None, "label": "ok"},
]
ROWS += [{"label": "abuse", "more": {"note": "x"}, "text": "傻逼"}]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", 'Label;Text\r\nOK;"星穹工坊\n真好"\r\n;没有标签\r\nok;\r\nabuse;傻逼\r\n'.encode("gbk")),
        ("a.jsonl", "".join(json.dumps(row) + "\n" for row in ROWS).encode()),
        ("one-line.json", json.dumps(ROWS).encode()),
        ("indented.json", json.dumps(ROWS, indent=2).encode()),
        ("a.parquet", None),
    ],
)
def test_examples_in_any_form(name, content):
    if content:
        Path(name).write_bytes(content)
    else:
        pq.write_table(pa.Table.from_pylist(ROWS), name)
    status, output, errors = run(f"{TUNE} --examples {name}")
    assert status == 0
    assert "Flagged, of 1 harmful example: 100.00% (1) before, 100.00% (1) after." in output
    assert "Flagged, of 1 ok example: 100.00% (1) before, 0.00% (0) after." in output
    assert f"warning: left out 1 example with no label, first at {name}:" in errors


def test_labels_without_ok_are_pointed_out():
    Path("a.csv").write_bytes("text,label\n你好,0\n傻逼,1\n".encode())
    assert 'no example is labelled "ok", so all are harmful: 0, 1' in run(f"{TUNE} --examples a.csv")[2]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("tune -o new.csv chat.txt", "Missing option '-w'"),
        ("tune -w old.txt chat.txt", "Missing option '-o'"),
        ("tune -w missing.txt -o new.txt", "end the name in .csv or .jsonl"),
        ("tune -w old.txt -o nowhere/new.csv", "not a file in an existing folder"),
        ("tune -w kept.csv -o kept.csv", "holds this run's rules"),
        ("tune -w old.txt -o kept.csv kept.csv", "is also an input"),
        ("tune -w old.txt -o kept.csv --examples kept.csv", "is also an input"),
        (f"{TUNE} missing.txt", "missing.txt: No such file"),
        (f"{TUNE} -", "the traffic has no messages"),
        (f"{TUNE} --examples chat.txt", "the examples must be a table with the columns text and label"),
        (f"{TUNE} --examples numbers.jsonl", "the examples must be a table"),
        (f"{TUNE} --false-alarms 5", "0<=x<=1"),
    ],
)
def test_refusals_write_nothing(line, message):
    Path("kept.csv").write_bytes("word\n赌博\n".encode())
    Path("numbers.jsonl").write_bytes(b'{"text": "hi", "label": 0}\n')
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, output, errors = run(line)
    assert (status, output, message in errors) == (2, "", True), errors
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_bad_file_among_good_ones_is_an_error_but_the_list_is_written():
    assert (run(f"{TUNE} chat.txt missing.txt")[0], read_rules("new.csv")) == (2, TUNED)


def test_a_terminal_gets_a_bar_and_a_short_report_with_no_control_characters():
    assert "100%" in (bars := on_terminal(f"{TUNE} chat.txt", stream="stderr"))
    assert "Studying the list" in bars
    assert on_terminal(f"{TUNE} -q chat.txt", stream="stderr") == ""
    words = ["时间", "学校", "工作", "朋友", "问题", "今天", "东西"]
    Path("old.txt").write_bytes("\n".join(words).encode())
    Path("chat.txt").write_bytes(f"\x1b[2J{'，'.join(words)}\n".encode())
    shown, piped = on_terminal(f"{TUNE} -q chat.txt"), run(f"{TUNE} chat.txt")[1]
    assert (shown.count("action=log"), piped.count("action=log")) == (5, 7)
    assert "\x1b" not in shown + piped
    assert ("--top" in shown, "--top" in piped) == (True, False)
