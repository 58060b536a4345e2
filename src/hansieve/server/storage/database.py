"""Connects to SQLite or PostgreSQL, hides their differences in transactions, and migrates the schema.

No transaction waits without end. Each has timeouts, and all fail at once after `Database.abandon`, which the follower
calls when its polls get no answer. So callers need only expect `DATABASE_DOWN`.
"""

import json
import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from pathlib import Path
from threading import Lock
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, func, make_url, select

from ...errors import Error, OptionError
from . import postgresql
from .log import hit_search
from .seed import seed

# The errors which mean that the database cannot be used just now.
DATABASE_DOWN = (exc.OperationalError, exc.InterfaceError, exc.TimeoutError)

_POSTGRESQL = {"postgres", "postgresql", "postgresql+psycopg"}
_FORMS = "use sqlite:///FILE or postgresql://USER:PASSWORD@HOST/NAME"
_BUSY_SECONDS = 30  # the longest wait for a lock
_PROBE_LOCK_SECONDS = 3  # so that a locked table gives an error before it looks like a hang
_MIGRATION_LOCK = int.from_bytes(b"hansieve")
_COMMON: dict[str, Any] = {
    "json_serializer": partial(json.dumps, ensure_ascii=False, separators=(",", ":")),
    "hide_parameters": True,  # or users' text would reach the log with each error
}


class StorageError(Error):
    """The database cannot be opened."""


def database_trouble(error: Exception) -> str:
    """The driver's first line, without the statement and its values, which SQLAlchemy adds."""
    return str(getattr(error, "orig", None) or error).partition("\n")[0]


def is_answer(error: Exception) -> bool:
    """Whether the error is one that the PostgreSQL server sent, which shows that it runs."""
    return getattr(getattr(error, "orig", None), "sqlstate", None) is not None


class Database:
    """`for_requests` is for a worker, whose writes must be brief: do nothing slow between their statements.

    Without it, as in a job or a migration, a transaction may pause for long, and waits its turn for any lock.
    """

    def __init__(self, url: str, *, for_requests: bool = False) -> None:
        self.url = url
        self.is_abandoned = False
        self._for_requests = for_requests
        self._lock_seconds = _BUSY_SECONDS if for_requests else 0
        self._turn = Lock()
        self._sockets = postgresql.Sockets()
        try:
            parsed = make_url(url)
        except (exc.ArgumentError, ValueError):
            raise OptionError(f"the database URL cannot be read; {_FORMS}") from None
        if parsed.drivername in _POSTGRESQL:
            # Each has a pool of its own, since requests that wait for a lock can use up the first.
            self.engine, self._reserve, self._prober = (
                postgresql.new_engine(parsed, **_COMMON) for _ in range(3)
            )
            self._sockets.track(self.engine, self.refuse_if_abandoned)
            self._sockets.track(self._reserve, self.refuse_if_abandoned)
            self._sockets.track(self._prober)
        elif parsed.drivername == "sqlite":
            self.engine = self._reserve = self._prober = _sqlite(parsed)
        else:
            raise OptionError(f"{parsed.drivername!r} databases are not supported; {_FORMS}")
        self._name = parsed.set(query={}).render_as_string(hide_password=True)

    def read(self, *, reserved: bool = False) -> AbstractContextManager[Connection]:
        """A connection whose queries all see the same snapshot of the database.

        `reserved` is for the few threads that must not wait behind requests for a connection.
        """
        return self._transaction(self._reserve if reserved else self.engine, writes=False)

    def write(self, *, reserved: bool = False) -> AbstractContextManager[Connection]:
        """A transaction that may read and then write. It commits unless there is an exception."""
        return self._transaction(self._reserve if reserved else self.engine, writes=True)

    @contextmanager
    def write_in_turn(self) -> Iterator[Connection]:
        """As `write`, for transactions that all need one lock. They wait for it here, without a connection each."""
        if not self._turn.acquire(timeout=self._lock_seconds or -1):
            raise exc.TimeoutError("an earlier edit is still under way")
        try:
            with self.write() as connection:
                yield connection
        finally:
            self._turn.release()

    @contextmanager
    def probe(self) -> Iterator[Connection]:
        """As `read`, for polls. It tries even an abandoned database, which is in use again if that works."""
        with self._transaction(self._prober, writes=False, is_probe=True) as connection:
            yield connection
            if self.engine.name == "postgresql":
                postgresql.end_stalled_transactions(connection)
        self.is_abandoned = False

    def abandon(self) -> None:
        """Fails the transactions under way on PostgreSQL, and every later one until a probe works."""
        self.is_abandoned = True
        self._sockets.cut()

    def refuse_if_abandoned(self) -> None:
        if self.is_abandoned:
            raise exc.TimeoutError("the database does not answer")

    def prepare(self) -> None:
        """Migrates the database, and fills a new one. Several nodes may do so at once."""
        try:
            with self.write() as connection:
                if self.engine.name == "postgresql":
                    connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
                self._migrate(connection)
                seed(connection)
                hit_search.fill_searched(connection)  # so that a short log is searchable from the start
        except exc.DBAPIError as error:
            reason = str(error.orig).strip().partition("\n")[0]
            raise StorageError(f"cannot open the database {self._name}: {reason}; check --database") from None

    def close(self) -> None:
        for engine in (self.engine, self._reserve, self._prober):
            engine.dispose()
        self.abandon()  # a thread that still waits for the database would keep the process alive

    @contextmanager
    def _transaction(self, engine: Engine, *, writes: bool, is_probe: bool = False) -> Iterator[Connection]:
        if not is_probe:
            self.refuse_if_abandoned()
        try:
            with engine.connect() as connection:
                if not is_probe:
                    self.refuse_if_abandoned()  # a connection that was being made has not been cut
                connection.execution_options(writes=writes)
                if engine.name == "postgresql":
                    if not writes:
                        connection.execution_options(isolation_level="REPEATABLE READ")
                    postgresql.limit_transaction(
                        connection,
                        is_brief=writes and self._for_requests,  # a read holds up no writer
                        lock_seconds=_PROBE_LOCK_SECONDS if is_probe else self._lock_seconds,
                    )
                elif writes:
                    connection.begin()
                yield connection
                if writes:
                    connection.commit()
        except exc.InternalError as error:
            if error.connection_invalidated and error.orig:  # as the driver classes the idle timeout
                raise exc.OperationalError(None, None, error.orig) from None
            raise

    def _migrate(self, connection: Connection) -> None:
        from alembic import command
        from alembic.config import Config
        from alembic.migration import MigrationContext
        from alembic.script import ScriptDirectory

        config = Config(attributes={"connection": connection})
        folder = Path(__file__).with_name("migrations")
        config.set_main_option("script_location", str(folder).replace("%", "%%"))
        known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
        for version in MigrationContext.configure(connection).get_current_heads():
            if version not in known:
                raise StorageError(
                    f"the database {self._name} has schema version {version!r}, from a newer hansieve or "
                    f"another program, and this one knows up to {max(known)!r}; upgrade hansieve, or restore a backup"
                )
        command.upgrade(config, "head")


def _sqlite(url: URL) -> Engine:
    if url.database in (None, "", ":memory:") or url.host or url.username or url.port:
        raise OptionError(f"an SQLite database must be a file; {_FORMS}")
    # No cap on connections, so that writers who wait for the lock never keep a reader waiting.
    engine = create_engine(url, connect_args={"timeout": _BUSY_SECONDS}, max_overflow=-1, **_COMMON)
    event.listen(engine, "connect", _set_up_sqlite)
    event.listen(engine, "begin", _begin_sqlite)
    return engine


def _set_up_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.isolation_level = None  # the driver would begin no transaction for reads or DDL
    deadline = time.monotonic() + _BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode=WAL")
            break
        except sqlite3.OperationalError as error:
            # The switch to WAL ignores the busy timeout when two processes try it at once.
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)
    connection.execute("PRAGMA synchronous=FULL")
    connection.execute("PRAGMA foreign_keys=ON")


def _begin_sqlite(connection: Connection) -> None:
    # A transaction that takes the write lock late fails at once if another has written meanwhile.
    writes = connection.get_execution_options().get("writes")
    connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")
