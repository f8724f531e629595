"""Distances between all pairs of nodes, as a new n × n array that the caller may overwrite."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import connected_components, laplacian

from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.data.spaces import PointSpace
from gme_core.runtime.cache import cached
from gme_core.runtime.progress import Reporter

_ROWS_PER_STEP = 256


def point_space(data: Points, metric: str, standardize: bool, reporter: Reporter) -> PointSpace:
    # Angles are measured from the origin, so centring would change them.
    points = data.coordinates if metric == "cosine" and not standardize else data.centered(standardize)
    if metric == "cosine":
        lengths = np.linalg.norm(points, axis=1, keepdims=True)
        if not lengths.all():
            reporter.note("Points at the origin have no direction; they count as at right angles to all others.")
        points = points / np.where(lengths > 0, lengths, 1)
    return PointSpace(points, metric)


def point_distances(space: PointSpace, reporter: Reporter) -> np.ndarray:
    from scipy.spatial.distance import cdist

    nodes = np.arange(len(space.points))
    distances, rows = np.empty((len(nodes),) * 2), space.to(nodes, reporter)
    for start in range(0, len(nodes), _ROWS_PER_STEP):
        reporter.step("Measuring all pairs", start / len(nodes))
        some = nodes[start : start + _ROWS_PER_STEP]
        # The root of a difference of squares would lose the short distances.
        distances[some] = cdist(space.points[some], space.points) if space.metric == "euclidean" else rows(some)
    np.fill_diagonal(distances, 0)
    return distances


def graph_distances(graph: Graph, metric: str, reporter: Reporter) -> np.ndarray:
    count, component = connected_components(graph.adjacency, directed=False)
    if metric == "hops":
        from gme_core.data.hops import hop_counts

        distances = cached(("hops", graph.digest), lambda: hop_counts(graph.adjacency, reporter)).astype(float)
        apart, rule = distances.max() + 1, "one hop more than the longest path"
        if np.ptp(graph.arcs.data) > 0:
            reporter.note("Hops ignore the edge weights; metric=resistance uses them.")
    else:
        key = ("resistances", graph.digest)
        distances = cached(key, lambda: _resistances(graph.adjacency, component, reporter)).copy()
        apart, rule = 2 * distances.max() or 1, "twice the largest resistance"
    if count > 1:
        distances[component[:, None] != component] = apart
        reporter.note(f"The graph has {count:,} components; the distance between them counts as {rule}.")
    return distances


def _resistances(adjacency: sparse.csr_array, component: np.ndarray, reporter: Reporter) -> np.ndarray:
    """Effective resistances within each component, and 0 between components."""
    reporter.step("Measuring the resistance between all pairs")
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
