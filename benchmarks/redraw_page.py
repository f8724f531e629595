"""The page that redraw.py drives: a button that swaps two maps, in our chart or in st.plotly_chart."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import streamlit as st

import gme_core as gme
from gme_core.figures.colouring import by_cluster
from gme_core.figures.map import map_figure
from gme_core.learning.study import Study
from gme_core.locations import APP_ROOT
from gme_core.ui.chart import load_plotly, map_chart
from gme_core.ui.selection import Selection


@st.cache_resource
def two_maps(size: int) -> list[go.Figure]:
    """Twelve groups, joined by 5,000 edges. Places and colours both differ between the two."""
    random = np.random.default_rng(0)
    groups, edges = random.integers(12, size=size), random.integers(size, size=(5000, 2))
    study = Study(gme.load(random.normal(size=(size, 2))), "pca")
    figures = []
    for turn in range(2):
        layout = replace(study.layout, places=random.normal(size=(12, 2))[groups] * 8 + study.layout.places, axes=None)
        figure = map_figure(study.view, layout, by_cluster((groups + turn) % 12), clusters=groups, edges=edges)
        figures.append(figure.update_layout(meta=turn))
    return figures


st.set_page_config(layout="wide")
size = int(st.query_params["size"])
st.session_state["turn"] = st.session_state.get("turn", 0) ^ st.button("Swap")
shown = two_maps(size)[st.session_state["turn"]]
st.html(APP_ROOT / "gme_core" / "ui" / "style.css")
if st.query_params["chart"] == "ours":
    load_plotly()
    map_chart(shown, "map", Selection("benchmark", size))
else:
    st.plotly_chart(shown, key="map", theme=None)
