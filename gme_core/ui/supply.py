"""What the browser asks for once a page is drawn: a colouring that it lacks, and whatever was computed ahead."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.runtime.cache import use_cache
from gme_core.ui import shared_cache
from gme_core.ui.idle import Errand, idle_worker
from gme_core.ui.progress import progress_bar
from gme_core.ui.shell import failures_shown
from gme_core.ui.state.visitor import visitor
from gme_core.ui.viewer import channel, send
from gme_core.viewer.colorings import colors_on_offer
from gme_core.viewer.scene import coloring_supplement

# Between two questions. Each costs the browser a pass over the page, and larger maps take longer to be ready.
_PAUSE_MS, _MS_A_NODE, _MAX_PAUSE_MS = 300, 0.08, 4000


@st.fragment
def supply(analyses: dict[str, Analysis], errands: list[Errand]) -> None:
    """`analyses` are those on the page, by the keys of their frames. `errands` is emptied as they are delivered."""
    asked, parcels = st.session_state.pop("asked", None), st.container(key="supplies")
    if asked is not None and asked["run"] == visitor().run:
        with parcels:
            _send_coloring(analyses, asked["wanted"])
            _deliver(errands, asked["held"])
    size = max((len(analysis.data) for analysis in analyses.values()), default=0)
    pause = min((_PAUSE_MS + _MS_A_NODE * size) * max(len(idle_worker), 1), _MAX_PAUSE_MS) if asked else 0
    _end_of_run(isDue=bool(errands), pause=pause, hasFailed=False)


def _end_of_run(**state: Any) -> None:
    run = visitor().run

    def hear(message: dict[str, Any]) -> None:
        st.session_state["asked"] = {"run": run, "wanted": str(message["wanted"]), "held": set(message["held"])}

    channel("supply", {"run": run} | state, hear)


@contextmanager
def failure_told() -> Iterator[None]:
    """The viewer keeps the last map while a new one is computed, so it must hear if none will come."""
    try:
        yield
    except Exception:
        _end_of_run(isDue=False, pause=0, hasFailed=True)
        raise


def _send_coloring(analyses: dict[str, Analysis], color: str) -> None:
    if any(color in colors_on_offer(analysis.data) for analysis in analyses.values()):
        with use_cache(shared_cache.CACHE), progress_bar("supply"), failures_shown():
            for key, analysis in analyses.items():
                send(f"coloring-{key}", coloring_supplement(analysis, color, key))


def _deliver(errands: list[Errand], held: set[str]) -> None:
    done = [errand for errand in errands if errand.is_done or errand.key in held]
    for errand in done:
        if errand.result is not None:
            send(f"ahead-{errand.key}", errand.result, is_ahead=True)
    errands[:] = [errand for errand in errands if errand not in done]
    idle_worker.ask(visitor(), list(errands))
    shared_cache.warm_up()
