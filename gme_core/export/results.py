"""What a file may be made of."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.cluster_table import cluster_names
from gme_core.data.dataset import renamed_labels
from gme_core.figures.coloring import by_cluster
from gme_core.figures.edges import drawn_edges
from gme_core.figures.hover import cluster_findings, hover_texts
from gme_core.figures.map import map_figure
from gme_core.spectral.embedding import embed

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

    @property
    def stability(self) -> dict[str, np.ndarray]:
        """That column, if the table has it. The older commands do not resample."""
        return {title: self.table[title].to_numpy() for title in self.table.columns.intersection(["stability"])}

    def labels(self, taken: set[str]) -> pd.DataFrame:
        return renamed_labels(self.analysis.view.labels.iloc[self.nodes], taken)

    def figure(self) -> go.Figure:
        if self.shown is not None:
            return self.shown()
        view, labels = self.analysis.view, self.analysis.clusters.labels
        coloring = by_cluster(labels, names=cluster_names(self.analysis))
        hover = hover_texts(view.data, view.nodes, cluster_findings(labels))
        return map_figure(view, self.analysis.layout, coloring, hover=hover, edges=drawn_edges(view)[0])


def full_table(analysis: Analysis) -> pd.DataFrame:
    """The app's download: the analysis's own table, then the memberships and the eigenvectors.

    `x1`, `x2`, … are those of `gme embed`. `map_x` and `map_y` repeat `x` and `y` for programs that read those names.
    """
    view, table = analysis.view, analysis.to_frame()
    own = table.iloc[:, : table.shape[1] - view.labels.shape[1]]
    plain = embed(view, analysis.dim, seed=analysis.requested.seed).to_frame().drop(columns="node")
    balanced = analysis.embedding.to_frame().drop(columns="node").add_prefix("balanced_")
    memberships = analysis.clusters.to_frame().filter(like="membership_")
    aliases = own.filter(["x", "y", "z"]).add_prefix("map_")
    ours = pd.concat([own, memberships, plain, *[balanced] * view.has_probabilities, aliases], axis=1)
    return pd.concat([ours, renamed_labels(view.labels, set(ours.columns))], axis=1)


def xml_text(text: str) -> str:
    """XML cannot carry control characters even escaped, so they are spelled out."""
    return _NOT_IN_XML.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
