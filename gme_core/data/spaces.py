"""Distances for data too large to measure all pairs: from a few nodes to all, or from each to its nearest."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from scipy import sparse

from gme_core.data.neighbors import nearest_at_scale
from gme_core.runtime.progress import Reporter

Rows = Callable[[np.ndarray], np.ndarray]


class Space(Protocol):
    most_landmarks: int

    def to(self, sources: np.ndarray, reporter: Reporter) -> Rows:
        """A function from some nodes to their distances from `sources`, one row a node."""

    def nearest(self, count: int, reporter: Reporter) -> tuple[np.ndarray, np.ndarray]:
        """Each node's nearest others, and their distances."""


class PointSpace:
    """`sqeuclidean` is half the squared distance, and `cosine` expects rows of length 1 or 0."""

    most_landmarks = 1024

    def __init__(self, points: np.ndarray, metric: str) -> None:
        self.points, self.metric = points, metric
        self._halves = np.full(len(points), 0.5) if metric == "cosine" else (points**2).sum(axis=1) / 2

    def to(self, sources: np.ndarray, reporter: Reporter) -> Rows:
        from scipy.spatial.distance import cdist

        ends, halves = self.points[sources], self._halves[sources]

        def rows(nodes: np.ndarray) -> np.ndarray:
            if self.metric == "manhattan":
                return np.asarray(cdist(self.points[nodes], ends, "cityblock"))
            block = -self.points[nodes] @ ends.T
            block += halves
            block += self._halves[nodes, None]
            np.maximum(block, 0, out=block)
            return np.sqrt(2 * block) if self.metric == "euclidean" else block

        return rows

    def nearest(self, count: int, reporter: Reporter) -> tuple[np.ndarray, np.ndarray]:
        """Nearest in a straight line, whatever the metric."""
        found = nearest_at_scale(self.points, count, reporter)
        distances = np.empty(found.shape)
        for start in range(0, len(found), 1024):
            steps = self.points[found[start : start + 1024]] - self.points[start : start + 1024, None]
            lengths = (
                abs(steps).sum(axis=2) if self.metric == "manhattan" else np.einsum("ijk,ijk->ij", steps, steps) / 2
            )
            distances[start : start + 1024] = lengths
        return found, np.sqrt(2 * distances) if self.metric == "euclidean" else distances


class HopSpace:
    """Where no path leads, the distance is one more than the longest path first seen."""

    def __init__(self, adjacency: sparse.csr_array) -> None:
        self.adjacency, self._apart = adjacency, 0
        self.most_landmarks = int(np.clip(2**28 // adjacency.shape[0] // 64 * 64, 128, 1024))

    def to(self, sources: np.ndarray, reporter: Reporter) -> Rows:
        from gme_core.data.hops import hop_counts

        hops = hop_counts(self.adjacency, reporter, sources)
        self._apart = self._apart or int(hops.max()) + 1

        def rows(nodes: np.ndarray) -> np.ndarray:
            block = hops[nodes].astype(float)
            block[(block == 0) & (nodes[:, None] != sources)] = self._apart
            return block

        return rows

    def nearest(self, count: int, reporter: Reporter) -> tuple[np.ndarray, np.ndarray]:
        from gme_core.data.hops import nearest_by_hops

        reporter.step("Finding nearest neighbours")
        return nearest_by_hops(self.adjacency.indptr, self.adjacency.indices, count)
