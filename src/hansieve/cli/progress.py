"""The progress bar of the commands that read files or learn. It shows on standard error, where that is a terminal."""

import os
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, BinaryIO

from ..textio.escaping import escape_controls

if TYPE_CHECKING:
    import rich.progress

_INTERVAL = 0.1  # seconds between two drawings


class Progress:
    def __init__(self, *, is_wanted: bool) -> None:
        self._is_wanted = is_wanted and sys.stderr.isatty()
        self._bar: rich.progress.Progress | None = None
        self._file: BinaryIO | None = None
        self._name = ""
        self._done = self._size = 0
        self._shown_at = 0.0

    def expect(self, paths: Sequence[str]) -> None:
        """Sizes the bar by these files. A pipe has no size, and so gets no bar."""
        total = sum(os.path.getsize(path) for path in paths if os.path.isfile(path)) if self._is_wanted else 0
        if total:
            self._bar = _new_bar("", total)

    @contextmanager
    def step(self, description: str) -> Iterator[None]:
        """Shows a moving bar during work whose size is not known."""
        with _new_bar(description, None) if self._is_wanted else nullcontext():
            yield

    def follow(self, name: str, file: BinaryIO) -> None:
        """Moves on to the next file, whose read position is then the bar's measure."""
        self._done += self._size
        self._name, self._size = escape_controls(name)[-30:], os.fstat(file.fileno()).st_size
        self._file = file if file.seekable() else None

    def show(self) -> None:
        if self._bar is None or self._file is None or time.monotonic() - self._shown_at < _INTERVAL:
            return
        self._shown_at = time.monotonic()
        sys.stdout.flush()
        self._bar.update(
            self._bar.task_ids[0], description=self._name, completed=self._done + self._file.tell()
        )
        self._bar.start()
        self._bar.refresh()

    def make_way(self) -> None:
        """Call this before writing to standard output, which may be the same terminal."""
        if self._bar and sys.stdout.isatty():
            self.close()

    def disable(self) -> None:
        """Takes the bar away for good: it would overwrite output that stops in the middle of a line."""
        self.close()
        self._bar = None

    def close(self) -> None:
        """Takes the bar away, until the next `show`."""
        if self._bar and self._bar.live.is_started:
            self._bar.stop()


def _new_bar(description: str, total: int | None) -> "rich.progress.Progress":
    from rich import console, progress  # rich is slow to import

    figures = (progress.TaskProgressColumn(), progress.TransferSpeedColumn(), progress.TimeRemainingColumn())
    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        *(figures if total else [progress.TimeElapsedColumn()]),
        console=console.Console(stderr=True),
        auto_refresh=not total,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    bar.add_task(description, total=total)
    return bar
