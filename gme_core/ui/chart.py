"""Plotly in a component of our own, whose browser side is chart.js.

st.plotly_chart rebuilds a chart on every change, and cannot follow a map's player.
"""

from functools import cache
from pathlib import Path

import plotly.graph_objects as go
import streamlit as st
from plotly.offline import get_plotlyjs

from gme_core.ui.presenting import enlargement


@cache
def _scripts() -> dict[str, str]:
    announce = "\nwindow.dispatchEvent(new Event('gme-plotly'));\nexport default function () {}\n"
    return {"plotly": get_plotlyjs() + announce, "chart": Path(__file__).with_name("chart.js").read_text("utf-8")}


def load_plotly(key: str = "page") -> None:
    """The library is several megabytes, so only what has a chart asks for it. A browser receives it once."""
    st.components.v2.component("gme_plotly", js=_scripts()["plotly"], isolate_styles=False)(key=f"hidden-plotly-{key}")


def chart(figure: go.Figure, key: str, *, follows_player: bool = False) -> None:
    data = {"figure": figure.to_json(validate=False), "enlarged": enlargement(), "followsPlayer": follows_player}
    st.components.v2.component("gme_chart", js=_scripts()["chart"], isolate_styles=False)(key=key, data=data)
