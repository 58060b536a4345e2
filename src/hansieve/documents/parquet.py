"""Reads messages from Parquet, and writes it again. It needs pyarrow, so it is imported only for such a file."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, BinaryIO

import pyarrow as pa
import pyarrow.parquet as pq

from ..errors import Fault
from ..textio.splicing import spliced
from .messages import FileError, Message, MessageBatch, SplicesByMessage
from .parquet_columns import TextField, categories, flattened, is_chosen, rebuilt, text_fields
from .parquet_metadata import Footer
from .source import Source

_ROWS = 1 << 14
_CODECS = {"UNCOMPRESSED": "NONE", "LZ4_RAW": "LZ4"}


def read(source: Source, columns: Sequence[str], output: BinaryIO | None) -> Iterator[MessageBatch]:
    try:
        file = pq.ParquetFile(source.file)
    except (pa.ArrowException, OSError) as error:
        raise _damaged(source.name, error) from None
    fields = _chosen(source.name, file.schema_arrow, columns)
    try:
        if output is None:
            for _, messages, _ in _parts(source.name, file, fields):
                yield MessageBatch(messages, lambda by_message: None)
            return
        footer = Footer(file.metadata.metadata or {}, file.schema_arrow, columns)
        yield _batch([], footer.categories, footer.note)
        with _writer(file, output) as writer:
            for rows, messages, labels in _parts(source.name, file, fields):
                yield _batch(messages, labels, partial(_write, writer, footer, fields, rows))
            if metadata := footer.masked():
                writer.add_key_value_metadata(metadata)
    except (pa.ArrowException, UnicodeError) as error:
        raise _damaged(source.name, error) from None


def _parts(
    name: str, file: Any, fields: Sequence[TextField]
) -> Iterator[tuple[Any, list[Message], list[str]]]:
    """Each batch of rows, with its messages and the categories that its dictionaries keep."""
    first = 1
    for rows in _batches(name, file):
        messages, labels = [], []
        for field in fields:
            strings, places = flattened(rows.column(field.column), field.steps)
            column = ".".join(field.names)
            messages += [
                Message(name, first + row, column, text)
                for row, text in zip(places, strings.to_pylist(), strict=True)
                if text is not None
            ]
            labels += categories(strings)
        yield rows, sorted(messages, key=lambda message: message.line), labels
        first += len(rows)


def _batches(name: str, file: Any) -> Iterator[Any]:
    try:
        for group in range(file.num_row_groups):
            yield from file.iter_batches(_ROWS, row_groups=[group])
    except OSError as error:
        raise _damaged(name, error) from None


def _damaged(name: str, error: Exception) -> FileError:
    message = f"not readable as Parquet ({error}); get the file again"
    return FileError(Fault(message, cause="document-damaged").at(name))


def _chosen(name: str, schema: Any, columns: Sequence[str]) -> list[TextField]:
    fields = list(text_fields(schema))
    for column in columns:
        if not any(is_chosen(field.names, [column]) for field in fields):
            known = ", ".join(repr(".".join(field.names)) for field in fields) or "none"
            message = f"no column of strings {column!r}; it has {known}"
            raise FileError(
                Fault(
                    message,
                    cause="document-no-column",
                    name=column,
                    columns=[".".join(field.names) for field in fields],
                ).at(name)
            )
    return [field for field in fields if not columns or is_chosen(field.names, columns)]


def _writer(file: Any, output: BinaryIO) -> Any:
    """A writer that keeps the file's schema and compression. It works out statistics anew, and copies no metadata."""
    leaves = list(file.schema)
    compression: str | dict[str, str] = "snappy"
    if file.num_row_groups:
        chunks = map(file.metadata.row_group(0).column, range(len(leaves)))
        compression = {
            each.path_in_schema: _CODECS.get(each.compression, each.compression) for each in chunks
        }
    return pq.ParquetWriter(
        output,
        file.schema_arrow,
        compression=compression,
        store_schema=False,
        use_deprecated_int96_timestamps=any(leaf.physical_type == "INT96" for leaf in leaves),
        use_compliant_nested_type=not any(".list.item" in leaf.path for leaf in leaves),
    )


def _batch(
    messages: list[Message], labels: list[str], save: Callable[[dict[str, str]], None]
) -> MessageBatch:
    """A batch that hands `save` each of its texts with the masked form."""

    def save_masked(by_message: SplicesByMessage) -> None:
        texts = [*(message.text for message in messages), *labels]
        masked = dict(zip(texts, texts, strict=True))
        masked.update((texts[at], spliced(texts[at], splices)) for at, splices in by_message.items())
        save(masked)

    return MessageBatch(messages, save_masked, labels)


def _write(
    writer: Any, footer: Footer, fields: Sequence[TextField], rows: Any, masked: dict[str, str]
) -> None:
    footer.note(masked)
    arrays = rows.columns
    old, new = (pa.array(list(texts), pa.large_string()) for texts in (masked.keys(), masked.values()))
    for column, steps, _ in fields:
        arrays[column] = rebuilt(arrays[column], steps, old, new)
    writer.write_batch(pa.RecordBatch.from_arrays(arrays, schema=rows.schema))
