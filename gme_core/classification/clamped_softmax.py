"""The paper's method: the softmax iteration on Q′ = H·Hᵀ, with the known nodes held at their classes."""

import numpy as np

from gme_core.classification.labeled import Known
from gme_core.runtime.progress import Job
from gme_core.samplers.view import View
from gme_core.spectral.problem import column_slices

THETA = 0.5
_MOST_SWEEPS = 100
_ROWS = 128
_EVEN_SHARE = 0.05


def drawn_start(view: View, known: Known) -> np.ndarray:
    """The paper leaves the start open. Here a node's shares follow the pull of each class's known nodes under Q."""
    shares = np.zeros((len(view.data), len(known.names)))
    shares[known.nodes, known.codes] = 1
    for some in column_slices(len(known.names)):
        shares[view.nodes, some] = np.maximum(view.operator.times(shares[view.nodes, some]), 0)
    shares /= np.maximum(shares.sum(axis=1, keepdims=True), 1e-300)
    shares += _EVEN_SHARE / len(known.names)
    shares[known.nodes] = known.indicators()
    return shares / shares.sum(axis=1, keepdims=True)


def held_softmax(vectors: np.ndarray, start: np.ndarray, free: np.ndarray, job: Job) -> tuple[np.ndarray, np.ndarray]:
    """Each node's class, and its lead over the runner-up from 0 to 1. `vectors` is H; only the `free` nodes move.

    θ_u is θ over the spread of node u's first pulls, so one θ suits any size, dimension and share of known nodes.
    Pulls fainter than the median are not magnified, or nodes that H hardly sees would follow noise.
    """
    from gme_core.clustering.kernel import sweep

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

    for number in range(1, _MOST_SWEEPS + 1):
        unsettled = 0
        for block, square in zip(blocks, squares, strict=True):
            job.step(f"Softmax sweep {number}")
            outside, before = (rows[block] @ totals).astype(float), memberships[block].copy()
            unsettled += sweep(block.start, outside, square, nothing, nothing, *state)[1]
            totals += rows[block].T @ (memberships[block] - before).astype(np.float32)
        if number > 1 and unsettled <= len(free) / 500:
            break

    codes[free] = logs.argmax(axis=1)
    # Memberships end at 0 or 1, so certainty is read from z.
    pulls, own = rows @ totals - diagonal[:, None] * memberships, (np.arange(len(free)), codes[free])
    winning, span = pulls[own], np.maximum(np.ptp(pulls, axis=1), spread)
    pulls[own] = -np.inf
    leads[free] = np.clip((winning - pulls.max(axis=1)) / span, 0, 1)
    return codes, leads
