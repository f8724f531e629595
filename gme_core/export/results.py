"""What a file may be made of."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.cluster_table import cluster_names
from gme_core.figures.coloring import by_cluster
from gme_core.figures.edges import drawn_edges
from gme_core.figures.hover import cluster_findings, hover_texts
from gme_core.figures.map import map_figure

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, eq=False)
class Results:
    """`table` has a row for each node of the view, and `chosen` are the positions to write.

    `vectors` and `shown` stand in for the analysis's own embedding and map, if the user has seen others.
    """

    analysis: Analysis
    table: pd.DataFrame
    chosen: np.ndarray | None = None
    raw: bool = False
    vectors: np.ndarray | None = None
    shown: Callable[[], go.Figure] | None = None

    @property
    def nodes(self) -> np.ndarray:
        return np.arange(len(self.table)) if self.chosen is None else self.chosen

    def labels(self, taken: set[str]) -> pd.DataFrame:
        return renamed_labels(self.analysis.view.labels.iloc[self.nodes], taken)

    def figure(self) -> go.Figure:
        if self.shown is not None:
            return self.shown()
        view, labels = self.analysis.view, self.analysis.clustering.labels
        coloring = by_cluster(labels, names=cluster_names(self.analysis))
        hover = hover_texts(view.data, view.nodes, cluster_findings(labels))
        return map_figure(view, self.analysis.layout, coloring, hover=hover, edges=drawn_edges(view)[0])


def full_table(analysis: Analysis) -> pd.DataFrame:
    """Clusters, the map, the embedding and the user's labels, side by side."""
    coordinates = {f"map_{axis}": values for axis, values in zip("xyz", analysis.layout.coordinates.T, strict=False)}
    vectors = {f"x{axis + 1}": analysis.spectrum.vectors[:, axis] for axis in range(analysis.dim)}
    ours = pd.concat([analysis.clustering.to_frame(), pd.DataFrame(coordinates | vectors)], axis=1)
    return pd.concat([ours, renamed_labels(analysis.view.labels, set(ours.columns))], axis=1)


def renamed_labels(labels: pd.DataFrame, taken: set[str]) -> pd.DataFrame:
    """The user's columns, stepping aside for ours."""
    titles = [f"{title} (from the data)" if title.lower() in taken else title for title in labels.columns]
    return labels.set_axis(titles, axis=1)


def xml_text(text: str) -> str:
    """XML cannot carry control characters even escaped, so they are spelled out."""
    return _NOT_IN_XML.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
