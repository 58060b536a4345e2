"""Connects to PostgreSQL so that neither side can keep the other waiting without end.

The server ends the transaction of a client that has stopped, which frees its locks. A client can cut its connections to
a server that has stopped. Nothing here outlives a transaction, so that PgBouncer may give each one another session.
"""

import socket
from collections.abc import Callable
from contextlib import suppress
from threading import Lock
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc

# How long a transaction may leave the server waiting for its next statement. The name tells other workers which it is.
_SILENT_SECONDS = {"hansieve brief": 5, "hansieve long": 120}
# A server whose machine has gone is given up in seconds. The URL may set any of these otherwise.
_TIMEOUTS = {
    "connect_timeout": 3,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 10_000,
}
_END_STALLED = """
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND usename = current_user AND application_name = %s
        AND state IN ('active', 'idle in transaction') AND wait_event_type = 'Client'
        AND state_change < now() - make_interval(secs => %s)
"""


def new_engine(url: URL, **options: Any) -> Engine:
    timeouts = {name: value for name, value in _TIMEOUTS.items() if name not in url.query}
    return create_engine(
        url.set(drivername="postgresql+psycopg"),
        # A prepared statement belongs to one session.
        connect_args={"client_encoding": "utf8", "prepare_threshold": None, **timeouts},
        pool_pre_ping=True,
        **options,
    )


def limit_transaction(connection: Connection, *, is_brief: bool, lock_seconds: int) -> None:
    """Sets this transaction's timeouts. With `lock_seconds=0`, it waits for a lock as long as that is held."""
    name = "hansieve brief" if is_brief else "hansieve long"
    connection.exec_driver_sql(
        f"SET LOCAL application_name = '{name}'; SET LOCAL lock_timeout = '{lock_seconds}s'; "
        f"SET LOCAL idle_in_transaction_session_timeout = '{_SILENT_SECONDS[name]}s'"
    )


def end_stalled_transactions(connection: Connection) -> None:
    """Ends those whose client stopped in or just after a statement of many rows, which the idle timeout misses."""
    with suppress(exc.ProgrammingError):  # the account may be denied this, which is no outage
        connection.exec_driver_sql(_END_STALLED, list(_SILENT_SECONDS.items()))


class Sockets:
    """The sockets of open connections. Shutting one down is the only way to free a thread that waits on it."""

    def __init__(self) -> None:
        # Duplicates, since the driver may close its own at any time, and the number then goes to another socket.
        self._open: dict[object, socket.socket] = {}
        self._lock = Lock()

    def track(self, engine: Engine, admit: Callable[[], None] = lambda: None) -> None:
        """`admit` raises if the engine may not connect just now."""

        @event.listens_for(engine, "do_connect")
        def connect(dialect: Any, _record: object, arguments: Any, options: Any) -> Any:
            admit()
            connection = dialect.connect(*arguments, **options)
            with self._lock:
                self._open[connection] = socket.socket(fileno=socket.dup(connection.fileno()))
            return connection

        @event.listens_for(engine, "close")
        def forget(connection: object, _record: object) -> None:
            with self._lock:
                if duplicate := self._open.pop(connection, None):
                    duplicate.close()

    def cut(self) -> None:
        with self._lock:
            for duplicate in self._open.values():
                with duplicate, suppress(OSError):  # the server may have hung up first
                    duplicate.shutdown(socket.SHUT_RDWR)
            self._open.clear()
