"""t-SNE in the plane on sparse affinities, which hands out the map as it improves."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse

from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import over_rows

STAGE = "Laying out the map"
_STEPS_PER_SORT = 3
_STEPS_PER_PICTURE = 25
_MOMENTUM = np.float32(0.85)


def descent(
    affinities: sparse.csr_array, start: np.ndarray, exaggerations: Sequence[float], reporter: Reporter
) -> Iterator[np.ndarray]:
    """One step for each of `exaggerations`. The affinities are symmetric, and a row sums to 1 on average."""
    from gme_core.maps.forces_kernel import move

    size = len(start)
    # Nodes that start side by side are then side by side in memory.
    nodes = _along_the_curve(start.astype(np.float32))
    rank = np.argsort(nodes).astype(np.uint32)
    rows = affinities[nodes]
    pairs = rows.indptr.astype(np.uint64), rank[rows.indices], rows.data.astype(np.float32, copy=False)
    del rows
    positions = start[nodes].astype(np.float32)
    moved, velocity, repulsion = np.empty_like(positions), np.zeros_like(positions), Repulsion(size)
    for step, exaggeration in enumerate(exaggerations):
        if step % _STEPS_PER_SORT == 0:
            reporter.step(STAGE, step / len(exaggerations))
            order = _along_the_curve(positions)
        pushes = repulsion.on(positions, order)
        strength = np.float32(size / max(pushes[:, 2].sum(dtype=float), 1e-9))
        arguments = pairs, positions, pushes, velocity, moved, np.float32(exaggeration), strength, _MOMENTUM
        over_rows(move, size, 8 * len(pairs[1]), *arguments)
        positions, moved = moved, positions
        if (len(exaggerations) - 1 - step) % _STEPS_PER_PICTURE == 0:
            yield positions[rank].astype(float)


def _along_the_curve(positions: np.ndarray) -> np.ndarray:
    from gme_core.maps.forces_kernel import GRID, fill_hilbert_keys

    lowest, keys = positions.min(), np.empty(len(positions), np.int64)
    fill_hilbert_keys(((positions - lowest) * ((GRID - 1) / (positions.max() - lowest or 1))).astype(np.int64), keys)
    return np.sort(keys).astype(np.uint32)


class Repulsion:
    """Keeps the tree's arrays from step to step."""

    def __init__(self, size: int) -> None:
        from gme_core.maps.forces_kernel import LEAF

        counts = [-(-size // LEAF)]
        while counts[-1] > 1:
            counts.append(-(-counts[-1] // 4))
        self._starts = np.r_[0, np.cumsum(counts)]
        self._boxes, self._along = np.empty((sum(counts), 7), np.float32), np.empty((2, size), np.float32)
        self._pushes = np.empty((size, 3), np.float32)

    def on(self, positions: np.ndarray, order: np.ndarray) -> np.ndarray:
        from gme_core.maps.forces_kernel import fill_boxes, repel

        tree = order, self._along, self._boxes, self._starts
        fill_boxes(positions, *tree)
        over_rows(repel, int(self._starts[1]), 600 * len(positions), *tree, self._pushes)
        return self._pushes
