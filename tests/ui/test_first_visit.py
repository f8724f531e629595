import asyncio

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

    assert not asyncio.run(first_visit()).is_pages_directory_enabled
