"""Questions about one node, a pair of nodes or a set. Nodes are positions in the view."""

import unicodedata
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gme_core.analysis.analysis import Analysis
from gme_core.clustering.scores import between_clusters
from gme_core.data.graph import Graph
from gme_core.runtime.cache import cached
from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.surfer import SurferQ
from gme_core.samplers.view import View

_MAX_BLOCKS = 128
_USUAL_DAMPING = 0.85
# Accents go, and so do the strokes of letters that Unicode does not take apart. frontend/search.js has the same.
_PLAIN = dict.fromkeys(range(0x300, 0x370), "") | {
    ord(letter): plain
    for letter, plain in zip(
        "ßæœøłđðþ\u0131ς", ["ss", "ae", "oe", "o", "l", "d", "d", "th", "i", "\u03c3"], strict=True
    )
}


def find_nodes(view: View, text: str) -> np.ndarray:
    """Those whose id or name is `text`, or else those where it contains `text`; whatever the case and accents."""
    wanted = text.strip()
    ids, names = pd.Series(view.ids, dtype="str"), pd.Series(view.names, dtype="str")
    for texts in (ids, names):
        if (exact := np.flatnonzero(texts == wanted)).size:
            return exact
    ids, names, wanted = ids.map(_plain), names.map(_plain), _plain(wanted)
    if (whole := np.flatnonzero((ids == wanted) | (names == wanted))).size:
        return whole
    return np.flatnonzero(ids.str.contains(wanted, regex=False) | names.str.contains(wanted, regex=False))


def _plain(text: str) -> str:
    return text.lower() if text.isascii() else unicodedata.normalize("NFKD", text).lower().translate(_PLAIN)


def nearest_nodes(analysis: Analysis, node: int, count: int = 10) -> np.ndarray:
    distances = np.linalg.norm(analysis.features - analysis.features[node], axis=1)
    distances[node] = np.inf
    return np.argsort(distances, kind="stable")[: min(count, len(distances) - 1)]


def edges_of(view: View, node: int) -> tuple[np.ndarray, np.ndarray]:
    """The other ends, as positions in the data, and the weights; heaviest first."""
    if not isinstance(view.as_read, Graph):
        return np.empty(0, dtype=int), np.empty(0)
    row = view.as_read.adjacency[[view.nodes[node]]]
    order = np.argsort(-row.data, kind="stable")
    order = order[row.indices[order] != view.nodes[node]]
    return row.indices[order], row.data[order]


def in_and_out(view: View, reporter: Reporter) -> np.ndarray:
    """Two columns, as multiples of the mean: the PageRank along the view's arcs, and that against them."""
    assert view.arcs is not None
    arcs, damping = abs(view.arcs), view.operator.damping if isinstance(view.operator, SurferQ) else _USUAL_DAMPING
    ranks = cached(
        ("in and out", view.data.digest, damping),
        lambda: np.column_stack([SurferQ(way, damping, 2, reporter).marginals for way in (arcs, arcs.T.tocsr())]),
    )
    return ranks[view.nodes] * len(view.data)


@dataclass(frozen=True)
class Affinity:
    """q summed over two sets. `chance` is p(S)·p(T), and None where Q has no probabilities."""

    q: float
    chance: float | None

    @property
    def joint(self) -> float:
        """P(S,T). What is left after the subtraction below is rounding error."""
        total = self.q + (self.chance or 0)
        return total if total > 1e-9 * (self.chance or 0) else 0.0


def affinity(view: View, first: np.ndarray, second: np.ndarray) -> Affinity:
    members = np.zeros(len(view))
    members[second] = 1
    terms = view.operator @ members
    q = float(terms[first].sum()) if max(len(first), len(second)) < len(view) else 0.0
    chance = float(view.marginals[first].sum() * view.marginals[second].sum())
    return Affinity(q, chance if view.has_probabilities and not view.is_signed else None)


@dataclass(frozen=True, eq=False)
class PooledQ:
    """The mean of Q over blocks of nodes, ordered by cluster. `ends` are where blocks end in `order`."""

    means: np.ndarray
    order: np.ndarray
    ends: np.ndarray


def pooled_q(analysis: Analysis) -> PooledQ:
    labels, size = analysis.clusters.labels, len(analysis.view)
    order = np.lexsort((analysis.features[:, 0], labels))
    # Blocks stop at the clusters' borders, unless there are too many clusters for that.
    borders = np.cumsum(np.bincount(labels))[:_MAX_BLOCKS]
    ends = np.union1d(np.linspace(0, size, min(size, _MAX_BLOCKS) + 1)[1:].round().astype(int), borders)
    blocks = np.empty(size, dtype=int)
    blocks[order] = np.searchsorted(ends, np.arange(size), side="right")
    sizes = np.bincount(blocks)
    return PooledQ(between_clusters(analysis.view.operator, blocks) / np.outer(sizes, sizes), order, ends)
