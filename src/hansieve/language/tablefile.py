"""Named arrays of unsigned integers in one run of bytes: the form of every table on disk.

The bytes are a little-endian 32-bit length, that much JSON (a list of `[name, typecode, count]`), and then
each array, little-endian, starting on a multiple of 8.
"""

import json
import sys
from array import array
from collections.abc import Mapping

_WIDTHS = {"B": 1, "H": 2, "I": 4}


def pack(arrays: Mapping[str, memoryview]) -> bytes:
    header = json.dumps([[name, view.format, len(view)] for name, view in arrays.items()]).encode()
    packed = bytearray(len(header).to_bytes(4, "little") + header)
    for view in arrays.values():
        packed += bytes(-len(packed) % 8)
        packed += _swap_on_big_endian(view)
    return bytes(packed)


def unpack(data: bytes | memoryview) -> dict[str, memoryview]:
    """Views into `data`. Raises `ValueError` if it is not what `pack` writes."""
    whole = memoryview(data)
    position = 4 + int.from_bytes(whole[:4], "little")
    arrays = {}
    try:
        for name, typecode, count in json.loads(bytes(whole[4:position])):
            position += -position % 8
            end = position + count * _WIDTHS[typecode]
            if not position <= end <= len(whole):
                raise ValueError(f"the table {name!r} is cut short")
            arrays[name] = _swap_on_big_endian(whole[position:end].cast(typecode))
            position = end
    except (TypeError, KeyError, RecursionError) as error:
        raise ValueError("the list of tables is malformed") from error
    return arrays


def _swap_on_big_endian(view: memoryview) -> memoryview:
    if sys.byteorder == "little":
        return view
    swapped = array(view.format, view.tobytes())
    swapped.byteswap()
    return memoryview(swapped)
