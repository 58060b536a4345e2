from collections import Counter

import pytest

from hansieve import OptionError, Sieve
from hansieve.lists import starter_allowed, starter_rules


@pytest.fixture(scope="module")
def rules():
    return starter_rules()


@pytest.fixture(scope="module")
def starter():
    return Sieve.starter()


def test_every_category_has_both_languages(rules):
    counts = Counter((rule.category, rule.word.isascii()) for rule in rules)
    assert {category for category, _ in counts} == {"abuse", "porn", "gambling", "fraud", "ads"}
    assert len(counts) == 10
    assert min(counts.values()) >= 40
    assert len({rule.word for rule in rules}) >= 2500


def test_no_rule_is_listed_twice(rules):
    counts = Counter((rule.word.casefold(), rule.requires) for rule in rules)
    assert [rule for rule, count in counts.items() if count > 1] == []


def test_a_word_that_needs_a_second_one_is_only_logged_alone(rules):
    logged = {rule.word for rule in rules if rule.action == "log"}
    assert {rule.word for rule in rules if rule.requires} - logged == set()


def test_every_rule_can_hit(rules, starter):
    def hits(rule):
        return [match.rule for match in starter.check("，".join([rule.word, *rule.requires])).matches]

    assert [rule for rule in rules if rule not in hits(rule)] == []


def test_every_allowed_phrase_clears_a_hit(rules):
    without, starter = Sieve(rules, profile="basic"), Sieve.starter(profile="basic")
    assert [text for text in starter_allowed() if starter.contains(text) or not without.contains(text)] == []


@pytest.mark.parametrize(
    ("text", "action"),
    [
        ("真人荷官，註冊送彩金", "block"),
        ("你个傻 逼", "mask"),
        ("What the FUCK", "mask"),
        ("有发票，找王经理", "mask"),
        ("发票已经寄出", "log"),
        ("你这个废物", "mask"),
        ("废物可以回收", "log"),
        ("警方查处一起赌博案", "log"),
        ("展览于5月3日结束", "pass"),
        ("司马光写了一部史书", "pass"),
        ("我在澳门注册了一家公司", "log"),
        ("请开具正规发票", "log"),
        ("网页在 xxxx://xxx.xxxx-xxxxxx.xxx", "pass"),
        ("三黄片是常用药，这个角色情感丰富", "pass"),
        ("Shiitake from Scunthorpe is an oxymoron", "pass"),
    ],
)
def test_verdicts(starter, text, action):
    assert starter.check(text).action == action


def test_categories_are_picked_once_and_in_a_fixed_order(rules):
    picked = starter_rules(iter(["ads", "abuse", "ads"]))
    assert picked == [rule for rule in rules if rule.category in {"abuse", "ads"}]
    assert starter_rules([]) == []
    assert Sieve.starter(categories=["abuse"]).mask("傻逼，网上赌场") == "**，网上赌场"


def test_an_unknown_category_is_refused():
    with pytest.raises(OptionError, match="'spam'; use any of abuse, porn, gambling, fraud, ads"):
        starter_rules(["spam"])


@pytest.mark.parametrize("categories", ["abuse", b"abuse", 1, [None]])
def test_categories_must_be_a_list_of_strings(categories):
    with pytest.raises(TypeError, match="categor"):
        starter_rules(categories)
