"""Switches between the scanners: C with its widest loops, with AVX2 at most, with no vector loops, and Python."""

import os
from contextlib import contextmanager
from unittest import mock

import pytest

C_MODULE = "hansieve.engine._scanner"
C_BACKENDS = ["c", "avx2", "portable"]
BACKENDS = [*C_BACKENDS, "python"]


@contextmanager
def using(backend):
    """Sieves and child processes made here run on `backend`. Skips the test if that was not compiled."""
    if backend != "python":
        pytest.importorskip(C_MODULE)
    with mock.patch.dict(os.environ, HANSIEVE_BACKEND=backend):
        yield
