"""`Match.explain`, piece by piece."""

import pytest

from hansieve import Change, Sieve

pytestmark = pytest.mark.usefixtures("scanner")


@pytest.mark.parametrize(
    ("word", "text", "changes"),
    [
        ("赌博", "赌博", []),
        ("赌博", "賭★博", [("賭", "赌", "fold"), ("★", "", "noise")]),
        ("赌*博", "赌xx博", [("xx", "", "filler")]),
        ("赌博", "dǔ bó", [("dǔ", "赌", "pinyin"), (" ", "", "noise"), ("bó", "博", "pinyin")]),
        ("赌博", "贝者博", [("贝者", "赌", "split")]),
        ("神经病", "申经病", [("申", "神", "sound", "shape")]),
        ("傻逼", "煞笔", [("煞", "傻", "sound", "respelling"), ("笔", "逼", "sound", "respelling")]),
        ("fuck", "fuuuuck", [("uuuu", "u", "stretch")]),
        ("fuck", "fucking", [("ing", "", "inflection")]),
        ("pussy", "pussies", [("ies", "y", "inflection")]),
        ("shit", "sh1ttting", [("1", "i", "leet"), ("ttt", "t", "stretch"), ("ing", "", "inflection")]),
        ("bitch", "b\u200bitch", [("\u200b", "", "noise")]),
        ("go away", "g0 away", [("0", "o", "leet")]),
        ("office", "0ﬃce", [("0", "o", "leet"), ("ﬃ", "ffi", "fold")]),
        ("ﬁx", "f1x", [("f1", "ﬁ", "leet")]),
    ],
)
def test_changes(word, text, changes):
    pieces = Sieve([word], profile="aggressive").first(text).explain()
    assert "".join(piece.text for piece in pieces) == text
    assert "".join(piece.word for piece in pieces) == word.replace("*", "")
    assert [(piece.text, piece.word, *piece.disguises) for piece in pieces if piece.disguises] == changes


def test_a_hit_that_masking_widened_is_one_piece():
    explanations = []

    def replacement(hit):
        explanations.append((hit.word, hit.explain()))
        return ""

    Sieve(["甲乙", "乙丙"], profile="basic").mask("甲乙丙", replacement=replacement)
    [(word, [change])] = explanations
    assert change == Change("甲乙丙", word, change.disguises)
