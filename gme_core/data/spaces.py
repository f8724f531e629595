"""Distances for data too large to measure all pairs: from a few nodes to all, or between nodes that are close."""

from collections.abc import Callable, Iterator
from typing import Protocol

import numpy as np
from scipy import sparse

from gme_core.runtime.progress import Reporter

Rows = Callable[[np.ndarray], np.ndarray]


class Space(Protocol):
    size: int
    is_graph: bool

    def to(self, sources: np.ndarray, reporter: Reporter) -> Rows:
        """A function from some nodes to their distances from `sources`, one row a node."""

    def mean_distance(self, sources: np.ndarray, distances: Rows) -> float:
        """Between different nodes, given the `distances` from some random ones."""

    def close_pairs(self, radius: float, rate: float, count: int, reporter: Reporter) -> sparse.csr_array:
        """An unbiased estimate of kernel(d) − kernel(radius) for different nodes within `radius`.

        The kernel is exp(rate·d), or −d at a rate of 0. It is symmetric, and each node draws up to `count` pairs.
        """


def node_blocks(size: int, height: int = 256) -> Iterator[np.ndarray]:
    return (np.arange(start, min(start + height, size)) for start in range(0, size, height))


class PointSpace:
    """`sqeuclidean` is half the squared distance, and `cosine` expects rows of length 1 or 0."""

    is_graph = False

    def __init__(self, points: np.ndarray, metric: str) -> None:
        self.points, self.metric, self.size = points, metric, len(points)
        self._halves = np.full(len(points), 0.5) if metric == "cosine" else (points**2).sum(axis=1) / 2

    def to(self, sources: np.ndarray, reporter: Reporter) -> Rows:
        from scipy.spatial.distance import cdist

        ends = self.points[sources]
        lifted = np.c_[-ends, self._halves[sources], np.ones(len(ends))].T

        def rows(nodes: np.ndarray) -> np.ndarray:
            if self.metric == "manhattan":
                return np.asarray(cdist(self.points[nodes], ends, "cityblock"))
            block = np.c_[self.points[nodes], np.ones(len(nodes)), self._halves[nodes]] @ lifted
            np.abs(block, out=block)  # rounding may put a distance of 0 just below
            return np.sqrt(2 * block) if self.metric == "euclidean" else block

        return rows

    def mean_distance(self, sources: np.ndarray, distances: Rows) -> float:
        if self.metric in ("euclidean", "manhattan"):
            return _estimated_mean(self.size, sources, distances)
        center = self.points.mean(axis=0)
        return float((2 * self._halves.mean() - center @ center) * self.size / (self.size - 1))

    def close_pairs(self, radius: float, rate: float, count: int, reporter: Reporter) -> sparse.csr_array:
        from gme_core.data.close_pairs import close_points

        return close_points(self, radius, rate, count, reporter)

    def between(self, nodes: np.ndarray, others: np.ndarray) -> np.ndarray:
        """From each node to those in its row of `others`."""
        steps = self.points[others] - self.points[nodes, None]
        if self.metric == "manhattan":
            return np.asarray(abs(steps).sum(axis=2))
        if self.metric == "cosine":
            return np.asarray(np.maximum(1 - np.einsum("ijk,ik->ij", self.points[others], self.points[nodes]), 0))
        squares = np.einsum("ijk,ijk->ij", steps, steps)
        return np.asarray(np.sqrt(squares) if self.metric == "euclidean" else squares / 2)


class HopSpace:
    """Where no path leads, the distance is one more than the longest path that two sweeps find."""

    is_graph = True

    def __init__(self, adjacency: sparse.csr_array) -> None:
        self.adjacency, self.size, self._apart = adjacency, adjacency.shape[0], 0

    def to(self, sources: np.ndarray, reporter: Reporter) -> Rows:
        from gme_core.data.hops import hop_counts

        hops = hop_counts(self.adjacency, reporter, sources)
        if not self._apart:
            farthest = np.argsort(hops.max(axis=1))[-64:]
            self._apart = int(hop_counts(self.adjacency, reporter, farthest).max()) + 1
        hops = hops.astype(np.promote_types(hops.dtype, np.min_scalar_type(self._apart)), copy=False)
        np.putmask(hops, hops == 0, self._apart)
        hops[sources, np.arange(len(sources))] = 0
        return lambda nodes: hops[nodes]

    def mean_distance(self, sources: np.ndarray, distances: Rows) -> float:
        return _estimated_mean(self.size, sources, distances)

    def close_pairs(self, radius: float, rate: float, count: int, reporter: Reporter) -> sparse.csr_array:
        from gme_core.data.close_pairs import close_nodes

        return close_nodes(self.adjacency, radius, rate, count, reporter)


def _estimated_mean(size: int, sources: np.ndarray, distances: Rows) -> float:
    """Sources that lie far out overstate it, and among themselves by twice as much, which corrects for them."""
    count = len(sources)
    overall = sum(distances(nodes).sum() for nodes in node_blocks(size)) / ((size - 1) * count)
    among = distances(sources).sum() / (count * (count - 1))
    return float(np.clip(2 * overall - among, overall / 2, 2 * overall))
