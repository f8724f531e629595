"""A division of the nodes, and what makes its groups sound: each is connected, and stray components are in none."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from gme_core.data.graph import Graph
from gme_core.evidence import rule
from gme_core.samplers.view import View

Origin = Literal["modularity", "eigengap", "embedding", "components"]
STRAY = -1


@dataclass(frozen=True, eq=False)
class Division:
    """`labels` count from 0, but for STRAY. `resolution` is one at which they maximise the modularity, if known.

    It `is_alone` if no other proposal is made at or near its scale.
    """

    labels: np.ndarray
    origin: Origin
    resolution: float | None = None
    is_alone: bool = False

    @property
    def groups(self) -> int:
        return int(self.labels.max()) + 1

    @property
    def count(self) -> int:
        """Of clusters: the groups, and one for all the stray components."""
        return self.groups + int(self.labels.min() == STRAY)

    @property
    def same_group(self) -> float:
        """The chance that two nodes share a group. Its inverse is the effective number of groups."""
        sizes = np.bincount(self.labels[self.labels != STRAY]).astype(float)
        return float(sizes @ sizes / sizes.sum() ** 2)


def strays_in_words(kind: str) -> str:
    return "small separate pieces" if kind == "graph" else "rows that only repeat"


def renumbered(labels: np.ndarray) -> np.ndarray:
    """Without gaps. STRAY stays."""
    is_used = np.bincount(labels + 1)[1:] > 0
    return np.r_[np.cumsum(is_used) - 1, STRAY].astype(np.int32)[labels]


def connected_pieces(links: sparse.csr_array, labels: np.ndarray) -> np.ndarray:
    is_inside = np.repeat(labels, np.diff(links.indptr)) == labels[links.indices]
    inside = sparse.csr_array((is_inside, links.indices.copy(), links.indptr.copy()), shape=links.shape)
    inside.eliminate_zeros()
    return np.asarray(connected_components(inside, connection="strong")[1])


def links_between(links: sparse.csr_array, labels: np.ndarray) -> sparse.csr_array:
    """Between different groups: their links' weight as the real part, and their number as the imaginary."""
    rows, columns = np.repeat(labels, np.diff(links.indptr)), labels[links.indices]
    across = np.flatnonzero(rows != columns)
    values = links.data[across] + (0 if np.iscomplexobj(links.data) else 1j)
    return sparse.csr_array((values, (rows[across], columns[across])), shape=(labels.max() + 1,) * 2)


def edges_of(view: View) -> sparse.csr_array | None:
    """Those that must hold a cluster together. None for points, and where the sampler sees more than these edges."""
    if not isinstance(view.data, Graph) or view.beyond_edges or view.data.is_signed:
        return None
    edges = view.data.adjacency
    return edges if len(view) == len(view.data) else sparse.csr_array(edges[view.nodes][:, view.nodes])


def sound(edges: sparse.csr_array | None, labels: np.ndarray, may_split: bool = True) -> np.ndarray:
    """A loose crumb of a cluster joins the neighbouring group that it has most edges to, or is STRAY without any.

    Larger loose pieces become groups of their own if `may_split`. Otherwise the groups keep their numbers.
    """
    if edges is None or _are_unlinked(edges, labels):
        return labels
    pieces = connected_pieces(edges, labels)
    sizes, cluster = np.bincount(pieces), np.empty(pieces.max() + 1, int)
    cluster[pieces] = labels
    by_size = np.lexsort((sizes, cluster))
    is_main = np.zeros(len(sizes), bool)
    is_main[by_size[np.r_[np.diff(cluster[by_size]) > 0, True]]] = True
    between = links_between(edges, pieces).real
    typical = np.median(sizes[pieces][sizes[pieces] > 1]) if sizes.max() > 1 else 1
    is_linked, is_large = np.diff(between.indptr) > 0, sizes > max(rule.STRAY * typical, 1)
    stands = (is_main & is_linked) | (is_large & (is_main | may_split))
    owners = np.where(stands, np.arange(len(sizes)) if may_split else cluster, STRAY)
    while len(loose := np.flatnonzero((owners == STRAY) & is_linked)):
        ties = sparse.csr_array(between[loose] * (owners != STRAY))
        ties.eliminate_zeros()
        if not (is_tied := np.diff(ties.indptr) > 0).any():
            break
        owners[loose[is_tied]] = owners[ties.argmax(axis=1)[is_tied]]
    return renumbered(owners[pieces]) if may_split else owners[pieces]


def _are_unlinked(edges: sparse.csr_array, labels: np.ndarray) -> bool:
    """Whether members of a group avoid each other, as one side of a two-mode graph does."""
    inside = edges.data[np.repeat(labels, np.diff(edges.indptr)) == labels[edges.indices]].sum()
    shares = np.bincount(labels + 1, edges.sum(axis=1))
    return bool(inside * shares.sum() <= shares @ shares / 2)
