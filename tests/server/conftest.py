"""The service, in this process, on a temporary database."""

import shutil
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from postgres import private_postgres
from processes import ADMIN_KEY, bearer

from hansieve.server.app import create_app
from hansieve.server.settings import Settings
from hansieve.server.storage.database import Database
from hansieve.server.storage.keys import ensure_first_key


class Service(TestClient):
    """A client whose requests carry the first admin key, unless they give `headers=bearer(another)`."""

    admin_key = ADMIN_KEY
    bearer = staticmethod(bearer)

    @property
    def worker(self):
        return self.app.state.worker

    def make_key(self, tenant="shared", role="check"):
        """A new key's secret."""
        reply = self.post("/v1/keys", json={"name": f"{tenant} {role}", "role": role, "tenant": tenant})
        return reply.raise_for_status().json()["key"]

    def without_key(self, method, path, **options):
        request = self.build_request(method, path, **options)
        del request.headers["authorization"]
        return self.send(request)


def _prepare(url):
    with closing(Database(url)) as database:
        database.prepare()
        ensure_first_key(database, ADMIN_KEY)


@pytest.fixture(scope="session")
def new_sqlite(tmp_path_factory):
    """A file to copy, since seeding takes longer than most tests do."""
    path = tmp_path_factory.mktemp("new") / "hansieve.db"
    _prepare(f"sqlite:///{path}")
    return path


@contextmanager
def _running(settings, new_sqlite):
    _, is_sqlite, path = settings.database_url.partition("sqlite:///")
    if is_sqlite and not Path(path).exists():
        shutil.copy(new_sqlite, path)
    else:
        _prepare(settings.database_url)
    with Service(create_app(settings), headers=bearer(ADMIN_KEY)) as service:
        yield service


def pytest_generate_tests(metafunc):
    if "database_url" in metafunc.fixturenames and metafunc.definition.get_closest_marker("both_databases"):
        metafunc.parametrize("database_url", ["sqlite", "postgresql"], indirect=True)


@pytest.fixture(scope="session")
def postgres():
    with private_postgres() as server:
        yield server


@pytest.fixture
def database_url(request, tmp_path):
    """An empty database: SQLite, and also PostgreSQL for a test with the mark `both_databases`."""
    if getattr(request, "param", "sqlite") == "postgresql":
        postgres = request.getfixturevalue("postgres")
        yield (url := postgres.new_database())
        postgres.drop_database(url)
    else:
        yield f"sqlite:///{tmp_path / 'hansieve.db'}"


@pytest.fixture
def start_service(database_url, new_sqlite):
    """Starts a worker with the given settings. By default, the workers of one test share a database."""
    defaults = {"database_url": database_url}
    with ExitStack() as stack:
        yield lambda **settings: stack.enter_context(_running(Settings(**defaults | settings), new_sqlite))


@pytest.fixture
def service(start_service):
    return start_service()
