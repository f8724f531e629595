"""Hop counts between all pairs of nodes: breadth-first search from 64 sources at once, one a bit."""

import numba
import numpy as np
from scipy import sparse

from gme_core.progress import Job

# The position of a lone bit, looked up by the top six bits of its product with a de Bruijn sequence.
_DE_BRUIJN = np.uint64(0x03F79D71B4CB0A89)
_BIT_POSITION = np.argsort([((int(_DE_BRUIJN) << bit) % 2**64) >> 58 for bit in range(64)])


def hop_counts(adjacency: sparse.csr_array, job: Job) -> np.ndarray:
    """An n × n array of unsigned integers, with 0 where there is no path."""
    size = adjacency.shape[0]
    hops = np.empty((size, size), dtype=np.uint16 if size < 2**16 else np.uint32)
    for first in range(0, size, 64):
        job.step("Counting hops between all pairs", first / size)
        block = np.zeros((size, min(64, size - first)), dtype=hops.dtype)
        _search(adjacency.indptr, adjacency.indices, first, block)
        hops[:, first : first + 64] = block
    return hops


@numba.njit(cache=True, nogil=True)
def _search(starts: np.ndarray, neighbours: np.ndarray, first: int, hops: np.ndarray) -> None:
    size, frontier_size = hops.shape
    one = np.uint64(1)
    seen = np.zeros(size, np.uint64)
    arrived = np.zeros(size, np.uint64)
    arriving = np.zeros(size, np.uint64)
    frontier = np.zeros(size, np.int64)
    reached = np.zeros(size, np.int64)
    for source in range(frontier_size):
        frontier[source] = first + source
        seen[first + source] = arrived[first + source] = one << np.uint64(source)
    level = 0
    while frontier_size:
        level += 1
        reached_size = 0
        for node in frontier[:frontier_size]:
            for other in neighbours[starts[node] : starts[node + 1]]:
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
