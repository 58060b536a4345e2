"""Weak signs add up: `mild` and `cues`."""

import pytest

from hansieve import Rule, Sieve
from hansieve.core import snapshot

pytestmark = pytest.mark.usefixtures("scanner")

RULES = [
    Rule("畜生", mild=True, cues=["你这"], within=5),
    Rule("滚出去", action="review", mild=True, within=5),
    Rule("出去", mild=True, within=5),
    Rule("棋牌", action="block", cues=["提现", "注册"], within=5),
    Rule("上分", action="log", mild=True, within=5),
    "傻逼",
]


def actions(sieve, text, **options):
    return {hit.word: str(hit.action) for hit in sieve.check(text, **options).matches}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("畜生", {"畜生": "log"}),
        ("你这畜生", {"畜生": "mask"}),
        ("畜生，滚出去", {"畜生": "mask", "滚出去": "review", "出去": "mask"}),
        ("畜生一二三四五上分", {"畜生": "mask", "上分": "log"}),
        ("上分一二三四五畜生", {"畜生": "mask", "上分": "log"}),
        ("畜生一二三四五六上分", {"畜生": "log", "上分": "log"}),
        ("上分一二三四五六畜生", {"畜生": "log", "上分": "log"}),
        ("畜生畜生畜生", {"畜生": "log"}),  # one word, however often
        ("滚出去", {"滚出去": "log", "出去": "log"}),  # one piece of text
        ("滚出去滚出去", {"滚出去": "log", "出去": "log"}),  # one phrase, however often
        ("畜生傻逼", {"畜生": "log", "傻逼": "mask"}),
        ("畜生 13800138000", {"畜生": "mask"}),
        ("13800138000 畜生", {"畜生": "mask"}),
        ("13800138000 一二三四五 畜生", {"畜生": "log"}),
        ("棋牌", {"棋牌": "log"}),
        ("棋牌秒提现", {"棋牌": "block"}),
        ("zhu册棋牌", {"棋牌": "block"}),
        ("棋牌畜生 13800138000", {"棋牌": "log", "畜生": "mask"}),  # cues alone do not make a word mild
    ],
)
def test_a_hit_is_only_logged_until_something_supports_it(text, expected):
    sieve = Sieve(RULES)
    assert actions(sieve, text) == expected
    assert actions(sieve, f"<p><b>{text}</b>", markup="html") == expected
    assert sieve.check_many([text]) == [sieve.check(text)]
    is_harsh = set(expected.values()) != {"log"}
    assert (sieve.mask(text) != text) == is_harsh
    assert sieve.contains("好" * 1020 + "，" + text, at_least="mask") == is_harsh
    stream = sieve.stream()
    assert "".join(stream.wrap(text)) == sieve.mask(text)
    assert stream.verdict == sieve.check(text)


@pytest.mark.parametrize(
    ("words", "phrase"),
    [
        (["滚出去", "出去"], "滚出去"),
        (["快滚", "滚出去"], "快滚出去"),
        (["畜生", "畜生啊"], "畜生啊"),
        (["废物", "廢物"], "废物"),
        (["casino"], "casino.com "),
    ],
)
def test_signs_that_overlap_gain_nothing_by_being_said_again(words, phrase):
    sieve = Sieve([Rule(word, mild=True, within=20) for word in [*words, "闭嘴"]])
    for text, action in [(phrase * 2, "log"), (f"{phrase}，" * 50, "log"), (phrase * 2 + "闭嘴", "mask")]:
        assert {hit.action for hit in sieve.check(text).matches} == {action}
        stream = sieve.stream()
        assert "".join(stream.wrap(text)) == sieve.mask(text)
        assert stream.verdict == sieve.check(text)


def test_a_stream_waits_for_a_sign_that_starts_inside_the_hit():
    sieve = Sieve([Rule("快滚", mild=True), Rule("滚出去啊", action="log", mild=True)], profile="exact")
    text = "滚出去啊，快滚出去啊"
    assert "".join(sieve.stream().wrap(text)) == sieve.mask(text) == text


def test_a_second_contact_detail_supports_a_word_inside_the_first():
    assert actions(Sieve([Rule("casino", mild=True)]), "casino.com example.com") == {"casino": "mask"}


def test_a_cue_is_matched_as_its_rule_is_but_may_lie_inside_a_word():
    strict = Sieve([Rule("操", inside_words=False, cues=["你这", "电"])], profile="basic")
    assert [strict.mask(text) for text in ("操，你这个人", "操，电话", "你这操场")] == [
        "*，你这个人",
        "*，电话",
        "你这操场",
    ]
    assert Sieve([Rule("棋牌", profile="exact", cues=["注册"])]).mask("棋牌zhu册") == "棋牌zhu册"
    assert Sieve([Rule("casino", whole_word=False, cues=["bonus"])]).mask("casinobonus") == "******bonus"


def test_a_cue_that_its_neighbours_form_by_accident_does_not_count():
    sieve = Sieve([Rule("佣金", cues=["的来"])])
    assert [sieve.mask(text) for text in ("想赚佣金的来", "佣金的来源")] == ["想赚**的来", "佣金的来源"]


def test_a_stream_finds_support_that_came_long_before_the_hit():
    sieve = Sieve([Rule("畜生", mild=True, cues=["你这"], within=700)])
    for support in ("你这", "13800138000"):
        for distance, ending in [(700, "**"), (701, "畜生")]:
            text = "好" * 300 + support + "好" * distance + "畜生"
            assert "".join(sieve.stream().wrap(text)) == text[:-2] + ending


@pytest.mark.parametrize("condition", [{"unless": ["回收"]}, {"requires": ["畜生"]}])
def test_a_word_with_a_condition_gets_support_but_gives_none(condition):
    sieve = Sieve([Rule("畜生", mild=True), Rule("废物", mild=True, **condition)])
    assert sieve.mask("畜生，废物") == "畜生，**"


def test_a_lone_hit_keeps_its_rule_and_its_explanation():
    hit = Sieve(RULES).first("畜-生")
    assert (hit.action, hit.rule.action, hit.to_dict()["action"]) == ("log", "mask", "log")
    assert (hit.disguises, hit.confidence) == (("noise",), Sieve(["畜生"]).first("畜-生").confidence)
    assert [change.text for change in hit.explain()] == ["畜", "-", "生"]


def test_signs_add_up_across_blocks():
    assert actions(Sieve(RULES), "<p>畜生<p>13800138000", markup="html") == {"畜生": "mask"}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("畜生，上分，下课", {"allow": ["上分，下课"]}),
        ("畜生 example.com", {"allow": ["example.com"]}),
        ("畜生，上-分", {"skip_disguises": ["noise"]}),
    ],
)
def test_what_the_sieve_would_not_report_supports_nothing(text, options):
    assert actions(Sieve(RULES), text)["畜生"] == "mask"
    assert actions(Sieve(RULES, **options), text) == {"畜生": "log"}


def test_a_word_that_is_switched_off_supports_nothing():
    assert actions(Sieve([RULES[0], Rule("上分", action="pass", mild=True)]), "畜生上分")["畜生"] == "log"


@pytest.mark.parametrize("rules_per_edit", [0, 400])
def test_edits_change_what_adds_up(rules_per_edit, monkeypatch):
    monkeypatch.setattr(snapshot, "RULES_PER_EDIT", rules_per_edit)
    sieve = Sieve(RULES)
    sieve.add(Rule("废物", mild=True))
    assert sieve.mask("畜生废物") == "****"
    sieve.remove("畜生")
    assert sieve.mask("畜生废物") == "畜生废物"


@pytest.mark.parametrize(
    ("fields", "message"), [({"mild": "yes"}, "mild must be bool"), ({"cues": "你这"}, "cues must be a list")]
)
def test_bad_fields_are_named(fields, message):
    with pytest.raises(TypeError, match=message):
        Rule("畜生", **fields)
