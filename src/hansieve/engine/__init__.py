"""Rules become tables, and a scanner walks the tables over text. This module picks the scanner."""

import os
import warnings
from collections.abc import Callable
from functools import update_wrapper
from typing import Literal, TypeVar, cast

from ..results import Match

_Method = TypeVar("_Method", bound=Callable[..., list[Match]])

backend: Literal["c", "python"] = "python"

if os.environ.get("HANSIEVE_BACKEND") != "python":
    try:
        from ._scanner import Scanner, Shortcut
    except ImportError as error:
        warnings.warn(
            f"hansieve's C scanner is not available ({error}), so the far slower Python scanner runs. "
            "Reinstall hansieve where there is a C compiler, or set HANSIEVE_BACKEND=python to accept this.",
            RuntimeWarning,
            stacklevel=1,
        )
    else:
        backend = "c"

if backend == "python":
    from .scanner import Scanner

__all__ = ["Scanner", "backend", "shortcut"]


def shortcut(choose: Callable[[list[Match]], list[Match]]) -> Callable[[_Method], _Method]:
    """Decorates a method whose result, given only a text, is `choose(self._scan(text))`.

    Such a call then skips the method's Python frame, which takes about as long as scanning a message, and
    skips `choose` too for fewer than two hits.
    """

    def decorate(method: _Method) -> _Method:
        return cast(_Method, update_wrapper(Shortcut(method, choose), method)) if backend == "c" else method

    return decorate
