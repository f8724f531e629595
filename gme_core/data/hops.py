"""Hop counts between nodes: breadth-first search from 64 sources at once, one a bit."""

import numba
import numpy as np
from scipy import sparse

from gme_core.runtime.progress import Reporter

# The position of a lone bit, looked up by the top six bits of its product with a de Bruijn sequence.
_DE_BRUIJN = np.uint64(0x03F79D71B4CB0A89)
_BIT_POSITION = np.argsort([((int(_DE_BRUIJN) << bit) % 2**64) >> 58 for bit in range(64)])


def hop_counts(adjacency: sparse.csr_array, reporter: Reporter, sources: np.ndarray | None = None) -> np.ndarray:
    """Unsigned integers with a column for each source, by default every node, and 0 where there is no path."""
    size = adjacency.shape[0]
    sources = np.arange(size) if sources is None else sources
    hops = np.empty((size, len(sources)), dtype=np.uint8)
    for first in range(0, len(sources), 64):
        reporter.step("Counting hops", first / len(sources))
        block = np.zeros((size, min(64, len(sources) - first)), dtype=np.uint32)
        _search(adjacency.indptr, adjacency.indices, sources[first : first + 64], block)
        hops = hops.astype(np.promote_types(hops.dtype, np.min_scalar_type(block.max())), copy=False)
        hops[:, first : first + 64] = block
    return hops


@numba.njit(cache=True, nogil=True)
def nearest_by_hops(starts: np.ndarray, neighbors: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The first `count` nodes that a search from each node meets, and their hops. Places left over get infinity."""
    size = len(starts) - 1
    found, hops, seen_from = np.empty((size, count), np.int32), np.full((size, count), np.inf), np.full(size, -1)
    for source in range(size):
        found[source], seen_from[source], filled, head = source, source, 0, -1
        while head < filled < count:
            node, level = (source, 0.0) if head < 0 else (found[source, head], hops[source, head])
            for other in neighbors[starts[node] : starts[node + 1]]:
                if seen_from[other] != source and filled < count:
                    seen_from[other], found[source, filled], hops[source, filled] = source, other, level + 1
                    filled += 1
            head += 1
    return found, hops


@numba.njit(cache=True, nogil=True)
def _search(starts: np.ndarray, neighbors: np.ndarray, sources: np.ndarray, hops: np.ndarray) -> None:
    size, frontier_size = hops.shape
    one = np.uint64(1)
    seen = np.zeros(size, np.uint64)
    arrived = np.zeros(size, np.uint64)
    arriving = np.zeros(size, np.uint64)
    frontier = np.zeros(size, np.int64)
    reached = np.zeros(size, np.int64)
    for source in range(frontier_size):
        frontier[source] = sources[source]
        seen[sources[source]] = arrived[sources[source]] = one << np.uint64(source)
    level = 0
    while frontier_size:
        level += 1
        reached_size = 0
        for node in frontier[:frontier_size]:
            for other in neighbors[starts[node] : starts[node + 1]]:
                fresh = arrived[node] & ~seen[other]
                if fresh:
                    if not arriving[other]:
                        reached[reached_size] = other
                        reached_size += 1
                    arriving[other] |= fresh
        for node in reached[:reached_size]:
            fresh = arrived[node] = arriving[node]
            seen[node] |= fresh
            arriving[node] = 0
            while fresh:
                lowest = fresh & (~fresh + one)
                hops[node, _BIT_POSITION[(lowest * _DE_BRUIJN) >> np.uint64(58)]] = level
                fresh ^= lowest
        frontier, reached, frontier_size = reached, frontier, reached_size
