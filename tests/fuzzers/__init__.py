"""The fuzzers. Each has `check(random)`, which tries one case, raises on a fault, and names what came of it."""

from importlib import import_module
from random import Random

NAMES = ("scanner", "saved", "classifier", "lists", "markup")


def run_case(name, seed, number):
    return import_module(f"{__name__}.{name}").check(Random(f"{seed}/{number}"))
