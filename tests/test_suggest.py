"""`suggest`: which words it finds, their order and their evidence."""

import random

import pytest
from trained import EXAMPLES, house_classifier

from hansieve import OptionError, Rule, Sieve
from hansieve.curation.suggest import suggester
from hansieve.curation.suggest.families import families_of
from hansieve.curation.suggest.report import Counts
from hansieve.lists import read_rules, suggest, write_rules

# Unlike each other, so that only the word recurs.
FRAMES = ["{}今晚等你", "昨天听说{}很厉害", "想了解{}找我", "别错过，{}", "朋友推荐{}给大家", "周末去{}看看"]
INNOCENT = [text for text, label in EXAMPLES if label == "ok"]


def holding(word, number=3, label="spam", start=0):
    return [(frame.format(word), label) for frame in FRAMES[start : start + number]]


def words(examples, sieve=None, texts=()):
    return [rule.word for rule in suggest(examples, sieve or Sieve(), texts)]


def flagged(sieve, texts):
    return sum(sieve.contains(text, at_least="mask") for text in texts)


def test_the_new_words_of_the_docs_examples():
    found = {rule.word: rule.category for rule in suggest(EXAMPLES, Sieve())}
    wanted = {
        "金鲤汇": "gambling",
        "押盘": "gambling",
        "搬砖喵": "ads",
        "BrickCat": "ads",
        "浆糊脑壳": "abuse",
    }
    assert wanted.items() <= found.items()
    assert {"金鲤", "鲤汇", "搬砖", "砖喵", "浆糊", "脑壳", "坨子", "升阁", "决赛", "皮肤"}.isdisjoint(found)


def test_the_counts_are_those_of_a_sieve():
    sieve, traffic = Sieve.starter(detect=["qq", "url"]), [*INNOCENT, "上金鲤汇", "上金鲤汇"]
    suggestions = suggest(EXAMPLES, sieve, traffic)
    harmful = [text for text, label in EXAMPLES if label != "ok"]
    for name, texts in ("harmful", harmful), ("ok", INNOCENT), ("traffic", traffic):
        growing = sieve.copy()
        totals = [flagged(growing, texts)]
        for word in suggestions.words:
            growing.add(word.rule)
            totals.append(flagged(growing, texts))
            assert getattr(word.new, name) == totals[-1] - totals[-2]
        figures = getattr(suggestions, name)
        assert (figures.messages, figures.before, figures.after) == (len(texts), totals[0], totals[-1])
    assert suggestions.traffic.after == suggestions.traffic.before + 2
    gains = [word.distinct for word in suggestions.words]
    assert gains == sorted(gains, reverse=True)


def test_the_order_is_by_what_is_newly_caught():
    examples = [(f"{text}，云雀宝", label) for text, label in holding("紫鲸盘", 4)]
    examples += holding("紫鲸盘", 2, start=4) + holding("蜜柚阁", 3, start=2) + [("装好云雀宝再说", "spam")]
    suggestions = suggest(examples, Sieve())
    assert [(each.rule.word, each.flags.harmful, each.new.harmful) for each in suggestions.words] == [
        ("紫鲸盘", 6, 6),
        ("蜜柚阁", 3, 3),
        ("云雀宝", 5, 1),
    ]


def test_near_copies_count_once():
    flood = [
        (f"最新地址已经更换请认准紫鲸盘不要走错{number}号{'！' * number}", "spam") for number in range(50)
    ]
    assert words(flood) == []
    first, second = suggest([*flood, *holding("紫鲸盘", 1), *holding("蜜柚阁", 3)], Sieve()).words
    assert (first.rule.word, second.rule.word) == ("蜜柚阁", "紫鲸盘")
    assert (second.new.harmful, second.distinct, len(second.examples)) == (51, 2, 2)


def test_families():
    texts = ["最新地址已经更换请认准", "最新地址已經更換，請認准！亲", "地址", "今天天气不错适合出去走走"]
    assert families_of(texts) == [0, 0, 2, 3]
    texts = [
        "get your free coins at the new shop 1",
        "Get your FREE coins at the new shop, friend",
        "free coins",
    ]
    assert families_of(texts) == [0, 0, 2]


@pytest.mark.parametrize(
    "word", ["紫鲸盘", "电子蟑螂", "薇芯", "稳赚不赔", "ag真人", "bet365", "BuxFountain", "free robux"]
)
def test_a_word_comes_whole(word):
    assert words(holding(word, 4)) == [word]


def test_a_word_that_ties_it_to_its_sentence_is_left_off():
    assert words(holding("的紫鲸盘了")) == ["紫鲸盘"]
    texts = ["Message my crypto mentor today", "I made 9k thanks to my crypto mentor"]
    assert words([(text, "fraud") for text in texts]) == ["crypto mentor"]


def test_spellings_that_the_sieve_sees_through_are_one_word():
    examples = holding("紫鲸盘", 2) + holding("紫鯨盤", 1, start=2) + holding("紫·鲸·盘", 1, start=3)
    [word] = suggest(examples, Sieve()).words
    assert (word.rule.word, word.flags) == ("紫鲸盘", Counts(4, 0, 0))


def test_a_respelling_that_the_sieve_misses_is_a_word():
    assert words(holding("堵搏"), Sieve(["赌博"], profile="basic")) == ["堵搏"]
    assert words(holding("堵搏"), Sieve(["赌博"])) == []


def test_the_usual_spelling_comes_before_a_rare_one_that_catches_it():
    assert Sieve(["板砖苗"]).contains("周末去搬砖喵下单")
    assert [word for word in words(EXAMPLES) if "砖" in word] == ["搬砖喵", "板砖苗"]


@pytest.mark.parametrize(
    "detail", ["13800138000", "www.zorblax.com", "zorblax@example.com", "@zorblax", "一二三"]
)
def test_contact_details_and_numbers_are_no_words(detail):
    assert words(holding(f" {detail} ", 6)) == []


def test_a_detector_is_not_taken_for_the_word_of_its_name():
    examples = [*holding(" wechat "), ("加微信 demo_abc123", "spam")]
    [word] = suggest(examples, Sieve(detect=["wechat"]), INNOCENT * 100).words
    assert (word.rule.word, word.flags.harmful) == ("wechat", 3)


@pytest.mark.parametrize(
    "sieve",
    [
        Sieve(["紫鲸"]),
        Sieve([Rule("紫鯨盤", action="log")]),
        Sieve([Rule("紫鲸盘", mild=True)]),
        Sieve([Rule("别名", aliases=["紫-鲸-盘"], action="pass")]),
        Sieve(allow=["紫鲸盘"]),
    ],
)
def test_what_the_owner_has_decided_is_not_suggested(sieve):
    rules = sieve.rules
    assert words(holding("紫鲸盘") + holding("蜜柚阁", start=3), sieve) == ["蜜柚阁"]
    assert sieve.rules == rules


def test_a_classifier_is_left_out_of_account():
    assert suggest(EXAMPLES, Sieve(classifier=house_classifier())) == suggest(EXAMPLES, Sieve())


def test_innocent_uses_speak_against_a_word():
    examples, uses = (
        holding("紫鲸盘") + holding("蜜柚阁", start=3),
        [f"紫鲸盘第{number}关怎么过" for number in range(20)],
    )
    assert words(holding("时间", 6)) == []
    assert words(examples, texts=INNOCENT) == ["蜜柚阁", "紫鲸盘"]
    assert words(examples, texts=INNOCENT + uses) == ["蜜柚阁"]
    assert words(examples + [(text, "ok") for text in INNOCENT + uses[:2]]) == ["蜜柚阁"]


def test_some_spam_in_the_traffic_does_not():
    spam = [text for text, label in EXAMPLES if label != "ok"]
    suggestions = suggest(EXAMPLES, Sieve(), INNOCENT * 10 + spam)
    assert suggestions[:3] == suggest(EXAMPLES, Sieve())[:3]
    first = suggestions.words[0]
    assert (first.flags.traffic, len(first.innocent)) == (first.flags.harmful, 3)


def test_the_category_is_the_commonest_label():
    examples = holding("紫鲸盘", 1, "ads") * 9 + holding("紫鲸盘", 2, "fraud", start=1)
    assert suggest(examples, Sieve()).rules == [Rule("紫鲸盘", category="fraud")]


def test_the_order_of_the_examples_changes_nothing():
    assert suggest(random.Random(0).sample(EXAMPLES, len(EXAMPLES)), Sieve()) == suggest(EXAMPLES, Sieve())


def test_the_result_serves_as_rules(tmp_path):
    suggestions, few = suggest(EXAMPLES, Sieve()), suggest(iter(EXAMPLES), Sieve(), top=2)
    write_rules(suggestions, tmp_path / "new.csv")
    assert read_rules(tmp_path / "new.csv") == suggestions.rules == list(Sieve(suggestions).rules)
    assert few.rules == suggestions[:2]
    assert few.harmful.after == sum(word.new.harmful for word in few.words) < suggestions.harmful.after
    assert suggest(EXAMPLES, Sieve(), top=0).harmful.after == 0


def test_much_traffic_is_sampled(monkeypatch):
    monkeypatch.setattr(suggester, "MOST_TRAFFIC", 100)
    job = suggester.Suggester(holding("紫鲸盘"), Sieve(["赌博"]))
    job.add(["你好", " "] * 500)
    job.add("赌博" for _ in range(500))
    suggestions = job.finish()
    assert (suggestions.messages, suggestions.traffic.messages) == (1000, 100)
    assert 30 < suggestions.traffic.before < 70


def test_odd_text_gives_rules_that_hit():
    chooser = random.Random(0)
    pieces = [
        *"紫鲸盘蜜柚*·。 \n\0\u200b\u0301\ud800ßİﬃ㍿①😀",
        "𠀀",
        "ab",
        "7",
        "бот",
        "カジノ",
        "도박",
        "x" * 300,
    ]
    found = 0
    for _ in range(40):
        texts = ["".join(chooser.choices(pieces, k=chooser.randint(0, 12))) for _ in range(40)]
        suggestions = suggest([(text, "spam") for text in texts], Sieve())
        assert flagged(Sieve(suggestions), texts) == suggestions.harmful.after
        found += len(suggestions)
    assert found > 20


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"examples": []}, OptionError, "no example is harmful"),
        ({"examples": [("你好", "OK"), (" ", "spam")]}, OptionError, "no example is harmful"),
        ({"examples": [("你好", " ")]}, OptionError, r"examples\[0\] has an empty label"),
        ({"examples": [("好" * 10**6, "spam")] * 20}, OptionError, "past the limit of 20,000,000 characters"),
        ({"examples": ["你好"]}, TypeError, "must be a pair"),
        ({"sieve": ["赌博"]}, TypeError, "sieve must be Sieve, not list"),
        ({"texts": "你好"}, TypeError, "texts must be a list"),
        ({"texts": ["你好", None]}, TypeError, r"texts\[1\] must be str"),
        ({"top": -1}, OptionError, "top must be from 0"),
        ({"top": "5"}, TypeError, "top must be int"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        suggest(**{"examples": holding("紫鲸盘"), "sieve": Sieve()} | arguments)
