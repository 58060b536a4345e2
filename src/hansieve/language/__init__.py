"""Knowledge of language, as tables that `tools/generate.py` writes. Each is read when it is first needed."""

import mmap
import os
from contextlib import suppress

from . import tablefile

_HUGE_PAGE = 2 << 20


def read_tables(name: str) -> dict[str, memoryview]:
    # Not importlib.resources or pathlib: importing them would take longer than reading the file.
    with open(os.path.join(os.path.dirname(__file__), f"{name}.bin"), "rb") as file:
        memory = _allocate(os.fstat(file.fileno()).st_size)
        return tablefile.unpack(memory[: file.readinto(memory)].toreadonly())


def _allocate(size: int) -> memoryview:
    """Tables are read at random, so with small pages most look-ups would first miss the TLB."""
    if not hasattr(mmap, "MADV_HUGEPAGE"):
        return memoryview(bytearray(size))
    memory = mmap.mmap(-1, size + -size % _HUGE_PAGE, flags=mmap.MAP_PRIVATE)
    with suppress(OSError):  # only advice
        memory.madvise(mmap.MADV_HUGEPAGE)
    return memoryview(memory)
