"""Switches between the scanners. `hansieve.engine.BACKENDS` says what each name means."""

import os
from contextlib import contextmanager
from unittest import mock

import pytest

C_MODULE = "hansieve.engine._scanner"
C_BACKENDS = ["c", "avx2", "portable", "unfiltered"]
BACKENDS = [*C_BACKENDS, "python"]


@contextmanager
def using(backend):
    """Sieves and child processes made here run on `backend`. Skips the test if that was not compiled."""
    if backend != "python":
        pytest.importorskip(C_MODULE)
    with mock.patch.dict(os.environ, HANSIEVE_BACKEND=backend):
        yield
