"""What the browser asks for once a page is drawn: a colouring that it lacks, and whatever was computed ahead."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.runtime.cache import use_cache
from gme_core.ui import shared_cache
from gme_core.ui.idle import IdleTask, idle_worker
from gme_core.ui.progress import progress_bar
from gme_core.ui.shell import failures_shown
from gme_core.ui.state.visitor import visitor
from gme_core.ui.viewer import channel, send
from gme_core.viewer.colorings import colors_on_offer
from gme_core.viewer.scene import coloring_attachment

# Between two questions. Each costs the browser a pass over the page, and larger maps take longer to be ready.
_PAUSE_MS, _MS_A_NODE, _MAX_PAUSE_MS = 300, 0.08, 4000


@st.fragment
def answer_polls(analyses: dict[str, Analysis], tasks: list[IdleTask]) -> None:
    """`analyses` are those on the page, by the keys of their frames. `tasks` is emptied as they are delivered."""
    asked, container = st.session_state.pop("asked", None), st.container(key="poll-answers")
    if asked is not None and asked["run"] == visitor().run:
        with container:
            _send_coloring(analyses, asked["wanted"])
            _deliver(tasks, asked["held"])
    size = max((len(analysis.data) for analysis in analyses.values()), default=0)
    pause = min((_PAUSE_MS + _MS_A_NODE * size) * max(len(idle_worker), 1), _MAX_PAUSE_MS) if asked else 0
    _end_of_run(isDue=bool(tasks), pause=pause, hasFailed=False)


def _end_of_run(**state: Any) -> None:
    run = visitor().run

    def hear(message: dict[str, Any]) -> None:
        st.session_state["asked"] = {"run": run, "wanted": str(message["wanted"]), "held": set(message["held"])}

    channel("poll", {"run": run} | state, hear)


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
        with use_cache(shared_cache.CACHE), progress_bar("poll"), failures_shown():
            for key, analysis in analyses.items():
                send(f"coloring-{key}", coloring_attachment(analysis, color, key))


def _deliver(tasks: list[IdleTask], held: set[str]) -> None:
    done = [task for task in tasks if task.is_done or task.key in held]
    for task in done:
        if task.result is not None:
            send(f"ahead-{task.key}", task.result, is_ahead=True)
    tasks[:] = [task for task in tasks if task not in done]
    idle_worker.ask(visitor(), list(tasks))
    shared_cache.warm_up()
