"""Finds the strings in Arrow columns, however they are nested, and builds the columns again with them masked."""

from collections.abc import Container, Iterator, Sequence
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

# A large dictionary would be checked and written again with every batch, so its unused values are dropped.
_LARGEST_KEPT_DICTIONARY = 1 << 14


class TextField(NamedTuple):
    """A column of strings, or the strings at one place inside a column of lists, structs or maps."""

    column: int
    steps: tuple[int, ...]  # which child to take at each level below the column
    names: tuple[str, ...]  # of the column, and of the struct fields on the way


def text_fields(schema: Any) -> Iterator[TextField]:
    for column, field in enumerate(schema):
        yield from _text_fields(field.type, TextField(column, (), (field.name,)))


def _text_fields(kind: Any, place: TextField) -> Iterator[TextField]:
    values = kind.value_type if pa.types.is_dictionary(kind) else kind
    if values in (pa.string(), pa.large_string(), pa.string_view()):
        yield place
    for step, child, names in children(kind, place.names):
        for found in _text_fields(child.type, TextField(place.column, (*place.steps, step), names)):
            # A map's keys stay, as JSON's do: two that were masked alike would make the map invalid.
            if not (pa.types.is_map(kind) and found.steps[len(place.steps) + 1] == 0):
                yield found


def children(kind: Any, names: tuple[str, ...]) -> Iterator[tuple[int, Any, tuple[str, ...]]]:
    """The fields inside a type, each with its index and its names. As in JSON, a list adds no name."""
    for step in range(kind.num_fields):
        child = kind.field(step)
        yield step, child, (*names, child.name) if pa.types.is_struct(kind) else names


def is_chosen(names: Sequence[str], columns: Container[str]) -> bool:
    """Whether one of the `columns`, which are names joined by dots, is this field or holds it."""
    return any(".".join(names[:end]) in columns for end in range(1, len(names) + 1))


def flattened(array: Any, steps: Sequence[int]) -> tuple[Any, Sequence[int]]:
    """The strings that `steps` lead to, and the row of each."""
    rows: Sequence[int] = range(len(array))
    for step in steps:
        if pa.types.is_struct(array.type):
            array = array.flatten()[step]
            continue
        if pa.types.is_map(array.type):
            array = array.view(pa.list_(array.type.field(0)))
        lengths = pc.list_value_length(array).to_pylist()
        rows = [row for row, length in zip(rows, lengths, strict=True) for _ in range(length or 0)]
        array = array.flatten()
    return array, rows


def categories(strings: Any) -> list[str]:
    """The values of a dictionary that are to stay whether or not a row uses them."""
    if pa.types.is_dictionary(strings.type) and (
        strings.type.ordered or len(strings.dictionary) <= _LARGEST_KEPT_DICTIONARY
    ):
        return list(strings.dictionary.drop_null().to_pylist())
    return []


def rebuilt(array: Any, steps: Sequence[int], old: Any, new: Any) -> Any:
    """The array with each string that `steps` lead to changed from its form in `old` to that in `new`.

    A string that `old` lacks belongs to no row and was not checked, so it is dropped.
    """
    kind = array.type
    if pa.types.is_dictionary(kind):
        # Values that are masked alike become one, in the place of the first.
        merged = rebuilt(array.dictionary, (), old, new).dictionary_encode()
        indices = merged.indices.take(array.indices).cast(kind.index_type)
        return pa.DictionaryArray.from_arrays(indices, merged.dictionary, ordered=kind.ordered)
    if not steps:
        return new.take(pc.index_in(array.cast(pa.large_string()), old)).cast(kind)
    if pa.types.is_struct(kind):
        parts = [array.field(at) for at in range(kind.num_fields)]
        parts[steps[0]] = rebuilt(parts[steps[0]], steps[1:], old, new)
        # pyarrow 18 aborts if a map's entries have a mask, even one that hides nothing.
        nulls = array.is_null() if array.null_count else None
        return pa.StructArray.from_arrays(parts, fields=list(kind), mask=nulls)
    values = rebuilt(array.values, steps[1:], old, new)
    buffers = array.buffers()[: kind.num_buffers]
    return pa.Array.from_buffers(kind, len(array), buffers, offset=array.offset, children=[values])
