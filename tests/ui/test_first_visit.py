import asyncio
from concurrent.futures import ThreadPoolExecutor

from streamlit.runtime.pages_manager import PagesManager

from gme_core.runtime.locations import APP_ROOT
from gme_core.ui import server


def test_the_first_visit_runs_through_app_py_like_every_later_one(monkeypatch):
    """A widget's id depends on the way to its page, and a click on an id that has changed is lost."""
    monkeypatch.setattr(PagesManager, "uses_pages_directory", None)
    monkeypatch.setattr(server.webbrowser, "open", lambda url: None)

    async def first_visit():
        async with server.lifespan(None):
            return PagesManager(str(APP_ROOT / "app.py"))

    with ThreadPoolExecutor(1) as pool:  # after a browser test, Playwright has a loop in this thread
        assert not pool.submit(asyncio.run, first_visit()).result().is_pages_directory_enabled
