from collections.abc import Callable
from typing import Any

Scanner: Any

class Shortcut:
    def __init__(self, method: Callable[..., Any], choose: Callable[[list[Any]], list[Any]]) -> None: ...
    def __call__(self, *arguments: Any, **options: Any) -> Any: ...
