"""The table of behaviour cases, on every scanner. Every line runs: a case's group is only a label."""

import json
from pathlib import Path

import pytest

from hansieve import Rule, Sieve

OPTIONS = {"profile", "allow", "detect", "max_gap", "min_confidence", "skip_disguises"}
OTHER_FIELDS = {"group", "about", "rules", "call", "text", "options", "want"}


def load_cases():
    lines = (Path(__file__).parent / "data" / "cases.jsonl").read_text("utf-8").split("\n")
    cases = [json.loads(line) for line in lines if line]
    return [pytest.param(case, id=case["about"]) for case in cases]


@pytest.mark.usefixtures("scanner")
@pytest.mark.parametrize("case", load_cases())
def test_case(case):
    assert case.keys() <= OPTIONS | OTHER_FIELDS  # or a mistyped option would be left out unnoticed
    rules = [rule if isinstance(rule, str) else Rule(**rule) for rule in case["rules"]]
    settings = {name: case[name] for name in OPTIONS if name in case}
    text = case["text"]
    result = getattr(Sieve(rules, **settings), case["call"])(text, **case.get("options", {}))
    if case["call"] == "find":
        assert [hit.text for hit in result] == [text[hit.start : hit.end] for hit in result] == case["want"]
    elif case["call"] == "check":
        assert [result.action, result.text] == case["want"]
    else:
        assert result == case["want"]
