"""Checks a column of text from Arrow, pandas or Polars, in batches that bound the memory used."""

import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any

from .errors import Error
from .results import Verdict
from .rules import check_type
from .sieve import Sieve

try:
    import pyarrow as pa
    import pyarrow.compute as pc
except ImportError as error:
    raise ImportError(f"hansieve.arrow needs `pip install 'hansieve[arrow]'` ({error})") from error

__all__ = ["check"]

# The most that is held as Python objects at once, unless one row is longer.
_BATCH_ROWS = 16_384
_BATCH_BYTES = 4 * 2**20

_HIT = pa.struct(
    [
        ("start", pa.int64()),
        ("end", pa.int64()),
        ("text", pa.string()),
        ("word", pa.string()),
        ("action", pa.string()),
        ("category", pa.string()),
        ("disguises", pa.list_(pa.string())),
        ("confidence", pa.float64()),
    ]
)
SCHEMA = pa.schema([("action", pa.string()), ("text", pa.string()), ("hits", pa.list_(_HIT))])
_SPAN = pa.struct([("start", pa.int64()), ("end", pa.int64())])
_RISK = pa.struct(
    [("score", pa.float64()), ("flagged", pa.bool_()), ("category", pa.string()), ("spans", pa.list_(_SPAN))]
)
_TEXT_TYPES = (pa.string(), pa.large_string(), pa.string_view(), pa.null())


def check(sieve: Sieve, column: object) -> pa.Table:
    """A table of `action`, `text` (masked) and `hits`, with a row for each of the column's. Nulls stay null.

    If the sieve has a classifier, a fourth column, `risk`, holds its `score`, `flagged`, `category` and `spans`.

    Args:
        sieve: What to check with.
        column: An Arrow array of strings, or anything that exports one, such as a pandas or Polars Series.

    >>> import pyarrow as pa
    >>> from hansieve.arrow import check
    >>> table = check(Sieve(["笨蛋"]), pa.array(["大笨蛋", "你好", None]))
    >>> table.select(["action", "text"]).to_pydict()
    {'action': ['mask', 'pass', None], 'text': ['大**', '你好', None]}
    """
    check_type("sieve", sieve, Sieve)
    return verdict_table(sieve.check_many, column, schema_of(sieve))


def schema_of(sieve: Sieve) -> pa.Schema:
    """That of `check`'s table. It is shared with `spark.py`, and is not public."""
    return SCHEMA.append(pa.field("risk", _RISK)) if sieve.classifier else SCHEMA


def verdict_table(
    check_many: Callable[[list[str]], Iterable[Verdict]], column: object, schema: pa.Schema
) -> pa.Table:
    """`check`, with any function that judges a batch of texts. It is shared with `spark.py`, and is not public."""
    batches = []
    for texts in _batches(_as_text(column)):
        found = iter(check_many([text for text in texts if text is not None]))
        batches.append(_record_batch([None if text is None else next(found) for text in texts], schema))
    return pa.Table.from_batches(batches, schema)


def _record_batch(verdicts: list[Verdict | None], schema: pa.Schema) -> pa.RecordBatch:
    actions = [None if verdict is None else verdict.action for verdict in verdicts]
    texts = [None if verdict is None else verdict.text for verdict in verdicts]
    hits = [None if verdict is None else [hit.to_dict() for hit in verdict.matches] for verdict in verdicts]
    columns: list[object] = [actions, texts, hits]
    if "risk" in schema.names:
        columns.append([verdict.risk.to_dict() if verdict and verdict.risk else None for verdict in verdicts])
    return pa.record_batch(columns, schema=schema)


def _as_text(column: object) -> pa.ChunkedArray:
    array = _as_arrow(column)
    values = array.type.value_type if pa.types.is_dictionary(array.type) else array.type
    if pa.types.is_floating(values) and array.null_count == len(array):
        return pa.chunked_array([pa.nulls(len(array))])  # how pandas reads a column with no text in it
    if pa.types.is_struct(array.type):
        raise TypeError(f"column must be one column of strings; pick one of {array.type.names}")
    if values not in _TEXT_TYPES:
        raise TypeError(f"column must hold strings, not {array.type}; cast or decode it first")
    return array


def _as_arrow(column: Any) -> pa.ChunkedArray:
    if isinstance(column, pa.ChunkedArray):
        return column
    pandas = sys.modules.get("pandas")
    try:
        if pandas and isinstance(column, pandas.Series):  # has no PyCapsule interface before pandas 3
            return pa.table([column], names=["text"])["text"]
        if hasattr(column, "__arrow_c_array__"):
            return pa.chunked_array([pa.array(column)])
        if hasattr(column, "__arrow_c_stream__"):
            return pa.chunked_array(column)
    except (pa.ArrowInvalid, pa.ArrowTypeError) as error:
        raise TypeError(f"column must hold only strings and nulls: {error}") from error
    except UnicodeEncodeError as error:
        raise Error(f"Arrow cannot hold this column ({error}); use Sieve.check_many") from error
    raise TypeError(
        f"column must be an Arrow array or a pandas or Polars Series, not {type(column).__name__}; "
        "for a list, use Sieve.check_many"
    )


def _batches(column: pa.ChunkedArray) -> Iterator[list[str | None]]:
    row = 0
    for part in chain.from_iterable(map(_parts, column.chunks)):
        try:
            texts = part.to_pylist()
        except UnicodeDecodeError as error:
            row += part.cast(pa.large_binary()).to_pylist().index(error.object)
            raise Error(f"row {row} (counting from 0) is not UTF-8; decode it first") from error
        yield texts
        row += len(part)


def _parts(chunk: pa.Array) -> Iterator[pa.Array]:
    """The chunk as string arrays with no dictionary, each within `_BATCH_ROWS` and `_BATCH_BYTES`."""
    windows = (chunk.slice(at, _BATCH_ROWS) for at in range(0, len(chunk), _BATCH_ROWS))
    if pa.types.is_dictionary(chunk.type):
        # Decoded a part at a time, as the rows may be far larger than their dictionary.
        entries = chunk.dictionary.cast(pa.large_string())
        sizes = pc.binary_length(entries)
        for window in windows:
            yield from map(entries.take, _split(window.indices, sizes.take(window.indices)))
    else:
        for window in windows:
            texts = window.cast(pa.large_string())
            yield from _split(texts, pc.binary_length(texts))


def _split(rows: pa.Array, sizes: pa.Array) -> Iterator[pa.Array]:
    """Slices of `rows` whose sizes add up to at most `_BATCH_BYTES`, unless one row is larger."""
    start = total = 0
    for at, size in enumerate(sizes.fill_null(0).to_pylist()):
        if total and total + size > _BATCH_BYTES:
            yield rows[start:at]
            start, total = at, 0
        total += size
    yield rows[start:]
