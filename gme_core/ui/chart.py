"""Plotly in a component of our own. st.plotly_chart rebuilds a chart on every change, which loses the
zoom and leaks WebGL contexts until the plot goes blank."""

import base64
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st
from plotly.offline import get_plotlyjs

from gme_core.clustering.softmax import Snapshot
from gme_core.figures.style import marker_style


@cache
def _scripts() -> dict[str, str]:
    announce = "\nwindow.dispatchEvent(new Event('gme-plotly'));\nexport default function () {}\n"
    return {
        "gme_plotly": get_plotlyjs() + announce,
        "gme_chart": Path(__file__).with_name("chart.js").read_text(encoding="utf-8"),
    }


def _component(name: str) -> Callable[..., Any]:
    # The registry belongs to the runtime, and tests start several; registering again is harmless.
    return st.components.v2.component(name, js=_scripts()[name], isolate_styles=False)


def load_plotly() -> None:
    """The library travels alone in an element that never changes, so a browser receives it once."""
    _component("gme_plotly")(key="plotly")


def chart(
    figure: go.Figure,
    key: str,
    *,
    zoomable: bool = False,
    sweeps: dict[str, Any] | None = None,
    follows_sweeps: bool = False,
    on_click: Callable[[float], None] | None = None,
) -> None:
    """`on_click` receives the x of the point clicked. `sweeps` adds a player; see `sweep_frames`."""

    def clicked() -> None:
        if on_click is not None and isinstance(x := st.session_state[key].get("click"), int | float):
            on_click(x)

    data = {
        "figure": figure.to_json(validate=False),
        "zoomable": zoomable,
        "clickable": on_click is not None,
        "sweeps": sweeps,
        "followsSweeps": follows_sweeps,
    }
    _component("gme_chart")(key=key, data=data, on_click_change=clicked)


def sweep_frames(snapshots: list[Snapshot], slots: np.ndarray) -> dict[str, Any]:
    """Everything the browser needs to play the sweeps without asking the server again."""

    def packed(array: np.ndarray) -> str:
        return base64.b64encode(array.astype(np.uint8).tobytes()).decode()

    count = max(int(shot.leaders.max()) for shot in snapshots) + 1
    # Clusters that emptied on the way have no slot, so they take the first free ones.
    slots = np.r_[slots, np.setdiff1d(np.arange(count + len(slots)), slots)]
    colours, shade = np.unique([marker_style(slot)[0] for slot in slots], return_inverse=True)
    return {
        "colours": colours.tolist(),
        "frames": [
            {
                "sweep": shot.sweep,
                "objective": shot.objective,
                "colours": packed(shade[shot.leaders]),
                "shares": packed(shot.shares),
            }
            for shot in snapshots
        ],
    }
