"""A block Davidson solver. Its block is wider than the count asked for, so it finds repeated eigenvalues."""

from collections.abc import Callable

import numpy as np

from gme_core.runtime.progress import Reporter
from gme_core.spectral.problem import STAGE, Eigenpairs, orthonormal_beside, unsettled_error

_TOLERANCE = 1e-7
_MAX_ROUNDS = 5000
_WIDEST, _AT_A_RESTART = 5, 2  # of the basis, in blocks


def davidson_eigenpairs(
    times: Callable[[np.ndarray], np.ndarray],
    null: np.ndarray,
    count: int,
    random: np.random.Generator,
    reporter: Reporter,
    tolerance: float = 0.0,
) -> Eigenpairs:
    """The top eigenpairs at right angles to `null`."""
    width, is_rough, tolerance = count + 8, tolerance > 0, max(tolerance, _TOLERANCE)
    basis = orthonormal_beside(random.standard_normal((len(null), width)), null)
    images = times(basis)
    projected = basis.T @ images
    previous = np.eye(width)
    # Near a multiple of the identity every vector has a small residual, so a rough one counts from that level.
    typical = max(projected.trace() / width, 0) * is_rough
    for _ in range(_MAX_ROUNDS):
        values, rotation = np.linalg.eigh(projected)
        values, rotation = values[::-1], rotation[:, ::-1]
        best = np.ascontiguousarray(rotation[:, :width])
        vectors = basis @ best
        residuals = images @ best - vectors * values[:width]
        floor = 1e-5 * abs(values).max() or 1.0
        errors = np.linalg.norm(residuals, axis=0) / np.maximum(abs(values[:width] - typical), floor)
        worst = errors[:count].max()
        if worst <= tolerance:
            return values[:count], vectors[:, :count]
        reporter.step(STAGE, max(0.0, np.log(worst) / np.log(tolerance)))

        if basis.shape[1] > _WIDEST * width:
            # Keeping the last round's vectors too preserves the momentum that a plain restart loses.
            kept = rotation[:, : _AT_A_RESTART * width]
            previous = np.pad(previous, ((0, len(kept) - len(previous)), (0, 0)))
            kept = np.hstack([kept, orthonormal_beside(previous, kept)])
            basis, images, projected, best = (
                basis @ kept,
                images @ kept,
                kept.T @ projected @ kept,
                kept.T @ best,
            )
        previous = best
        added = orthonormal_beside(residuals[:, errors > tolerance], np.hstack([null, basis]))
        added_images = times(added)
        basis, images = np.hstack([basis, added]), np.hstack([images, added_images])
        border = basis.T @ added_images
        projected = np.hstack([np.vstack([projected, border[: len(projected)].T]), border])
    raise unsettled_error()
