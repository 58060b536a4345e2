"""Chooses the reader for a document, by its name, its first characters and whether columns were asked for."""

import os
import re
from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from typing import BinaryIO, Literal

from ..errors import Fault
from . import delimited, jsondocument, jsonlines, lines, pages
from .messages import Complain, FileError, LongLine, Markup, MessageBatch, Write
from .source import Source

Per = Literal["line", "file"] | None  # what one message of HTML is, outside tables; None lets each file tell

_DELIMITERS = {".csv": ",", ".tsv": "\t", ".tab": "\t"}
_DOCUMENT_START = re.compile(r'\s*(?:\[\s*[{"]|\{[ \t]*[\r\n])')


def read_text(
    source: Source, columns: Sequence[str], markup: Markup, per: Per, write: Write, complain: Complain
) -> Iterator[MessageBatch | LongLine]:
    suffix = os.path.splitext(source.name.lower().removesuffix(".gz"))[1]
    if suffix in _DELIMITERS:
        return delimited.read(source, columns, _DELIMITERS[suffix], write, complain)
    if suffix == ".json" or (columns and _DOCUMENT_START.match(source.first_characters)):
        return jsondocument.read(source, columns, write, complain)
    if suffix in (".jsonl", ".ndjson") or (columns and source.first_characters.lstrip().startswith("{")):
        return jsonlines.read(source, columns, write, complain)
    if columns:
        return delimited.read(source, columns, ",", write, complain)
    if not markup:
        return lines.read(source, write, complain)
    if per == "file" or (
        not per and (suffix in pages.SUFFIXES or pages.START.match(source.first_characters))
    ):
        return pages.read(source, write, complain)
    return lines.read_whole(source, write, complain)


def read_parquet(source: Source, columns: Sequence[str], output: BinaryIO | None) -> Iterator[MessageBatch]:
    if source.is_gzip or not source.file.seekable():
        message = "Parquet cannot be read from a pipe or from gzip; give the file itself"
        raise FileError(Fault(message, cause="document-packed").at(source.name))
    if not find_spec("pyarrow"):
        message = "Parquet needs pyarrow; run: pip install 'hansieve[arrow]'"
        raise FileError(Fault(message, cause="document-no-parquet").at(source.name))
    from . import parquet

    return parquet.read(source, columns, output)
