"""A classifier's file and pickle, alone and inside a saved sieve."""

import copy
import json
import os
import pickle
from array import array

import pytest
from trained import EXAMPLES, STORED, house_classifier, small_classifier

from hansieve import Classifier, ClassifierError, ListError, SavedSieveError, Sieve
from hansieve.language import tablefile
from hansieve.sealed import CLASSIFIER

TEXTS = [text for text, _ in EXAMPLES[:40]]
HEAD = len(CLASSIFIER.magic) + 4 + 32


@pytest.fixture
def path(tmp_path):
    small_classifier().save(tmp_path / "a.classifier")
    return tmp_path / "a.classifier"


def assert_same(loaded, classifier):
    assert (loaded.categories, loaded.expected) == (classifier.categories, classifier.expected)
    assert list(map(loaded.assess, TEXTS)) == list(map(classifier.assess, TEXTS))


def test_it_comes_back_whole(path):
    house_classifier().save(path)
    assert_same(Classifier.load(path), house_classifier())


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_copy_judges_alike(clone):
    assert_same(clone(small_classifier()), small_classifier())
    sieve = Sieve(["笨蛋"], classifier=small_classifier())
    assert_same(clone(sieve).classifier, small_classifier())
    assert clone(sieve.check(TEXTS[1])) == sieve.check(TEXTS[1])


def test_it_stays_inside_a_saved_sieve(path):
    Sieve(["笨蛋"], classifier=Classifier.load(path)).save(path)
    assert_same(Sieve.load(path).classifier, small_classifier())


@pytest.mark.usefixtures("scanner")
@pytest.mark.parametrize("version", range(1, CLASSIFIER.version + 1))
@pytest.mark.parametrize("form", ["classifier", "pickle"])
def test_every_released_format_still_gives_its_results(version, form):
    path = STORED / f"format-{version}.{form}"
    loaded = pickle.loads(path.read_bytes()) if form == "pickle" else Classifier.load(path)
    for text, risk in json.loads(path.with_suffix(".json").read_bytes()).items():
        assert loaded.assess(text).to_dict() == risk | {"score": pytest.approx(risk["score"])}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-32-le", "gb18030"])
def test_it_holds_no_text_of_an_example(encoding):
    classifier = house_classifier()
    data, listed = classifier.__getstate__()[HEAD:], "\n".join(rule.word for rule in classifier._model.words)
    pieces = {text[at : at + 6] for text, _ in EXAMPLES for at in range(len(text) - 5)} | {"金鲤汇"}
    assert [each for each in pieces if each not in listed and each.encode(encoding) in data] == []


def test_every_cut_and_every_changed_byte_is_refused(path):
    data = path.read_bytes()
    for at in [*range(HEAD), *range(HEAD, len(data), 997)]:
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :]):
            path.write_bytes(damaged)
            with pytest.raises(ClassifierError, match=r"a\.classifier: "):
                Classifier.load(path)


def header_with(**changes):
    return lambda header: json.dumps(json.loads(bytes(header)) | changes).encode()


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("header", header_with(threshold=float("nan"))),
        ("header", header_with(threshold=-1.0)),
        ("header", header_with(categories=[])),
        ("header", header_with(categories=["abuse"])),
        ("header", header_with(words=[["", "mask", None, None]])),
        ("keys", lambda keys: array("I", reversed(keys))),
        ("weights", lambda weights: weights[1:]),
        ("votes", lambda votes: votes[1:]),
        ("windows", lambda windows: windows[1:]),
    ],
)
def test_a_forged_file_is_refused(path, name, change):
    arrays = tablefile.unpack(path.read_bytes()[HEAD:])
    path.write_bytes(CLASSIFIER.dumps(arrays | {name: memoryview(change(arrays[name]))}))
    with pytest.raises(ClassifierError, match="malformed"):
        Classifier.load(path)


def test_a_newer_format_says_to_upgrade(path):
    path.write_bytes(CLASSIFIER._replace(version=CLASSIFIER.version + 1).dumps({}))
    with pytest.raises(ClassifierError, match=r"newer hansieve.*upgrade"):
        Classifier.load(path)


def test_a_file_of_another_kind_is_named_as_such(path):
    with pytest.raises(
        SavedSieveError, match="a saved classifier, not a saved sieve; open it with Classifier"
    ):
        Sieve.load(path)
    with pytest.raises(ListError, match="a saved classifier, not a"):
        Sieve.from_files(path)
    Sieve().save(path)
    with pytest.raises(ClassifierError, match="a saved sieve, not a saved classifier"):
        Classifier.load(path)
    path.write_bytes(pickle.dumps(small_classifier()))
    with pytest.raises(ClassifierError, match="not a saved classifier; make one with"):
        Classifier.load(path)


def test_a_failed_save_keeps_the_old_file(path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(ClassifierError, match="No space left"):
        house_classifier().save(path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]
