"""Builds the C scanner. Everything else is in pyproject.toml.

HANSIEVE_SANITIZE=1 builds it with AddressSanitizer and UndefinedBehaviorSanitizer, as `make sanitize` does.
"""

import os
import sys
from glob import glob

from setuptools import Extension, setup

SOURCES = "src/hansieve/engine/c"
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]

is_sanitized = os.environ.get("HANSIEVE_SANITIZE") == "1"
flags = ["/std:c11"] if sys.platform == "win32" else ["-std=c11", "-O3", "-fvisibility=hidden"]
if is_sanitized:
    # Python's own -fwrapv would hide signed overflow.
    flags += [*SANITIZERS, "-O1", "-g", "-fno-omit-frame-pointer", "-fno-wrapv", "-UNDEBUG"]

setup(
    ext_modules=[
        Extension(
            "hansieve.engine._scanner",
            sources=sorted(glob(f"{SOURCES}/**/*.c", recursive=True)),
            include_dirs=[SOURCES],
            depends=[*sorted(glob(f"{SOURCES}/**/*.h", recursive=True)), "setup.py"],
            extra_compile_args=flags,
            extra_link_args=SANITIZERS if is_sanitized else [],
            optional=not is_sanitized,  # without a compiler, the Python scanner runs
        )
    ],
    # A folder of its own, or a later plain build would take the sanitized module for up to date.
    options={"build": {"build_base": "build/sanitized"}} if is_sanitized else {},
)
