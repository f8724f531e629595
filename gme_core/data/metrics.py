"""Distances between all pairs of nodes, as a new n × n array that the caller may overwrite."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import connected_components, laplacian

from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.progress import Job
from gme_core.reuse import remembered

_ROWS_PER_STEP = 256


def point_distances(data: Points, metric: str, standardize: bool, job: Job) -> np.ndarray:
    """`sqeuclidean` is half the squared distance, whose cohesion is the covariance that PCA uses."""
    from scipy.spatial.distance import cdist

    # Angles are measured from the origin, so centring would change them.
    points = data.coordinates if metric == "cosine" and not standardize else data.centred(standardize)
    if metric == "cosine":
        lengths = np.linalg.norm(points, axis=1, keepdims=True)
        if not lengths.all():
            job.note("Points at the origin have no direction; they count as at right angles to all others.")
        points = points / np.where(lengths > 0, lengths, 1)
    half_squares = (points**2).sum(axis=1) / 2

    distances = np.empty((len(points),) * 2)
    for start in range(0, len(points), _ROWS_PER_STEP):
        job.step("Measuring all pairs", start / len(points))
        rows = slice(start, start + _ROWS_PER_STEP)
        block = distances[rows]
        if metric in ("manhattan", "euclidean"):
            cdist(points[rows], points, "cityblock" if metric == "manhattan" else metric, out=block)
            continue
        np.matmul(-points[rows], points.T, out=block)
        block += 1 if metric == "cosine" else half_squares[rows, None] + half_squares
        np.maximum(block, 0, out=block)
    np.fill_diagonal(distances, 0)
    return distances


def graph_distances(graph: Graph, metric: str, job: Job) -> np.ndarray:
    count, component = connected_components(graph.adjacency, directed=False)
    if metric == "hops":
        from gme_core.data.hops import hop_counts

        distances = remembered(("hops", graph.digest), lambda: hop_counts(graph.adjacency, job)).astype(float)
        apart, rule = distances.max() + 1, "one hop more than the longest path"
        if np.ptp(graph.arcs.data) > 0:
            job.note("Hops ignore the edge weights; metric=resistance uses them.")
    else:
        key = ("resistances", graph.digest)
        distances = remembered(key, lambda: _resistances(graph.adjacency, component, job)).copy()
        apart, rule = 2 * distances.max() or 1, "twice the largest resistance"
    if count > 1:
        distances[component[:, None] != component] = apart
        job.note(f"The graph has {count:,} components; the distance between them counts as {rule}.")
    return distances


def _resistances(adjacency: sparse.csr_array, component: np.ndarray, job: Job) -> np.ndarray:
    """Effective resistances within each component, and 0 between components."""
    job.step("Measuring the resistance between all pairs")
    grounded = laplacian(adjacency).toarray()
    # Tying one node of each component to the ground makes L invertible and changes no resistance.
    roots = np.unique(component, return_index=True)[1]
    grounded[roots, roots] += adjacency.data.mean()
    distances = linalg.inv(grounded.T, overwrite_a=True, check_finite=False, assume_a="pos").T
    own = distances.diagonal().copy()
    distances *= -2
    distances += own
    distances += own[:, None]
    distances[component[:, None] != component] = 0
    np.fill_diagonal(distances, 0)
    return distances
