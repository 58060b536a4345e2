"""Training a classifier, in the library and with `hansieve learn`."""

import json
import random
import subprocess
import sys
from pathlib import Path

import pytest
from trained import EXAMPLES, PATH, house_classifier

from hansieve import Classifier, ClassifierError, OptionError
from hansieve.classifier import lessons

INNOCENT = [each for each in EXAMPLES if each[1] == "ok"]
HARMFUL = [each for each in EXAMPLES if each[1] != "ok"]
WITHOUT_SCIKIT_LEARN = "import sys; sys.modules.update(sklearn=None, numpy=None, scipy=None); "


def flagged(classifier, examples):
    return sum(classifier.assess(text).flagged for text, _ in examples)


def test_it_catches_examples_that_it_has_not_seen():
    classifier = Classifier.train(HARMFUL[30:] + INNOCENT[60:])
    assert flagged(classifier, HARMFUL[:30]) >= 18
    assert flagged(classifier, INNOCENT[:60]) <= 1
    assert sum(classifier.assess(text).category == label for text, label in HARMFUL[:30]) >= 18


def test_it_says_what_to_expect_of_each_label():
    expected = house_classifier().expected
    assert {label: each.examples for label, each in expected.items()} == {
        "abuse": 40,
        "ads": 40,
        "gambling": 40,
        "ok": 245,
    }
    assert expected["ok"].flagged <= 2
    assert all(
        20 < expected[label].named <= expected[label].flagged for label in house_classifier().categories
    )


def test_order_repeats_and_the_spelling_of_ok_change_nothing():
    given = [(text, " OK " if label == "ok" else label) for text, label in EXAMPLES * 2] + [("  ", "ads")]
    random.Random(0).shuffle(given)
    assert Classifier.train(iter(given)).__getstate__() == house_classifier().__getstate__()


def test_a_text_with_two_labels_gets_the_commoner_and_else_passes():
    disputed = [("甲乙丙", "ads"), ("甲乙丙", "ok"), ("丁戊己", "ads"), ("丁 戊 己", "ads"), ("丁戊己", "ok")]
    labels = dict(lessons.distinct_examples(EXAMPLES + disputed))
    assert (labels["甲乙丙"], labels["丁 戊 己"]) == ("ok", "ads")


def test_allowing_more_false_alarms_flags_more():
    # Some innocent examples are then like harmful ones, so that the threshold has work to do.
    examples = [(text, "ok" if at % 4 == 0 else label) for at, (text, label) in enumerate(EXAMPLES)]
    strict, loose = (Classifier.train(examples, share).expected for share in (0.01, 0.1))
    assert strict["ok"].flagged <= 0.01 * strict["ok"].examples
    assert strict["ok"].flagged < loose["ok"].flagged <= 0.1 * loose["ok"].examples
    assert strict["ads"].flagged < loose["ads"].flagged


def test_unfamiliar_text_passes_though_most_examples_are_harmful():
    classifier = Classifier.train(HARMFUL + INNOCENT[:20])
    assert (
        flagged(classifier, [(text, "") for text in ["", "量子纠缠的实验验证", "git rebase --onto main"]])
        == 0
    )


@pytest.mark.parametrize("rare", [[], [("一句话", "rare")]], ids=["alone", "beside a category of one"])
def test_one_category_will_do(rare):
    classifier = Classifier.train([(text, "spam") for text, _ in HARMFUL] + INNOCENT + rare)
    assert classifier.assess("今晚来金鲤汇押两把").category == "spam"


@pytest.mark.parametrize(
    ("examples", "fault"),
    [
        ([], "too few examples, 0 innocent and 0 harmful; training needs at least 20"),
        (HARMFUL[:19] + INNOCENT, "too few examples, 245 innocent and 19 harmful"),
        (HARMFUL + INNOCENT[:1] * 99, "too few examples, 1 innocent and 120 harmful"),
        (INNOCENT, "every example has the label 'ok'; training needs"),
        (HARMFUL, "no example is labelled 'ok', only 'abuse', 'ads', 'gambling'"),
        ([(label, text) for text, label in EXAMPLES], "no example is labelled 'ok'"),
        ([*EXAMPLES, ("你好", " ")], r"examples\[365\] has an empty label"),
        (INNOCENT + [(text, text) for text, _ in HARMFUL], "121 labels .* at most 50 categories"),
        ([("长" * 10**6, "ok")] * 21, "past the limit of 20,000,000 characters"),
    ],
    ids=range(9),
)
def test_examples_that_will_not_do_are_refused_with_what_is_needed(examples, fault):
    with pytest.raises(ClassifierError, match=fault):
        Classifier.train(examples)


@pytest.mark.parametrize(
    ("arguments", "error", "fault"),
    [
        ((["你好"],), TypeError, r"examples\[0\] must be a pair"),
        (([("你好", 0)],), TypeError, r"the label of examples\[0\] must be str"),
        ((EXAMPLES, 5), OptionError, "false_alarms must be from 0 to 1"),
        ((EXAMPLES, "1%"), TypeError, "false_alarms must be int or float"),
    ],
)
def test_wrong_arguments(arguments, error, fault):
    with pytest.raises(error, match=fault):
        Classifier.train(*arguments)


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("examples.csv").write_bytes(PATH.read_bytes())

    def run(arguments, prelude=""):
        command = [
            sys.executable,
            "-c",
            f"{prelude}from hansieve.cli.app import run; run()",
            *arguments.split(),
        ]
        return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8")

    return run


def test_learn_writes_the_file_that_the_library_would_and_reports_by_category(run):
    result = run("learn examples.csv -o house.classifier")
    assert (result.returncode, result.stderr) == (0, "")
    assert Path("house.classifier").read_bytes() == house_classifier().__getstate__()
    rows = {line.split()[-1]: line.split()[:2] for line in result.stdout.splitlines() if line.startswith(" ")}
    for label, (examples, caught, _) in house_classifier().expected.items():
        assert rows[label] == [str(examples), f"{caught / examples:.2%}"]
    assert "upper bound" in result.stdout
    assert "give at least 500 ok examples" in result.stdout


def test_learn_reports_to_programs(run):
    rows = map(json.loads, run("learn examples.csv -o house.classifier --format jsonl").stdout.splitlines())
    assert {row.pop("label"): row for row in rows} == {
        label: each._asdict() for label, each in house_classifier().expected.items()
    }


def test_a_label_cannot_steer_the_terminal(run):
    Path("examples.csv").write_text(PATH.read_text("utf-8").replace(",ads", ",\x1b[2Jads"), "utf-8")
    assert "\\x1b[2Jads" in run("learn examples.csv -o house.classifier").stdout


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        ("few.csv -o new", "too few examples, 1 innocent and 1 harmful"),
        ("chat.txt -o new", "must be a table with the columns text and label"),
        ("gone.csv -o new", "gone.csv"),
        ("examples.csv -o examples.csv", "is also an input"),
        ("examples.csv -o nowhere/new", "not a file in an existing folder"),
    ],
)
def test_learn_names_a_fault_and_writes_nothing(run, arguments, fault):
    Path("few.csv").write_text("text,label\n你好,ok\n笨蛋,abuse\n", "utf-8")
    Path("chat.txt").write_text("你好\n", "utf-8")
    result = run(f"learn {arguments}")
    assert (result.returncode, result.stdout) == (2, "")
    assert fault in result.stderr
    assert not Path("new").exists()
    assert Path("examples.csv").read_bytes() == PATH.read_bytes()


def test_only_training_needs_the_extra(run):
    result = run("learn examples.csv -o new", WITHOUT_SCIKIT_LEARN)
    assert result.returncode == 2
    assert "pip install 'hansieve[learn]'" in result.stderr
    house_classifier().save("house.classifier")
    result = run(
        "check --classifier house.classifier --format jsonl 今晚来金鲤汇押两把", WITHOUT_SCIKIT_LEARN
    )
    assert json.loads(result.stdout)["risk"]["category"] == "gambling"
