"""Hop counts between nodes: breadth-first search from 64 sources at once, one a bit."""

import numba
import numpy as np
from scipy import sparse

from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import over_rows

_BATCHES_PER_STEP = 16
_BITS_OF_A_BYTE = (np.arange(256)[:, None] >> np.arange(8)) & 1


def hop_counts(adjacency: sparse.csr_array, reporter: Reporter, sources: np.ndarray | None = None) -> np.ndarray:
    """Unsigned integers with a column for each source, by default every node, and 0 where there is no path."""
    size = adjacency.shape[0]
    sources = np.arange(size) if sources is None else sources
    edges = adjacency.indptr, adjacency.indices.astype(np.uint32)
    hops, is_too_deep = np.empty((size, len(sources)), np.uint8), np.zeros(1, bool)

    def search(first: int, last: int, offset: int) -> None:
        spread = _BITS_OF_A_BYTE.astype(hops.dtype).view(np.uint64)
        for start in range(offset + 64 * first, offset + 64 * last, 64):
            some, block = sources[start : start + 64], np.zeros((size, 64), hops.dtype)
            # One count must stay free, for the nodes that no path reaches.
            if _search(*edges, some, spread, block.view(np.uint64)) >= np.iinfo(hops.dtype).max:
                is_too_deep[0] = True
                return
            hops[:, start : start + 64] = block[:, : len(some)]

    done = 0
    while done < len(sources):
        reporter.step("Counting hops", done / len(sources))
        batches = min(_BATCHES_PER_STEP, -(-(len(sources) - done) // 64))
        over_rows(search, batches, 8 * batches * adjacency.nnz, done)
        if is_too_deep[0]:
            hops, is_too_deep[0] = hops.astype(f"u{2 * hops.itemsize}"), False
        else:
            done += 64 * batches
    return hops


@numba.njit(cache=True, nogil=True)
def _search(
    starts: np.ndarray, neighbors: np.ndarray, sources: np.ndarray, spread: np.ndarray, hops: np.ndarray
) -> int:
    """Returns the most hops. `hops` packs several counts in a word, and `spread` turns eight bits into eight counts."""
    size, frontier_size, words = len(hops), len(sources), spread.shape[1]
    seen, arrived, arriving = np.zeros(size, np.uint64), np.zeros(size, np.uint64), np.zeros(size, np.uint64)
    frontier, reached = np.zeros(size, np.uint32), np.zeros(size + 1, np.uint32)
    for bit, source in enumerate(sources):
        frontier[bit] = source
        seen[source] = arrived[source] = seen[source] | np.uint64(1) << np.uint64(bit)
    level = 0
    while frontier_size:
        level += 1
        reached_size = 0
        if 4 * frontier_size > size:  # then gathering at every unfinished node is quicker than scattering
            for node in range(size):
                if ~seen[node]:
                    bits = np.uint64(0)
                    for entry in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
                        bits |= seen[neighbors[entry]]
                    arriving[node], reached[reached_size] = bits, node
                    reached_size += 1
        else:
            for node in frontier[:frontier_size]:
                for other in neighbors[starts[node] : starts[node + 1]]:
                    reached[reached_size] = other
                    reached_size += arriving[other] == 0
                    arriving[other] |= arrived[node]
        frontier_size = 0
        for node in reached[:reached_size]:
            fresh, arriving[node] = arriving[node] & ~seen[node], 0
            if fresh:
                arrived[node], frontier[frontier_size] = fresh, node
                frontier_size += 1
                seen[node] |= fresh
                for byte in range(8):
                    eight = (fresh >> np.uint64(8 * byte)) & np.uint64(255)
                    if words == 1:
                        hops[node, byte] += spread[eight, 0] * np.uint64(level)
                    elif eight:
                        for word in range(words):
                            hops[node, byte * words + word] += spread[eight, word] * np.uint64(level)
    return level - 1
