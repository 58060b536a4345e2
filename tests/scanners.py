"""Switches between the scanners. `hansieve.engine.BACKENDS` says what each name means."""

import os
from contextlib import contextmanager
from unittest import mock

import pytest

from hansieve.engine import BACKENDS

C_MODULE = "hansieve.engine._scanner"
C_BACKENDS = [name for name in BACKENDS if name != "python"]


@contextmanager
def using(backend):
    """Sieves and child processes made here run on `backend`. Skips the test if that was not compiled."""
    if backend == "python":
        backend = os.environ.get("HANSIEVE_TEST_ORACLE", backend)  # see `sanitize` in the Makefile
    if backend != "python":
        pytest.importorskip(C_MODULE)
    with mock.patch.dict(os.environ, HANSIEVE_BACKEND=backend):
        yield
