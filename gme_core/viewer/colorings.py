"""The colourings of an analysis's map, by the words that links use for them."""

from dataclasses import replace

import numpy as np

from gme_core.analysis.analysis import Analysis, recall_of
from gme_core.analysis.cluster_names import cluster_names
from gme_core.analysis.members import centrality
from gme_core.analysis.traits import terms_of
from gme_core.data.dataset import Dataset
from gme_core.data.points import Points
from gme_core.figures.coloring import Classes, Coloring, Scale, by_cluster
from gme_core.viewer.nodes import FEATURE, LABEL, column_coloring

CLUSTERS = {"clusters": "Clusters found"}
_FINDINGS = {
    "stability": "Stability",
    "firmness": "Margin",
    "kept": "Neighbours kept",
    "centrality": "Centrality",
    "outlier": "Outlier score",
}
_MAX_COLUMNS_IN_FRONT = 200


def colors_on_offer(data: Dataset, first: dict[str, str] = CLUSTERS) -> dict[str, str]:
    """The label of each, by its key. `first` are the colourings by cluster.

    Components mean nothing to the user. They have an empty label, which no list shows, since links may name them.
    """
    columns = [(LABEL + title, f"Label: {title}") for title in data.labels]
    features = data.features if isinstance(data, Points) else ()
    terms = found.columns if (found := terms_of(data)) else []
    is_condensed = isinstance(data, Points) and data.is_condensed
    columns += [(FEATURE + title, f"Feature: {title}") for title in terms]
    columns += [(FEATURE + title, "" if is_condensed else f"Feature: {title}") for title in features]
    front = min(_MAX_COLUMNS_IN_FRONT, data.labels.shape[1] + (0 if terms else len(features)))
    return first | dict(columns[:front]) | _FINDINGS | dict(columns[front:])


def coloring_of(analysis: Analysis, key: str) -> Coloring | None:
    """For the nodes of the view. None for the clusters, whose colours depend on the maps before."""
    view = analysis.view
    if (column := column_coloring(analysis.data, key)) is not None:
        if isinstance(column, Scale):
            return replace(column, values=column.values[view.nodes])
        return replace(column, codes=column.codes[view.nodes])
    if key == "stability":
        return Scale("Stability", analysis.stability.nodes, (0.0, 1.0), key)
    if key == "firmness":
        return Scale("Margin", analysis.clusters.margins, key=key)
    if key == "outlier":
        return Scale("Outlier score", analysis.outliers, key=key)
    if key == "kept":
        return Scale("Share of neighbours kept", recall_of(analysis), key=key)
    if key == "centrality":
        weights = centrality(view)
        times_mean = np.ones(len(view)) if weights is None else weights / (weights.mean() or 1)
        # A few hubs would otherwise use up the whole scale.
        ends = float(times_mean.min()), float(np.quantile(times_mean, 0.99))
        return Scale("Centrality, times the average", times_mean, ends, key)
    return None


def cluster_coloring(analysis: Analysis, palette_indices: np.ndarray) -> Classes:
    return by_cluster(analysis.clusters.labels, palette_indices, analysis.names)


def finer_level(analysis: Analysis) -> Classes | None:
    """The next one that the evidence supports."""
    count = len(analysis.clusters.sizes)
    if (finer := next((level for level in analysis.evidence.levels if level.count > count), None)) is None:
        return None
    groups = (finer.division.labels - finer.division.labels.min())[analysis.evidence.places]
    strays = 0 if finer.count > finer.division.groups else None
    names = analysis.remembered(
        "finer names", lambda: cluster_names(analysis.view, groups, analysis._centrality, strays)
    )
    return by_cluster(groups, names=names)
