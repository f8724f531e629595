"""Plotly in a component of our own, whose browser side is in chart_js/.

st.plotly_chart rebuilds a chart on every change, which loses the zoom and leaks WebGL contexts until the
plot goes blank.
"""

import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from plotly.offline import get_plotlyjs

from gme_core.figures.hover import descriptions
from gme_core.runtime.cache import cached
from gme_core.samplers.view import View
from gme_core.ui.buffers import labeled, take_arrays
from gme_core.ui.presenting import enlargement
from gme_core.ui.state.selection import Selection


@cache
def _scripts() -> dict[str, str]:
    announce = "\nwindow.dispatchEvent(new Event('gme-plotly'));\nexport default function () {}\n"
    parts = sorted(Path(__file__).with_name("chart_js").glob("*.js"))
    return {
        "gme_plotly": get_plotlyjs() + announce,
        "gme_buffer": Path(__file__).with_name("buffer.js").read_text(encoding="utf-8"),
        "gme_chart": "\n".join(part.read_text(encoding="utf-8") for part in parts),
    }


def _component(name: str) -> Callable[..., Any]:
    # The registry belongs to the runtime, and tests start several; registering again is harmless.
    return st.components.v2.component(name, js=_scripts()[name], isolate_styles=False)


def load_plotly() -> None:
    """The library travels alone in an element that never changes, so a browser receives it once."""
    _component("gme_plotly")(key="plotly")


def _mount(figure: go.Figure, key: str, on_event: Callable[[Any], None], **data: Any) -> None:
    def forward() -> None:
        if (event := st.session_state[key].get("event")) is not None:
            on_event(event)

    _component("gme_chart")(
        key=key,
        data=data | {"figure": figure.to_json(validate=False), "enlarged": enlargement()},
        on_event_change=forward,
    )


def chart(
    figure: go.Figure, key: str, *, follows_player: bool = False, on_click: Callable[[Any], None] | None = None
) -> None:
    """`on_click` receives the x of the point clicked."""
    _mount(figure, key, on_click or (lambda _: None), clickable=on_click is not None, followsPlayer=follows_player)


def map_chart(
    figure: go.Figure,
    key: str,
    selection: Selection,
    *,
    view: View | None = None,
    findings: pd.Categorical | None = None,
    linked: np.ndarray | None = None,
    animation: dict[str, Any] | None = None,
    reserve: int | None = None,
) -> None:
    """Zoom lasts for as long as the selection's key does.

    With a `view`, the figure's arrays travel as buffers, and hovering shows each node's entry in `findings`.
    Lines join a lone selected node to those in `linked`. `animation` adds a player (see animations.py). With
    `reserve`, the map fills the window's height but for that many pixels.
    """
    buffers = {} if view is None else take_arrays(figure, len(view.data)) | _hover_buffers(view, findings)
    with st.container(key=f"buffers-of-{key}"):
        for name, buffer in buffers.items():
            _component("gme_buffer")(key=f"{key}/{name}", data=buffer)
    _mount(
        figure,
        key,
        selection.choose,
        buffers={name: buffer[:32].decode() for name, buffer in buffers.items()},
        subject=selection.key,
        selected=selection.nodes.tolist(),
        linked=[] if linked is None else linked.tolist(),
        animation=json.dumps(animation),
        reserve=reserve,
    )


def _hover_buffers(view: View, findings: pd.Categorical | None) -> dict[str, bytes]:
    codes = np.zeros(len(view.data), "<u4")
    if findings is not None:
        codes[view.nodes] = findings.codes
    texts = cached(("descriptions", view.data.digest), lambda: labeled(json.dumps(descriptions(view.data)).encode()))
    found = json.dumps([""] if findings is None else findings.categories.tolist())
    return {"descriptions": texts, "findings": labeled(codes.tobytes()), "finding-texts": labeled(found.encode())}
