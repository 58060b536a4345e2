"""Which transactions PostgreSQL's timeouts end, and which they leave alone. The tests shorten them."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import psycopg
import pytest
from postgres import locking
from processes import wait_until
from sqlalchemy import text

from hansieve.server.storage import database as database_module
from hansieve.server.storage import postgresql
from hansieve.server.storage.database import DATABASE_DOWN, Database

SETTINGS = "SELECT current_setting('lock_timeout'), current_setting('idle_in_transaction_session_timeout')"


@pytest.fixture(scope="module")
def url(postgres):
    url = postgres.new_database()
    with postgres.pgbouncer(url) as pooled_url, closing(Database(pooled_url)) as database:
        database.prepare()
        yield pooled_url


@pytest.fixture
def worker(url, monkeypatch):
    monkeypatch.setattr(database_module, "_BUSY_SECONDS", 1)
    monkeypatch.setitem(postgresql._SILENT_SECONDS, "hansieve brief", 1)
    with closing(Database(url, for_requests=True)) as database:
        yield database


@pytest.fixture
def job(url, worker):
    with closing(Database(url)) as database:
        yield database


def test_a_request_gives_up_on_a_lock_and_a_starting_node_waits_for_it(url, worker, job):
    locks = (f"SELECT pg_advisory_xact_lock({database_module._MIGRATION_LOCK})", "LOCK edits")
    with ThreadPoolExecutor() as pool:
        with locking(url, *locks) as waiting:
            migration = pool.submit(job.prepare)
            wait_until(waiting)
            with pytest.raises(DATABASE_DOWN, match="lock timeout"), worker.read() as connection:
                connection.execute(text("SELECT FROM edits"))
            assert waiting() == 1
        migration.result()


def test_a_pause_ends_only_the_write_of_a_request(worker, job):
    with job.write() as importing, worker.read() as reading:
        with pytest.raises(DATABASE_DOWN), worker.write() as editing:  # noqa: PT012
            time.sleep(1.5)
            with worker.probe():
                editing.execute(text("SELECT 1"))
        assert [each.scalar(text("SELECT 1")) for each in (importing, reading)] == [1, 1]


def test_polls_end_a_transaction_that_stopped_among_its_rows(worker):
    def is_free():
        with worker.probe():
            pass
        with worker.write() as other:
            return other.scalar(text("SELECT pg_try_advisory_xact_lock(1)"))

    def rows():
        yield from [(1,)] * 1000  # enough to leave the driver's buffer
        wait_until(lambda: not is_free())
        wait_until(is_free)

    with pytest.raises(DATABASE_DOWN), worker.write() as connection:  # noqa: PT012
        with suppress(psycopg.OperationalError), connection.connection.cursor() as cursor:
            cursor.executemany("SELECT pg_advisory_xact_lock(%s)", rows())
        connection.execute(text("SELECT 1"))


def test_no_setting_stays_in_a_session_of_pgbouncer(url, worker):
    with worker.write() as connection:
        assert connection.execute(text(SETTINGS)).one() == ("1s", "1s")
        session = connection.scalar(text("SELECT pg_backend_pid()"))
    with psycopg.connect(url) as other:
        assert other.execute("SELECT pg_backend_pid()").fetchone() == (session,)
        assert other.execute(SETTINGS).fetchone() == ("0", "0")
