"""Decides where a command writes, and refuses a path that would overwrite an input, a list or a classifier."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import BinaryIO

import click

from ..documents.messages import FileError
from ..documents.source import Source
from ..textio.atomic import atomic_write
from .inputs import STDIN, Input


def plan_targets(files: list[Input], given: Sequence[str], output: str | None) -> dict[Input, str]:
    """Each input's output file: under `output`, or itself. Refuses at once what would lose a file."""
    if output is None:
        if any(file.path == STDIN for file in files):
            raise click.UsageError("--in-place needs files; standard input cannot be rewritten.")
        return {file: file.path for file in {os.path.realpath(each.path): each for each in files}.values()}
    if not output:
        raise click.UsageError("-o needs the path of a file or a folder.")
    if len(given) > 1 or output.endswith(("/", os.sep)) or any(map(os.path.isdir, [output, *given])):
        if os.path.exists(output) and not os.path.isdir(output):
            raise click.UsageError(f"-o {output!r} is a file, but several inputs need a folder.")
        if any(file.path == STDIN for file in files):
            raise click.UsageError("Standard input has no name in a folder; give it alone, with -o FILE.")
        # What an earlier run wrote into a subfolder is no input.
        if not any(_is_within(path, output) for path in given):
            files = [file for file in files if not _is_within(file.path, output)]
        targets = {file: os.path.join(output, file.relative) for file in files}
    else:
        targets = {files[0]: output}
    sources = {os.path.realpath(file.path) for file in files}
    taken = set()
    for target in targets.values():
        if (real := os.path.realpath(target)) in sources:
            raise click.UsageError(f"{target!r} is also an input; to rewrite it, use --in-place.")
        if real in taken:
            raise click.UsageError(f"Two inputs would be written to {target!r}; mask them in separate runs.")
        taken.add(real)
    return targets


def check_output_file(path: str, option: str, inputs: Iterable[Input]) -> None:
    """Refuses now what would otherwise fail, or destroy an input or a list, only after a long run."""
    if path in ("", STDIN) or not os.path.isdir(os.path.dirname(path) or "."):
        raise click.BadParameter(f"{path!r} is not a file in an existing folder", param_hint=option)
    if os.path.exists(path) and any(
        os.path.exists(each.path) and os.path.samefile(each.path, path) for each in inputs
    ):
        raise click.BadParameter(f"{path!r} is also an input; write to another file", param_hint=option)
    protect_lists([path], option)


def protect_lists(
    targets: Iterable[str], option: str, sources: Sequence[str] = ("words", "allow", "old", "saved")
) -> None:
    """Refuses to let `option` write over a list, a sieve or the classifier.

    `sources` are the parameters that hold the paths of the first two.
    """
    given = click.get_current_context().params
    values = [given.get(source) or () for source in sources]
    lists = [path for value in values for path in ([value] if isinstance(value, str) else value)]
    for target in filter(os.path.isfile, targets):
        if any(_is_within(target, path) for path in lists):
            raise click.UsageError(f"{target!r} holds this run's rules, and {option} would write over it.")
        if given.get("classifier") and _is_within(target, given["classifier"]):
            raise click.UsageError(f"{target!r} is this run's classifier, and {option} would write over it.")


@contextmanager
def to_file(target: str, source: str) -> Iterator[BinaryIO]:
    try:
        os.makedirs(os.path.dirname(target) or ".", exist_ok=True)
        with atomic_write(target) as output:
            yield output
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(f"{target}: {error.strerror}; {source} was not written there") from None


@contextmanager
def to_standard_output(source: Source, *, is_alone: bool) -> Iterator[BinaryIO]:
    if source.is_parquet and (sys.stdout.isatty() or not is_alone):
        raise FileError(f"{source.name}: Parquet needs a file of its own; give -o or --in-place")
    yield sys.stdout.buffer


def _is_within(path: str, folder: str) -> bool:
    return os.path.join(os.path.realpath(path), "").startswith(os.path.join(os.path.realpath(folder), ""))
