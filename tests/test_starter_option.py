"""`--starter`, in the commands that build a sieve and in `lint`."""

import json
import re
from pathlib import Path

import pytest
from test_cli import run

from hansieve import Sieve
from hansieve.lists import starter_allowed, starter_rules

TEXT = "傻逼，网上赌场，青苹果"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("fruit.txt").write_bytes("青苹果\n".encode("gb18030"))


@pytest.mark.parametrize(
    ("options", "categories"),
    [
        (["--starter", "abuse"], {"abuse"}),
        (["--starter", "abuse, gambling"], {"abuse", "gambling"}),
        (["--starter", "abuse", "--starter", "gambling,abuse"], {"abuse", "gambling"}),
        (["--starter", "gambling", "-w", "fruit.txt", "--list-encoding", "gb18030"], {"gambling", None}),
    ],
)
def test_categories_are_picked_alone_or_beside_a_list(options, categories):
    verdict = json.loads(run("check --format jsonl", *options, TEXT)[1])
    assert {match["category"] for match in verdict["matches"]} == categories


def test_the_allowed_phrases_and_other_options_come_along():
    run("compile --starter porn --allow fruit.txt --profile basic --detect qq=block -o a.sieve")
    sieve = Sieve.load("a.sieve")
    assert set(sieve.rules) == set(starter_rules(["porn"]))
    assert set(sieve.allow) == {*starter_allowed(), "青苹果"}
    assert (sieve.profile, dict(sieve.detect)) == ("basic", {"qq": "block"})


@pytest.mark.parametrize("command", ["check", "lint"])
@pytest.mark.parametrize("value", ["abuse,sports", ""])
def test_an_unknown_category_is_named(command, value):
    status, output, error = run(f"{command} --starter={value}")
    assert (status, output) == (2, "")
    assert f"unknown starter category {value.split(',')[-1]!r}; use any of abuse" in error


def test_it_cannot_go_with_a_saved_sieve():
    status, _, error = run("check --sieve a.sieve --starter abuse 你好")
    assert status == 2
    assert "--starter cannot go with --sieve" in error


def test_lint_reads_just_the_named_category():
    offered = run("lint --starter=")[2].partition("use any of ")[2]
    for category in offered.strip().split(", "):
        total = re.search(r" in ([\d,]+) rules", run("lint --summary --starter", category)[1])[1]
        assert total == f"{len(starter_rules([category])):,}"


def test_lint_checks_a_list_against_the_categories():
    Path("mine.txt").write_bytes("傻逼\n网上赌场\n".encode("gb18030"))
    output = run("lint mine.txt --starter abuse --list-encoding gb18030 --format jsonl")[1]
    mine = [each for each in map(json.loads, output.splitlines()) if each["file"] == "mine.txt"]
    assert [(each["word"], Path(each["parameters"]["other_file"]).stem) for each in mine] == [
        ("傻逼", "abuse")
    ]


@pytest.mark.parametrize(("words", "changed"), [("", 1), ("-w fruit.txt", 0)])
def test_an_audit_gives_the_old_list_the_categories_only_beside_a_new_list(words, changed):
    output = run(f"audit --starter abuse {words} --old fruit.txt --format jsonl", stdin="傻逼".encode())[1]
    assert json.loads(output.splitlines()[-1])["changed"] == changed
