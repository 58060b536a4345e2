"""Reads messages from Parquet, and writes it again. It needs pyarrow, so it is imported only for such a file."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from functools import partial
from typing import Any, BinaryIO

import pyarrow as pa
import pyarrow.parquet as pq

from ..textio.splicing import spliced
from .messages import FileError, Message, MessageBatch, SplicesByMessage
from .source import Source

_ROWS = 1 << 14
_CODECS = {"UNCOMPRESSED": "NONE", "LZ4_RAW": "LZ4"}


def read(source: Source, columns: Sequence[str], output: BinaryIO | None) -> Iterator[MessageBatch]:
    try:
        file = pq.ParquetFile(source.file)
    except (pa.ArrowException, OSError) as error:
        raise _damaged(source.name, error) from None
    try:
        chosen = _chosen(source.name, file.schema_arrow, columns)
        with nullcontext() if output is None else _writer(file, output) as writer:
            first = 1
            for rows in _batches(source.name, file):
                cells = {at: rows.column(at).to_pylist() for at in chosen}
                places = [
                    (row, at) for row in range(len(rows)) for at in chosen if cells[at][row] is not None
                ]
                names = rows.schema.names
                messages = [
                    Message(source.name, first + row, names[at], cells[at][row]) for row, at in places
                ]
                yield MessageBatch(
                    messages, partial(_save, writer and writer.write_batch, rows, cells, places)
                )
                first += len(rows)
    except (pa.ArrowException, UnicodeError) as error:
        raise _damaged(source.name, error) from None


def _batches(name: str, file: Any) -> Iterator[Any]:
    try:
        for group in range(file.num_row_groups):
            yield from file.iter_batches(_ROWS, row_groups=[group])
    except OSError as error:
        raise _damaged(name, error) from None


def _damaged(name: str, error: Exception) -> FileError:
    return FileError(f"{name}: not readable as Parquet ({error}); get the file again")


def _chosen(name: str, schema: Any, columns: Sequence[str]) -> list[int]:
    texts = {at: field.name for at, field in enumerate(schema) if _is_text(field.type)}
    for column in columns:
        if column not in texts.values():
            known = ", ".join(map(repr, texts.values())) or "it has none"
            raise FileError(f"{name}: no column of strings {column!r}; give --column one of its own: {known}")
    return [at for at, column in texts.items() if not columns or column in columns]


def _is_text(kind: Any) -> bool:
    values = kind.value_type if pa.types.is_dictionary(kind) else kind
    return values in (pa.string(), pa.large_string(), pa.string_view())


def _writer(file: Any, output: BinaryIO) -> Any:
    """A writer that keeps the file's schema, compression and metadata."""
    leaves, metadata = list(file.schema), file.metadata.metadata or {}
    compression: str | dict[str, str] = "snappy"
    if file.num_row_groups:
        chunks = map(file.metadata.row_group(0).column, range(len(leaves)))
        compression = {
            each.path_in_schema: _CODECS.get(each.compression, each.compression) for each in chunks
        }
    writer = pq.ParquetWriter(
        output,
        file.schema_arrow,
        compression=compression,
        store_schema=b"ARROW:schema" in metadata,
        use_deprecated_int96_timestamps=any(leaf.physical_type == "INT96" for leaf in leaves),
        use_compliant_nested_type=not any(".list.item" in leaf.path for leaf in leaves),
    )
    if metadata:
        writer.add_key_value_metadata(metadata)
    return writer


def _save(
    write: Callable[[Any], object] | None,
    rows: Any,
    cells: dict[int, list[Any]],
    places: list[tuple[int, int]],
    by_message: SplicesByMessage,
) -> None:
    if write is None:
        return
    for place, splices in by_message.items():
        row, at = places[place]
        cells[at][row] = spliced(cells[at][row], splices)
    arrays = [_rebuilt(array, cells[at]) if at in cells else array for at, array in enumerate(rows.columns)]
    write(pa.RecordBatch.from_arrays(arrays, schema=rows.schema))


def _rebuilt(old: Any, values: list[Any]) -> Any:
    if not pa.types.is_dictionary(old.type):
        return pa.array(values, old.type)
    # The order of categories stays. Unused ones go, since they may hold what was masked elsewhere.
    used = {
        code: value for code, value in zip(old.indices.to_pylist(), values, strict=True) if code is not None
    }
    codes = {value: code for code, value in enumerate(dict.fromkeys(used[each] for each in sorted(used)))}
    return pa.DictionaryArray.from_arrays(
        pa.array(map(codes.get, values), old.type.index_type),
        pa.array(list(codes), old.type.value_type),
        ordered=old.type.ordered,
    )
