"""A sensitive-word filter for Chinese and English that sees through disguises."""

from .engine import backend
from .engine.reasons import Change
from .errors import Error, ListError, OptionError, RuleError, SavedSieveError, StreamClosedError
from .results import Match, Verdict
from .rules import Action, Rule
from .sieve import Sieve
from .stream import Stream

__all__ = [
    "Action",
    "Change",
    "Error",
    "ListError",
    "Match",
    "OptionError",
    "Rule",
    "RuleError",
    "SavedSieveError",
    "Sieve",
    "Stream",
    "StreamClosedError",
    "Verdict",
    "backend",
]
