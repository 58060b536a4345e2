"""The console in headless Chromium, on a real server. The tests share both, and each works as a tenant of its own."""

import pytest
from browser import Console, chromium
from processes import serving
from tenants import Tenant


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    """For files to upload. Downloads land here too."""
    return tmp_path_factory.mktemp("console")


@pytest.fixture(scope="session")
def driver(folder):
    with chromium(folder) as driver:
        yield driver


@pytest.fixture(scope="session")
def server(folder):
    with serving(f"sqlite:///{folder / 'hansieve.db'}") as server:
        yield server


@pytest.fixture
def tenant(server):
    return Tenant(server)


@pytest.fixture
def page(driver, server):
    """A console to `open`. Whatever a test then does must log no error, and ask no other host."""
    console = Console(driver, server.url)
    yield console
    driver.get("about:blank")
    errors, requests = console.errors(), console.requests()
    assert errors == []
    assert requests
    assert [url for url in requests if not url.startswith((server.url, "data:", "blob:"))] == []


@pytest.fixture
def console(page, tenant):
    """Signed in as the tenant's admin, in English."""
    page.open(tenant.key)
    return page
