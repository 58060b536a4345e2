"""Opening, migrating and seeding a database, and its first key."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from databases import schema_differences
from processes import ADMIN_KEY
from sqlalchemy import text

from hansieve import Rule
from hansieve.errors import OptionError
from hansieve.lists import starter_allowed, starter_rules
from hansieve.server.storage import keys, lists, rows, state
from hansieve.server.storage.database import Database, StorageError


@pytest.fixture
def database(database_url):
    with closing(Database(database_url)) as database:
        database.prepare()
        yield database


def active(database):
    with database.read() as connection:
        return keys.active_keys(connection)


@pytest.mark.both_databases
def test_migrations_give_the_declared_schema(database):
    assert schema_differences(database) == []


@pytest.mark.both_databases
def test_nodes_that_start_at_once_seed_once(database_url):
    def start(_):
        with closing(Database(database_url.replace("postgresql:", "postgres:"))) as database:
            database.prepare()
            return keys.ensure_first_key(database, None)

    with ThreadPoolExecutor(4) as pool:
        (secret,) = filter(None, pool.map(start, range(4)))
    with closing(Database(database_url)) as database, database.read() as connection:
        assert list(keys.active_keys(connection)) == [keys.hash_key(secret)]
        starter = rows.find_list(connection, "shared", "starter")
        assert state.load_rules(connection, starter) == starter_rules()
        assert rows.read_phrases(connection, starter) == starter_allowed()
        assert state.load_policies(connection)["shared", "default"].lists == ("starter", "custom")


@pytest.mark.both_databases
def test_edits_at_once_are_numbered_without_gaps(database):
    keys.ensure_first_key(database, None)
    (key,) = active(database).values()

    def add(number):
        return lists.add_rules(database, key, "custom", [Rule("甲乙", within=number)])["edit"]

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(add, range(12))) == list(range(2, 14))
    with database.read() as connection:
        assert (
            len(state.load_rules(connection, rows.find_list(connection, "shared", "custom"), ["甲乙"])) == 1
        )
        assert state.edits_since(connection, 12) == [(13, "list", "shared", "custom", ["甲乙"], False)]


def test_sqlite_is_set_up_to_lose_nothing(database):
    with database.write() as connection:
        names = ("journal_mode", "synchronous", "foreign_keys", "busy_timeout")
        assert [connection.scalar(text(f"PRAGMA {name}")) for name in names] == ["wal", 2, 1, 30_000]
        other = sqlite3.connect(database.engine.url.database, timeout=0)
        with closing(other), pytest.raises(sqlite3.OperationalError, match="locked"):
            other.execute("BEGIN IMMEDIATE")


@pytest.mark.both_databases
def test_a_newer_database_is_refused(database):
    with database.write() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(StorageError, match=r"'9999', from a newer hansieve.*upgrade"):
        database.prepare()


@pytest.mark.parametrize(
    "url", ["", "words.db", "mysql://host/db", "sqlite://", "sqlite:///:memory:", "sqlite://a.db"]
)
def test_unusable_urls_are_refused(url):
    with pytest.raises(OptionError, match="sqlite:///FILE"):
        Database(url)


def test_a_file_that_is_no_database_is_left_alone(tmp_path):
    path = tmp_path / "words.txt"
    path.write_text("some words\n" * 50)
    with (
        closing(Database(f"sqlite:///{path}")) as database,
        pytest.raises(StorageError, match="not a database"),
    ):
        database.prepare()
    assert path.read_text() == "some words\n" * 50


def test_a_failure_to_connect_hides_the_password(postgres):
    url = postgres.new_database().replace("@", ":hunter2@") + "_missing"
    with closing(Database(url)) as database, pytest.raises(StorageError, match="does not exist") as caught:
        database.prepare()
    assert "hunter2" not in str(caught.value)


@pytest.mark.parametrize("given", ["", "x" * 15, "sixteen with spaces", "密" * 16])
def test_a_weak_or_unsendable_first_key_is_refused(database, given):
    with pytest.raises(OptionError, match="HANSIEVE_ADMIN_KEY must have at least 16"):
        keys.ensure_first_key(database, given)


def test_a_new_given_key_recovers_access_but_a_revoked_one_stays_revoked(database):
    lost = keys.ensure_first_key(database, None)
    assert keys.ensure_first_key(database, None) is None
    assert keys.ensure_first_key(database, ADMIN_KEY) is None
    first, second = (active(database)[keys.hash_key(secret)] for secret in (lost, ADMIN_KEY))
    assert (second.tenant, second.role) == ("shared", "admin")
    keys.revoke_key(database, first, second.id)
    keys.ensure_first_key(database, ADMIN_KEY)
    assert list(active(database).values()) == [first]
    with closing(sqlite3.connect(database.engine.url.database)) as connection:
        dump = "".join(connection.iterdump())
    assert lost not in dump
    assert ADMIN_KEY not in dump
