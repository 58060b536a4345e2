"""Reads messages from a JSON document of any size and layout, a token at a time."""

import re
from collections.abc import Iterator, Sequence

from ..errors import Fault
from ..limits import MAX_RECORD
from .jsonstrings import DECODER, Columns, rewrite
from .lines import LONGEST_HELD, Lines
from .messages import Complain, FileError, LongLine, Message, MessageBatch, Write
from .records import Records
from .source import Source

# A string never spans lines, and any part of a number or a literal is made of the same few characters.
_TOKEN = re.compile(
    r"""(?P<string> " (?: [^"\\\r\n]++ | \\["\\/bfnrt] | \\u[0-9a-fA-F][0-9a-fA-F][0-9a-fA-F][0-9a-fA-F] )*+ " )
      | (?P<open> " (?: [^"\\\r\n]++ | \\[^\r\n]? )*+ \Z )
      | (?P<mark> [][{},:] )
      | (?P<end> \r\n? | \n )
      | (?P<scalar> [-+.0-9 \t\ufeffEINaefilnrstuy]+ )
      | .""",
    re.VERBOSE,
)
_MAX_DEPTH = 1000


def read(source: Source, columns: Sequence[str], write: Write, complain: Complain) -> Iterator[MessageBatch]:
    document = _Document(source.name, Columns(columns), write)
    for block in Lines(source, LONGEST_HELD, write, complain):
        if isinstance(block, LongLine):
            for piece in block.pieces:
                yield document.take(piece, block.line)
        else:
            yield document.take("".join(block.lines), block.first)
        document.end_line()
    document.end(complain)


class _Document:
    """Follows the nesting from one piece of text to the next, to know each string's keys."""

    def __init__(self, name: str, columns: Columns, write: Write) -> None:
        self._name = name
        self._columns = columns
        self._write = write
        self._line = 1
        self._unfinished = ""  # a string that goes on in the next piece
        self._closers: list[str] = []
        self._keys: list[str] = []  # one for each open object
        self._record = 0
        self._is_at_key = self._has_strings = False

    def take(self, text: str, line: int) -> MessageBatch:
        text, self._unfinished, self._line = self._unfinished + text, "", line
        records = Records(rewrite, self._write)
        for token in _TOKEN.finditer(text):
            if token.lastgroup == "string":
                self._string(token, records)
            elif token.lastgroup == "mark":
                self._mark(token[0])
            elif token.lastgroup == "end":
                self._line += 1
            elif token.lastgroup == "open":
                self._unfinished = token[0]
            elif not token.lastgroup:
                raise self._refusal(
                    "a broken string" if token[0] == '"' else f"{token[0]!r} outside a string"
                )
        if len(self._unfinished) > MAX_RECORD:
            message = f"a string of more than {MAX_RECORD:,} characters; split it"
            raise FileError(
                Fault(message, cause="document-too-long", limit=MAX_RECORD).at(self._name, self._line)
            )
        records.add(text[: len(text) - len(self._unfinished)])
        return records.batch()

    def end_line(self) -> None:
        if self._unfinished:
            raise self._refusal("a string is not closed")

    def end(self, complain: Complain) -> None:
        if self._closers:
            raise self._refusal("it is cut short")
        if self._has_strings and (fault := self._columns.fault(self._name)):
            complain(fault)

    def _string(self, token: re.Match[str], records: Records) -> None:
        self._has_strings = True
        if self._is_at_key:
            self._keys[-1], self._is_at_key = DECODER.decode(token[0]), False
            self._columns.note_key(self._keys)
        elif self._columns.includes(path := ".".join(self._keys)):
            message = Message(self._name, self._line, path, DECODER.decode(token[0]), record=self._record)
            records.add_cell(message, *token.span())

    def _mark(self, mark: str) -> None:
        if mark in "[{":
            if len(self._closers) == _MAX_DEPTH:
                raise self._refusal("it is nested too deeply")
            self._closers.append("]" if mark == "[" else "}")
            if mark == "{":
                self._record += not self._keys
                self._keys.append("")
        elif mark in "]}":
            if not self._closers or self._closers.pop() != mark:
                raise self._refusal(f"{mark!r} is out of place")
            if mark == "}":
                self._keys.pop()
        self._is_at_key = mark in "{," and self._closers[-1:] == ["}"]

    def _refusal(self, fault: str) -> FileError:
        message = f"not valid JSON ({fault}); mend it, or name it .txt to check it as text"
        return FileError(Fault(message, cause="json-invalid").at(self._name, self._line))
