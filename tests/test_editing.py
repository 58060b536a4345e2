"""`add` and `remove`."""

import pytest

from hansieve import Rule, RuleError, Sieve

pytestmark = pytest.mark.usefixtures("scanner")


def numbered(count, prefix="词"):
    return [f"{prefix}{number}号" for number in range(count)]


def test_several_arguments_or_one_iterable():
    sieve = Sieve()
    sieve.add("甲", Rule("乙"))
    sieve.add(word for word in ["丙", "丁", "戊"])
    sieve.remove("甲", Rule("丙"))
    sieve.remove(["丁", "never listed"])
    assert sieve.rules == (Rule("乙"), Rule("戊"))
    assert sieve.mask("甲乙丙丁戊") == "甲*丙丁*"


def test_a_later_call_replaces_the_rule_for_a_word():
    sieve = Sieve([Rule("赌博", action="block")])
    sieve.add(Rule("赌博", action="log"))
    assert sieve.rules == (Rule("赌博", action="log"),)
    assert [hit.rule.action for hit in sieve.check("赌博").matches] == ["log"]


@pytest.mark.parametrize("actions", [("block", "log"), ("log", "block")])
def test_one_call_may_give_a_word_several_rules(actions):
    rules = tuple(Rule("赌博", action=action) for action in actions)
    sieve = Sieve(rules)
    assert sieve.rules == rules
    assert sieve.check("赌博").action == sieve.first("赌博").rule.action == "block"
    sieve.remove("赌博")
    assert sieve.rules == ()


def test_a_repeated_rule_counts_once():
    assert Sieve(["赌博", Rule("赌博"), "赌博"]).rules == (Rule("赌博"),)


def test_removing_a_word_keeps_one_that_folds_alike():
    sieve = Sieve(["赌博", "賭博"])
    sieve.remove("赌博")
    assert [hit.word for hit in sieve.find("赌博")] == ["賭博"]


def test_removing_a_long_word_uncovers_the_short_one():
    sieve = Sieve(["苹果", "苹果汁"])
    sieve.remove("苹果汁")
    assert [hit.word for hit in sieve.find("苹果汁")] == ["苹果"]


def test_allowed_phrases_clear_added_words():
    sieve = Sieve(numbered(2_000), allow=["三黄片"])
    sieve.add("黄片")
    assert sieve.mask("三黄片和黄片") == "三黄片和**"


@pytest.mark.parametrize(("bad", "error"), [("", RuleError), ("长" * 257, RuleError), (7, TypeError)])
def test_a_failed_add_changes_nothing(bad, error):
    sieve = Sieve(["旧词"])
    with pytest.raises(error):
        sieve.add("新词", bad)
    assert sieve.rules == (Rule("旧词"),)
    assert sieve.mask("旧词新词") == "**新词"


def test_a_failed_remove_changes_nothing():
    sieve = Sieve(["旧词"])
    with pytest.raises(TypeError):
        sieve.remove("旧词", 7)
    assert sieve.contains("旧词")


def test_small_edits_to_a_large_list():
    old, new = numbered(2_000, "旧"), numbered(12, "新")
    sieve = Sieve(old)
    for leaving, coming in zip(old, new, strict=False):
        sieve.remove(leaving)
        sieve.add(coming)
    assert [hit.word for hit in sieve.find("".join(old + new))] == old[12:] + new
