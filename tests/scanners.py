"""Switches between the scanners: C with its widest loops, with AVX2 at most, with no vector loops, and Python."""

import os
from contextlib import contextmanager
from unittest import mock

import pytest

import hansieve.engine

MODULES = {
    "c": "hansieve.engine._scanner",
    "avx2": "hansieve.engine._scanner",
    "portable": "hansieve.engine._scanner",
    "python": "hansieve.engine.scanner",
}
BACKENDS = list(MODULES)
C_BACKENDS = BACKENDS[:-1]


@contextmanager
def using(backend):
    """Sieves and child processes made here run on `backend`. Skips the test if that was not compiled."""
    scanner = pytest.importorskip(MODULES[backend]).Scanner
    with (
        mock.patch.object(hansieve.engine, "Scanner", scanner),
        mock.patch.dict(os.environ, HANSIEVE_BACKEND=backend),
    ):
        yield
