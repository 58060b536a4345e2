"""What `mask` hides, and with what."""

import pytest

from hansieve import Rule, Sieve

pytestmark = pytest.mark.usefixtures("scanner")


@pytest.mark.parametrize(
    ("action", "want"),
    [("pass", "笨蛋"), ("log", "笨蛋"), ("mask", "**"), ("review", "**"), ("block", "**")],
)
def test_every_action_is_reported_and_the_harsher_ones_are_masked(action, want):
    sieve = Sieve([Rule("笨蛋", action=action)])
    verdict = sieve.check("笨蛋")
    assert (verdict.action, verdict.text, len(verdict.matches)) == (action, want, 1)
    assert sieve.mask("笨蛋") == want


def test_hits_that_only_touch_are_replaced_apart():
    assert Sieve(["笨蛋"]).mask("笨蛋笨蛋", replacement="[略]") == "[略][略]"


def test_a_chain_of_overlaps_is_one_span():
    assert Sieve(["甲乙丙", "乙", "丙丁"]).mask("<甲乙丙丁>", replacement="_") == "<_>"


def test_a_log_hit_joins_no_spans():
    sieve = Sieve(["甲乙", Rule("乙丙丁", action="log"), "丁戊"], profile="basic")
    assert sieve.mask("甲乙丙丁戊", replacement="_") == "_丙_"


def test_a_function_gets_the_harshest_hit_widened_to_the_span():
    sieve = Sieve(["甲乙", Rule("乙丙", action="block"), "丙丁"])
    masked = sieve.mask(
        "。甲乙丙丁。", replacement=lambda hit: f"{hit.word}|{hit.start}|{hit.end}|{hit.text}"
    )
    assert masked == "。乙丙|1|5|甲乙丙丁。"


def test_the_replacement_of_the_call_beats_that_of_the_rule():
    sieve = Sieve([Rule("打架", replacement="游戏")])
    assert sieve.mask("爱打架", replacement="_") == "爱_"
    assert sieve.check("爱打架").text == "爱游戏"


def test_an_empty_replacement_deletes():
    assert Sieve(["笨蛋"]).mask("大笨蛋啊", replacement="") == "大啊"
    assert Sieve([Rule("笨蛋", replacement="")]).mask("大笨蛋啊") == "大啊"


def test_a_replacement_is_plain_text_and_is_not_scanned_again():
    assert Sieve(["笨蛋"]).mask("笨蛋", replacement=r"\1{0}笨蛋") == r"\1{0}笨蛋"


def test_odd_characters_around_a_hit_are_kept():
    assert Sieve(["笨蛋"]).mask("\ud800\0笨\u200b蛋𠀀\r\n", char="🙈") == "\ud800\0🙈🙈🙈𠀀\r\n"
