"""Reads messages from JSON Lines. A broken line is reported, and spoils no other."""

import json
import re
from collections.abc import Iterator, Sequence

from ..errors import Fault
from ..limits import MAX_RECORD
from .jsonstrings import DECODER, Columns, rewrite
from .lines import Lines
from .messages import Complain, LongLine, Message, MessageBatch, Write
from .records import Records, bad_row, pass_over
from .source import Source

_TOKEN = re.compile(r'("(?:[^"\\]++|\\.)*+")(\s*+:)?|[{}]')


def read(source: Source, columns: Sequence[str], write: Write, complain: Complain) -> Iterator[MessageBatch]:
    chosen, has_records = Columns(columns), False
    for block in Lines(source, MAX_RECORD, write, complain):
        if isinstance(block, LongLine):
            pass_over(block, complain)
            continue
        records = Records(rewrite, write)
        for number, line in enumerate(block.lines, block.first):
            if not line.strip():
                pass
            elif fault := _fault(line, columns):
                complain(bad_row(source.name, number, fault))
            else:
                has_records = True
                for path, token in _strings(line, chosen):
                    if chosen.includes(path):
                        message = Message(source.name, number, path, DECODER.decode(token[0]))
                        records.add_cell(message, *token.span())
            records.add(line)
        yield records.batch()
    if has_records and (fault := chosen.fault(source.name)):
        complain(fault)


def _fault(line: str, columns: Sequence[str]) -> Fault | None:
    try:
        # Files that were joined have a byte order mark in the middle.
        value = DECODER.decode(line.removeprefix("\ufeff"))
    except json.JSONDecodeError as error:
        message = f"not one JSON value (character {error.pos + 1}: {error.msg})"
        return Fault(message, cause="json-syntax", column=error.pos + 1)
    except RecursionError:
        return Fault("JSON that is nested too deeply", cause="json-too-deep")
    if columns and not isinstance(value, dict):
        return Fault("not a JSON object", cause="json-no-object")
    return None


def _strings(line: str, chosen: Columns) -> Iterator[tuple[str, re.Match[str]]]:
    """Each string value with its keys, joined by dots."""
    keys: list[str] = []
    for token in _TOKEN.finditer(line):
        if token[0] == "{":
            keys.append("")
        elif token[0] == "}":
            keys.pop()
        elif token[2]:
            keys[-1] = DECODER.decode(token[1])
            chosen.note_key(keys)
        else:
            yield ".".join(keys), token
