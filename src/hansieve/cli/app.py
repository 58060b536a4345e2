"""Joins the subcommands into one program, and decides how an error, a signal or a closed pipe ends any of them."""

import errno
import io
import os
import sys

import click

from .. import Error, ListError, __version__, backend
from .audit import audit
from .check import check
from .compile import compile_sieve
from .learn import learn
from .lint import lint
from .mask import mask
from .printing import complain, show_list_warnings
from .scan import scan
from .serve import serve
from .signals import clean_up_on_termination
from .status import Status
from .suggest import suggest
from .tune import tune


class _Commands(click.Group):
    """Gives each failure its own status: click's is 1, which here means that something was found."""

    def invoke(self, ctx: click.Context) -> None:
        try:
            status = super().invoke(ctx)
            sys.stdout.flush()
        except KeyboardInterrupt:
            status = Status.INTERRUPTED
        except Error as error:
            for fault in (isinstance(error, ListError) and error.omissions) or [error]:
                complain(str(fault))
            status = Status.ERROR
        except OSError as error:
            if _is_closed_pipe(error):
                status = Status.PIPE_CLOSED
            else:
                complain(f"cannot write the output: {error.strerror}")
                status = Status.ERROR
        except MemoryError:
            complain("out of memory; give shorter lists or messages")
            status = Status.ERROR
        _finish_output()
        ctx.exit(status)


def _is_closed_pipe(error: OSError) -> bool:
    return isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL)


def _finish_output() -> None:
    try:
        sys.stdout.flush()
    except OSError:
        # Python flushes once more as it exits, and would print that failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(
    cls=_Commands,
    commands=[check, scan, mask, lint, tune, suggest, learn, compile_sieve, audit, serve],
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit status: 0 clean, 1 something found, 2 error. mask, tune, suggest and learn exit 0 when they worked.",
)
@click.version_option(__version__, message=f"%(prog)s %(version)s (backend: {backend})")
def hansieve() -> None:
    """Find and mask sensitive words in Chinese and English text."""
    if click.get_current_context().invoked_subcommand != serve.name:  # the server shuts down in its own way
        clean_up_on_termination()


def run() -> None:
    """Sets up the standard streams, runs the command that `sys.argv` names, and exits."""
    if sys.stderr is None:  # or `print` would put messages among the output
        sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    if sys.stdout is None:
        complain("standard output is closed; to discard it, send it to /dev/null")
        sys.exit(Status.ERROR)
    # Whatever the locale, output is UTF-8, and line ends and undecodable bytes leave as they came.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape", newline="")
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    show_list_warnings()
    # On Windows click would expand *, ~ and %NAME% in every argument, messages too.
    hansieve(prog_name="hansieve", windows_expand_args=False)
