"""Distances between all pairs of nodes, as an n × n array. The caller may overwrite any but the hops."""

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


def graph_hops(graph: Graph, reporter: Reporter) -> tuple[np.ndarray, float, int]:
    """Unsigned integers, which are shared and must not be overwritten, their mean between nodes, and the largest."""
    from gme_core.data.hops import hop_counts

    count, component = connected_components(graph.adjacency, directed=False)

    def measure() -> tuple[np.ndarray, float, int]:
        hops = hop_counts(graph.adjacency, reporter)
        apart, total = hops.max() + 1, 0
        for node, row in enumerate(hops):
            if count > 1:
                row[component != component[node]] = apart
            total += int(row[node:].sum(dtype=np.uint32 if hops.itemsize == 1 else np.uint64))
        return hops, 2 * total / (len(hops) * (len(hops) - 1)), int(apart) - (count == 1)

    note_hop_rules(graph, count, reporter)
    return cached(("hops", graph.digest), measure)


def note_hop_rules(graph: Graph, components: int, reporter: Reporter) -> None:
    if np.ptp(graph.arcs.data) > 0:
        reporter.note("Hops ignore the edge weights; metric=resistance uses them.")
    _note_components(components, "one hop more than the longest path", reporter)


def graph_resistances(graph: Graph, reporter: Reporter) -> np.ndarray:
    count, component = connected_components(graph.adjacency, directed=False)
    distances = cached(("resistances", graph.digest), lambda: _resistances(graph.adjacency, component, reporter)).copy()
    if count > 1:
        distances[component[:, None] != component] = 2 * distances.max() or 1
    _note_components(count, "twice the largest resistance", reporter)
    return distances


def _note_components(count: int, rule: str, reporter: Reporter) -> None:
    if count > 1:
        reporter.note(f"The graph has {count:,} components; the distance between them counts as {rule}.")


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
