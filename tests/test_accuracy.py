"""Accuracy on a small model-written set, scored as the benchmark scores the corpus."""

from pathlib import Path

import pytest
from corpus import SETS, Case, Corpus
from field import MACHINE_FLAGGED, WRONG_GUESSES, Field
from floors import field_shortfalls, shortfalls

from hansieve import Sieve
from hansieve.engine import weights

FOLDER = Path(__file__).parent / "data" / "accuracy"


def lines_of(name):
    return [line for line in (FOLDER / name).read_text("utf-8").splitlines() if not line.startswith("# ")]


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


def test_few_evasions_get_past():
    rows = [line.replace("\\x1b", "\x1b").split("\t") for line in lines_of("evasions.tsv")]
    missed = [text for word, text in rows if not Sieve([word]).contains(text)]
    assert len(missed) <= 8, missed


def test_few_traps_in_maths_code_and_names_are_flagged():
    sieve = Sieve.starter()
    flagged = [text for text in lines_of("not-prose.txt") if sieve.contains(text, at_least="mask")]
    assert len(flagged) <= 25, flagged


def test_the_field_figures_and_their_floors(tmp_path):
    texts = {"news": ["du博", "賭博", "。" * 995], "machine": ["赌博", "a", "b", "c"]}
    field = Field({"own.txt": ["赌博"]}, texts)
    assert field.figures(Sieve(["赌博"])) == {WRONG_GUESSES: 1000, MACHINE_FLAGGED: 25}
    floors = tmp_path / "floors.toml"
    floors.write_text('["own.txt"]\n"wrong guesses" = 999\n"machine flagged" = 25\n')
    assert list(field_shortfalls(field, floors)) == [
        "own.txt: wrong guesses rose to 1000.0; the most allowed is 999"
    ]
