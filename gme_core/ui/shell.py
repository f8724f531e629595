"""What surrounds every page: its settings, the shared cache, and the last defence against tracebacks."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from pathlib import Path
from typing import ParamSpec

import streamlit as st

from gme_core.runtime.cache import use_cache
from gme_core.runtime.errors import InputError, WrongSamplerError
from gme_core.runtime.hosting import passphrase
from gme_core.runtime.locations import APP_ROOT
from gme_core.runtime.memory import collect_garbage_soon
from gme_core.samplers.registry import sampler_named
from gme_core.ui import keeper, shared_cache
from gme_core.ui.login import Gate
from gme_core.ui.presenting import presentation_style
from gme_core.ui.progress import progress_bar
from gme_core.ui.state import links
from gme_core.ui.state.choices import Choice
from gme_core.ui.state.visitor import visitor
from gme_core.ui.text import in_app_words
from gme_core.ui.viewer import load_viewer

# The server's thread needs the interpreter for each message, and by default waits 5 ms for it whenever a page runs.
sys.setswitchinterval(0.001)
Arguments = ParamSpec("Arguments")
_STYLE = Path(__file__).with_name("style.css")
_ICON = Path(__file__).with_name("icon.svg")  # a Material icon would be fetched from the internet
_PAGES = {"explore": "scatter_plot", "compare": "compare", "classify": "label", "learn": "school"}
_current: ContextVar[st.Page | None] = ContextVar("page", default=None)


def _page(name: str, url_path: str | None = None, default: bool = False) -> st.Page:
    script = APP_ROOT / "pages" / f"{name}.py"
    return st.Page(
        script, title=name.capitalize(), icon=f":material/{_PAGES[name]}:", url_path=url_path or name, default=default
    )


@contextmanager
def shell() -> Iterator[st.Page]:
    """Both app.py and each page enter this: on a cold deep link Streamlit runs a page without app.py."""
    if (page := _current.get()) is not None:
        yield page
        return
    st.set_page_config("GME Explorer", _ICON, layout="wide", initial_sidebar_state=270)
    if passphrase() and not Gate.is_installed:
        st.error("This app has a passphrase, but was not started so that it can ask for it; run app.py or `gme app`.")
        st.stop()
    pages = [_page(name) for name in _PAGES]
    # Streamlit serves its default page at / alone, so Explore is listed twice to answer at /explore as well.
    home = _page("explore", url_path="home", default=True)
    page = st.navigation([home, *pages], position="hidden")
    token = _current.set(page)
    try:
        visitor().run += 1
        links.begin(page.url_path or "explore")
        st.html(_STYLE)
        load_viewer()
        keeper.begin()
        presentation_style()
        notice = st.container(key="link-notice")
        with st.sidebar.container(horizontal=True, gap="xsmall", key="pages"):
            for each in [home, *pages[1:]] if page.url_path == "" else pages:
                st.page_link(each)
        with use_cache(shared_cache.CACHE):
            yield page
            links.end(notice)
            keeper.end()
    finally:
        _current.reset(token)
        collect_garbage_soon()


def page_part(draw: Callable[Arguments, None]) -> Callable[Arguments, None]:
    """A part of a page that reruns alone when one of its own controls moves, with all that surrounds a page."""

    @st.fragment
    @wraps(draw)
    def run(*arguments: Arguments.args, **options: Arguments.kwargs) -> None:
        with use_cache(shared_cache.CACHE), progress_bar(draw.__name__), failures_shown():
            draw(*arguments, **options)
        if _current.get() is None:
            links.write_address()

    return run


def switch_to(name: str) -> None:
    if name in _PAGES:
        st.switch_page(_page(name))


@contextmanager
def failures_shown(prefix: str | None = None) -> Iterator[None]:
    """An error inside becomes a sentence at this place on the page, and the rest carries on.

    If another sampler would do, a button chooses it in the picker of `prefix`.
    """
    place = st.container()
    try:
        yield
    except Exception as error:
        place.error(failure_in_words(error))
        if prefix is not None and isinstance(error, WrongSamplerError):
            label = f"Use the {sampler_named(error.sampler).title} sampler"
            place.button(
                label, f"{prefix}/remedy", on_click=_choose_sampler, args=(prefix, error.sampler), type="primary"
            )


def _choose_sampler(prefix: str, name: str) -> None:
    Choice(f"{prefix}/sampler").choose(name)
    st.rerun()  # the picker may be outside the fragment that failed


def failure_in_words(error: Exception) -> str:
    """Markdown for any error. One that is ours, not the user's, goes to the server's log."""
    if isinstance(error, InputError):
        return in_app_words(error)
    if isinstance(error, MemoryError):
        return "This does not fit in memory; try smaller data or the Edge sampler."
    logging.getLogger("gme").error("A step failed", exc_info=error)
    return "This step failed for a reason of our own, which is in the server's log; try other settings."
