"""A page's maps with sliders. A run sends each map itself, and a move of a slider is answered through stream.py."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count, zip_longest
from typing import Any

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.runtime.cache import use_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.hosting import Limits
from gme_core.runtime.progress import OnStep
from gme_core.samplers.parameters import spelled
from gme_core.ui import shared_cache
from gme_core.ui.state.choices import Choice, change
from gme_core.ui.state.visitor import visitor
from gme_core.ui.stream import AHEAD, ROUTE
from gme_core.ui.turns import at_work, when_idle
from gme_core.ui.viewer import send, tell
from gme_core.viewer.appearance import Appearance
from gme_core.viewer.panel import Panel, Send
from gme_core.viewer.scene import coloring_attachment, findings_attachment
from gme_core.viewer.sliders import SliderState

# For each of a map's sliders, the choice behind it and how its text is read.
Steered = Mapping[str, tuple[Choice, Callable[[str], Any]]]
_MAX_NODES_AHEAD = 600_000


def offer(panels: Mapping[Panel, Steered]) -> None:
    """Tells the browser where the sliders stand, and hears where they have come to rest."""
    by_id = {panel.map_id: steered for panel, steered in panels.items()}

    def hear(message: dict[str, Any]) -> None:
        st.session_state["lacks route"] = bool(message.get("lacksRoute"))
        moved = {
            by_id[map_id][name][0]: by_id[map_id][name][1](text)
            for map_id, texts in message["changes"].items()
            for name, text in texts.items()
        }
        change({each.key: None if new == each.default else new for each, new in moved.items()}, message["gesture"])

    states = {panel.map_id: {"context": panel.opening.context, "values": panel.opening.values} for panel in panels}
    tell("sliders", {"maps": states, "route": ROUTE}, hear)
    visitor().answer = partial(_answer, panels)


def show(panel: Panel, on_step: OnStep) -> tuple[Analysis, Appearance]:
    """Each picture on the way takes the place of the last."""
    place, pictures = st.container(key=f"hidden-{panel.map_id}").empty(), count()

    def send_here(message: bytes) -> None:
        with place:
            send(f"{panel.map_id}-{next(pictures)}", message)

    try:
        return panel.show(panel.opening, send_here, on_step)
    except Exception:
        # The viewer keeps the last map while a new one is computed, so it must hear if none will come.
        send(f"failure-{panel.map_id}", {"failed": panel.map_id, "run": visitor().run})
        raise


def attach(panel: Panel, analysis: Analysis, color: str) -> None:
    """What the route would send after the frame, for a host that lacks it."""
    if st.session_state.get("lacks route"):
        if (coloring := coloring_attachment(analysis, color, panel.opening.key)) is not None:
            send(f"coloring-{panel.map_id}", coloring)
        send(f"findings-{panel.map_id}", findings_attachment(analysis, panel.opening.key, panel.is_alone))


def _answer(panels: Mapping[Panel, Steered], asked: dict[str, Any], send: Send, check: Callable[..., None]) -> None:
    """First what is on screen, and then at leisure what may be wanted next."""
    held, shown, by_context = set(asked["held"]), [], {panel.opening.context: panel for panel in panels}
    with use_cache(shared_cache.CACHE):
        with at_work(check) as on_step:
            for context, values in asked["maps"]:
                panel = by_context[context]
                state = panel.opening.moved({name: spelled(panels[panel][name][1](values[name])) for name in values})
                shown.append((panel, state, analysis := panel.show(state, send, on_step, held)[0]))
                if asked["colour"] and (coloring := coloring_attachment(analysis, asked["colour"], state.key)):
                    send(coloring)
        send(AHEAD)
        for tasks in zip_longest(*(_tasks(*each, asked["moved"], held, len(shown)) for each in shown)):
            for task in filter(None, tasks):
                with suppress(InputError, MemoryError):  # a real request would say why
                    send(when_idle(task, check))
    shared_cache.warm_up()


def _tasks(
    panel: Panel, state: SliderState, analysis: Analysis, moved: str | None, held: Collection[str], sharers: int
) -> Iterator[Callable[[OnStep], bytes]]:
    """The figures that need a null model come after the next step each way, and before the further ones."""
    most = min(Limits.from_environment().ahead, _MAX_NODES_AHEAD // len(analysis.data)) // sharers
    others = panel.next_states(state, analysis, moved)[:most]
    yield from (partial(panel.prepare, other) for other in others[:2] if other.key not in held)
    if f"{state.key}/findings" not in held:
        yield lambda on_step: findings_attachment(replace(analysis, on_step=on_step), state.key, panel.is_alone)
    yield from (partial(panel.prepare, other) for other in others[2:] if other.key not in held)
