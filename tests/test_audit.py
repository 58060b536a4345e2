"""What an audit counts and suggests, and the command's three kinds of output."""

import json
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest

from hansieve import Rule, Sieve
from hansieve.curation.audit.frequent import CAPACITY, Frequent
from hansieve.curation.audit.tally import Audit


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("new.txt").write_bytes("赌博 B\n吸血 R\n代开发票 B\n".encode())
    Path("old.txt").write_bytes("赌博 R\n你好 R\n".encode())
    Path("chat.txt").write_bytes("去賭-博吧，赌博\n\n他是吸血鬼\n你好\n天气不错\n".encode())


def run(line, stdin=""):
    command = [sys.executable, "-m", "hansieve", "audit", *line.split()]
    done = subprocess.run(command, input=stdin.encode(), capture_output=True)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def records(line, kind):
    every = map(json.loads, run(f"--format jsonl {line}")[1].splitlines())
    return [record for record in every if record["type"] == kind]


def audited(rules, texts):
    audit = Audit(Sieve(rules, profile="basic"))
    for number, text in enumerate(texts, 1):
        audit.add("chat.txt", number, text)
    return audit


def suggested(word, texts):
    [tally] = audited([word], texts).ranked()
    return [(phrase.text, hits, in_dictionary) for phrase, hits, in_dictionary in tally.suggestions]


@pytest.mark.parametrize(
    ("word", "text", "phrase"),
    [
        ("吸血", "他是吸血鬼啊", "吸血鬼"),
        ("口交", "在路口交通很堵", "路口交通"),
        ("大麻", "有大麻烦。", "大麻烦"),
    ],
)
def test_dictionary_words_make_a_phrase_that_clears_the_hit(word, text, phrase):
    assert suggested(word, [text]) == [(phrase, 1, True)]
    assert not Sieve([word], profile="basic", allow=[phrase]).contains(text)


def test_lone_hits_are_counted_apart_and_quoted_last():
    Path("mild.csv").write_bytes("word,cues\n废物,你这\n".encode())
    Path("chat.txt").write_bytes(("废物利用\n" * 4 + "你这废物\n").encode())
    [rule] = records("-w mild.csv chat.txt", "rule")
    assert (rule["hits"], rule["alone"], [each["line"] for each in rule["examples"]]) == (5, 4, [5, 1, 2])
    figures = "5 hits in 5 messages (100.00%), 4 alone and only logged"
    assert f"1. 废物 mask: {figures}\n" in run("-w mild.csv chat.txt")[1]
    run("-w mild.csv chat.txt --html report.html")
    assert figures in Path("report.html").read_text("utf-8")


def test_other_phrases_must_recur_and_come_second():
    texts = ["蚊子吸血"] * 3 + ["那些吸血", "他是吸血鬼"]
    assert suggested("吸血", texts)[:2] == [("吸血鬼", 1, True), ("蚊子吸血", 3, False)]
    assert suggested("hoe", ["a garden hoe."] * 3) == [("garden hoe", 3, False)]
    assert suggested("hoe", ["a garden hoe."] * 2) == []


def test_a_particle_is_no_reason_to_allow_a_word():
    assert suggested("傻逼", ["傻逼啊"] * 5) == []


def test_rules_for_one_word_are_counted_apart():
    audit = audited([Rule("赌博", action="log"), Rule("赌博", action="block")], ["赌博"])
    assert [tally.hits for tally in audit.ranked()] == [1, 1]


def test_a_huge_hit_is_not_kept():
    [tally] = audited(["赌博"], ["去赌" + "\u200b" * 5000 + "博"]).ranked()
    assert len(json.dumps(tally.to_dict())) < 2000


def test_counting_is_bounded_and_finds_a_latecomer():
    frequent = Frequent()
    for number in range(20 * CAPACITY):
        frequent.add(number // 2)
    for number in range(20 * CAPACITY):
        frequent.add("late" if number % 50 == 0 else -number)
    assert len(frequent.most_common()) <= CAPACITY
    assert frequent.most_common()[0][0] == "late"


def test_ranking_and_totals():
    first, second = records("-w new.txt chat.txt", "rule")
    assert (first["word"], first["hits"], first["messages"], first["share"]) == ("赌博", 2, 1, 0.25)
    assert first["spellings"] == [{"text": "賭-博", "hits": 1}]
    assert second["suggestions"] == [{"text": "吸血鬼", "hits": 1, "dictionary": True}]
    assert [rule["word"] for rule in records("-w new.txt chat.txt", "unused")] == ["代开发票"]
    assert records("-w new.txt --top 1 chat.txt", "rule") == [first]


def test_every_changed_verdict_is_listed():
    changes = records("-w new.txt --old old.txt chat.txt", "change")
    assert [(each["line"], each["old"], each["new"], each["word"]) for each in changes] == [
        (1, "mask", "block", "赌博"),
        (3, "pass", "mask", "吸血"),
        (4, "mask", "pass", "你好"),
    ]


def test_the_old_list_gets_the_same_options():
    Path("allow.txt").write_bytes("吸血鬼\n".encode())
    assert run("-w new.txt --old new.txt --profile exact --allow allow.txt", "賭-博\n吸血鬼\n赌博")[0] == 0


@pytest.mark.parametrize("lists", ["-w new.txt", "--sieve new.sieve"])
def test_the_old_list_gets_the_same_filters(lists):
    Sieve.from_files("new.txt").save("new.sieve")
    assert run(f"{lists} --old old.txt", "du博")[0] == 1
    assert run(f"{lists} --old old.txt --skip-disguises pinyin", "du博")[0] == 0


@pytest.mark.parametrize(
    ("line", "status"),
    [("", 0), ("chat.txt", 1), ("--old old.txt chat.txt", 1), ("--old gone.txt", 2), ("--top 0", 2)],
)
def test_exit_status(line, status):
    assert run(f"-w new.txt {line}")[0] == status


@pytest.mark.parametrize("lists", ["-w new.txt", "--sieve new.sieve"])
@pytest.mark.parametrize(
    ("old", "expected", "title"),
    [
        ("", [("pass", "block")], "From the exact profile to standard"),
        (
            "--old old.txt",
            [("pass", "block"), ("mask", "block")],
            "From the old list in the exact profile to the new in standard",
        ),
    ],
)
def test_two_profiles_are_compared_in_every_output(lists, old, expected, title):
    Sieve.from_files("new.txt").save("new.sieve")
    Path("chat.txt").write_bytes("去賭-博吧\n赌博\n".encode())
    line = f"{lists} {old} --old-profile exact chat.txt"
    *others, summary = map(json.loads, run(f"{line} --format jsonl --html report.html")[1].splitlines())
    assert [(each["old"], each["new"]) for each in others if each["type"] == "change"] == expected
    assert (summary["changed"], summary["old_profile"], summary["profile"]) == (
        len(expected),
        "exact",
        "standard",
    )
    assert title in Path("report.html").read_text("utf-8")
    assert f"{title}:\nThe verdict changes for {len(expected)} message" in run(line)[1]


def test_only_the_profile_differs():
    Path("allow.txt").write_bytes("吸血鬼\n".encode())
    line = "-w new.txt --allow allow.txt --detect phone --old-profile exact"
    assert run(line, "吸血鬼\n赌博\n电话13812345678")[0] == 0
    assert run(line, "賭-博")[0] == 1


def test_text_stays_text():
    hostile = "<script>[bold]\x1b[2J\u202e赌<>博<img src=x>"
    printed = run("-w new.txt --old old.txt", hostile)[1]
    assert "<script>[bold]\\x1b[2J\\u202e赌<>博" in printed

    Path("new.txt").write_bytes("赌博 B\n<iframe> B\n".encode())
    assert run("-w new.txt --old old.txt --html report.html", hostile) == (1, "", "")
    tags, texts, parser = set(), [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.update([tag, *dict(attributes)])
    parser.handle_data = texts.append
    parser.feed(Path("report.html").read_text("utf-8"))
    assert not tags & {"script", "img", "iframe", "link", "src", "href"}
    assert {"<script>[bold]\\x1b[2J\\u202e", "赌<>博", "<iframe>"} <= set(texts)


@pytest.mark.parametrize("path", ["chat.txt", "new.txt", "old.txt", "gone/report.html", ".", "-"])
def test_a_bad_report_path_is_refused(path):
    before = {file: file.read_bytes() for file in Path().iterdir()}
    status, _, error = run(f"-w new.txt --old old.txt chat.txt --html {path}")
    assert (status, "--html" in error) == (2, True)
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


def test_unread_input_is_never_passed_over():
    assert run("-w new.txt gone.txt --html report.html")[0] == 2
    assert not Path("report.html").exists()
    assert run("-w new.txt gone.txt chat.txt --html report.html")[0] == 2
    assert "incomplete" in Path("report.html").read_text("utf-8")
