"""The page that redraw.py drives: a button that swaps two maps, in our chart or in st.plotly_chart."""

import networkx as nx
import numpy as np
import plotly.graph_objects as go
import streamlit as st

import gme_core as gme
from gme_core.figures.coloring import by_cluster
from gme_core.figures.map import map_figure
from gme_core.maps.layout import Layout
from gme_core.runtime.locations import APP_ROOT
from gme_core.samplers.view import View
from gme_core.ui.chart import load_plotly, map_chart
from gme_core.ui.state.selection import Selection


@st.cache_resource
def two_maps(size: int) -> tuple[View, list[go.Figure]]:
    """Twelve groups, joined by 5,000 edges. Places and colours both differ between the two."""
    random = np.random.default_rng(0)
    groups, edges = random.integers(12, size=size), random.integers(size, size=(5000, 2))
    view, spread = gme.sample(gme.load(nx.path_graph(size))), random.normal(size=(size, 2))
    figures = []
    for turn in range(2):
        layout = Layout(view.ids, random.normal(size=(12, 2))[groups] * 8 + spread, "quick", 2, None, 1, ())
        figure = map_figure(view, layout, by_cluster((groups + turn) % 12), edges=edges)
        figures.append(figure.update_layout(meta=turn))
    return view, figures


st.set_page_config(layout="wide")
size = int(st.query_params["size"])
st.session_state["turn"] = st.session_state.get("turn", 0) ^ st.button("Swap")
view, figures = two_maps(size)
shown = figures[st.session_state["turn"]]
st.html(APP_ROOT / "gme_core" / "ui" / "style.css")
if st.query_params["chart"] == "ours":
    load_plotly()
    map_chart(go.Figure(shown), "map", Selection("benchmark", size), view=view)  # a copy, since it is emptied
else:
    st.plotly_chart(shown, key="map", theme=None)
