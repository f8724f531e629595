"""What a file may be made of."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.embed import embed
from gme_core.analysis.oddness import bridges
from gme_core.data.dataset import renamed_labels
from gme_core.data.points import Points
from gme_core.figures.coloring import Classes
from gme_core.figures.style import marker_style
from gme_core.runtime.progress import Reporter
from gme_core.viewer.appearance import Appearance
from gme_core.viewer.colorings import coloring_of
from gme_core.viewer.frame import Look

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, eq=False)
class Results:
    """`table` has a row for each node of the view, and `chosen` are the positions to write.

    `vectors` stand in for the analysis's own embedding. `appearance`, `look` and `selected`, positions in the data, are
    those that the user has seen. A writer tells `reporter` what the user should know about the file.
    """

    analysis: Analysis
    table: pd.DataFrame
    chosen: np.ndarray | None = None
    raw: bool = False
    vectors: np.ndarray | None = None
    appearance: Appearance | None = None
    look: Look = field(default_factory=Look)
    reporter: Reporter = field(default_factory=Reporter)
    selected: np.ndarray = field(default_factory=lambda: np.empty(0, int))

    @property
    def nodes(self) -> np.ndarray:
        return np.arange(len(self.table)) if self.chosen is None else self.chosen

    @property
    def stability(self) -> dict[str, np.ndarray]:
        """That column, if the table has it. The older commands do not resample."""
        return {title: self.table[title].to_numpy() for title in self.table.columns.intersection(["stability"])}

    @property
    def colors(self) -> np.ndarray:
        """Each node's on the screen, as in "#0077bb". Where a scale colours the map, it is its cluster's."""
        labels = self.analysis.clusters.labels
        indices = labels if self.appearance is None else self.appearance.palette_indices[labels]
        if isinstance(shown := coloring_of(self.analysis, self.look.colour), Classes):
            indices = shown.palette_indices[shown.codes]
        present, places = np.unique(indices, return_inverse=True)
        return np.array([marker_style(index)[0].lower() for index in present], object)[places]

    def labels(self, taken: set[str]) -> pd.DataFrame:
        return renamed_labels(self.analysis.view.labels.iloc[self.nodes], taken)


def full_table(analysis: Analysis, appearance: Appearance | None = None, look: Look | None = None) -> pd.DataFrame:
    """The app's download: each node's cluster and its name, the user's own columns, and then all else.

    `x1`, `x2`, … are those of `gme embed`. `map_x` and `map_y` repeat `x` and `y` for programs that read those names.
    """
    view, data, labels = analysis.view, analysis.data, analysis.clusters.labels
    own = analysis.to_frame().iloc[:, : 4 + analysis.layout.coordinates.shape[1]]
    if appearance is not None:
        own[own.columns[2:-2]] = appearance.coordinates[view.nodes]
    own.insert(2, "cluster_name", pd.array(np.array(analysis.names, object)[labels], dtype="str"))
    colors = Results(analysis, own, appearance=appearance, look=look or Look()).colors
    own = own.assign(color=pd.array(colors, dtype="str"), outlier=analysis.outliers.round(4), **bridges(view, labels))
    plain = embed(view, analysis.dim, seed=analysis.requested.seed).to_frame().drop(columns="node")
    balanced = analysis.embedding.to_frame().drop(columns="node").add_prefix("balanced_")
    memberships = analysis.clusters.to_frame().filter(like="membership_")
    aliases = own.filter(["x", "y", "z"]).add_prefix("map_")
    embeddings = [plain, balanced] if view.has_probabilities else [plain]
    ours, theirs = pd.concat([own, memberships, *embeddings, aliases], axis=1), view.labels
    if isinstance(data, Points) and not data.is_condensed:
        theirs = pd.concat([theirs, pd.DataFrame(data.measured[view.nodes], columns=list(data.features))], axis=1)
    return pd.concat([ours.iloc[:, :3], renamed_labels(theirs, set(ours.columns)), ours.iloc[:, 3:]], axis=1)


def xml_text(text: str) -> str:
    """XML cannot carry control characters even escaped, so they are spelled out."""
    return _NOT_IN_XML.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
