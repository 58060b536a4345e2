"""The exit statuses, which scripts rely on. SIGTERM and SIGHUP end the process themselves; see `signals.py`."""

from enum import IntEnum


class Status(IntEnum):
    CLEAN = 0
    FOUND = 1
    ERROR = 2
    # What a shell reports for a program that SIGINT or SIGPIPE ended.
    INTERRUPTED = 130
    PIPE_CLOSED = 141
