"""Starts a node for `hansieve serve`: opens the socket, prepares the database and first key, and runs the workers."""

import errno
import gc
import logging
import multiprocessing
import os
import signal
import socket
import sys
from contextlib import closing, suppress
from functools import partial
from tempfile import TemporaryDirectory
from threading import Thread

import uvicorn
from fastapi import FastAPI
from uvicorn.config import LOGGING_CONFIG, STARTUP_FAILURE
from uvicorn.supervisors import Multiprocess

from ..errors import Error, OptionError
from ..limits import MAX_BODY_BYTES
from .app import create_app
from .http.connections import Connections
from .http.http_protocol import LimitedHttp
from .settings import METRICS_FOLDER, Settings
from .storage.database import Database
from .storage.keys import ensure_first_key

_SHUTDOWN_SECONDS = 20  # for requests in progress
_UNSENT_BYTES = 128 * 1024  # of a reply, in the kernel
_WANTED_FILES = 65_536  # descriptors, for each process
# While a thread imports or compiles a list, the event loop waits this long for the GIL at every turn.
_SWITCH_SECONDS = 0.0002
_LOGGING = LOGGING_CONFIG | {
    "loggers": LOGGING_CONFIG["loggers"] | {"hansieve": {"handlers": ["default"], "level": "INFO"}}
}


def run(settings: Settings, *, host: str, port: int, workers: int, admin_key: str | None) -> None:
    """Serves until SIGTERM or SIGINT."""
    with _listen(host, port) as listener:
        _prepare(settings.database_url, admin_key)
        config = uvicorn.Config(
            partial(_worker_app, settings),
            factory=True,
            workers=workers,
            http=partial(LimitedHttp, Connections(_raise_file_limit())),  # type: ignore[arg-type]
            lifespan="on",
            log_config=_LOGGING,
            log_level="warning",
            access_log=False,  # URLs hold users' text, such as the words searched for
            server_header=False,
            ws_max_size=MAX_BODY_BYTES,
            ws_per_message_deflate=False,  # or one read could unpack to hundreds of MiB, before any key
            timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
            timeout_worker_healthcheck=60,
        )
        url = f"http://{_address(*listener.getsockname()[:2])}"
        print(f"Listening on {url} (the console; the API is described at /docs)", file=sys.stderr, flush=True)
        has_started = _run_one(config, listener) if workers == 1 else _run_many(config, listener)
    if not has_started:
        raise Error("the server could not start; the cause is shown above")


def _address(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, TypeError) as error:  # a TypeError is a name that cannot be encoded
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise OptionError(f"{_address(host, port)} is in use; choose another port with --port") from None
        reason = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise OptionError(
            f"cannot listen on {_address(host, port)}: {reason}; check --host and --port"
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    if sys.platform == "linux":  # which would otherwise hold 4 MB for each caller who does not read
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NOTSENT_LOWAT, _UNSENT_BYTES)
    return listener


def _raise_file_limit() -> int:
    """Returns how many descriptors this process and its workers may each have. The soft limit is often only 1,024."""
    if sys.platform == "win32":
        return _WANTED_FILES
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _WANTED_FILES if hard == resource.RLIM_INFINITY else min(hard, _WANTED_FILES)
    with suppress(ValueError):  # macOS may allow less than its hard limit says
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))
    return resource.getrlimit(resource.RLIMIT_NOFILE)[0]


def _prepare(url: str, admin_key: str | None) -> None:
    if not url.startswith("sqlite") and url.partition("?")[0].count("@") > 1:
        # The rest of the password would be taken for the host, and shown in errors.
        raise OptionError("the database URL has more than one @; in a user name or password, write %40")
    with closing(Database(url)) as database:
        database.prepare()
        if secret := ensure_first_key(database, admin_key):
            print(f"The first admin key, shown only this once: {secret}", flush=True)


def _run_one(config: uvicorn.Config, listener: socket.socket) -> bool:
    """Serves in this process until it is told to stop. Returns whether it could start."""
    server = uvicorn.Server(config)
    # After a graceful shutdown uvicorn raises the signal again, which must not look like a failure.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, server.handle_exit)
    try:
        server.run([listener])
    except SystemExit:
        return False
    return server.started or server.should_exit


class _Supervisor(Multiprocess):
    def keep_subprocess_alive(self) -> None:
        # While this process holds the worker's end of the pipe too, it would wait out the whole health check for
        # an answer from a worker that has just died.
        for worker in self.processes:
            worker.child_conn.close()
        super().keep_subprocess_alive()


def _run_many(config: uvicorn.Config, listener: socket.socket) -> bool:
    """Serves in child processes until it is told to stop. Returns whether they could start."""
    with TemporaryDirectory(prefix="hansieve-metrics-") as folder:
        os.environ[METRICS_FOLDER] = folder
        supervisor = _Supervisor(config, sockets=[listener])
        supervisor.run()
    return all(worker.exitcode != STARTUP_FAILURE for worker in supervisor.processes)


def _worker_app(settings: Settings) -> FastAPI:
    if parent := multiprocessing.parent_process():
        Thread(target=_end_with, args=[parent], name="watch parent", daemon=True).start()
    # uvicorn would log a traceback whenever anyone sent a WebSocket such bytes.
    logging.getLogger("uvicorn.error").addFilter(
        lambda record: not str(record.msg).startswith("Invalid UTF-8")
    )
    sys.setswitchinterval(_SWITCH_SECONDS)
    app = create_app(settings)
    gc.freeze()  # or each full collection would walk every imported module, with all callers waiting
    return app


def _end_with(parent: multiprocessing.process.BaseProcess) -> None:
    """A worker that outlived a killed parent would keep the port from the next server."""
    parent.join()
    signal.raise_signal(signal.SIGTERM)
