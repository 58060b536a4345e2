"""Ends a command on SIGTERM or SIGHUP without leaving a half-written file behind.

The handler raises no exception, as Ctrl-C does: unwinding could block on a full pipe, or be cut short by a second
signal.
"""

import os
import signal
from types import FrameType

from ..textio.atomic import remove_unfinished_files


def clean_up_on_termination() -> None:
    """Installs the handler, except for a signal that is ignored, as SIGHUP is under nohup."""
    for name in ("SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)  # Windows has no SIGHUP
        if number is not None and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, _terminate)


def _terminate(number: int, frame: FrameType | None) -> None:
    remove_unfinished_files()
    # The parent must see that the signal ended the process.
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    os._exit(128 + number)  # a container's first process survives a signal that it does not handle
