"""Nearest neighbours, and the graph that they make of points or distances."""

import numpy as np
from scipy import sparse

from gme_core.data.distances import Distances
from gme_core.data.points import Points
from gme_core.progress import Job
from gme_core.reuse import remembered

_ROWS_PER_STEP = 4096


def nearest(
    points: np.ndarray, queries: np.ndarray, count: int, job: Job, metric: str = "euclidean"
) -> tuple[np.ndarray, np.ndarray]:
    """Distances to, and positions of, the `count` nearest `points` of each query."""
    from sklearn.neighbors import NearestNeighbors

    index = NearestNeighbors(n_neighbors=count, metric=metric).fit(points)
    found = []
    for start in range(0, len(queries), _ROWS_PER_STEP):
        job.step("Finding nearest neighbours", start / len(queries))
        found.append(index.kneighbors(queries[start : start + _ROWS_PER_STEP]))
    return np.vstack([part[0] for part in found]), np.vstack([part[1] for part in found])


def nearest_others(
    points: np.ndarray, count: int, job: Job, rows: np.ndarray | None = None, metric: str = "euclidean"
) -> np.ndarray:
    """For each point (or each of `rows`), the positions of its `count` nearest other points."""
    rows = np.arange(len(points)) if rows is None else rows
    found = nearest(points, points[rows], count + 1, job, metric)[1]
    # Among equal points, a point need not come first in its own list, or be in it at all.
    own_last = np.argsort(found == rows[:, None], axis=1, kind="stable")
    return np.take_along_axis(found, own_last[:, :count], axis=1)


def neighbor_graph(data: Points | Distances, count: int, standardize: bool, job: Job) -> sparse.csr_array:
    """Weight 1 where one point is among the other's nearest, and 2 where that is mutual."""

    def link() -> sparse.csr_array:
        if isinstance(data, Points):
            found = nearest_others(data.centred(standardize), count, job)
        else:
            found = nearest_others(data.matrix, count, job, metric="precomputed")
        starts = np.arange(0, found.size + 1, count, dtype=np.int32)
        arcs = sparse.csr_array((np.ones(found.size), found.ravel().astype(np.int32), starts), shape=(len(data),) * 2)
        arcs.sort_indices()
        return sparse.csr_array(arcs + arcs.T)

    return remembered(("neighbours", data.digest, count, standardize), link)
