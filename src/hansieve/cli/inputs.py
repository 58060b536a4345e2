"""Finds, opens and reads the files that a command is given.

As with grep, a bad file is reported and the others are still read.
"""

import io
import os
import stat
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import AbstractContextManager, closing, nullcontext
from functools import partial
from typing import BinaryIO, NamedTuple

from ..documents.formats import Per, read_parquet, read_text
from ..documents.messages import FileError, LongLine, Markup, Message, MessageBatch
from ..documents.source import Source
from .printing import complain, write_escaped
from .progress import Progress

STDIN = "-"


class Input(NamedTuple):
    path: str
    relative: str  # to the folder that it was found in


# Opens the output for one input. It gives None where nothing is to be written.
Destination = Callable[[Input, Source], AbstractContextManager[BinaryIO | None]]


def _nowhere(file: Input, source: Source) -> AbstractContextManager[None]:
    return nullcontext()


class Inputs:
    """The files at some paths, with folders walked. `failed` says whether any fault has been reported."""

    def __init__(
        self,
        paths: Sequence[str],
        *,
        columns: Sequence[str] = (),
        encoding: str | None = None,
        markup: Markup = None,
        per: Per = None,
        quiet: bool = True,
    ) -> None:
        self._columns = columns
        self._encoding = encoding
        self._markup = markup
        self._per = per
        self.failed = False
        self.progress = Progress(is_wanted=not quiet)
        self.files = [file for path in paths or [STDIN] for file in self._files_at(path)]

    def __iter__(self) -> Iterator[Message]:
        """Whole messages, however long."""
        for file in self.files:
            try:
                for part in self._parts(file, _nowhere):
                    if isinstance(part, LongLine):
                        yield Message(part.file, part.line, None, "".join(part.pieces), "\n")
                    else:
                        yield from part.messages
            except FileError as error:
                self.fail(str(error))

    def process(
        self,
        handle: Callable[[MessageBatch | LongLine], None],
        destination:
        # Opens the output for one input. It gives None where nothing is to be written.
        Destination = _nowhere,
    ) -> None:
        """Calls `handle` with each batch or long line. If a file must be given up, its output file stays as it was."""
        self.progress.expect([file.path for file in self.files])
        with closing(self.progress):
            for file in self.files:
                try:
                    with closing(self._parts(file, destination)) as parts:
                        for part in parts:
                            handle(part)
                except FileError as error:
                    self.fail(str(error))

    def fail(self, message: str) -> None:
        self.failed = True
        self.progress.close()
        complain(message)

    def _parts(self, file: Input, destination: Destination) -> Generator[MessageBatch | LongLine, None, None]:
        name = "<stdin>" if file.path == STDIN else file.path
        with _open(file.path, name) as opened:
            status = os.fstat(opened.fileno())
            if stat.S_ISREG(status.st_mode) and os.path.samestat(status, os.fstat(sys.stdout.fileno())):
                raise FileError(f"{name}: the input is also the output; write to another file")
            source = Source(opened, name, self._encoding)
            self.progress.follow(name, opened)
            with destination(file, source) as output, closing(self._read(source, output)) as parts:
                for part in parts:
                    yield part
                    self.progress.show()
                    # A pipe may fall silent (tail -f), and what was found so far must not wait in a buffer.
                    sys.stdout.flush()
                opened.close()  # Windows cannot replace a file that is open

    def _read(
        self, source: Source, output: BinaryIO | None
    ) -> Generator[MessageBatch | LongLine, None, None]:
        read = partial(read_text, source, self._columns, self._markup, self._per)
        if source.is_parquet:
            yield from read_parquet(source, self._columns, output)
        elif output is None:
            yield from read(lambda text: None, self.fail)
        elif output.isatty():
            yield from read(self._show, self.fail)
        else:
            with source.writer(output) as write:
                yield from read(write, self.fail)

    def _show(self, text: str) -> None:
        self.progress.disable()
        write_escaped(text)

    def _files_at(self, path: str) -> Iterator[Input]:
        if path == STDIN or not os.path.isdir(path):
            yield Input(path, os.path.basename(path))
            return
        for folder, folders, names in os.walk(
            path,
            onerror=lambda error: self.fail(f"{error.filename}: {error.strerror}; give a readable folder"),
        ):
            folders[:] = sorted(name for name in folders if not name.startswith("."))
            for name in sorted(names):
                found = os.path.join(folder, name)
                if not name.startswith(".") and os.path.isfile(found) and not os.path.islink(found):
                    yield Input(found, os.path.relpath(found, path))


def _open(path: str, name: str) -> io.BufferedReader:
    try:
        return open(0 if path == STDIN else path, "rb", closefd=path != STDIN)
    except OSError as error:
        raise FileError(f"{name}: {error.strerror}; give the path of a readable file") from None
