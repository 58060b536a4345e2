"""The `nickname` profile, and the sets that were written before it."""

import pytest
from test_accuracy import lines_of

from hansieve import Rule, Sieve

WORDS = ["fuck", "faggot", "ass", "cock", "shit", "kill you", "傻逼", "操你妈"]


@pytest.mark.usefixtures("scanner")
@pytest.mark.parametrize(
    ("name", "want"),
    [
        ("TheFaggot", ["Faggot"]),
        ("ifuckcats", ["fuck"]),
        ("SHITLORD", ["SHIT"]),
        ("mrsh1thead", ["sh1t"]),
        ("iwillkillyounow", ["killyou"]),
        ("wocaonimale", ["caonima"]),
        ("NiGeShaBi", ["ShaBi"]),
        ("傻Bboy", ["傻B"]),
        ("ＴｈｅＦａｇｇｏｔ", ["Ｆａｇｇｏｔ"]),
        ("peacockfeather", []),
        ("GrassHopper", []),
        ("hitchcockfan", []),
        ("Kinoshita", []),
        ("shabingyu", []),
    ],
)
def test_words_inside_names(name, want):
    sieve = Sieve(WORDS, profile="nickname")
    assert [hit.text for hit in sieve.find(name)] == want
    assert "".join(sieve.stream().wrap(name)) == sieve.mask(name)


@pytest.mark.usefixtures("scanner")
def test_only_rules_of_that_profile_look_inside_names():
    sieve = Sieve(["shit", Rule("fuck", profile="nickname")])
    assert [hit.word for hit in sieve.find("getShitOrFuckIt")] == ["fuck"]


@pytest.mark.parametrize(
    ("file", "least", "most"), [("nicknames-offensive.txt", 97.6, 100), ("nicknames-innocent.txt", 0, 2.6)]
)
def test_the_share_of_names_that_the_starter_lists_refuse(file, least, most):
    verdicts = Sieve.starter(profile="nickname").check_many(lines_of(file))
    assert least <= 100 * sum(verdict.action >= "mask" for verdict in verdicts) / len(verdicts) <= most
