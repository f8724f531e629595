"""A graph's weights as an analysis takes them."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from gme_core.data.graph import Graph
from gme_core.runtime.cache import memoized

WEIGHTS = ("raw", "log", "relative", "none")
_HEAVY = 20  # times the median weight
_WILD = 3  # times the 99th percentile; even the logarithm of more would make a cluster of its two ends
_EXPLAINED = 0.7
_NOTES = {
    "log": "Weights count by their logarithm: the heaviest is {:,.0f} times the median.",
    "relative": "Weights count relative to the sizes of their two ends, and by their logarithm.",
    "none": "Every edge counts the same, whatever its weight.",
}


@memoized
def advised_weights(graph: Graph) -> str:
    """A very heavy edge holds a walker, and so hides the communities around it."""
    sizes = abs(graph.arcs.data)
    if sizes.max() <= _HEAVY * np.median(sizes):
        return "raw"
    # Each node's size is fitted, and so explains a little by luck.
    freedom = 1 - len(graph) / len(sizes)
    is_by_size = np.log(_relative(graph.arcs)).var() < (1 - _EXPLAINED) * freedom * np.log(sizes).var()
    return "relative" if is_by_size else "log"


@memoized
def weighted(graph: Graph, weights: str | None) -> Graph:
    if (chosen := weights or advised_weights(graph)) == "raw":
        return graph

    def changed(matrix: sparse.csr_array) -> sparse.csr_array:
        sizes = _relative(matrix) if chosen == "relative" else abs(matrix.data)
        capped = np.minimum(sizes, _WILD * np.quantile(sizes, 0.99, method="lower"))
        values = np.sign(matrix.data) * (1 if chosen == "none" else np.log1p(capped / np.median(sizes)))
        return sparse.csr_array((values, matrix.indices, matrix.indptr), shape=matrix.shape)

    note = _NOTES[chosen].format(abs(graph.arcs.data).max() / np.median(abs(graph.arcs.data)))
    listed = None if graph.listed is None else changed(graph.listed)
    return replace(graph, arcs=changed(graph.arcs), listed=listed, notes=(*graph.notes, note))


def _relative(matrix: sparse.csr_array) -> np.ndarray:
    """Each weight over the product of its ends' sizes, which are fitted to the logarithms by least squares."""
    size = matrix.shape[0]
    ends = np.repeat(np.arange(size), np.diff(matrix.indptr)), matrix.indices
    rest, degrees = np.log(abs(matrix.data)), np.maximum(np.bincount(np.concatenate(ends), minlength=size), 1)
    for _ in range(10):
        means = (np.bincount(ends[0], rest, size) + np.bincount(ends[1], rest, size)) / degrees
        rest = rest - (means[ends[0]] + means[ends[1]]) / 2
    return np.asarray(np.exp(rest))
