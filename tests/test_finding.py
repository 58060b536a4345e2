"""What `find`, `first`, `contains` and `check` report."""

import json

import pytest

from hansieve import Action, Rule, Sieve

pytestmark = pytest.mark.usefixtures("scanner")


def test_a_hit_names_its_place_and_rule():
    rule = Rule("赌*博", action="block", category="gambling")
    [hit] = Sieve([rule]).find("😀别賭博")
    assert (hit.start, hit.end, hit.text, hit.word, hit.rule) == (2, 4, "賭博", "赌*博", rule)
    assert hit.confidence == 1.0


@pytest.mark.parametrize(
    ("word", "text", "disguises"),
    [
        ("赌博", "赌博", ()),
        ("賭博", "賭博", ()),
        ("赌*博", "赌博", ()),
        ("go away", "go away", ()),
        ("赌博", "賭博", ("fold",)),
        ("赌博", "赌-博", ("noise",)),
        ("赌博", "赌x博", ("filler",)),
        ("赌博", "賭-x博", ("fold", "noise", "filler")),
    ],
)
def test_disguises(word, text, disguises):
    assert Sieve([word]).first(text).disguises == disguises


@pytest.mark.parametrize(
    ("options", "want"),
    [
        ({}, ["苹果汁"]),
        ({"mode": "shortest"}, ["苹果", "汁"]),
        ({"overlapping": True}, ["苹果汁", "果汁", "汁"]),
        ({"mode": "shortest", "overlapping": True}, ["苹果", "果汁", "汁"]),
        ({"mode": "all"}, ["苹果", "苹果汁", "果汁", "汁"]),
    ],
)
def test_modes(options, want):
    sieve = Sieve(["汁", "果汁", "苹果汁", "苹果"])
    assert [hit.word for hit in sieve.find("苹果汁", **options)] == want


def test_hits_with_one_span_are_ordered_by_word():
    assert [hit.word for hit in Sieve(["ab", "Ab", "AB"]).find("ab", mode="all")] == ["AB", "Ab", "ab"]


def test_first_is_the_leftmost_hit_even_if_another_ends_sooner():
    assert Sieve(["知识", "国家知识产权"]).first("国家知识产权").word == "国家知识产权"


def test_actions_compare_by_harshness():
    assert sorted(Action, reverse=True) == ["block", "review", "mask", "log", "pass"]
    assert Action.BLOCK >= "review"


def test_clean_text():
    sieve = Sieve(["黄片"], allow=["三黄片"])
    assert sieve.contains("三黄片") is False
    assert sieve.first("三黄片") is None
    assert sieve.find("三黄片") == []
    assert sieve.check("三黄片").to_dict() == {"action": "pass", "text": "三黄片", "matches": []}


def test_a_verdict_as_json():
    verdict = Sieve([Rule("赌博", action="block", category="gambling")], profile="basic").check("别赌 博")
    assert verdict.action is Action.BLOCK
    assert json.loads(json.dumps(verdict.to_dict())) == {
        "action": "block",
        "text": "别***",
        "matches": [
            {
                "start": 1,
                "end": 4,
                "text": "赌 博",
                "word": "赌博",
                "action": "block",
                "category": "gambling",
                "disguises": ["noise"],
                "confidence": 1.0,
            }
        ],
    }


def test_a_subclass_of_str_is_text():
    class Text(str):
        pass

    assert Sieve([Text("赌博")]).mask(Text("别赌博")) == "别**"
