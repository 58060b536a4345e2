"""Every error that a user of the console can meet has a cause, and the console has a text for it."""

import ast
import json
import pickle
import re
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

import pytest
from job_client import ended, start

import hansieve
from hansieve import Action, ListError
from hansieve.errors import parameters_of
from hansieve.limits import MAX_LIST_BYTES
from hansieve.lists.files import parse_list
from hansieve.server.errors import ApiError, problem_of
from hansieve.server.learning.material import Material
from hansieve.server.learning.uploads import UploadedFile

PACKAGE = Path(hansieve.__file__).parent
CONSOLE = PACKAGE / "server" / "console"
TREES = {
    path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")
}
SCRIPTS = "\n".join(path.read_text("utf-8") for path in CONSOLE.rglob("*.js") if "texts" not in path.parts)
TEXTS = [
    text
    for path in (CONSOLE / "texts").rglob("*.js")
    for text in re.findall(r'^  "([\w.-]+)": (.*)', path.read_text("utf-8"), re.MULTILINE)
]
KEYS = {key for key, _ in TEXTS}
PLACEHOLDERS = {
    key.removeprefix("cause."): set(re.findall(r"\{(\w+)\}", text))
    for key, text in TEXTS
    if key.startswith("cause.")
}

# Files, folders and functions that only programs and the command line reach.
NOT_IN_THE_CONSOLE = (
    *("arrow.py", "spark.py", "stream.py", "sieve.py", "cli/", "engine/", "markup/", "documents/pages.py"),
    *("lists/bundled.py", "lists/writing.py", "lists/files.py:_files_in", "lists/files.py:_list_files"),
    *("lists/files.py:_read", "sealed.py:save", "sealed.py:load", "sealed.py:_read_rest"),
    *("documents/source.py:writer", "server/launch.py", "server/storage/database.py"),
    *("server/storage/keys.py:ensure_first_key", "server/routes/console.py", "server/routes/operation.py"),
    *("server/routes/stream.py", "server/routes/moderations.py", "server/http/websocket_protocol.py"),
    *("server/http/drop_in.py", "server/http/gateway_calls.py", "server/runtime/gateway_scan.py"),
    *("server/http/http_protocol.py", "server/http/error_replies.py", "server/routes/check.py"),
    "server/routes/rules.py:change_rule",
)
# The code's own text says all that there is to say.
CLEAR_CODES = {"unauthorized", "overloaded", "database_unavailable", "unsupported_media_type"}
OUR_ERRORS = re.compile(r"(Api|List|Rule|Option|File|Classifier)Error|(self\.|.*reading\.)?error")


class Site(NamedTuple):
    file: str
    cause: str
    values: set[str | None]  # None stands for `**more`


def named_values(node):
    if isinstance(node, ast.Call):
        return {keyword.arg: keyword.value for keyword in node.keywords}
    if isinstance(node, ast.Dict):
        return {getattr(key, "value", None): value for key, value in zip(node.keys, node.values, strict=True)}
    return {}


def sites_in(file):
    """Where a helper makes the error, it may add values: any key or group of a pattern in its file."""
    added = set(re.findall(r'(?:"|\?P<)(\w+)(?:":|>)', (PACKAGE / file).read_text("utf-8")))
    for node in ast.walk(TREES[file]):
        values = named_values(node)
        if isinstance(cause := values.get("cause"), ast.Constant):
            is_direct = isinstance(node, ast.Call) and re.search("(?i)(error|fault)$", ast.unparse(node.func))
            yield Site(file, cause.value, set(values) if is_direct else set(values) | added)


SITES = [site for file in TREES for site in sites_in(file)]


def test_each_cause_has_a_text_whose_values_it_gives():
    assert Site("lists/tabular.py", "column-untitled", {"cause", "number"}) in SITES
    assert [site for site in SITES if site.cause not in PLACEHOLDERS] == []
    lacking = [site for site in SITES if None not in site.values and PLACEHOLDERS[site.cause] - site.values]
    assert lacking == []


def test_each_text_has_a_cause():
    used = {site.cause for site in SITES} | set(re.findall(r'"(?:cause\.)?([a-z]+-[a-z-]+)"', SCRIPTS))
    assert set(PLACEHOLDERS) - used == set()


def test_each_text_that_a_script_names_exists_once():
    assert len(TEXTS) == len(KEYS)
    assert set(re.findall(r'\bt\("([\w.-]+)"', SCRIPTS)) - KEYS == set()


def test_each_documented_code_has_a_title_and_a_remedy():
    manual = (Path(__file__).parents[2] / "docs" / "service.md").read_text("utf-8")
    cells = re.findall(r"^\| \d{3}[\d, ]* \| (.*?) \|", manual, re.MULTILINE)
    codes = re.findall(r"`(\w+)`", "".join(cells))
    assert "job_failed" in codes
    assert {f"error.{code}{end}" for code in codes for end in ("", ".help")} - KEYS == set()


def errors_without_a_cause(node, place, functions=()):
    """A cause is given as such, or comes with a `Fault` or another error's parameters."""
    if any(f"{place}:{name}" in NOT_IN_THE_CONSOLE for name in functions):
        return
    if isinstance(node, ast.Call) and OUR_ERRORS.fullmatch(ast.unparse(node.func)):
        has_cause = {"cause", None} & set(named_values(node))
        is_fault = node.args and re.match(r"Fault\(|fault\b|_reworded\(", ast.unparse(node.args[0]))
        is_clear = CLEAR_CODES & {each.value for each in node.args if isinstance(each, ast.Constant)}
        if not (has_cause or is_fault or is_clear):
            yield f"{place}:{node.lineno}"
    inner = (*functions, node.name) if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef) else functions
    for child in ast.iter_child_nodes(node):
        yield from errors_without_a_cause(child, place, inner)


def test_each_error_that_the_console_can_meet_has_a_cause():
    assert list(errors_without_a_cause(ast.parse("raise RuleError('bad')"), "x.py")) == ["x.py:1"]
    reached = sorted(file for file in TREES if not file.startswith(NOT_IN_THE_CONSOLE))
    assert [place for file in reached for place in errors_without_a_cause(TREES[file], file)] == []


def test_the_console_knows_the_limit_of_a_file():
    assert f"MAX_FILE_MEGABYTES = {MAX_LIST_BYTES >> 20};" in SCRIPTS


def test_a_cause_survives_wrapping_and_pickling():
    with pytest.raises(ListError) as caught:
        parse_list("word,profile\n赌博,strict".encode(), "a.csv")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert str(copy).startswith("a.csv:2: unknown profile 'strict'")
    expected = {"cause": "value-unknown-profile", "value": "strict", "file": "a.csv", "line": 2}
    assert parameters_of(copy) == expected
    refusal = ApiError(409, "conflict", "taken", cause="key-taken")
    assert problem_of(pickle.loads(pickle.dumps(refusal))) == problem_of(refusal)


def test_no_value_can_break_or_swell_a_reply():
    odd = {"half": "\ud83d", "nan": float("nan"), "action": Action.LOG, "nested": {"names": {"\udc00"}}}
    time = datetime(2026, 3, 1, tzinfo=UTC)
    refusal = ApiError(422, "invalid_request", "bad", long="长" * 9999, many=range(9999), time=time, **odd)
    sent = json.dumps(problem_of(refusal), ensure_ascii=False, allow_nan=False).encode()
    assert json.loads(sent)["parameters"] == {
        **{"half": "\\ud83d", "nan": "nan", "action": "log", "nested": {"names": ["\\udc00"]}},
        **{"long": "长" * 300 + "…", "many": [*range(50), "…"], "time": "2026-03-01T00:00:00+00:00"},
    }


def test_a_job_keeps_the_parameters_of_its_error(service):
    failing = start(service, "suggest", b"text,label\na,ok,x\n", filename="a.csv")
    fault = {"cause": "document-uneven-row", "header": 2, "cells": 3, "file": "a.csv", "line": 2}
    assert ended(service, failing)["error"]["parameters"] == {"cause": "examples-unreadable", "fault": fault}


def test_a_jobs_warnings_have_parameters():
    material = Material()
    assert list(material.traffic(UploadedFile(b'{"a": "b"}\n{]\n', "a.jsonl", None), ())) == ["b"]
    summary = material.summary()
    assert summary["warnings"][0].startswith("a.jsonl:2: not one JSON value")
    assert summary["warning_parameters"] == [
        {"cause": "json-syntax", "column": 2, "file": "a.jsonl", "line": 2}
    ]
