"""How far to trust a map."""

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from gme_core.data.distances import Distances
from gme_core.data.neighbors import MAX_FOR_EXACT, nearest_others, neighbor_lists
from gme_core.data.points import Points
from gme_core.maps.links import edges_among
from gme_core.runtime.progress import Reporter
from gme_core.samplers.inputs import NEIGHBORS as LINKED
from gme_core.samplers.view import View

NEIGHBORS = 10
_MAX_PROBES = 2000


def shared_share(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """For each row of two lists of neighbours, the share that is in both."""
    return (first[:, :, None] == second[:, None, :]).any(axis=2).mean(axis=1)


def neighbors_kept(points: np.ndarray, coordinates: np.ndarray, reporter: Reporter) -> float:
    """The share of a node's ten nearest neighbours in the embedding that are its ten nearest on the map."""
    count, rows = min(NEIGHBORS, len(points) - 1), probes_of(len(points))
    return float(shared_share(*(nearest_others(each, count, reporter, rows) for each in (points, coordinates))).mean())


def probes_of(size: int) -> np.ndarray:
    """An even sample of a large map. Each probe is compared with every node."""
    return np.linspace(0, size - 1, min(size, _MAX_PROBES if size <= 100_000 else _MAX_PROBES // 4)).astype(int)


def recall_by_node(
    view: View, points: np.ndarray, coordinates: np.ndarray, reporter: Reporter, rows: np.ndarray | None = None
) -> np.ndarray:
    """The share of a node's d neighbours in the data that are among its d nearest on the map. NaN if it has none.

    `points` is the embedding.
    """
    rows = np.arange(len(view)) if rows is None else rows
    neighbors = _neighbors_in_the_data(view, points, rows, reporter)
    counts, tree, shares = np.diff(neighbors.indptr), KDTree(coordinates), np.full(len(rows), np.nan)
    for count in np.unique(counts[counts > 0]).tolist():
        reporter.step("Checking the map")
        some = np.flatnonzero(counts == count)
        wanted = neighbors.indices[neighbors.indptr[some, None] + np.arange(count)]
        found = tree.query(coordinates[rows[some]], count + 1)[1]
        own_last = np.argsort(found == rows[some, None], axis=1, kind="stable")
        both = np.sort(np.c_[wanted, np.take_along_axis(found, own_last[:, :count], axis=1)], axis=1)
        shares[some] = (np.diff(both, axis=1) == 0).sum(axis=1) / count
    return shares


def _neighbors_in_the_data(view: View, points: np.ndarray, rows: np.ndarray, reporter: Reporter) -> sparse.csr_array:
    """Edges, or the ten nearest points. One side of a two-mode graph has neither, and goes by its embedding."""
    if (edges := edges_among(view)) is not None:
        return sparse.csr_array(edges[rows])
    data, nodes, count = view.data, view.nodes, min(NEIGHBORS, len(view) - 1)
    if isinstance(data, Points) and len(view) == len(data) > MAX_FOR_EXACT:
        found = neighbor_lists(data, int(LINKED.advised(data)), view.is_standardized, Reporter(reporter.on_step))[
            rows, :count
        ]
    elif isinstance(data, Points):
        found = nearest_others(data.centered(view.is_standardized)[nodes], count, reporter, rows)
    elif isinstance(data, Distances):
        distances = data.matrix[np.ix_(nodes[rows], nodes)]
        distances[np.arange(len(rows)), rows] = np.inf
        found = np.argpartition(distances, count - 1, axis=1)[:, :count]
    else:
        found = nearest_others(points, count, reporter, rows)
    starts = np.arange(0, found.size + 1, count)
    return sparse.csr_array((np.ones(found.size), found.ravel(), starts), shape=(len(rows), len(view)))
