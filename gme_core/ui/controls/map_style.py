"""The controls for how a map looks, and the figure that follows from them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.cluster_table import cluster_names
from gme_core.analysis.inspection import centrality
from gme_core.data.dataset import Dataset
from gme_core.data.points import Points
from gme_core.figures.coloring import Classes, Scale, by_cluster, by_label
from gme_core.figures.edges import drawn_edges
from gme_core.figures.map import map_figure
from gme_core.maps.quality import recall_by_node
from gme_core.runtime.cache import cached
from gme_core.ui.state import links
from gme_core.ui.state.appearance import Appearance
from gme_core.ui.state.choices import Choice

CLUSTERS = "Clusters found"
_STABILITY, _MARGIN, _KEPT, _CENTRALITY = "Stability", "Margin", "Neighbours kept", "Centrality"
_LABEL, _FEATURE = "Label: ", "Feature: "


@dataclass(frozen=True)
class MapStyle:
    color: str
    sized: bool = False
    edges: bool = True
    captions: bool = True

    @property
    def label(self) -> str | None:
        return self.color.removeprefix(_LABEL) if self.color.startswith(_LABEL) else None


def pick_color(prefix: str, data: Dataset, first: list[str]) -> str:
    """`first` are the colourings by cluster, which head the list."""
    features = data.features if isinstance(data, Points) else ()
    columns = [*(_LABEL + title for title in data.labels), *(_FEATURE + title for title in features)]
    options = [*first, *columns[:200], _STABILITY, _MARGIN, _KEPT, _CENTRALITY, *columns[200:]]
    return st.selectbox(
        "Colour by",
        help="Clusters, a column of the data, how often a node stays in its cluster when the data is resampled, the "
        "margin by which it prefers that cluster, how many of its neighbours the map keeps, or how often the "
        "sampler draws it.",
        width=180,
        **links.linked("colour", Choice(f"{prefix}/colour", first[0]), options, spell=_color_word).among(options),
    )


def _color_word(color: str) -> str:
    """As links spell it."""
    if color.startswith((_LABEL, _FEATURE)):
        kind, _, title = color.partition(": ")
        return f"{kind.lower()}:{title}"
    words = {
        CLUSTERS: "clusters",
        _STABILITY: "stability",
        _MARGIN: "firmness",
        _KEPT: "kept",
        _CENTRALITY: "centrality",
    }
    return words.get(color, f"panel-{color[-1].lower()}")


def _switch(name: str, default: bool) -> dict[str, Any]:
    return links.linked(name, Choice(name, default), (False, True)).bound()


def pick_display(color: str, data: Dataset) -> MapStyle:
    with st.popover("Show"):
        sized = st.toggle(
            "Size by centrality",
            help="Nodes that the sampler draws often are larger.",
            **_switch("sized", False),
        )
        captions = st.toggle("Names", help="Of the clusters, or on a small map of the nodes.", **_switch("names", True))
        edges = data.kind == "graph" and st.toggle("Edges", **_switch("edges", True))
    return MapStyle(color, sized, edges, captions)


def coloring_of(analysis: Analysis, look: Appearance, style: MapStyle) -> Classes | Scale:
    view, color = analysis.view, style.color
    if style.label is not None:
        return by_label(style.label, view.labels[style.label])
    if color.startswith(_FEATURE) and isinstance(view.data, Points):
        title = color.removeprefix(_FEATURE)
        return Scale(title, view.data.coordinates[view.nodes, view.data.features.index(title)])
    if color == _STABILITY:
        return Scale("Stability", analysis.stability.nodes, (0.0, 1.0))
    if color == _MARGIN:
        return Scale("Margin", analysis.clusters.margins)
    if color == _KEPT:
        return Scale("Share kept", analysis.derived("map", "kept", _neighbors_kept))
    if color == _CENTRALITY:
        weights = centrality(view)
        times_mean = np.ones(len(view)) if weights is None else weights / weights.mean()
        # A few hubs would otherwise use up the whole scale.
        return Scale("Times the average", np.minimum(times_mean, np.quantile(times_mean, 0.99)))
    return by_cluster(analysis.clusters.labels, look.palette_indices, cluster_names(analysis))


def _neighbors_kept(analysis: Analysis) -> np.ndarray:
    return recall_by_node(analysis.view, analysis.features, analysis.layout.coordinates, analysis.reporter())


def styled_map(
    analysis: Analysis, look: Appearance, style: MapStyle, coloring: Classes | Scale | None = None, **options: Any
) -> go.Figure:
    view = analysis.view
    return map_figure(
        view,
        look.layout,
        coloring or coloring_of(analysis, look, style),
        edges=edges_to_draw(analysis)[0] if style.edges else None,
        weights=centrality(view) if style.sized else None,
        captions=style.captions,
        **options,
    )


def edges_to_draw(analysis: Analysis) -> tuple[np.ndarray, int]:
    return cached(("edges", analysis.view.key), lambda: drawn_edges(analysis.view))
