"""Every public call has a docstring that names its parameters, and an example that runs."""

import asyncio
import doctest
import importlib
import inspect
import re
from pathlib import Path

import pytest
from doctests import run_examples
from released import MADE_BY_A_SIEVE, PUBLIC_MODULES
from trained import EXAMPLES, house_classifier

import hansieve
import hansieve.lists

RUN_ELSEWHERE = {"hansieve.spark.check"}  # it needs a session, so test_spark.py runs it
NAMES = {name: getattr(module, name) for module in (hansieve, hansieve.lists) for name in module.__all__}


def public_calls():
    """Each call's name, docstring and parameters."""
    yield "hansieve", hansieve.__doc__, []
    for module in map(importlib.import_module, PUBLIC_MODULES):
        for name in module.__all__:
            full_name, value = f"{module.__name__}.{name}", getattr(module, name)
            if inspect.isfunction(value):
                yield full_name, value.__doc__, parameters_of(value)
            elif inspect.isclass(value) and not issubclass(value, Exception):
                has_arguments = value not in [*MADE_BY_A_SIEVE, hansieve.Action]
                text = f"{value.__doc__}\n\n{value.__init__.__doc__ or ''}"
                yield full_name, text, parameters_of(value) if has_arguments else []
                for member in vars(value):
                    if not member.startswith("_") and callable(method := getattr(value, member)):
                        yield f"{full_name}.{member}", method.__doc__, parameters_of(method)


def parameters_of(call):
    return [name for name in inspect.signature(call).parameters if name != "self"]


CALLS = [pytest.param(name, text, parameters, id=name) for name, text, parameters in public_calls()]


@pytest.mark.parametrize(("name", "text", "parameters"), CALLS)
def test_a_public_call_is_documented(name, text, parameters, tmp_path, monkeypatch):
    arguments = text.partition("Args:")[2].partition(">>>")[0]
    assert [each for each in parameters if not re.search(rf"^ +{each}: ", arguments, re.MULTILINE)] == []
    assert any(example.want for example in doctest.DocTestParser().get_examples(text))
    if name not in RUN_ELSEWHERE:
        monkeypatch.chdir(tmp_path)
        learned = {"labelled_examples": EXAMPLES, "house_classifier": house_classifier()}
        run_examples(text, NAMES | learned | {"Path": Path, "asyncio": asyncio}, name)
