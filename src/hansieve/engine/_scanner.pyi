from collections.abc import Callable
from typing import Any

from ..results import Match
from .scanner import Scanner as Scanner

class Shortcut:
    def __init__(
        self, method: Callable[..., list[Match]], choose: Callable[[list[Match]], list[Match]]
    ) -> None: ...
    def __call__(self, *arguments: Any, **options: Any) -> list[Match]: ...
