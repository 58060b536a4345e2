"""Masks the copies of a Parquet file's text that its metadata holds.

Polars keeps an Enum's categories there, and reads null for a cell that is not among them. Other writers keep labels
and samples, in forms that we do not know, so of those only a string that equals a masked cell is changed.
"""

import base64
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import pyarrow as pa

from .parquet_columns import children, is_chosen

_ARROW_SCHEMA = b"ARROW:schema"  # holds each field's metadata, and the file's once more
_ENUM_KEYS = (b"_PL_ENUM_VALUES", b"_PL_ENUM_VALUES2")

Metadata = dict[bytes, bytes]


class Footer:
    """A file's metadata. Mask the `categories`, `note` every masked text, and then write `masked()`."""

    def __init__(self, metadata: Metadata, schema: Any, columns: Sequence[str]) -> None:
        self._metadata = metadata
        self._columns = columns
        self._stored = pa.schema([])
        if _ARROW_SCHEMA in metadata:
            self._stored = pa.ipc.read_schema(pa.py_buffer(base64.b64decode(metadata[_ARROW_SCHEMA])))
        self.categories: list[str] = []
        self._strings: dict[str, str] = {}  # each string in the metadata, with what is to stand for it
        for field, names in _fields(self._stored):
            for key, value in (field.metadata or {}).items():
                if key not in _ENUM_KEYS:
                    _with_strings(value, self._remember)
                elif self._is_masked(names):
                    self.categories += map(self._remember, _enum_categories(value))
        for key, value in [*metadata.items(), *(self._stored.metadata or {}).items()]:
            if key != _ARROW_SCHEMA:
                _with_strings(value, self._remember)
        self._names = {field.name for field, _ in _fields(schema)}

    def note(self, masked: Mapping[str, str]) -> None:
        self._strings.update((text, masked[text]) for text in masked.keys() & self._strings.keys())

    def masked(self) -> Metadata:
        metadata = self._masked(self._metadata)
        fields = [self._masked_field(field, (field.name,)) for field in self._stored]
        schema = pa.schema(fields, self._masked(self._stored.metadata))
        if not schema.equals(self._stored, check_metadata=True):
            metadata[_ARROW_SCHEMA] = base64.b64encode(schema.serialize())
        return metadata

    def _remember(self, text: str) -> str:
        return self._strings.setdefault(text, text)

    def _is_masked(self, names: Sequence[str]) -> bool:
        return not self._columns or is_chosen(names, self._columns)

    def _masked(self, metadata: Metadata | None, names: Sequence[str] = ()) -> Metadata:
        masked = dict(metadata or {})
        for key, value in masked.items():
            if key not in (_ARROW_SCHEMA, *_ENUM_KEYS):
                # Readers find a column's metadata by its name, which therefore stays.
                masked[key] = _with_strings(
                    value, lambda text: text if text in self._names else self._strings[text]
                )
            elif key in _ENUM_KEYS and names and self._is_masked(names):
                distinct = dict.fromkeys(self._strings[text].encode() for text in _enum_categories(value))
                masked[key] = b"".join(b"%d;%b" % (len(text), text) for text in distinct)
        return masked

    def _masked_field(self, field: Any, names: tuple[str, ...]) -> Any:
        inner = [self._masked_field(child, path) for _, child, path in children(field.type, names)]
        if inner:
            field = field.with_type(_with_fields(field.type, inner))
        return field.with_metadata(self._masked(field.metadata, names)) if field.metadata else field


def _fields(schema: Any) -> Iterator[tuple[Any, tuple[str, ...]]]:
    """The fields at every level, with their names."""
    waiting: list[tuple[Any, tuple[str, ...]]] = [(field, (field.name,)) for field in schema]
    while waiting:
        field, names = waiting.pop()
        yield field, names
        waiting += [(child, path) for _, child, path in children(field.type, names)]


def _with_fields(kind: Any, fields: list[Any]) -> Any:
    if pa.types.is_struct(kind):
        return pa.struct(fields)
    if pa.types.is_map(kind):
        return pa.map_(*fields[0].type, keys_sorted=kind.keys_sorted)
    if pa.types.is_fixed_size_list(kind):
        return pa.list_(fields[0], kind.list_size)
    makers = (pa.list_, pa.large_list, pa.list_view, pa.large_list_view)
    return next((made for make in makers if (made := make(fields[0])).id == kind.id), kind)


def _enum_categories(value: bytes) -> Iterator[str]:
    """Polars writes each as its length in bytes, a semicolon and its text."""
    end = 0
    while end < len(value):
        start = value.find(b";", end) + 1
        length = value[end : start - 1]
        if not (start and length.isdigit()):
            raise pa.ArrowInvalid("the categories of a Polars Enum are damaged")
        end = start + int(length)
        yield value[start:end].decode()


def _with_strings(value: bytes, change: Callable[[str], str]) -> bytes:
    """The value with each of its strings changed if it is JSON, or else changed as one string."""
    text = value.decode(errors="surrogateescape")
    try:
        old = json.loads(text)
        new = _with_json_strings(old, change)
    except (ValueError, RecursionError):
        return change(text).encode(errors="surrogateescape")
    return value if new == old else json.dumps(new).encode()


def _with_json_strings(value: object, change: Callable[[str], str]) -> object:
    if isinstance(value, list):
        return [_with_json_strings(each, change) for each in value]
    if isinstance(value, dict):
        # Spark and pandas name types here, such as "date", which a cell may equal by chance.
        return {
            key: each if key.endswith("type") and isinstance(each, str) else _with_json_strings(each, change)
            for key, each in value.items()
        }
    return change(value) if isinstance(value, str) else value
