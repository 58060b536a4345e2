"""Rules become tables, and a scanner walks the tables over text. This module picks the scanner.

The engine knows nothing of the layers above it: a scanner is handed the class of which it makes its hits.
"""

import os
import warnings
from collections.abc import Callable
from functools import update_wrapper
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast

from ..errors import OptionError
from ..rules import Rule
from .tables import Tables

if TYPE_CHECKING:
    from .scanner import HitType, Scanner

__all__ = ["Scanner", "backend", "build_scanner", "chosen_backend", "fast_path"]

_Hit = TypeVar("_Hit")
_Method = TypeVar("_Method", bound=Callable[..., Any])

# What HANSIEVE_BACKEND may be. All but the last are the C scanner, and all give the same hits.
BACKENDS = ("c", "avx2", "portable", "unfiltered", "python")


try:
    from . import _scanner
except ImportError as error:
    _is_compiled = False
    if os.environ.get("HANSIEVE_BACKEND") != "python":
        warnings.warn(
            f"hansieve's C scanner is not available ({error}), so the far slower Python scanner runs. "
            "Reinstall hansieve where there is a C compiler, or set HANSIEVE_BACKEND=python to accept this.",
            RuntimeWarning,
            stacklevel=1,
        )
else:
    _is_compiled = True

backend: Literal["c", "python"] = (
    "c" if _is_compiled and os.environ.get("HANSIEVE_BACKEND") != "python" else "python"
)


def chosen_backend() -> str:
    """The one of `BACKENDS` that a scanner built now would run on."""
    name = os.environ.get("HANSIEVE_BACKEND") or "c"
    if name not in BACKENDS:
        raise OptionError(f"unknown HANSIEVE_BACKEND {name!r}; unset it, or use one of {', '.join(BACKENDS)}")
    return name if _is_compiled else "python"


def build_scanner(
    tables: Tables, words: tuple[str, ...], settings: tuple[Rule, ...], hit_type: "HitType[_Hit]"
) -> "Scanner[_Hit]":
    """A scanner of these tables. Rule `r` is `words[r]` with the other fields of `settings[r]`."""
    name = chosen_backend()
    if name == "python":
        from .scanner import Scanner

        return Scanner(tables, words, settings, hit_type)
    return cast("Scanner[_Hit]", _scanner.Scanner(tables, words, settings))


def fast_path(choose: Callable[[list[_Hit]], list[_Hit]]) -> Callable[[_Method], _Method]:
    """Decorates a method whose result, given only a text, is `choose(self._scan(text))`.

    Such a call then skips the method's Python frame, which takes about as long as scanning a message, and
    skips `choose` too for fewer than two hits. In all else the result passes for the method.
    """

    def decorate(method: _Method) -> _Method:
        return (
            cast(_Method, update_wrapper(_scanner.Shortcut(method, choose), method))
            if backend == "c"
            else method
        )

    return decorate
