"""Cuts text into lines in bounded memory, for all text formats. `read` reads plain text, one message a line."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ..errors import Fault
from ..limits import MAX_RECORD
from ..textio.splicing import spliced
from .messages import Complain, LongLine, Message, MessageBatch, SplicesByMessage, Write
from .records import pass_over
from .source import Source

LONGEST_HELD = 1 << 17  # characters; a longer line becomes a `LongLine`
_LINE = re.compile(r"[^\r\n]*+(?:\r\n?|\n)|[^\r\n]++")
_LINE_END = re.compile(r"\r\n?|\n")
_UNDECODED = re.compile("[\ud800-\udfff]")


class Block(NamedTuple):
    """Whole lines with their ends, from line `first` on."""

    first: int
    lines: list[str]


class Lines:
    """Blocks of lines. A line of more than `limit` characters comes in pieces, and its end goes to `write`."""

    def __init__(self, source: Source, limit: int, write: Write, complain: Complain) -> None:
        self._source = source
        self._limit = limit
        self._write = write
        self._complain = complain
        self._chunks = self._with_whole_ends()
        self._number = 1
        self._rest = ""
        self._is_decoded = True

    def __iter__(self) -> Iterator[Block | LongLine]:
        while True:
            lines = self._read_lines()
            if not lines:
                return
            for at, line in enumerate(lines):
                if len(line) > self._limit and len(line.rstrip("\r\n")) > self._limit:
                    yield self._block(lines[:at])
                    self._rest = "".join(lines[at:]) + self._rest
                    ends: list[str] = []
                    yield LongLine(self._source.name, self._number, self._pieces(ends), self._write)
                    self._write("".join(ends))
                    self._number += 1
                    break
            else:
                yield self._block(lines)

    def _read_lines(self) -> list[str]:
        chunks, size = [self._rest], len(self._rest)
        while size <= self._limit and not _LINE_END.search(chunks[-1]):
            if (chunk := next(self._chunks, None)) is None:
                self._rest = ""
                return _LINE.findall("".join(chunks))
            chunks.append(chunk)
            size += len(chunk)
        lines: list[str] = _LINE.findall("".join(chunks))
        self._rest = lines.pop() if len(lines) > 1 and lines[-1][-1] not in "\r\n" else ""
        return lines

    def _block(self, lines: list[str]) -> Block:
        block = Block(self._number, lines)
        if self._is_decoded and _UNDECODED.search("".join(lines)):
            for number, line in enumerate(lines, self._number):
                self._check_decoded(line, number)
        self._number += len(lines)
        return block

    def _pieces(self, ends: list[str]) -> Iterator[str]:
        """The pieces of one long line. Its line end is put in `ends`."""
        piece: str | None = self._rest
        self._rest = ""
        while piece is not None and not ends:
            if end := _LINE_END.search(piece):
                ends.append(end[0])
                piece, self._rest = piece[: end.start()], piece[end.end() :]
            self._check_decoded(piece, self._number)
            yield piece
            piece = None if ends else next(self._chunks, None)

    def _with_whole_ends(self) -> Iterator[str]:
        """The source's chunks, cut so that none ends between a CR and its LF."""
        held = ""
        for chunk in self._source.chunks():
            text = held + chunk
            held = "\r" if text.endswith("\r") else ""
            yield text.removesuffix("\r")
        yield held

    def _check_decoded(self, text: str, number: int) -> None:
        if self._is_decoded and _UNDECODED.search(text):
            self._is_decoded = False
            message = (
                f"not {self._source.encoding.upper()}, so words may be missed "
                "from here on; mend the line, or name the file's encoding with --encoding"
            )
            self._complain(Fault(message, cause="encoding-wrong").at(self._source.name, number))


def read(source: Source, write: Write, complain: Complain) -> Iterator[MessageBatch | LongLine]:
    for block in Lines(source, LONGEST_HELD, write, complain):
        yield block if isinstance(block, LongLine) else _batch(source.name, block, write)


def read_whole(source: Source, write: Write, complain: Complain) -> Iterator[MessageBatch]:
    """For HTML, which cannot go through a stream: a line is held whole, as a table's record is."""
    for block in Lines(source, MAX_RECORD, write, complain):
        if isinstance(block, LongLine):
            pass_over(block, complain)
        else:
            yield _batch(source.name, block, write)


def _batch(name: str, block: Block, write: Write) -> MessageBatch:
    messages = [
        Message(name, number, None, text := line.rstrip("\r\n"), line[len(text) :])
        for number, line in enumerate(block.lines, block.first)
    ]
    return MessageBatch(messages, partial(_save, block.lines, write))


def _save(lines: list[str], write: Write, by_message: SplicesByMessage) -> None:
    for at, splices in by_message.items():
        lines[at] = spliced(lines[at], splices)
    write("".join(lines))
