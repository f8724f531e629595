"""The paper's method: the softmax iteration on Q′ = H·Hᵀ, with the known nodes held at their classes."""

import numpy as np

from gme_core.classification.labeled import LabeledNodes
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View
from gme_core.spectral.problem import column_slices

THETA = 0.5
_MAX_ITERATIONS = 100
_ROWS = 128
_EVEN_SHARE = 0.05


def drawn_start(view: View, known: LabeledNodes) -> np.ndarray:
    """The paper leaves the start open. Here a node's memberships follow its affinity to each class's known nodes."""
    memberships = np.zeros((len(view.data), len(known.names)))
    memberships[known.nodes, known.codes] = 1
    for some in column_slices(len(known.names)):
        memberships[view.nodes, some] = np.maximum(view.operator.times(memberships[view.nodes, some]), 0)
    memberships /= np.maximum(memberships.sum(axis=1, keepdims=True), 1e-300)
    memberships += _EVEN_SHARE / len(known.names)
    memberships[known.nodes] = known.indicators()
    return memberships / memberships.sum(axis=1, keepdims=True)


def clamped_softmax(
    vectors: np.ndarray, start: np.ndarray, free: np.ndarray, reporter: Reporter
) -> tuple[np.ndarray, np.ndarray]:
    """Each node's class, and its lead over the runner-up from 0 to 1. `vectors` is H; only the `free` nodes move.

    θ_u is θ over the spread of node u's first affinities, so one θ suits any size, dimension and number of labels.
    Affinities fainter than the median are not magnified, or nodes that H hardly sees would follow noise.
    """
    from gme_core.clustering.kernel import iteration

    size, count = start.shape
    codes, leads = start.argmax(axis=1), np.zeros(size)
    if len(free) == 0:
        return codes, leads
    rows, memberships = vectors[free].astype(np.float32), start[free]
    logs = np.log(memberships)
    totals = vectors.T.astype(np.float32, copy=False) @ start.astype(np.float32)
    diagonal = np.einsum("ij,ij->i", rows, rows).astype(float)
    blocks = [slice(first, first + _ROWS) for first in range(0, len(free), _ROWS)]
    squares = [(rows[block] @ rows[block].T).astype(float) for block in blocks]
    spread = np.ptp(rows @ totals, axis=1).astype(float)
    spread = np.maximum(spread, max(np.median(spread), 1e-6 * spread.max(), 1e-300))
    nothing = np.zeros(len(free) + 1, np.int64), np.empty(0, np.int32), np.empty(0)
    state = np.empty(0), np.empty((0, count)), diagonal, THETA / spread, logs, memberships

    for number in range(1, _MAX_ITERATIONS + 1):
        unsettled = 0
        for block, square in zip(blocks, squares, strict=True):
            reporter.step(f"Softmax iteration {number}")
            outside, before = (rows[block] @ totals).astype(float), memberships[block].copy()
            unsettled += iteration(block.start, outside, square, nothing, nothing, *state)[1]
            totals += rows[block].T @ (memberships[block] - before).astype(np.float32)
        if number > 1 and unsettled <= len(free) / 500:
            break

    codes[free] = logs.argmax(axis=1)
    # Memberships end at 0 or 1, so certainty is read from z.
    affinities, own = rows @ totals - diagonal[:, None] * memberships, (np.arange(len(free)), codes[free])
    winning, span = affinities[own], np.maximum(np.ptp(affinities, axis=1), spread)
    affinities[own] = -np.inf
    leads[free] = np.clip((winning - affinities.max(axis=1)) / span, 0, 1)
    return codes, leads
