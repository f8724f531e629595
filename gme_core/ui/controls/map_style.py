"""The controls for how a map looks, and the figure that follows from them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from gme_core.analysis.analysis import Study
from gme_core.analysis.cluster_table import cluster_names
from gme_core.analysis.inspection import centrality
from gme_core.data.dataset import Dataset
from gme_core.data.points import Points
from gme_core.figures.coloring import Classes, Scale, by_cluster, by_label
from gme_core.figures.edges import drawn_edges
from gme_core.figures.map import map_figure
from gme_core.maps.quality import kept_by_node
from gme_core.runtime.cache import remembered
from gme_core.ui.state import links
from gme_core.ui.state.appearance import Appearance
from gme_core.ui.state.choices import Setting

CLUSTERS = "Clusters found"
_FIRMNESS, _KEPT, _CENTRALITY = "Firmness in its cluster", "Neighbours kept", "Centrality"
_LABEL, _FEATURE = "Label: ", "Feature: "


@dataclass(frozen=True)
class MapStyle:
    colour: str
    sized: bool = False
    edges: bool = True
    captions: bool = True

    @property
    def label(self) -> str | None:
        return self.colour.removeprefix(_LABEL) if self.colour.startswith(_LABEL) else None


def pick_colour(scope: str, data: Dataset, first: list[str]) -> str:
    """`first` are the colourings by cluster, which head the list."""
    features = data.features if isinstance(data, Points) else ()
    columns = [*(_LABEL + title for title in data.labels), *(_FEATURE + title for title in features)]
    options = [*first, *columns[:200], _FIRMNESS, _KEPT, _CENTRALITY, *columns[200:]]
    return st.selectbox(
        "Colour by",
        help="Clusters, a column of the data, how firmly a node belongs to its cluster, how many of its neighbours "
        "the map keeps, or how often the sampler draws it.",
        width=180,
        **links.linked("colour", Setting(f"{scope}/colour", first[0]), options, spell=_colour_word).among(options),
    )


def _colour_word(colour: str) -> str:
    """As links spell it."""
    if colour.startswith((_LABEL, _FEATURE)):
        kind, _, title = colour.partition(": ")
        return f"{kind.lower()}:{title}"
    words = {CLUSTERS: "clusters", _FIRMNESS: "firmness", _KEPT: "kept", _CENTRALITY: "centrality"}
    return words.get(colour, f"panel-{colour[-1].lower()}")


def _switch(name: str, default: bool) -> dict[str, Any]:
    return links.linked(name, Setting(name, default), (False, True)).bound()


def pick_display(colour: str, data: Dataset) -> MapStyle:
    with st.popover("Show"):
        sized = st.toggle(
            "Size by centrality",
            help="Nodes that the sampler draws often are larger.",
            **_switch("sized", False),
        )
        captions = st.toggle("Names", help="Of the clusters, or on a small map of the nodes.", **_switch("names", True))
        edges = data.kind == "graph" and st.toggle("Edges", **_switch("edges", True))
    return MapStyle(colour, sized, edges, captions)


def colouring_of(study: Study, look: Appearance, style: MapStyle) -> Classes | Scale:
    view, colour = study.view, style.colour
    if style.label is not None:
        return by_label(style.label, view.labels[style.label])
    if colour.startswith(_FEATURE) and isinstance(view.data, Points):
        title = colour.removeprefix(_FEATURE)
        return Scale(title, view.data.coordinates[view.nodes, view.data.features.index(title)])
    if colour == _FIRMNESS:
        return Scale("Firmness", study.clustering.margins)
    if colour == _KEPT:
        key = ("kept", study.layout.key)
        return Scale(
            "Share kept", remembered(key, lambda: kept_by_node(study.features, study.layout.places, study.job))
        )
    if colour == _CENTRALITY:
        weights = centrality(view)
        times_mean = np.ones(len(view)) if weights is None else weights / weights.mean()
        # A few hubs would otherwise use up the whole scale.
        return Scale("Times the average", np.minimum(times_mean, np.quantile(times_mean, 0.99)))
    return by_cluster(study.clustering.labels, look.slots, cluster_names(study))


def styled_map(
    study: Study, look: Appearance, style: MapStyle, colouring: Classes | Scale | None = None, **options: Any
) -> go.Figure:
    view = study.view
    return map_figure(
        view,
        look.layout,
        colouring or colouring_of(study, look, style),
        edges=edges_to_draw(study)[0] if style.edges else None,
        weights=centrality(view) if style.sized else None,
        captions=style.captions,
        **options,
    )


def edges_to_draw(study: Study) -> tuple[np.ndarray, int]:
    return remembered(("edges", study.view.key), lambda: drawn_edges(study.view))
