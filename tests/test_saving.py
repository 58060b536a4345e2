"""Saved sieves and pickles."""

import copy
import hashlib
import os
import pickle
from array import array
from pathlib import Path

import pytest
from trained import small_classifier

from hansieve import Rule, SavedSieveError, Sieve
from hansieve.core import snapshot
from hansieve.engine import tables
from hansieve.language import tablefile
from hansieve.sealed import SIEVE

pytestmark = pytest.mark.usefixtures("scanner")

RULES = [
    "傻逼",
    "银行卡",
    Rule("赌*博", action="block", category="gambling", replacement="[略]"),
    Rule("微信", action="review", aliases=["绿泡泡"], requires=["加我"], unless=["官方"], within=7),
    Rule("AV", action="log", profile="exact"),
    Rule("fuck", whole_word=False, profile="basic"),
    "黄片",
    "a\n\0\ud83d\ude00",
]
OPTIONS = {"profile": "aggressive", "allow": ["三黄片"], "detect": ["phone"], "max_gap": 3}
FILTERS = {"min_confidence": 0.8, "skip_disguises": ["pinyin", "alias"]}
SAVED = {
    "format-1": (RULES, OPTIONS),
    "format-2": (RULES, OPTIONS | {"detect": {"phone": "log", "qq": "block"}}),
    "format-3": ([*RULES, Rule("操", inside_words=False)], OPTIONS | FILTERS),
    "format-4": (
        [*RULES, Rule("xx", mild=True), Rule("fuckme", cues=["av"])],
        OPTIONS | {"classifier": small_classifier()},
    ),
}
TEXT = "煞笔，yin hang卡，赌xx博，加我绿泡泡 13800138000，AV av fuckme，三黄片，黄----片，a \ud83d\ude00"
WORDS_FOUND = ["傻逼", "银行卡", "赌*博", "微信", "phone", "AV", "fuck", RULES[-1]]
FIXTURES = sorted((Path(__file__).parent / "data" / "saved").iterdir())
HEAD = len(SIEVE.magic) + 4


@pytest.fixture
def sieve():
    return Sieve(RULES, **OPTIONS)


@pytest.fixture
def path(sieve, tmp_path):
    sieve.save(tmp_path / "a.sieve")
    return tmp_path / "a.sieve"


def assert_same(loaded, sieve):
    for name in ("rules", *OPTIONS, *FILTERS):
        assert getattr(loaded, name) == getattr(sieve, name)
    assert loaded.check(TEXT) == sieve.check(TEXT)


def rewrite(path, **changes):
    """Changes tables as a forger would, with a checksum that fits."""
    data = path.read_bytes()
    arrays = tablefile.unpack(data[HEAD + 32 :])
    arrays |= {name: memoryview(change(arrays[name])) for name, change in changes.items()}
    body = tablefile.pack(arrays)
    path.write_bytes(data[:HEAD] + hashlib.sha256(body).digest() + body)


def test_a_saved_sieve_comes_back_whole(sieve, path):
    loaded = Sieve.load(path)
    assert [hit.word for hit in loaded.find(TEXT)] == WORDS_FOUND
    assert_same(loaded, sieve)


def test_the_nickname_profile_is_saved(path):
    sieve = Sieve([Rule("fuck", profile="nickname")], profile="nickname")
    sieve.save(path)
    assert_same(Sieve.load(path), sieve)


def test_a_loaded_sieve_drops_what_the_saved_one_did(path):
    rules = ["傻逼", "赌博", Rule("操", inside_words=False), Rule("fuck", profile="nickname")]
    Sieve(rules, **FILTERS).save(path)
    loaded = Sieve.load(path)
    hits = [hit for text in ("煞笔", "du博", "操场，赌-博，操！xXfuckerXx") for hit in loaded.find(text)]
    assert [hit.word for hit in hits] == ["赌博", "操", "fuck"]


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.name)
def test_every_released_format_still_opens(fixture):
    loaded = pickle.loads(fixture.read_bytes()) if fixture.suffix == ".pickle" else Sieve.load(fixture)
    rules, options = SAVED[fixture.stem]
    assert_same(loaded, Sieve(rules, **options))
    assert (loaded.check(TEXT).risk is None) == ("classifier" not in options)


def test_every_format_has_its_fixtures():
    versions = range(1, SIEVE.version + 1)
    assert [path.name for path in FIXTURES] == [
        f"format-{n}.{end}" for n in versions for end in ("pickle", "sieve")
    ]


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_copy_is_equal_and_apart(sieve, clone):
    other = clone(sieve)
    assert_same(other, sieve)
    other.remove("傻逼")
    assert sieve.contains("傻逼")
    assert clone(sieve.check(TEXT)) == sieve.check(TEXT)


def test_edits_are_saved(sieve, path, monkeypatch):
    monkeypatch.setattr(snapshot, "RULES_PER_EDIT", 0)
    sieve.remove("傻逼")
    sieve.add("fuckme")
    sieve.save(path)
    assert_same(Sieve.load(path), sieve)


def test_an_empty_sieve_is_saved(tmp_path):
    Sieve().save(tmp_path / "empty")
    assert Sieve.load(tmp_path / "empty").rules == ()


def test_tables_of_another_version_are_made_anew(sieve, path, monkeypatch):
    rewrite(path, **{"cache.units": lambda units: array("I", [ord("错")] * len(units))})
    monkeypatch.setattr(tables, "LAYOUT", tables.LAYOUT + 1)
    assert_same(Sieve.load(path), sieve)


def test_every_cut_and_every_changed_byte_is_refused(path):
    data = path.read_bytes()
    for at in range(0, len(data), 7):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :]):
            path.write_bytes(damaged)
            with pytest.raises(SavedSieveError, match=r"a\.sieve: "):
                Sieve.load(path)


def test_a_newer_format_says_to_upgrade(path):
    path.write_bytes(SIEVE.magic + (SIEVE.version + 1).to_bytes(4, "little") + bytes(100))
    with pytest.raises(SavedSieveError, match=r"newer hansieve.*upgrade"):
        Sieve.load(path)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("words", lambda _: b'["a"]'),
        ("words", lambda _: b"[1,2,3,4,5,6,7,8]"),
        ("words", lambda _: b"[" * 100_000),
        ("uses", lambda uses: array("I", [99] * len(uses))),
        ("header", lambda header: bytes(header).replace(b"aggressive", b"unheard-of")),
        ("header", lambda header: bytes(header).replace(b'"min_confidence":0.0', b'"min_confidence":NaN')),
        ("header", lambda _: b"[]"),
    ],
)
def test_forged_rules_are_refused(path, name, change):
    rewrite(path, **{name: change})
    with pytest.raises(SavedSieveError, match="malformed"):
        Sieve.load(path)


@pytest.mark.parametrize("name", ["units", "gaps", "bounds", "owners"])
def test_forged_tables_are_refused_or_not_used(sieve, path, scanner, name):
    rewrite(path, **{f"cache.{name}": lambda old: array(old.format, b"\xff" * old.nbytes)})
    if scanner == "python":
        assert_same(Sieve.load(path), sieve)
    else:
        with pytest.raises(SavedSieveError, match="malformed"):
            Sieve.load(path)


@pytest.mark.parametrize("word", ["", " \u200b", "长" * 257], ids=["empty", "blank", "too long"])
def test_a_forged_word_is_refused_beside_sound_tables(path, word):
    rewrite(path, words=lambda words: bytes(words).replace("傻逼".encode(), word.encode()))
    with pytest.raises(SavedSieveError, match="malformed"):
        Sieve.load(path)


def test_a_failed_save_keeps_the_old_file(sieve, path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(SavedSieveError, match="No space left"):
        Sieve(["别的"]).save(path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(SavedSieveError, match=r"gone\.sieve: cannot read"):
        Sieve.load(tmp_path / "gone.sieve")
