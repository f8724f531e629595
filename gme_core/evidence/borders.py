"""What the borders between groups are like: whether the groups overlap, or could as well be cut elsewhere."""

import numpy as np
from scipy import sparse

from gme_core.evidence.divisions import STRAY

_OVERLAP = 0.1  # the share of nodes that a second group holds half as much as their own
_EVEN, _BORDER = 0.3, 2 / 3


def do_overlap(links: sparse.csr_array, labels: np.ndarray) -> bool:
    members = sparse.csr_array((np.ones(len(labels)), labels - STRAY, np.arange(len(labels) + 1)))
    ties = sparse.coo_array(links @ members)
    is_own = ties.col == labels[ties.row] - STRAY
    own, rival = np.bincount(ties.row, ties.data * is_own, len(labels)), np.zeros(len(labels))
    np.maximum.at(rival, ties.row, ties.data * ~is_own)
    return bool(np.mean(2 * rival > own) >= _OVERLAP)


def is_mesh(links: sparse.csr_array, labels: np.ndarray) -> bool:
    """Whether all nodes have about as many edges, and the groups an interior that no edge leaves."""
    degrees = np.diff(links.indptr)
    on_border = np.unique(
        np.repeat(np.arange(len(labels)), degrees)[np.repeat(labels, degrees) != labels[links.indices]]
    )
    return bool(degrees.std() <= _EVEN * degrees.mean() and 0 < len(on_border) <= _BORDER * len(labels))
