"""How `hansieve lint` filters its findings, and sums up a large list's."""

import json
from pathlib import Path

import pytest
from test_cli import on_terminal, run, unstyled

from hansieve.cli.lint_report import MEANINGS
from hansieve.curation.lint.findings import WORDINGS


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_list(notes):
    """With one error, one warning and this many notes."""
    words = ["六&amp;合彩", "赌博", "賭博", *(f"赌博{number}号" for number in range(notes))]
    Path("a.txt").write_text("\n".join(words), encoding="utf-8")


def test_every_code_has_a_meaning():
    assert WORDINGS.keys() - MEANINGS.keys() == set()


def test_a_terminal_gets_a_summary_of_many_findings():
    write_list(1200)
    output = unstyled(on_terminal("lint a.txt"))
    assert [line.partition(":")[0] for line in output.splitlines() if "×" in line] == [
        "note holds-shorter ×1,200",
        "warning duplicate ×1",
        "error escaped ×1",
    ]
    assert len(output.splitlines()) < 24
    assert "1 error, 1 warning, 1,200 notes in 1,203 rules.\n--code" in output
    assert run("lint a.txt --summary") == (1, output, "")


@pytest.mark.parametrize(
    ("notes", "options", "listed"),
    [(48, "", 48), (49, "", 2), (60, "--no-summary", 60), (60, "--code holds-shorter", 60)],
)
def test_when_a_terminal_gets_every_finding(notes, options, listed):
    write_list(notes)
    assert on_terminal(f"lint a.txt {options}").count('号" holds') == listed


def test_a_pipe_gets_every_finding_and_a_hint_beside_it():
    write_list(60)
    status, output, error = run("lint a.txt")
    assert (status, len(output.splitlines())) == (1, 62)
    assert "62 findings; --summary" in error
    assert run("lint a.txt --no-summary") == (1, output, "")


@pytest.mark.parametrize(
    ("options", "codes"),
    [
        ("--severity note", ["escaped", "duplicate", "holds-shorter"]),
        ("--severity warning", ["escaped", "duplicate"]),
        ("--severity error", ["escaped"]),
        ("--code holds-shorter --code escaped", ["escaped", "holds-shorter"]),
        ("--code duplicate --severity error", []),
    ],
)
def test_filters_decide_the_output_and_the_status(options, codes):
    write_list(1)
    status, output, _ = run(f"lint a.txt {options} --format jsonl")
    assert (status, [json.loads(line)["code"] for line in output.splitlines()]) == (int(bool(codes)), codes)
    assert [line.split()[2] for line in run(f"lint a.txt {options}")[1].splitlines()] == [
        f"{c}:" for c in codes
    ]


def test_a_filtered_list_is_not_called_clean():
    write_list(1)
    assert run("lint a.txt --code regex --summary") == (
        0,
        "No findings in 4 rules. 3 more filtered out.\n",
        "",
    )


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        ("--code duplicates", "'duplicate'"),
        ("--severity fatal", "'error'"),
        ("--summary --format jsonl", "not both"),
    ],
)
def test_bad_options(options, remedy):
    status, _, error = run(f"lint {options}")
    assert (status, remedy in error) == (2, True)


def test_an_example_is_short_and_stays_text():
    Path("a.txt").write_text(
        "[red]坏\u202e" + "蛋" * 240 + "\u200b好\u200c好\u200d好\u2060好\n", encoding="utf-8"
    )
    example = run("lint a.txt --summary")[1].splitlines()[1]
    assert example.startswith(r'  a.txt:1: "[red]坏\u202e蛋')
    assert "蛋...蛋" in example
    assert example.endswith("U+2060")
