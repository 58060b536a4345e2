"""Accuracy on a small model-written set, scored as the benchmark scores the corpus."""

from pathlib import Path

import pytest
from corpus import SETS, Case, Corpus
from floors import shortfalls

from hansieve.engine import weights

FOLDER = Path(__file__).parent / "data" / "accuracy"


def lines_of(name):
    return [line for line in (FOLDER / name).read_text("utf-8").splitlines() if not line.startswith("#")]


@pytest.fixture(scope="module")
def corpus():
    cases = {name: [] for name in SETS}
    for line in lines_of("cases.txt"):
        name, word, marked = line.split(" ", 2)
        text = marked.replace("⟦", "").replace("⟧", "")
        cases[name].append(Case(word, text, marked.index("⟦"), marked.index("⟧") - 1))
    return Corpus(lines_of("words.txt"), cases, {"innocent": lines_of("innocent.txt")})


@pytest.mark.usefixtures("scanner")
def test_accuracy_is_at_or_above_its_floors(corpus):
    assert list(shortfalls(corpus, FOLDER / "floors.toml")) == []


@pytest.mark.parametrize(("change", "complaint"), [(4, "spam fell"), (-4, "false alarms rose")])
def test_the_floors_notice_a_moved_threshold(corpus, monkeypatch, change, complaint):
    moved = weights.WEIGHTS._replace(disguised=weights.WEIGHTS.disguised + change)
    monkeypatch.setattr(weights, "WEIGHTS", moved)
    assert any(complaint in line for line in shortfalls(corpus, FOLDER / "floors.toml"))
