"""How scores and spans are shown, with spans that the tests choose."""

import pytest

from hansieve import Risk
from hansieve.cli.report import PipeReport
from hansieve.cli.terminal_report import TerminalReport
from hansieve.textio.marking import bracketed, marked_excerpt, shown_score


@pytest.mark.parametrize(
    ("text", "spans", "expected"),
    [
        ("加我领福利", [(0, 2), (3, 5)], "⟦加我⟧领⟦福利⟧"),
        ("abcdefg", [(1, 4), (2, 3), (4, 5)], "a⟦bcde⟧fg"),
        ("a" * 30 + "X" + "b" * 30, [(30, 31)], "a" * 30 + "⟦X⟧" + "b" * 30),
        ("a" * 31 + "X" + "b" * 31, [(31, 32)], "…" + "a" * 30 + "⟦X⟧" + "b" * 30 + "…"),
        ("X" + "a" * 500 + "Y", [(0, 1), (501, 502)], "⟦X⟧" + "a" * 30 + "…" + "a" * 30 + "⟦Y⟧"),
        ("X" * 500, [(0, 500)], "⟦" + "X" * 30 + "…" + "X" * 30 + "⟧"),
        ("a" * 31, [], "a" * 30 + "…"),
        ("⟦a⟧\x1b\n", [(3, 4)], "\\u27e6a\\u27e7⟦\\x1b⟧\\n"),
    ],
    ids=["two", "overlapping", "whole", "clipped", "far apart", "long span", "no span", "unsafe"],
)
def test_an_excerpt(text, spans, expected):
    assert "".join(map(bracketed, marked_excerpt(text, spans, "…"))) == expected


def test_a_score_is_never_rounded_to_the_threshold():
    scores = [(0.5001, True), (0.5, False), (0.874, True), (0.0, False)]
    assert [shown_score(*each) for each in scores] == ["0.51", "0.49", "0.87", "0.00"]


@pytest.mark.parametrize(
    ("text", "spans", "rows"),
    [
        ("a加我\t领福利", [(1, 3), (5, 7)], ["a加我 领福利", " ^^^^   ^^^^"]),
        ("\x1b[red]加\u202e我", [(6, 9)], ["\\x1b[red]加\\u202e我", "         ^^^^^^^^^^"]),
        ("你好\r\n请加\n\n我吧\n再见", [(5, 9)], ["请加", "  ^^", "我吧", "^^"]),
        ("a" + "好" * 20, [(9, 12)], ["a" + "好" * 9, " " * 17 + "^^", "好" * 10, "^^^^", "好"]),
        ("👨‍👩‍👧加我", [(5, 7)], ["👨‍👩‍👧加我", "  ^^^^"]),
        ("你好\n再见", [], ["你好"]),
    ],
    ids=["wide", "controls", "lines", "wrapped", "emoji", "no span"],
)
def test_carets_stand_under_the_spans(text, spans, rows, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "24")
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    TerminalReport().risk("1:1", Risk(0.9, True, "ads", tuple(spans)), marked_excerpt(text, spans, "..."))
    expected = ["1:1: review (score 0.90) [ads]", *(f"  | {row}" for row in rows), ""]
    assert capsys.readouterr().out.splitlines() == expected


def test_a_category_cannot_steer_the_terminal(capsys):
    for report in (PipeReport(brackets_spans=False), TerminalReport()):
        report.risk("1:1", Risk(0.9, True, "a\x1b\n", ()), [])
        assert "[a\\x1b\\n]" in capsys.readouterr().out
