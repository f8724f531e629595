"""The viewer on a Streamlit page. adapter.js is the browser's side of this.

Each pane, each message and each line back to the script is an element of its own, so that they can stand anywhere
on the page and in any fragment.
"""

import base64
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from gme_core.data.dataset import Dataset
from gme_core.ui.state.selection import Selection
from gme_core.viewer.bundle import imported, style_sheet
from gme_core.viewer.frame import Frame
from gme_core.viewer.nodes import nodes_message

_MAX_LISTED = 500
_ELEMENT = """export default function (component) {
  const adapter = window.gmeAdapter
    ?? new Promise((resolve) => addEventListener("gme-adapter", () => resolve(window.gmeAdapter), { once: true }));
  adapter.then(({ update }) => update(component));
  return () => adapter.then(({ remove }) => remove(component));
}"""


@cache
def _library() -> dict[str, Any]:
    adapter = imported(Path(__file__).with_name("adapter.js"))
    script = f"window.gmeAdapter ??= {adapter}; dispatchEvent(new Event('gme-adapter')); export default () => {{}};"
    return {"js": script, "css": style_sheet()}


def load_viewer() -> None:
    """The code travels alone in an element that never changes, so a browser receives it once."""
    st.components.v2.component("gme_viewer", isolate_styles=False, **_library())(key="hidden-viewer")


def _element(key: str, data: Any, name: str = "gme_element", **options: Any) -> None:
    # The registry belongs to the runtime, and tests start several; registering again is harmless.
    st.components.v2.component(name, js=_ELEMENT, isolate_styles=False)(key=key, data=data, **options)


def pane(kind: str, map_id: str, key: str | None = None, width: Any = "stretch", **options: Any) -> None:
    """frontend/panes.js lists the kinds. Panes of the same `map_id` show the same frame."""
    _element(key or kind, {"pane": kind, "mapId": map_id} | options, width=width)


def send(name: str, message: bytes, is_ahead: bool = False) -> None:
    _element(f"hidden-{name}", message, "gme_ahead" if is_ahead else "gme_element")


def send_nodes(data: Dataset) -> None:
    send("nodes", nodes_message(data))


def channel(name: str, state: dict[str, Any], hear: Callable[[dict[str, Any]], object], speaks_for: str = "") -> None:
    """Tells the browser `state`, and calls `hear` with what it says. That reruns the fragment around, or the page.

    It may carry the messages of the channel that it `speaks_for`.
    """
    key, turns = f"hidden-{name}-channel", st.session_state.setdefault("turns", {})

    def heard() -> None:
        if isinstance(message := st.session_state[key].get("message"), dict):
            turns[speaks_for or name] = message.get("turn")
            # A message that does not fit is dropped, and the browser then returns to `state`.
            with suppress(KeyError, TypeError, ValueError, AttributeError):
                hear(message)

    _element(key, {"channel": name, "turn": turns.get(name)} | state, on_message_change=heard)


def selection_channel(data: Dataset, selection: Selection) -> None:
    def hear(message: dict[str, Any]) -> None:
        if message["idsDigest"] != data.ids_digest:
            return
        if isinstance(nodes := message["nodes"], str):
            nodes = np.flatnonzero(np.unpackbits(np.frombuffer(base64.b64decode(nodes), np.uint8), bitorder="little"))
        selection.choose(nodes)

    nodes: Any = selection.nodes
    if len(nodes) > _MAX_LISTED:
        nodes = base64.b64encode(np.packbits(np.bincount(nodes) > 0, bitorder="little").tobytes()).decode()
    channel(
        "selection", {"idsDigest": data.ids_digest, "nodes": nodes if isinstance(nodes, str) else nodes.tolist()}, hear
    )


def map_pane(map_id: str, reserve: float, key: str = "map", share: float = 1, **options: Any) -> None:
    """It takes a `share` of the window's height, less `reserve` lines of text."""
    height = f"{100 * share:g}vh - {reserve:g}rem"
    pane("map", map_id, key, height=f"max({height}, {18 if share == 1 else 14}rem)", **options)


def show_frame(
    frame: Frame, map_id: str, selection: Selection, reserve: float, key: str = "map", **options: Any
) -> None:
    """For a page with one map, which no slider steers."""
    map_pane(map_id, reserve, key, **options)
    send_nodes(frame.data)
    send(map_id, frame.message(map_id))
    selection_channel(frame.data, selection)
