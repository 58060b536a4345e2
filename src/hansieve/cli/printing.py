"""How every command prints JSON, users' text and errors, so that a terminal shows them and never obeys them."""

import re
import sys
import warnings
from collections.abc import Mapping
from typing import Any

from ..errors import ListWarning
from ..textio.escaping import escape_controls, to_json

CLIPPED = "..."  # stands where a report has cut text short
LINE_END = re.compile(r"\r\n?|\n")


def write_json(record: Mapping[str, object]) -> None:
    sys.stdout.write(to_json(record) + "\n")


def write_escaped(text: str) -> None:
    """Prints text with its line breaks kept, and its other control characters escaped."""
    sys.stdout.write("\n".join(map(escape_controls, LINE_END.split(text))))


def complain(message: str) -> None:
    print(f"hansieve: {escape_controls(message)}", file=sys.stderr)


def show_list_warnings() -> None:
    """From now on, prints each line that a `ListWarning` names, whatever PYTHONWARNINGS says."""
    show_other = warnings.showwarning

    def show(message: Warning | str, *place: Any, **more: Any) -> None:
        if isinstance(message, ListWarning):
            for omission in message.omissions:
                complain(f"warning: {omission}")
        else:
            show_other(message, *place, **more)

    warnings.showwarning = show
    warnings.simplefilter("default", ListWarning)  # a file that is read twice warns once
