"""The settings of a whole sieve."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypedDict

from .. import engine
from ..engine.tables import compile_phrases
from ..errors import OptionError
from ..limits import MAX_GAP
from ..rules import PLAIN, Profile, as_list, check_entry, check_number, check_profile, check_type

if TYPE_CHECKING:
    from ..contacts import Detectors


class Given(TypedDict, total=False):
    """The options as a caller gives them."""

    profile: Profile
    allow: Iterable[str]
    detect: Iterable[str]
    max_gap: int


class Options:
    def __init__(self, profile: Profile, allow: Iterable[str], detect: Iterable[str], max_gap: int) -> None:
        check_profile(profile, OptionError)
        check_number("max_gap", max_gap, MAX_GAP, OptionError)
        phrases, names = list(as_list("allow", allow)), list(as_list("detect", detect))
        for phrase in phrases:
            check_entry(phrase, "allowed phrase")
        for name in names:
            _check_detector(name)
        self.profile = profile
        self.allow = tuple(dict.fromkeys(phrases))
        self.detect = tuple(dict.fromkeys(names))
        self.max_gap = max_gap

    def to_dict(self) -> dict[str, Any]:
        return {"profile": self.profile, "allow": self.allow, "detect": self.detect, "max_gap": self.max_gap}

    def allowing(self, phrases: Iterable[str]) -> "Options":
        options = Options(self.profile, phrases, self.detect, self.max_gap)
        options.detectors = self.detectors  # they may carry a policy's actions
        return options

    @cached_property
    def allowed(self) -> engine.Scanner | None:
        if not self.allow:
            return None
        return engine.Scanner(compile_phrases(self.allow), self.allow, (PLAIN,) * len(self.allow))

    @cached_property
    def detectors(self) -> "Detectors | None":
        if not self.detect:
            return None
        from ..contacts import Detectors

        return Detectors(self.detect)


def _check_detector(name: str) -> None:
    from ..contacts import NAMES  # late, as compiling its patterns takes time

    check_type("a detector's name", name, str)
    if name not in NAMES:
        raise OptionError(f"unknown detector {name!r}; use any of {', '.join(NAMES)}")
