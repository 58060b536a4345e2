"""The scanners against each other and the naive reference of `basic`, on text aimed at the limits."""

from dataclasses import replace

import pytest
import reference
from effort import quick
from hypothesis import given
from hypothesis import strategies as st
from scanners import BACKENDS, using

from hansieve import Action, Rule, Sieve
from hansieve.language.folds import fold
from hansieve.second_look.scripts import is_signs

# The C scanner reads this many tokens at a time; `first` starts with a quarter as many characters.
BLOCK = 4096

# Few characters, so that entries collide: every kind, folds that expand, and each width of str.
VISIBLE = "赌賭博场𠀀abAfi1２ﬁﬀ㍿株éの-+＊😀\0\ud800"
INVISIBLE = "\u200b\u0301"
RUN_LENGTHS = [1, 1, 1, 2, 3, 4, 5, 15, 16, 17, 63, 64, 65]


def strings(alphabet, longest):
    return st.lists(st.sampled_from(alphabet), min_size=1, max_size=longest).map("".join)


def is_entry(word):
    """The reference leaves out the rules for accents and signs in an entry; test_scripts.py has those."""
    return fold(word).strip(" ") and "é" not in word and "\u0301" not in word and not is_signs(word)


words = st.one_of(
    strings("赌博场*", 4),
    strings("abf* ", 5),
    strings([*VISIBLE, *INVISIBLE, "*", "*", " ", "\\", "\\*"], 5),
).filter(is_entry)
rules = st.builds(
    Rule,
    words,
    action=st.sampled_from(Action),
    profile=st.sampled_from([None, None, None, "exact", "basic"]),
    whole_word=st.booleans(),
)
rule_lists = st.lists(rules, min_size=1, max_size=5, unique_by=lambda rule: rule.word)
runs = st.builds(str.__mul__, st.sampled_from("-- x1有赌aの*\u200b"), st.sampled_from(RUN_LENGTHS))
litter = strings([*VISIBLE, *INVISIBLE, " ", "\n", "*", "\\"], 3)
gaps = st.one_of(st.just(""), st.just(""), runs, litter, st.builds(str.__add__, runs, runs))


@st.composite
def texts(draw, listed):
    """Listed words with gaps put in. Purely random text would seldom hold a hit."""
    pieces = []
    for word in draw(st.lists(st.sampled_from(listed), min_size=1, max_size=3)):
        pieces.append(draw(st.just("") | litter))
        if draw(st.booleans()):
            pieces.append(word)
        else:
            pieces += [character + draw(gaps) for character in word.replace("*", "")]
    return "".join(pieces)


@st.composite
def scenes(draw):
    listed = draw(rule_lists)
    text = draw(texts([rule.word for rule in listed]))
    starts = draw(st.lists(st.integers(0, len(text)), max_size=2))
    phrases = [text[start : start + draw(st.integers(1, 6))] for start in starts]
    options = {
        "profile": draw(st.sampled_from(["basic", "basic", "basic", "exact"])),
        "max_gap": draw(st.sampled_from([16, 16, 0, 1, 4, 64])),
        "allow": list(filter(is_entry, phrases)),
    }
    return listed, text, options


def all_hits(sieve, text):
    return [(hit.start, hit.end, hit.word) for hit in sieve.find(text, mode="all")]


@pytest.mark.usefixtures("scanner")
@quick(250)
@given(scenes())
def test_every_call_agrees_with_the_reference(scene):
    listed, text, options = scene
    sieve = Sieve(listed, **options)
    hits = reference.find_all(listed, text, **options)
    assert all_hits(sieve, text) == hits
    for mode in ("longest", "shortest"):
        for overlapping in (False, True):
            found = sieve.find(text, mode=mode, overlapping=overlapping)
            assert [(hit.start, hit.end) for hit in found] == reference.select(hits, mode, overlapping)
    assert sieve.contains(text) == bool(hits)
    assert sieve.first(text) == next(iter(sieve.find(text)), None)

    actions = {rule.word: rule.action for rule in listed}
    hidden = [hit for hit in hits if actions[hit.word] not in ("pass", "log")]
    covered = {offset for hit in hidden for offset in range(hit.start, hit.end)}
    masked = "".join("#" if offset in covered else character for offset, character in enumerate(text))
    assert sieve.mask(text, char="#") == masked
    harshest = max((actions[hit.word] for hit in hits), key=list(Action).index, default="pass")
    assert sieve.check(text).action == harshest


@quick(200)
@given(scenes())
def test_the_scanners_give_the_same_verdict(scene):
    listed, text, options = scene
    verdicts = []
    for backend in BACKENDS:
        with using(backend):
            verdicts.append(Sieve(listed, **options).check(text).to_dict())
    assert verdicts == [verdicts[-1]] * len(BACKENDS)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("padding", "written", "word"),
    [
        (".", "ass", "ass"),
        (".", "go   die", "go die"),
        ("。", "赌博", "赌博"),
        ("。", "煞笔", "傻逼"),
        ("。", "sha逼", "傻逼"),
    ],
)
def test_a_hit_is_found_in_any_lane_of_a_vector(backend, padding, written, word):
    with using(backend):
        sieve = Sieve([word], max_gap=1)
    for before in range(34):
        for after in (0, 1, 7, 8):
            hits = sieve.find(padding * before + written + padding * after)
            assert [(hit.start, hit.text) for hit in hits] == [(before, written)]


@pytest.mark.usefixtures("scanner")
@quick(40)
@given(scenes(), st.sampled_from([BLOCK // 4, BLOCK, BLOCK, 2 * BLOCK]), st.data())
def test_hits_across_a_block_boundary(scene, boundary, data):
    listed, text, options = scene
    text = "乙" * (boundary - data.draw(st.integers(0, len(text)))) + text + "乙" * 300
    sieve = Sieve(listed, **options)
    assert all_hits(sieve, text) == reference.find_all(listed, text, **options)
    assert sieve.first(text) == next(iter(sieve.find(text)), None)


@pytest.mark.usefixtures("scanner")
@quick(200)
@given(rules)
def test_an_entry_matches_its_own_text(rule):
    text = rule.word if rule.profile == "exact" else rule.word.replace("\\*", "*")
    assert Sieve([rule]).contains(text)


@pytest.mark.usefixtures("scanner")
@pytest.mark.parametrize("rules_per_edit", [0, 1], ids=["never merged", "sometimes merged"])
@quick(30)
@given(scenes(), st.data())
def test_edits_give_the_same_sieve_as_building_afresh(monkeypatch, rules_per_edit, scene, data):
    # Lists this short would otherwise be rebuilt at every edit.
    monkeypatch.setattr("hansieve.core.snapshot.RULES_PER_EDIT", rules_per_edit)
    listed, text, options = scene
    current = {rule.word: rule for rule in listed[::2]}
    sieve = Sieve(current.values(), **options)
    edits = st.tuples(st.sampled_from(listed), st.none() | st.sampled_from(Action))
    for rule, action in data.draw(st.lists(edits, min_size=1, max_size=8)):
        if action is None:
            sieve.remove(rule.word)
            current.pop(rule.word, None)
        else:
            current[rule.word] = replace(rule, action=action)
            sieve.add(current[rule.word])
        fresh = Sieve(current.values(), **options)
        assert set(sieve.rules) == set(current.values())
        assert len(sieve) == len(current)
        assert sieve.check(text).to_dict() == fresh.check(text).to_dict()
        assert sieve.find(text) == fresh.find(text)
        assert sieve.first(text) == fresh.first(text)
        assert sieve.contains(text) == fresh.contains(text)
