"""The options of a whole sieve, checked, with the scanners that they call for."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from .. import engine
from ..engine.tables import compile_phrases
from ..errors import OptionError
from ..limits import MAX_GAP
from ..results import Match
from ..rules import (
    DEFAULT_SETTINGS,
    Action,
    Profile,
    action_named,
    as_list,
    check_entry,
    check_number,
    check_profile,
    check_type,
)

if TYPE_CHECKING:
    from ..contacts import Detectors

Detect = Iterable[str] | Mapping[str, Action | str | Literal[True] | None]


class SieveOptions(TypedDict, total=False):
    """The keyword arguments of `Sieve`, for the calls that pass them on."""

    profile: Profile
    allow: Iterable[str]
    detect: Detect
    max_gap: int


class Options:
    """Immutable. `Sieve` documents each option."""

    def __init__(self, profile: Profile, allow: Iterable[str], detect: Detect, max_gap: int) -> None:
        check_profile(profile, OptionError)
        check_number("max_gap", max_gap, MAX_GAP, OptionError)
        phrases = list(as_list("allow", allow))
        for phrase in phrases:
            check_entry(phrase, "allowed phrase")
        self.profile = profile
        self.allow = tuple(dict.fromkeys(phrases))
        self.detect = MappingProxyType(_detector_actions(detect))
        self.max_gap = max_gap

    def to_dict(self) -> dict[str, Any]:
        return {
            "profile": self.profile,
            "allow": self.allow,
            "detect": dict(self.detect),
            "max_gap": self.max_gap,
        }

    def changed(self, changes: SieveOptions) -> "Options":
        current = self.to_dict()
        if unknown := changes.keys() - current.keys():
            raise TypeError(f"unknown option {min(unknown)!r}; use any of {', '.join(current)}")
        options = Options(**{**current, **changes})
        if options.allow == self.allow:
            options.phrase_scanner = self.phrase_scanner
        return options

    def compiles_like(self, other: "Options") -> bool:
        """Whether the same rules give the same tables under both."""
        return (self.profile, self.max_gap) == (other.profile, other.max_gap)

    @cached_property
    def phrase_scanner(self) -> "engine.Scanner[Match] | None":
        if not self.allow:
            return None
        settings = (DEFAULT_SETTINGS,) * len(self.allow)
        return engine.build_scanner(compile_phrases(self.allow), self.allow, settings, Match)

    @cached_property
    def detectors(self) -> "Detectors | None":
        if not self.detect:
            return None
        from ..contacts import Detectors

        return Detectors(self.detect, self.allow)


def _detector_actions(detect: Detect) -> dict[str, Action]:
    actions = {}
    for name in as_list("detect", detect):
        _check_detector(name)
        action = detect[name] if isinstance(detect, Mapping) else None
        if action is None or action is True:  # callers also use a mapping as a set of names
            action = Action.MASK
        actions[name] = action_named(action, f"the detector {name!r}", OptionError)
    return actions


def _check_detector(name: str) -> None:
    from ..contacts import NAMES  # late, as compiling its patterns takes time

    check_type("a detector's name", name, str)
    if name not in NAMES:
        raise OptionError(f"unknown detector {name!r}; use any of {', '.join(NAMES)}")
