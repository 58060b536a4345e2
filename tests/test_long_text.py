"""Text that is huge, or built to make a matcher backtrack. One that did would never finish these."""

import sys

import pytest
from scanners import using

from hansieve import Rule, Sieve


@pytest.mark.parametrize("profile", ["exact", "basic", "standard"])
@pytest.mark.parametrize("padding", ["a", "赌", "😀", " ", "\u200b", "ﬁ"])
def test_ten_million_characters(profile, padding):
    with using("c"):
        hits = Sieve(["赌*博", "fix", "笨蛋"], profile=profile).find(f"笨蛋{padding * 10_000_000}笨蛋")
    assert [(hit.start, hit.end) for hit in hits] == [(0, 2), (10_000_002, 10_000_004)]


def test_every_code_point_is_valid_text():
    text = "".join(map(chr, range(sys.maxunicode + 1)))
    with using("c"):
        assert Sieve(["笨蛋"], profile="basic").mask(text + "笨蛋") == text + "**"
        assert Sieve(["笨蛋"], profile="aggressive").mask(text + "笨蛋").endswith("\U0010ffff**")


@pytest.mark.usefixtures("scanner")
@pytest.mark.parametrize("padding", [" ", "\u200b"])
def test_a_hit_may_span_any_amount_of_blank_text(padding):
    assert Sieve(["笨蛋"]).first(f"笨{padding * 20_000}蛋").end == 20_002


@pytest.mark.usefixtures("scanner")
@pytest.mark.parametrize(
    ("word", "text"),
    [
        ("1*" * 12 + "2", "1" * 100),
        ("a*" * 30 + "b", "a" * 100),
        ("- " * 20 + "+", "-" * 100),
        ("赌*" * 30 + "博", "赌-" * 100),
    ],
    ids=["wide gaps", "Latin stars", "noise as an entry", "Han"],
)
def test_gaps_that_can_be_filled_in_countless_ways(word, text):
    sieve = Sieve([Rule(word, whole_word=False)], profile="basic")
    assert not sieve.contains(text)
    assert sieve.contains(text + word[-1])


@pytest.mark.usefixtures("scanner")
@pytest.mark.parametrize(
    ("word", "text", "hits"),
    [
        ("----", "--.--", ["--.--"]),
        ("-----", "--.---", []),
        ("-----", "a-----b", ["-----"]),
        ("*****", "**.***", []),
        ("-=-=-=", "-=-.=-=", []),
        ("赌-----博", "赌.-----.博", ["赌.-----.博"]),
        ("---赌---", "-.--赌--.-", ["-.--赌--.-"]),
        ("-" * 40, "-" * 1200, ["-" * 40] * 30),
    ],
    ids=range(8),
)
def test_a_long_run_of_symbols_skips_no_noise(word, text, hits):
    found = Sieve([word], profile="basic").find(text)
    assert [hit.text for hit in found] == hits
    assert ["".join(part.text for part in hit.explain()) for hit in found] == hits


@pytest.mark.usefixtures("scanner")
def test_a_text_of_nothing_but_hits():
    assert Sieve(["笨蛋", "蛋笨"], profile="basic").mask("笨蛋" * 5_000) == "*" * 10_000
