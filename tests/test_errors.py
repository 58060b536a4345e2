"""Bad input gets an error that names it."""

import pytest

from hansieve import Error, ListError, OptionError, Rule, RuleError, Sieve

pytestmark = pytest.mark.usefixtures("scanner")


@pytest.mark.parametrize("error", [RuleError, OptionError, ListError])
def test_errors_share_a_base(error):
    assert issubclass(error, Error)


@pytest.mark.parametrize("call", ["contains", "first", "find", "mask", "check"])
@pytest.mark.parametrize("text", [None, b"bytes", 7, ["赌博"]])
@pytest.mark.parametrize("rules", [[], ["赌博"]])
def test_text_must_be_a_str(rules, call, text):
    with pytest.raises(TypeError, match=type(text).__name__):
        getattr(Sieve(rules), call)(text)


@pytest.mark.parametrize("word", ["", " \t", "\u200b"])
def test_an_empty_entry(word):
    for build in (Rule, lambda word: Sieve([word]), lambda word: Sieve(allow=[word])):
        with pytest.raises(RuleError, match="empty"):
            build(word)


def test_the_longest_entry():
    assert Sieve(["长" * 256]).first("长" * 256).end == 256
    with pytest.raises(RuleError, match="256"):
        Sieve(["长" * 257])


@pytest.mark.parametrize(
    ("fields", "error", "named"),
    [
        ({"action": "ban"}, RuleError, "ban"),
        ({"profile": "strict"}, RuleError, "strict"),
        ({"action": 3}, TypeError, "action"),
        ({"category": 3}, TypeError, "category"),
        ({"replacement": 3}, TypeError, "replacement"),
        ({"whole_word": "no"}, TypeError, "whole_word"),
        ({"inside_words": "no"}, TypeError, "inside_words"),
    ],
)
def test_a_bad_rule(fields, error, named):
    with pytest.raises(error, match=named):
        Rule("赌博", **fields)


@pytest.mark.parametrize(
    ("options", "error", "named"),
    [
        ({"rules": "赌博"}, TypeError, "str"),
        ({"rules": [b"bytes"]}, TypeError, "bytes"),
        ({"rules": None}, TypeError, "NoneType"),
        ({"allow": "三黄片"}, TypeError, "allow"),
        ({"allow": [7]}, TypeError, "int"),
        ({"profile": "strict"}, OptionError, "strict"),
        ({"max_gap": -1}, OptionError, "max_gap"),
        ({"max_gap": 65}, OptionError, "max_gap"),
        ({"max_gap": 1.5}, TypeError, "max_gap"),
        ({"min_confidence": -0.1}, OptionError, "min_confidence must be from 0 to 1, not -0.1"),
        ({"min_confidence": 80}, OptionError, "min_confidence must be from 0 to 1, not 80"),
        ({"min_confidence": 10**400}, OptionError, "min_confidence must be from 0 to 1"),
        ({"min_confidence": float("nan")}, OptionError, "min_confidence must be from 0 to 1, not nan"),
        ({"min_confidence": True}, TypeError, "min_confidence must be int or float, not bool"),
        ({"min_confidence": "0.8"}, TypeError, "min_confidence must be int or float, not str"),
        ({"skip_disguises": "leet"}, TypeError, "skip_disguises must be a list, not str"),
        ({"skip_disguises": [["leet"]]}, TypeError, "skip_disguises must be str, not list"),
        ({"skip_disguises": ["typo"]}, OptionError, "unknown disguise 'typo'; use any of alias, .*stretch"),
    ],
)
def test_a_bad_sieve(options, error, named):
    with pytest.raises(error, match=named):
        Sieve(**options)


@pytest.mark.parametrize("text", ["赌博", "clean"])
@pytest.mark.parametrize(
    ("call", "options", "error", "named"),
    [
        ("find", {"mode": "widest"}, OptionError, "widest"),
        ("find", {"mode": 1}, TypeError, "mode"),
        ("find", {"mood": "all"}, TypeError, "mood"),
        ("mask", {"char": ""}, OptionError, "char"),
        ("mask", {"char": "**"}, OptionError, "char"),
        ("mask", {"char": 7}, TypeError, "char"),
        ("mask", {"replacement": 7}, TypeError, "replacement"),
    ],
)
def test_a_bad_option_is_refused_whether_or_not_the_text_has_hits(text, call, options, error, named):
    with pytest.raises(error, match=named):
        getattr(Sieve(["赌博"]), call)(text, **options)


def test_a_replacement_function_must_return_a_str():
    with pytest.raises(TypeError, match="replacement"):
        Sieve(["赌博"]).mask("赌博", replacement=lambda hit: None)


@pytest.mark.parametrize(("call", "option"), [("find", "all"), ("mask", "#")])
def test_options_are_keyword_only(call, option):
    with pytest.raises(TypeError, match="positional"):
        getattr(Sieve(["赌博"]), call)("赌博", option)
