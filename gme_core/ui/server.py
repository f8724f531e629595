"""The server around the pages: how it starts, and what it checks before Streamlit sees a request."""

import os
import signal
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import click
from starlette.middleware import Middleware
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit import config
from streamlit.runtime.pages_manager import PagesManager
from streamlit.web.cli import main as streamlit

from gme_core.runtime.hosting import Limits, variable_for
from gme_core.runtime.locations import APP_ROOT
from gme_core.ui.login import Gate, route_of
from gme_core.ui.stream import FrameRoute


def serve(host: str, port: int) -> None:
    """The other settings are in .streamlit/config.toml, which Streamlit finds beside app.py."""
    # app.py imports this module before Streamlit's secrets have become variables, and the cache reads one.
    from gme_core.ui.shared_cache import warm_up

    settings = [f"--server.address={host}", f"--server.port={port}", "--server.fileWatcherType=none"]
    warm_up()
    # Having shut down, uvicorn raises the signal again, yet being stopped is how a server ends well.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(click.Abort):
        streamlit(["run", str(APP_ROOT / "app.py"), *settings], standalone_mode=False)


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    """Streamlit opens the browser for a plain script, but not for an `st.App`."""
    # Otherwise a first visit runs its page without app.py, whose widgets then change their ids and miss a click.
    PagesManager.uses_pages_directory = False
    _limit_uploads()
    if not config.get_option("server.headless"):
        host = config.get_option("server.address")
        host = "localhost" if host in (None, "", "0.0.0.0", "::") else f"[{host}]" if ":" in host else host
        scheme = "https" if config.get_option("server.sslCertFile") else "http"
        url = f"{scheme}://{host}:{config.get_option('server.port')}{route_of('')}"
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    yield


def _limit_uploads() -> int:
    """The uploader shows Streamlit's option, and the upload route cuts a transfer off at it."""
    most = Limits.from_environment().upload_mb
    if variable_for("upload_mb") in os.environ:
        config.set_option("server.maxUploadSize", max(most, 1))
    return most


class UploadLimit:
    """Streamlit takes files from any session, even if its page has no uploader."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        # The limit is set anew each time, since Streamlit forgets it whenever a config.toml changes.
        is_refused = scope.get("method") == "PUT" and _limit_uploads() == 0
        answer = PlainTextResponse("This server takes no uploads.", 403) if is_refused else self.app
        await answer(scope, receive, send)


MIDDLEWARE = [Middleware(Gate), Middleware(UploadLimit), Middleware(FrameRoute)]
