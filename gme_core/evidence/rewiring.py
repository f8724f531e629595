"""A graph without groups: the same degrees, weights, directions and sides, with the edges' ends exchanged."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from gme_core.data.attributes import raw_attributes
from gme_core.data.graph import Graph
from gme_core.data.sides import sides_of
from gme_core.runtime.cache import cached

_SCALING_ROUNDS = 10
_MAX_TO_KEEP = 500_000


def rewired(graph: Graph, random: np.random.Generator) -> Graph:
    """Mutual arcs stay mutual, loops stay where they are, and each node keeps about its total weight."""
    size = len(graph)
    arcs = graph.listed if _has_mutual_rows(graph) else graph.arcs
    assert arcs is not None
    # The null models of a graph all start from these, but a large graph has few and could not spare the memory.
    is_small = arcs.nnz <= _MAX_TO_KEEP
    first, second, there, back = cached(("pairs", graph.digest), lambda: _pairs(arcs)) if is_small else _pairs(arcs)
    sides = sides_of(graph)
    is_one_way = (back == 0) & (graph.directed or arcs is graph.listed)
    # Ends are exchanged only between edges of one kind. Those of kind 0 have no orientation to keep.
    kinds = is_one_way.astype(np.int8)
    if sides is not None:
        first, second, there, back = _turned(sides[0][first] == 1, first, second, there, back)
        kinds = 1 + kinds * (1 + (there == 0))
    strengths = _strengths(first, second, abs(there) + abs(back), size)
    first, second = _exchanged(first, second, kinds, size, random)
    order = np.empty(len(kinds), int)
    order[np.argsort(kinds, kind="stable")] = np.argsort(kinds + random.random(len(kinds)))
    there, back = there[order], back[order]
    factors = _factors_to(strengths, first, second, abs(there) + abs(back))
    ends = np.r_[first, second], np.r_[second, first]
    moved = sparse.csr_array((np.r_[there * factors, back * factors], ends), shape=arcs.shape)
    moved = sparse.csr_array(moved + sparse.diags_array(arcs.diagonal()))
    null = replace(graph, arcs=moved, listed=None if graph.listed is None else moved, notes=())
    if not graph.directed:
        null = replace(null, arcs=sparse.csr_array(sparse.triu(moved) + sparse.tril(moved, -1).T))
    if (attributes := raw_attributes(graph)) is None:
        return null
    return replace(null, attributes=_shuffled_attributes(attributes[0], random), attribute_names=attributes[1])


def _has_mutual_rows(graph: Graph) -> bool:
    """A table that lists some pairs both ways has directions, whether it says so or not."""
    return graph.listed is not None and graph.listed.nnz > graph.arcs.nnz


def _pairs(arcs: sparse.csr_array) -> tuple[np.ndarray, ...]:
    """Each linked pair once, with its weights there and back. A single arc runs there."""
    both = sparse.coo_array(sparse.triu(arcs, 1) + 1j * sparse.tril(arcs, -1).T)
    return _turned(both.data.real == 0, both.row, both.col, both.data.real, both.data.imag)


def _turned(which: np.ndarray, *edges: np.ndarray) -> tuple[np.ndarray, ...]:
    first, second, there, back = edges
    return tuple(np.where(which, *two) for two in ((second, first), (first, second), (back, there), (there, back)))


def _exchanged(
    first: np.ndarray, second: np.ndarray, kinds: np.ndarray, size: int, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    from gme_core.evidence.rewiring_kernel import exchange_ends

    if len(kinds) == size * (size - 1) // 2:
        return first, second
    order = np.argsort(kinds, kind="stable")
    ends = np.c_[first, second][order].astype(np.int32)
    exchange_ends(ends, np.searchsorted(kinds[order], np.arange(5)), size, random)
    ends[order] = ends.copy()
    return ends[:, 0], ends[:, 1]


def _strengths(first: np.ndarray, second: np.ndarray, weights: np.ndarray, size: int) -> np.ndarray:
    return np.bincount(first, weights, size) + np.bincount(second, weights, size)


def _factors_to(strengths: np.ndarray, first: np.ndarray, second: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Otherwise a hub's heavy edge could land between two minor nodes, which would then pass for a group."""
    factors = np.ones(len(weights))
    for _ in range(_SCALING_ROUNDS if len(weights) and np.ptp(weights) else 0):
        present = _strengths(first, second, weights * factors, len(strengths))
        wanted = np.sqrt(strengths / np.where(present > 0, present, 1))
        factors *= wanted[first] * wanted[second]
    return factors


def _shuffled_attributes(attributes: sparse.csr_array, random: np.random.Generator) -> sparse.csr_array:
    """Each node keeps its number of attributes, and each attribute its values."""
    entries, size = attributes.tocoo(), attributes.shape[0]
    columns, nodes = _exchanged(
        entries.col + size, entries.row, np.ones(entries.nnz, np.int8), sum(attributes.shape), random
    )
    by_column = np.argsort(columns, kind="stable")
    values = np.empty(entries.nnz)
    values[by_column] = entries.data[np.argsort(entries.col + random.random(entries.nnz))]
    return sparse.csr_array((values, (nodes, columns - size)), shape=attributes.shape)
