"""Runs a large import, export, deletion or undo in a child process, where it cannot take the GIL from checks."""

import multiprocessing
import os
import signal
from collections.abc import Callable
from contextlib import closing, suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from threading import BoundedSemaphore, Thread
from typing import Any, TypeVar

from ...errors import Error
from ..errors import ApiError, database_unavailable
from .database import DATABASE_DOWN, Database

_Result = TypeVar("_Result")

MANY_ROWS = 5_000  # fewer take less time than starting a process does

_LOOK_SECONDS = 0.1

_children = BoundedSemaphore(2)  # each may need much memory


def run_job(database: Database, job: Callable[..., _Result], *arguments: Any, large: bool) -> _Result:
    """Returns `job(database, *arguments)`, or raises what it does. A large job and its arguments must pickle."""
    if not large:
        return job(database, *arguments)
    with _children:
        return run_in_child(database, job, *arguments)


def run_in_child(
    database: Database,
    job: Callable[..., _Result],
    *arguments: Any,
    on_start: Callable[[BaseProcess], None] = lambda child: None,
) -> _Result:
    """As `run_job`, for a caller that limits the number of its processes itself, and may kill them."""
    database.refuse_if_abandoned()
    context = multiprocessing.get_context("spawn")  # a fork would copy locks that other threads hold
    ours, theirs = context.Pipe()
    child = context.Process(target=_serve, args=(theirs,), daemon=True)
    with theirs:
        child.start()
    on_start(child)
    try:
        with ours:
            ours.send((database.url, job, arguments))
            while not ours.poll(_LOOK_SECONDS):
                if database.is_abandoned:  # the child has no polls to tell it so
                    child.kill()
                    raise database_unavailable()
            result: _Result
            result, error = ours.recv()
    except (EOFError, OSError):
        message = "the job's process ended early, perhaps short of memory; see the server's log"
        raise ApiError(503, "job_failed", message, cause="process-ended") from None
    finally:
        child.join()
    if error:
        raise error
    return result


def _serve(pipe: Connection) -> None:
    """The child's whole life: receives one job, and sends back its result or error."""
    # Ctrl-C reaches the whole process group, and the server lets running requests finish.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(AttributeError):  # Windows has no priorities of this kind
        os.nice(5)
    Thread(target=_end_with_parent, daemon=True).start()
    url, job, arguments = pipe.recv()
    with closing(Database(url)) as database:
        try:
            pipe.send((job(database, *arguments), None))
        except (ApiError, Error, *DATABASE_DOWN) as error:
            pipe.send((None, error))


def _end_with_parent() -> None:
    """An orphan would hold the lock on edits, and then commit one that nobody waits for."""
    if parent := multiprocessing.parent_process():
        wait([parent.sentinel])
        os._exit(1)
