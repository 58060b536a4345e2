"""What a classifier makes of a text, alone and in a sieve."""

import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from disguising import make_scene
from effort import seeded
from hypothesis import given
from hypothesis import strategies as st
from scanners import using
from trained import EXAMPLES, house_classifier, small_classifier

from hansieve import Action, Classifier, Risk, Rule, Sieve
from hansieve.classifier.assessing import BLOCK
from hansieve.classifier.windows import NO_TABLES, build_weigher
from hansieve.classifier.words import WordMarker

LURE = "今晚来金鲤汇押两把，首单输了全退"  # like the examples, and none of them
INNOCENT = [text for text, label in EXAMPLES if label == "ok"]
seeds = st.integers(0, 2**32)


@pytest.fixture(scope="module")
def classifier():
    return house_classifier()


def marked(text, risk):
    return [text[start:end] for start, end in risk.spans]


def test_a_lure_with_no_listed_word_is_flagged_and_explained(classifier):
    assert Sieve.starter().check("今晚来金鲤汇押两把").action < "mask"
    risk = classifier.assess(text := "今晚来金鲤汇押两把")
    assert (risk.flagged, risk.category) == (True, "gambling")
    assert 0.5 < risk.score <= 1
    assert any("金鲤汇" in piece for piece in marked(text, risk))


@pytest.mark.parametrize(
    "text", ["今晚来金鯉匯押兩把", "今晚来 金-鲤-汇 押两把", "今晚来金\u200b鲤\u200b汇押两把"]
)
def test_other_forms_and_noise_do_not_hide_it(classifier, text):
    assert classifier.assess(text).category == "gambling"


def test_characters_of_the_same_sound_count(classifier):
    assert classifier.assess("今晚来津里绘").score > classifier.assess("今晚来桥外图").score


@pytest.mark.parametrize(
    "text",
    [
        "",
        " \n",
        "😀" * 50,
        "\0\ud800",
        "今晚来打两把排位",
        "550e8400-e29b-41d4-a716-446655440000",
        "for (int i = 0; i < n; i++) { total += a[i]; }",
        "Δικαιοσύνη και ειρήνη",
        "https://example.org/a/b?c=1234567890",
    ],
)
def test_without_evidence_a_text_passes(classifier, text):
    risk = classifier.assess(text)
    assert (risk.flagged, risk.category, risk.spans) == (False, None, ())
    assert 0 <= risk.score < 0.5


@pytest.mark.parametrize("padding", [100, BLOCK - 8, 3 * BLOCK])
def test_innocent_text_around_a_message_does_not_hide_it(classifier, padding):
    around = ("".join(INNOCENT) * 5)[:padding]
    assert not classifier.assess(around + around).flagged
    risk = classifier.assess(text := around + LURE + around)
    assert risk.category == "gambling"
    assert any("金鲤汇" in piece for piece in marked(text, risk))


def test_a_link_or_hash_is_neither_a_contact_id_nor_a_word():
    def shape_and_hits(run):
        text = f"加{run}"
        return (
            len(build_weigher(NO_TABLES).keys(text, [(5, 1, 7)])) // 4 - 3
        )  # less two symbols and their pair

    assert shape_and_hits("fuck12345") == 2
    assert shape_and_hits("fuck-12345/678901234?567890=1234") == 0


def test_saying_a_thing_again_adds_nothing(classifier):
    assert classifier.assess("今晚" * 200).score == classifier.assess("今晚" * 3).score


def test_only_a_string_is_assessed(classifier):
    with pytest.raises(TypeError, match="text must be str, not bytes"):
        classifier.assess(b"text")


def test_a_classifier_is_made_only_by_training_or_loading():
    with pytest.raises(TypeError, match=r"Classifier\.train or Classifier\.load"):
        Classifier()
    with pytest.raises(TypeError, match=r"open a file with Classifier\.load"):
        Sieve(classifier=Path("house.classifier"))


def test_a_flagged_message_is_reviewed_and_not_masked(classifier):
    sieve = Sieve(["笨蛋", Rule("去死", action="block")], classifier=classifier)
    texts = [LURE, f"笨蛋，{LURE}", f"去死，{LURE}", "矿洞里有个笨蛋", "你好"]
    verdicts = sieve.check_many(texts)
    assert verdicts == [sieve.check(text) for text in texts]
    assert [each.action for each in verdicts] == ["review", "review", "block", "mask", "pass"]
    assert [each.text for each in verdicts] == [sieve.mask(text) for text in texts]
    assert [each.risk for each in verdicts] == [classifier.assess(text) for text in texts]
    assert (verdicts[0].text, sieve.find(LURE), sieve.contains(LURE)) == (LURE, [], False)
    assert verdicts[0].to_dict()["risk"]["category"] == "gambling"


def test_without_a_classifier_there_is_no_risk(classifier):
    verdict = Sieve(classifier=classifier).copy(classifier=None).check(LURE)
    assert (verdict.action, verdict.risk) == (Action.PASS, None)
    assert "risk" not in verdict.to_dict()


def test_copies_and_edits_keep_the_classifier(classifier):
    sieve = Sieve(["笨蛋"], classifier=classifier).copy(profile="basic")
    sieve.add("傻瓜")
    sieve.replace(["赌博"])
    assert sieve.classifier is classifier
    assert sieve.check(LURE).action == "review"


def test_a_page_is_assessed_as_a_reader_sees_it(classifier):
    page = "<p title=你好>今晚来金<b>鲤</b>&#27719;押两把</p>"
    risk = Sieve(classifier=classifier).check(page, markup="html").risk
    assert risk.category == "gambling"
    assert any("金<b>鲤</b>&#27719;" in piece for piece in marked(page, risk))
    assert not Sieve(classifier=classifier).check(f"你好<!-- {LURE} -->", markup="html").risk.flagged


def test_a_stream_has_its_risk_at_the_end(classifier):
    stream = Sieve(classifier=classifier).stream(keep=0)
    output = stream.feed(LURE)
    assert (stream.verdict.action, stream.verdict.risk) == (Action.PASS, None)
    assert output + stream.close() == LURE
    assert (stream.verdict.action, stream.verdict.risk) == (Action.REVIEW, classifier.assess(LURE))


def test_threads_share_a_classifier(classifier):
    texts = [text for text, _ in EXAMPLES]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(classifier.assess, texts)) == list(map(classifier.assess, texts))


def mixed_text(chooser, pieces):
    return "".join(
        make_scene(chooser, rules=1, disguises=1).text
        if chooser.random() < 0.4
        else chooser.choice(EXAMPLES)[0]
        for _ in range(pieces)
    )


@seeded(15)
@given(seeds)
def test_a_stream_gives_the_verdict_of_the_whole_text(seed):
    chooser = random.Random(seed)
    text = mixed_text(chooser, chooser.choice([1, 5, 700]))
    sieve = Sieve(["笨蛋"], classifier=house_classifier())
    cuts = sorted(chooser.choices(range(len(text) + 1), k=8))
    stream = sieve.stream(stop_at_block=False)
    list(stream.wrap(text[start:end] for start, end in zip([0, *cuts], [*cuts, len(text)], strict=True)))
    assert stream.verdict == sieve.check(text)


@seeded(200)
@given(seeds)
def test_spans_are_ordered_pieces_of_a_flagged_text(seed):
    chooser = random.Random(seed)
    risk = house_classifier().assess(text := mixed_text(chooser, chooser.choice([1, 2, 20])))
    assert isinstance(risk, Risk)
    assert risk.flagged == (risk.score > 0.5) == bool(risk.spans) == (risk.category is not None)
    edges = [edge for span in risk.spans for edge in span]
    assert edges == sorted(set(edges))
    assert all(0 <= edge <= len(text) for edge in edges)


@pytest.fixture(scope="module")
def twins():
    model = small_classifier()._model
    weighers = []
    for backend in "c", "python":
        with using(backend):
            weighers.append(build_weigher(model.tables))
    return WordMarker(model.words).marks, *weighers


@seeded(400)
@given(seed=seeds)
def test_the_twins_agree(twins, seed):
    marks_of, compiled, definition = twins
    chooser = random.Random(seed)
    link = "".join(chooser.choices(["ab", "7", "/", "x9", "://", "sb"], k=chooser.randrange(30)))
    text = mixed_text(chooser, chooser.choice([0, 1, 2, 12])) + link
    marks = sorted([*marks_of(text), (len(text), len(text) - len(link), 7)])
    threshold = chooser.choice([-1000.0, 0.0, 20.0])
    assert compiled.keys(text, marks) == definition.keys(text, marks)
    assert compiled.weigh(text, marks, threshold) == definition.weigh(text, marks, threshold)
