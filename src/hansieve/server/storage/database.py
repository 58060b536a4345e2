"""Connects to SQLite or PostgreSQL, hides their differences in transactions, and migrates the schema."""

import json
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, func, make_url, select

from ...errors import Error, OptionError
from .seed import seed

# The errors which mean that the database cannot be used just now.
DATABASE_DOWN = (exc.OperationalError, exc.InterfaceError, exc.TimeoutError)

_POSTGRESQL = {"postgres", "postgresql", "postgresql+psycopg"}
_FORMS = "use sqlite:///FILE or postgresql://USER:PASSWORD@HOST/NAME"
_BUSY_SECONDS = 30
_MIGRATION_LOCK = int.from_bytes(b"hansieve")
# A PostgreSQL server that has gone silent is given up in seconds. The URL may set any of these otherwise.
_TIMEOUTS = {
    "connect_timeout": 3,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 10_000,
}
_COMMON: dict[str, Any] = {
    "json_serializer": partial(json.dumps, ensure_ascii=False, separators=(",", ":")),
    "hide_parameters": True,  # or users' text would reach the log with each error
}


class StorageError(Error):
    """The database cannot be opened."""


def database_trouble(error: Exception) -> str:
    """The driver's first line, without the statement and its values, which SQLAlchemy adds."""
    return str(getattr(error, "orig", None) or error).partition("\n")[0]


class Database:
    def __init__(self, url: str) -> None:
        self.url = url
        try:
            parsed = make_url(url)
        except (exc.ArgumentError, ValueError):
            raise OptionError(f"the database URL cannot be read; {_FORMS}") from None
        if parsed.drivername in _POSTGRESQL:
            self.engine = _postgresql(parsed)
        elif parsed.drivername == "sqlite":
            self.engine = _sqlite(parsed)
        else:
            raise OptionError(f"{parsed.drivername!r} databases are not supported; {_FORMS}")
        self._name = parsed.set(query={}).render_as_string(hide_password=True)

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A connection whose queries all see the same snapshot of the database."""
        with self.engine.connect() as connection:
            if self.engine.name == "postgresql":
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction that may read and then write. It commits unless there is an exception."""
        with self.engine.connect() as connection, connection.execution_options(writes=True).begin():
            yield connection

    def prepare(self) -> None:
        """Migrates the database, and fills a new one. Several nodes may do so at once."""
        try:
            with self.write() as connection:
                if self.engine.name == "postgresql":
                    connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
                self._migrate(connection)
                seed(connection)
        except exc.DBAPIError as error:
            reason = str(error.orig).strip().partition("\n")[0]
            raise StorageError(f"cannot open the database {self._name}: {reason}; check --database") from None

    def close(self) -> None:
        self.engine.dispose()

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


def _postgresql(url: URL) -> Engine:
    timeouts = {name: value for name, value in _TIMEOUTS.items() if name not in url.query}
    return create_engine(
        url.set(drivername="postgresql+psycopg"),
        connect_args={"client_encoding": "utf8", **timeouts},
        pool_pre_ping=True,
        **_COMMON,
    )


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
