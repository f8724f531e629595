"""The viewer on a Streamlit page. adapter.js is the browser's side of this.

Each pane and each message is an element of its own, so that they can stand anywhere on the page. One more element
holds the state that the browser and the script share.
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
from gme_core.ui.state.visitor import visitor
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
    st.session_state["shared parts"] = {}


def _element(key: str, data: Any, **options: Any) -> None:
    # The registry belongs to the runtime, and tests start several; registering again is harmless.
    st.components.v2.component("gme_element", js=_ELEMENT, isolate_styles=False)(key=key, data=data, **options)


def pane(kind: str, map_id: str, key: str | None = None, width: Any = "stretch", **options: Any) -> None:
    """frontend/panes.js lists the kinds. Panes of the same `map_id` show the same frame."""
    _element(key or kind, {"pane": kind, "mapId": map_id} | options, width=width)


def send(name: str, message: bytes | dict[str, Any]) -> None:
    _element(f"hidden-{name}", message)


def tell(part: str, state: dict[str, Any], hear: Callable[[dict[str, Any]], object]) -> None:
    """Adds a part to what `connect` shares. `hear` is called with what the browser makes of it."""
    st.session_state["shared parts"][part] = state, hear


def connect(data: Dataset, selection: Selection) -> None:
    """Once a page, and before its long work: sends the nodes, the selection and the parts told so far."""
    _tell_selection(data, selection)
    key, parts = "hidden-channel", st.session_state["shared parts"]

    def heard() -> None:
        if isinstance(message := st.session_state[key].get("message"), dict):
            st.session_state["turn"] = message.get("turn")
            for part in parts.keys() & message.keys():
                # What does not fit is dropped, and the browser then returns to the state that it is told.
                with suppress(KeyError, TypeError, ValueError, AttributeError):
                    parts[part][1](message[part])

    about = {"visitor": visitor().token, "run": visitor().run, "turn": st.session_state.get("turn")}
    _element(key, about | {part: state for part, (state, _) in parts.items()}, on_message_change=heard)
    send("nodes", nodes_message(data))


def _tell_selection(data: Dataset, selection: Selection) -> None:
    def hear(message: dict[str, Any]) -> None:
        if message["idsDigest"] != data.ids_digest:
            return
        if isinstance(nodes := message["nodes"], str):
            nodes = np.flatnonzero(np.unpackbits(np.frombuffer(base64.b64decode(nodes), np.uint8), bitorder="little"))
        selection.choose(nodes)

    nodes: Any = selection.nodes
    if len(nodes) > _MAX_LISTED:
        nodes = base64.b64encode(np.packbits(np.bincount(nodes) > 0, bitorder="little").tobytes()).decode()
    tell(
        "selection", {"idsDigest": data.ids_digest, "nodes": nodes if isinstance(nodes, str) else nodes.tolist()}, hear
    )


def map_pane(map_id: str, reserve: float, key: str = "map", **options: Any) -> None:
    """It takes the window's height less `reserve` lines of text, and on a phone is not much taller than wide."""
    pane("map", map_id, key, height=f"max(min(100vh - {reserve:g}rem, 120vw), 18rem)", **options)


def show_frame(
    frame: Frame, map_id: str, selection: Selection, reserve: float, key: str = "map", **options: Any
) -> None:
    """For a page with one map, which no slider steers."""
    map_pane(map_id, reserve, key, **options)
    connect(frame.data, selection)
    send(map_id, frame.message(map_id))
