"""Nearest neighbours, and the graph that they make of points or distances."""

from functools import partial

import numpy as np
from scipy import sparse

from gme_core.data.distances import Distances
from gme_core.data.points import Points
from gme_core.runtime.cache import cached
from gme_core.runtime.memory import require_memory
from gme_core.runtime.progress import Reporter

MAX_FOR_EXACT = 30_000
_MAX_FEATURES_FOR_A_TREE = 8
_PROBES = 200
_ROWS_PER_STEP = 4096


def nearest(
    points: np.ndarray, queries: np.ndarray, count: int, reporter: Reporter, metric: str = "euclidean"
) -> tuple[np.ndarray, np.ndarray]:
    """Distances to, and positions of, the `count` nearest `points` of each query."""
    from sklearn.neighbors import KDTree, NearestNeighbors

    # NearestNeighbors would choose this tree too, but its wrapper resets the warning filters, which threads share.
    if metric == "euclidean" and points.shape[1] <= 15:
        search = partial(KDTree(points, leaf_size=30).query, k=count)
    else:
        search = NearestNeighbors(n_neighbors=count, metric=metric).fit(points).kneighbors
    found = []
    for start in range(0, len(queries), _ROWS_PER_STEP):
        reporter.step("Finding nearest neighbours", start / len(queries))
        found.append(search(queries[start : start + _ROWS_PER_STEP]))
    return np.vstack([part[0] for part in found]), np.vstack([part[1] for part in found])


def nearest_others(
    points: np.ndarray, count: int, reporter: Reporter, rows: np.ndarray | None = None, metric: str = "euclidean"
) -> np.ndarray:
    """For each point (or each of `rows`), the positions of its `count` nearest other points."""
    rows = np.arange(len(points)) if rows is None else rows
    if metric == "euclidean" and points.shape[1] > _MAX_FEATURES_FOR_A_TREE:
        from gme_core.data.cells import nearest_by_products

        return nearest_by_products(points, rows, count, reporter)
    found = nearest(points, points[rows], count + 1, reporter, metric)[1]
    # Among equal points, a point need not come first in its own list, or be in it at all.
    own_last = np.argsort(found == rows[:, None], axis=1, kind="stable")
    return np.take_along_axis(found, own_last[:, :count], axis=1)


def nearest_at_scale(points: np.ndarray, count: int, reporter: Reporter) -> np.ndarray:
    """`nearest_others`, but approximate with too many points for all pairs and too many features for a tree."""
    if len(points) <= MAX_FOR_EXACT or points.shape[1] <= _MAX_FEATURES_FOR_A_TREE:
        return nearest_others(points, count, reporter)
    from gme_core.data.cells import nearest_by_cells

    choosing, checking = np.split(np.random.default_rng(0).choice(len(points), 2 * _PROBES, replace=False), 2)
    found = nearest_by_cells(points, choosing, nearest_others(points, count, reporter, choosing), reporter)
    if len(short := np.flatnonzero(found[:, -1] < 0)):
        found[short] = nearest_others(points, count, reporter, short)
    truth = nearest_others(points, count, reporter, checking)
    recall = (found[checking][:, :, None] == truth[:, None]).any(axis=1).mean()
    reporter.note(
        f"The nearest neighbours are approximate: for {_PROBES} points checked, {recall:.0%} were the true ones."
    )
    return found


def neighbor_lists(data: Points | Distances, count: int, standardize: bool, reporter: Reporter) -> np.ndarray:
    """For each point the positions of its nearest others, nearest first."""

    def search() -> tuple[np.ndarray, list[str]]:
        own = Reporter(reporter.on_step)
        require_memory(60 * len(data) * count, f"Linking {len(data):,} points to {count} neighbours", "ask for fewer")
        if isinstance(data, Points):
            found = nearest_at_scale(data.centered(standardize), count, own)
        else:
            found = nearest_others(data.matrix, count, reporter, metric="precomputed")
        return found.astype(np.int32), own.notes

    found, notes = cached(("neighbours", data.digest, count, standardize), search)
    reporter.note(*notes)
    return found


def neighbor_graph(data: Points | Distances, count: int, standardize: bool, reporter: Reporter) -> sparse.csr_array:
    """Weight 1 where one point is among the other's nearest, and 2 where that is mutual."""
    found = np.sort(neighbor_lists(data, count, standardize, reporter), axis=1)
    starts = np.arange(0, found.size + 1, count, dtype=np.int32)
    arcs = sparse.csr_array((np.ones(found.size), found.ravel(), starts), shape=(len(data),) * 2)
    return sparse.csr_array(arcs + arcs.T)
