"""What programs and files rely on from a release: names, arguments, flags, output fields and stored formats."""

import dataclasses
import enum
import importlib
import inspect
import json
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Unpack, get_args, get_origin, get_type_hints

import click
import pyarrow as pa
import pytest
from released import MADE_BY_A_SIEVE, PUBLIC_MODULES, assert_kept, broken_promises, json_fields

from hansieve import Rule, RuleError, Sieve, arrow
from hansieve.cli.app import hansieve as program
from hansieve.lists import read_rules

PROTOCOLS = ["__len__", "__bool__", "__eq__", "__hash__", "__lt__", "__le__", "__gt__", "__ge__"]
STORED = Path(__file__).parent / "data" / "stored"


def call_lines(owner, function):
    parameters = inspect.signature(function, eval_str=True).parameters.values()
    for position, each in enumerate(each for each in parameters if each.name != "self"):
        if each.kind == each.VAR_POSITIONAL:
            yield f"{owner} takes any number of arguments from position {position}"
        elif each.kind == each.VAR_KEYWORD:
            assert get_origin(each.annotation) is Unpack
            yield from (
                f"{owner} takes {name} by name" for name in get_type_hints(*get_args(each.annotation))
            )
        else:
            if each.kind != each.KEYWORD_ONLY:
                yield f"{owner} takes {each.name} at position {position}"
            if each.kind != each.POSITIONAL_ONLY:
                yield f"{owner} takes {each.name} by name"
            is_needed = each.default is each.empty
            yield f"{owner} needs {each.name}" if is_needed else f"{owner} has {each.name}={each.default!r}"


def class_lines(owner, cls):
    yield from (f"{owner} is a {base.__name__}" for base in cls.__mro__[1:-1] if base.__name__ != "ReprEnum")
    if issubclass(cls, enum.Enum):
        yield from (f"{owner}.{member.name} == {member.value!r}" for member in cls)
    elif not issubclass(cls, Exception) and cls not in MADE_BY_A_SIEVE:
        yield from call_lines(owner, cls)
    yield from (f"{owner}.{name}" for name in PROTOCOLS if vars(cls).get(name))
    fields = [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    for name in {*vars(cls), *fields}:
        if not name.startswith("_"):
            yield f"{owner}.{name}"
            if callable(member := getattr(cls, name, None)):
                yield from call_lines(f"{owner}.{name}", member)


def library_lines():
    for module in map(importlib.import_module, PUBLIC_MODULES):
        for name in module.__all__:
            owner, value = f"{module.__name__}.{name}", getattr(module, name)
            yield owner
            if inspect.isclass(value):
                yield from class_lines(owner, value)
            elif inspect.isfunction(value):
                yield from call_lines(owner, value)
    sieve = Sieve(["笨蛋"])
    yield from json_fields("Verdict.to_dict()", sieve.check("笨蛋").to_dict())
    yield from json_fields("Rule.to_dict()", EVERY_FIELD.to_dict() | LATER_FIELDS.to_dict())
    table = arrow.check(sieve, pa.array(["笨蛋"]))
    yield from json_fields("arrow.check()", table.to_pylist())


def test_the_released_library_is_kept():
    assert_kept("library", library_lines())


def flag_lines(owner, command, parent=None):
    yield owner
    context = click.Context(command, parent, command.name, **command.context_settings)
    for each in command.get_params(context):
        about = each.to_info_dict()
        is_option = isinstance(each, click.Option)
        for name in [*each.opts, *each.secondary_opts] if is_option else ["ARGUMENT"]:
            yield f"{owner} {name}"
            if is_option:
                yield f"{owner} {name} {'is a switch' if each.is_flag else 'takes a value'}"
            if each.multiple or each.nargs < 0:
                yield f"{owner} {name} may be repeated"
            if about["default"] not in (None, False):
                yield f"{owner} {name} is {about['default']!r} by default"
            yield from (f"{owner} {name} {choice}" for choice in about["type"].get("choices", ()))
        if each.required:
            yield f"{owner} needs {each.opts[-1]}"
        if is_option and context.auto_envvar_prefix and each.expose_value:
            yield f"{owner} reads {context.auto_envvar_prefix}_{each.name.upper()}"
    for name, inner in getattr(command, "commands", {}).items():
        yield from flag_lines(f"{owner} {name}", inner, context)


def output_lines(folder):
    (folder / "words.txt").write_text("大麻\n大麻\n没人用\n", "utf-8")
    (folder / "old.txt").write_text("别的\n", "utf-8")
    (folder / "chat.csv").write_text("text\n种大麻了\n大麻哈鱼\n", "utf-8")
    for name, *arguments in [
        ["check", "种大麻了"],
        ["scan", "chat.csv"],
        ["mask", "chat.csv"],
        ["lint"],
        ["audit", "--profile", "basic", "--old", "old.txt", "chat.csv"],
    ]:
        command = [sys.executable, "-m", "hansieve", name, "-w", "words.txt", "--format", "jsonl", *arguments]
        done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
        yield f"hansieve {name} exits with {done.returncode} after a hit or a finding"
        for record in map(json.loads, done.stdout.splitlines()):
            yield from json_fields(f"hansieve {name} prints {record.get('type', 'record')}", record)


def test_the_released_commands_are_kept(tmp_path):
    assert_kept("commands", [*flag_lines("hansieve", program), *output_lines(tmp_path)])


def test_a_loss_or_a_new_demand_breaks_a_promise():
    def before(text, mode="all", *, char): ...
    def wider(text, mode="all", extra=0, *, char="*"): ...
    def narrower(text, *, mode="all", char, extra): ...

    released, *later = ({"f", *call_lines("f", each)} for each in (before, wider, narrower))
    assert [broken_promises(released, each) for each in later] == [
        [],
        ["lost: f takes mode at position 1", "new demand: f needs extra"],
    ]


# The files in data/stored were written by the release that their names give, from these values.
EVERY_FIELD = Rule(
    "赌*博",
    action="block",
    category="gambling",
    replacement="[略]",
    profile="aggressive",
    whole_word=False,
    aliases=["菠菜", "a|b"],
    requires=["下注"],
    unless=["警惕"],
    within=7,
)
LATER_FIELDS = Rule("操", profile="nickname", inside_words=False)
WRITTEN_RULES = [
    Rule("傻逼"),
    EVERY_FIELD,
    Rule("+V", action="log", replacement=""),
    Rule(' a,"b"\n\ud800', action="pass", category="=1+1"),
]


def pickled_values():
    sieve = Sieve(["傻逼", Rule("微信", aliases=["绿泡泡"])], detect=["phone"])
    return {
        "rules": WRITTEN_RULES,
        "verdict": sieve.check("煞笔，加绿泡泡 13800138000"),
        "verdict on HTML": sieve.check("<b>傻</b>&#x7b14;", markup="html"),
        "changes": sieve.first("sha-逼").explain(),
    }


@pytest.mark.parametrize("name", ["list-1.csv", "list-1.jsonl"])
def test_a_released_list_still_opens(name):
    assert read_rules(STORED / name) == WRITTEN_RULES


@pytest.mark.parametrize("name", ["list-2.csv", "list-2.jsonl"])
def test_a_released_list_with_inside_words_still_opens(name):
    assert read_rules(STORED / name) == [*WRITTEN_RULES, LATER_FIELDS]


@pytest.mark.parametrize("name", ["list-3.csv", "list-3.jsonl"])
def test_a_released_list_with_mild_words_still_opens(name):
    mild = Rule("废物", mild=True, cues=["你这", "a|b"])
    assert read_rules(STORED / name) == [*WRITTEN_RULES, LATER_FIELDS, mild]


def test_released_pickles_of_results_still_open():
    stored = pickle.loads((STORED / "results-1.pickle").read_bytes())
    assert stored["rules"] == WRITTEN_RULES
    assert [(each.text, each.word, each.disguises) for each in stored["changes"]] == [
        ("sha", "傻", ("pinyin",)),
        ("-", "", ("noise",)),
        ("逼", "逼", ()),
    ]
    assert stored["changes"] == pickled_values()["changes"]
    assert (type(stored["error"]), str(stored["error"])) == (RuleError, "why")
    for name in ("verdict", "verdict on HTML"):
        # Beside each verdict is what it said at the time, since a later model may weigh the text differently.
        assert stored[name].to_dict() == stored[f"{name}, as a dict"]
        assert all(hit.explain() for hit in stored[name].matches)
