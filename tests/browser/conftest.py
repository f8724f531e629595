from contextlib import closing

import pytest

from tests.browser.driver import App


@pytest.fixture
def route():
    return ""


def _assert_calm(app, url):
    errors, requests, app.errors, app.requests = app.errors, app.requests, [], []
    assert errors == []
    assert [request for request in requests if not request.startswith((url, "blob:", "data:"))] == []


@pytest.fixture
def app(browser, url, route):
    opened = App(browser, url + route)
    yield opened
    opened.close()
    _assert_calm(opened, url)


@pytest.fixture(scope="session")
def _long_visit(browser, url):
    with closing(App(browser, url)) as opened:
        yield opened


@pytest.fixture
def used_app(_long_visit, url):
    """Explore as the last test left it, for tests that begin by choosing their data. Opening a page takes seconds."""
    yield _long_visit
    _assert_calm(_long_visit, url)
