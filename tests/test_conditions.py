"""Aliases, `requires` and `unless`."""

import pytest

from hansieve import Rule, RuleError, Sieve
from hansieve.core import snapshot

pytestmark = pytest.mark.usefixtures("scanner")


def found(rules, text, **options):
    return [hit.text for hit in Sieve(rules, **options).find(text, mode="all")]


def test_an_alias_is_reported_as_the_word_and_explained_as_itself():
    sieve = Sieve(["别的", Rule("微信", aliases=["绿泡泡", "WeChat"])])
    plain, disguised, own = sieve.find("绿泡泡，we-chat，微信")
    assert (plain.word, plain.disguises) == ("微信", ("alias",))
    assert disguised.disguises == ("alias", "fold", "noise")
    assert "".join(change.word for change in disguised.explain()) == "WeChat"
    assert own.disguises == ()


def test_an_alias_is_seen_through_disguises():
    assert found([Rule("赌博", aliases=["时时彩"])], "来玩shi时彩") == ["shi时彩"]


def test_an_alias_that_folds_like_its_word_gives_one_hit():
    (hit,) = Sieve([Rule("赌博", aliases=["賭博"])]).find("赌博", mode="all")
    assert hit.disguises == ()


@pytest.mark.parametrize("text", ["兼职" + "的" * 5 + "刷单", "刷单" + "的" * 5 + "兼职"])
def test_within_counts_the_characters_between(text):
    assert found([Rule("兼职", requires=["刷单"], within=5)], text) == ["兼职"]
    assert found([Rule("兼职", requires=["刷单"], within=4)], text) == []
    assert found([Rule("兼职", unless=["刷单"], within=5)], text) == []
    assert found([Rule("兼职", unless=["刷单"], within=4)], text) == ["兼职"]


def test_all_required_words_are_needed_and_any_exception_is_enough():
    rules = [Rule("兼职", requires=["刷单", "日结"], unless=["警惕", "骗局"])]
    assert [bool(found(rules, text)) for text in ("兼职刷单", "日结兼职刷单", "日结兼职刷单骗局")] == [
        False,
        True,
        False,
    ]


def test_one_word_may_have_a_rule_for_each_second_word():
    rules = [Rule("兼职", requires=["刷单"]), Rule("兼职", requires=["日结"])]
    assert [found(rules, text) for text in ("兼职刷单", "兼职日结", "兼职")] == [["兼职"], ["兼职"], []]


def test_a_nearby_word_is_matched_by_the_rules_own_profile():
    assert found([Rule("兼职", requires=["刷单"])], "兼职shua单") == ["兼职"]
    assert found([Rule("兼职", requires=["刷单"], profile="basic")], "兼职shua单") == []


def test_an_allowed_phrase_clears_a_nearby_word():
    assert found([Rule("兼职", requires=["刷单"])], "兼职，拒绝刷单", allow=["拒绝刷单"]) == []


def test_first_looks_beyond_its_block_for_a_nearby_word():
    text = "好" * 1020 + "，兼职" + "好" * 50 + "，刷单"
    assert Sieve([Rule("兼职", requires=["刷单"])]).first(text).start == 1021


def test_conditions_hold_in_the_overlay(monkeypatch):
    monkeypatch.setattr(snapshot, "RULES_PER_EDIT", 0)
    sieve = Sieve([Rule("兼职", requires=["刷单"])])
    sieve.add(Rule("代购", unless=["刷单"]))
    assert [sieve.mask(text) for text in ("兼职刷单代购", "兼职代购")] == ["**刷单代购", "兼职**"]


@pytest.mark.parametrize(
    ("fields", "error", "message"),
    [
        ({"aliases": "绿泡泡"}, TypeError, "aliases must be a list"),
        ({"requires": [1]}, TypeError, "requires must be str"),
        ({"unless": [" "]}, RuleError, "unless ' ' is empty"),
        ({"within": -1}, RuleError, "within must be from 0"),
        ({"within": "5"}, TypeError, "within must be int"),
        ({"aliases": map(str, range(10**9))}, RuleError, "limit of 1,000"),
    ],
)
def test_bad_fields_are_named(fields, error, message):
    with pytest.raises(error, match=message):
        Rule("微信", **fields)
