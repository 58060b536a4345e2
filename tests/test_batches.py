"""`check_many`."""

import pytest

from hansieve import Rule, Sieve
from hansieve.core import batches

pytestmark = pytest.mark.usefixtures("scanner")

TEXTS = ["", "煞笔", "今天天气好", "ﬀf", "ﬀf", "招兼职刷单 13800138000", "三黄片和黄片", "😀赌 博\ud800"]


@pytest.mark.parametrize("options", [{}, {"allow": ["三黄片"], "detect": ["phone"]}])
@pytest.mark.parametrize("cores", [1, 4])
def test_it_equals_a_loop(options, cores, monkeypatch):
    monkeypatch.setattr(batches, "cores", lambda: cores)
    monkeypatch.setattr(batches, "_LEAST_CHARACTERS", 10)
    rules = ["傻逼", "黄片", "赌博", Rule("ff", whole_word=False), Rule("兼职", requires=["刷单"])]
    sieve, texts = Sieve(rules, **options), TEXTS * 9
    assert sieve.check_many(iter(texts)) == [sieve.check(text) for text in texts]


def test_no_texts_are_fine():
    assert Sieve(["赌博"]).check_many([]) == []


def test_a_wrong_type_is_named():
    with pytest.raises(TypeError, match="texts must be a list, not str"):
        Sieve().check_many("赌博")
    with pytest.raises(TypeError, match=r"texts\[1\] must be str, not NoneType"):
        Sieve().check_many(["赌博", None])
