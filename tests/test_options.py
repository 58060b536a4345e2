"""A sieve's options: reading them, copying with others, and the options of single calls."""

import inspect
import pickle
import weakref
from functools import partial
from importlib.metadata import version
from typing import get_args, get_type_hints
from unittest import mock

import pytest

import hansieve
from hansieve import Action, OptionError, Rule, RuleError, Sieve
from hansieve.core import parts, snapshot
from hansieve.lists import write_rules

pytestmark = pytest.mark.usefixtures("scanner")

RULES = ["黄片", Rule("代购", action="log"), Rule("赌博", action="block", category="gambling")]
OPTIONS = {"profile": "aggressive", "allow": ["三黄片"], "detect": {"qq": "review"}, "max_gap": 2}
OPTIONS |= {"min_confidence": 0.25, "skip_disguises": ("leet", "fold")}
TEXT = "三黄片，代-购，赌---博，堵博，加qq 123456789，电话13800138000"


class NamedSieve(Sieve):
    def __init__(self, rules, profile):
        super().__init__(rules)
        self.profile = profile


def test_the_version_and_the_profiles_are_public():
    assert hansieve.__version__ == version("hansieve")
    assert [Sieve(profile=name).profile for name in get_args(hansieve.Profile)][:2] == ["exact", "basic"]


def test_a_hit_has_its_rules_action_and_category():
    hits = Sieve(RULES, detect={"qq": "log"}).find("黄片，<b>赌博</b>，qq 123456789", markup="html")
    assert [(hit.action, hit.category) for hit in hits] == [
        (Action.MASK, None),
        (Action.BLOCK, "gambling"),
        (Action.LOG, "contact"),
    ]


@pytest.mark.parametrize(
    "clone", [lambda sieve: sieve, Sieve.copy, lambda each: pickle.loads(pickle.dumps(each))]
)
def test_the_options_can_be_read_and_given_again(clone):
    sieve = clone(Sieve(RULES, **OPTIONS))
    read = {name: getattr(sieve, name) for name in OPTIONS}
    assert read == OPTIONS | {"allow": ("三黄片",)}
    assert sieve.detect["qq"] is Action.REVIEW
    assert Sieve(sieve.rules, **read).check(TEXT) == sieve.check(TEXT)


def test_the_options_cannot_be_changed_in_place():
    detect = {"qq": "log"}
    sieve = Sieve(detect=detect)
    detect["qq"] = "block"
    for name, value in OPTIONS.items():
        with pytest.raises(AttributeError):
            setattr(sieve, name, value)
    with pytest.raises(TypeError):
        sieve.detect["qq"] = "block"
    assert sieve.check("qq 123456789").action == "log"


def test_a_subclass_keeps_its_own_attributes():
    copy = NamedSieve(RULES, "forum").copy(allow=["三黄片"])
    assert (type(copy), copy.profile, copy.mask("三黄片，黄片")) == (NamedSieve, "forum", "三黄片，**")


def test_by_default_no_hit_is_dropped():
    assert (Sieve().min_confidence, Sieve().skip_disguises) == (0, ())


def test_every_way_to_build_takes_the_filters(tmp_path):
    write_rules(RULES, tmp_path / "a.csv")
    for build in (Sieve, Sieve().copy, Sieve.starter, partial(Sieve.from_files, tmp_path / "a.csv")):
        sieve = build(min_confidence=1, skip_disguises=iter(["noise", "alias", "noise"]))
        assert (repr(sieve.min_confidence), sieve.skip_disguises) == ("1.0", ("noise", "alias"))


def test_a_list_of_detectors_masks():
    assert Sieve(detect=iter(["qq", "url", "qq"])).detect == {"qq": "mask", "url": "mask"}
    assert Sieve(detect={"qq": True, "url": None}).detect == {"qq": "mask", "url": "mask"}


@pytest.mark.parametrize(
    ("detect", "error", "cause"),
    [
        ({"qq": "ban"}, OptionError, "unknown action 'ban' for the detector 'qq'"),
        ({"fax": "log"}, OptionError, "unknown detector 'fax'"),
        ({"qq": False}, TypeError, "the action for the detector 'qq' must be str, not bool"),
    ],
)
def test_a_bad_detector_or_action_is_named(detect, error, cause):
    with pytest.raises(error, match=cause):
        Sieve(detect=detect)


@pytest.mark.parametrize("rules_per_edit", [0, 400], ids=["edits apart", "edits merged"])
@pytest.mark.parametrize(
    "change", [{"profile": "basic"}, {"allow": []}, {"detect": ["phone"]}, {"max_gap": 16}], ids=str
)
def test_a_copy_is_the_sieve_that_its_options_would_build(change, rules_per_edit, monkeypatch):
    monkeypatch.setattr(snapshot, "RULES_PER_EDIT", rules_per_edit)
    sieve = Sieve(["电话", *RULES[:2]], **OPTIONS)
    sieve.remove("电话")
    sieve.add(RULES[2])
    before, copy = sieve.check(TEXT), sieve.copy(**change)
    assert copy.check(TEXT) == Sieve(RULES, **OPTIONS | change).check(TEXT) != before
    copy.remove("赌博")
    assert sieve.check(TEXT) == before


def test_a_copy_compiles_no_rule_again_unless_it_must():
    sieve = Sieve(RULES, **OPTIONS)
    with mock.patch.object(parts, "compile_rules", wraps=parts.compile_rules) as compiling:
        sieve.copy(allow=["别的"], detect=["url"], profile="aggressive", min_confidence=1, skip_disguises=[])
        assert compiling.call_count == 0
        sieve.copy(profile="basic")
        assert compiling.call_count == 1


def test_a_copy_checks_its_options():
    with pytest.raises(TypeError, match="unknown option 'alow'; use any of profile, allow"):
        Sieve().copy(alow=[])
    with pytest.raises(OptionError, match="unknown profile"):
        Sieve().copy(profile="strict")


def test_replace_swaps_all_rules_or_none_and_keeps_the_options():
    sieve = Sieve(["电话"], **OPTIONS)
    stream = sieve.stream()
    sieve.replace(iter(RULES))
    with pytest.raises(RuleError):
        sieve.replace(["别的", ""])
    assert sieve.check(TEXT) == Sieve(RULES, **OPTIONS).check(TEXT)
    assert "".join(stream.wrap(["电话，黄片"])) == "**，黄片"


@pytest.mark.parametrize("padding", ["", "。" * 5000])
def test_contains_can_ignore_milder_hits(padding):
    sieve = Sieve(RULES)
    text = f"代购{padding}，黄片"
    assert [sieve.contains(text, at_least=action) for action in Action] == [True, True, True, False, False]
    assert not sieve.contains(f"代购{padding}", at_least="mask")
    with pytest.raises(OptionError, match="unknown action 'ban' for at_least"):
        sieve.contains("", at_least="ban")


@pytest.mark.parametrize("markup", [None, "html"])
@pytest.mark.parametrize(
    "options", [{"char": "■"}, {"replacement": ""}, {"replacement": lambda hit: hit.word}]
)
def test_check_masks_as_mask_does(options, markup):
    sieve, text = Sieve(RULES), "<i>黄 片</i>，代购"
    verdict = sieve.check(text, markup=markup, **options)
    assert verdict.text == sieve.mask(text, markup=markup, **options) != sieve.mask(text, markup=markup)
    assert verdict.matches == sieve.check(text, markup=markup).matches


def test_check_refuses_a_bad_char_even_for_clean_text():
    with pytest.raises(OptionError, match="one character"):
        Sieve().check("你好", char="**")


@pytest.mark.parametrize(
    "call", [Sieve, Sieve().add, Sieve().replace, lambda rules: write_rules(rules, "a.csv")]
)
@pytest.mark.parametrize("value", ["block", "LOG", Action.REVIEW, RULES[2], {"action": "block"}], ids=repr)
def test_a_mapping_to_actions_is_refused_with_the_right_form(call, value):
    with pytest.raises(
        TypeError, match=r"\[Rule\(word, action=action\) for word, action in mapping.items\(\)\]"
    ):
        call({"黄片": None, "赌博": value})


def test_words_grouped_by_action_are_refused():
    with pytest.raises(TypeError, match="rules must be a list, not dict"):
        Sieve({"block": ["赌博"]})


def test_a_mapping_to_the_callers_own_values_gives_its_keys():
    sieve = Sieve({"黄片": 1, "代购": "ads", "走开": Rule("走开")})
    sieve.add({RULES[2]: "seen"})
    sieve.remove({"代购": "log"}, "走开")
    assert sieve.rules == (Rule("黄片"), RULES[2])


def test_find_can_be_mocked_as_any_method():
    double = mock.create_autospec(Sieve, instance=True)
    double.find("x")
    double.find.assert_called_once_with(text="x")
    with pytest.raises(TypeError):
        double.find()
    sieve = Sieve(RULES)
    with mock.patch.object(Sieve, "find", autospec=True) as find:
        sieve.find("x")
    find.assert_called_once_with(sieve, "x")
    assert len(sieve.find("黄片")) == 1


def test_find_can_be_inspected_and_passed_on_as_any_method():
    sieve = Sieve(RULES)
    assert inspect.ismethod(sieve.find)
    assert inspect.isfunction(sieve.find.__func__)
    assert list(inspect.signature(sieve.find).parameters)[:2] == ["text", "mode"]
    assert get_type_hints(sieve.find)["text"] is str
    assert inspect.getsource(sieve.find) == inspect.getsource(Sieve.find)
    for find in (weakref.WeakMethod(sieve.find)(), pickle.loads(pickle.dumps(sieve.find))):
        assert find("黄片") == find(text="黄片") == Sieve.find(sieve, "黄片") != []
