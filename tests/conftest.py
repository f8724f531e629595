import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from playwright.sync_api import Error
from streamlit.testing.v1 import AppTest

from gme_core.evidence import judging
from gme_core.runtime.locations import APP_ROOT
from gme_core.samplers.registry import registered
from tests.browser.driver import chromium, served

# Work ahead would take the cores from the tests. Those that are about it ask for some.
os.environ["GME_AHEAD"] = "0"
# Shrinking a failure can take minutes; pass --hypothesis-profile=default when you want it.
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, phases=[Phase.generate])
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One worker takes all the browser tests, with one server, and one takes the maps, so that UMAP compiles once.

    These long groups go first, and the other tests fill in around them.
    """

    def group_of(item):
        return "browser" if "browser" in item.fixturenames else "maps" if item.path.parent.name == "maps" else None

    for item in items:
        if group := group_of(item):
            item.add_marker(pytest.mark.xdist_group(group))
    items.sort(key=lambda item: group_of(item) is None)


@pytest.fixture(autouse=True)
def _forget_registered_samplers():
    yield
    registered.clear()


@pytest.fixture(autouse=True)
def _keep_the_main_module(monkeypatch):
    """AppTest leaves its page as `__main__`, which a process spawned later would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture
def _few_resamples(monkeypatch):
    """For tests that write many tables and do not look at the stability."""
    monkeypatch.setattr(judging, "_RUNS_BY_SIZE", ())


@pytest.fixture(scope="session")
def unavailable():
    """Skips a test that lacks something, except in CI, where nothing may be skipped."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def shared(unavailable):
    folder = Path(__file__).parents[2] / "shared"
    if not (folder / "data").is_dir():
        unavailable("the real data is not in ../shared")
    return folder


@pytest.fixture(scope="session")
def browser(unavailable):
    try:
        with chromium() as launched:
            yield launched
    except Error as error:
        unavailable(f"Chromium does not start; run `make chromium` ({error.message.splitlines()[0]})")


@pytest.fixture(scope="session")
def url():
    with served() as address:
        yield address


@pytest.fixture
def write(tmp_path):
    def write(content, name="data.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def visit():
    """A new visitor, who follows a link to a page."""

    def visit(page, **link):
        visitor = AppTest.from_file(str(APP_ROOT / "pages" / f"{page}.py"), default_timeout=120)
        visitor.query_params.update(link)
        visitor.run()
        assert not visitor.exception
        return visitor

    return visit


@pytest.fixture
def link_of():
    """What a visitor's address bar holds."""
    return lambda visitor: {
        name: texts if isinstance(texts, str) or len(texts) > 1 else texts[0]
        for name, texts in visitor.query_params.items()
    }


@pytest.fixture(scope="session")
def node(unavailable):
    def run(*arguments, **options):
        try:
            done = subprocess.run(["node", *map(str, arguments)], capture_output=True, check=False, **options)
        except FileNotFoundError:
            unavailable("Node.js is not installed")
        assert done.returncode == 0, (done.stdout + done.stderr).decode()
        return done.stdout.decode()

    return run
