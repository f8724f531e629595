"""How far off the top eigenvalues of an approximate exponential sampler are, told by a few exact rows."""

import numpy as np

from gme_core.data.spaces import Space
from gme_core.runtime.progress import Reporter
from gme_core.samplers.cut_kernel import CutKernel
from gme_core.samplers.far_field import drawn_by_leverage, orthonormal, rows_times
from gme_core.samplers.operators.base import QOperator
from gme_core.samplers.sampled import Sampled

CHECKED = 10
_PROBES = 640
_WIDTH, _STEPS = 16, 8
_NEGLIGIBLE = 0.01  # an eigenvalue below this share of the top one is judged as if it were that large


def eigenvalue_error(built: Sampled, total: float, space: Space, kernel: CutKernel, reporter: Reporter) -> float:
    """The largest relative error among the top balanced eigenvalues. `total` is the sum of the kernel.

    It is estimated to second order: each eigenvector's exact Rayleigh quotient, plus the rise that its residual adds.
    """
    size, random = space.size, np.random.default_rng(2)
    marginals = np.full(size, 1 / size) if built.marginals is None else built.marginals
    scale = (marginals + 1 / size)[:, None] ** -0.5
    values, vectors = _top_pairs(built.operator, scale, random, reporter)
    rows, weights = drawn_by_leverage(vectors, _PROBES, random)
    # With its mean under p removed, Q·x is P·x.
    centered = scale * vectors
    centered -= marginals @ centered
    block = np.c_[centered, np.ones(size)]
    exact = rows_times(space, kernel, rows, block, reporter)
    exact = (exact + kernel.level * block.sum(axis=0)) / total
    true_marginals = exact[:, -1] if kernel.theta else marginals[rows]
    wrong = scale[rows] * (exact[:, :-1] - built.operator.times(centered)[rows])
    along = scale[rows, 0] * true_marginals  # the exact Q removes this direction too
    wrong -= np.outer(along, (weights * along) @ wrong / (weights @ along**2))

    probed, sizes = vectors[rows], np.maximum(values, _NEGLIGIBLE * abs(values[0]) + 1e-300)
    lengths = weights @ probed**2
    shifts = weights @ (probed * wrong) / lengths
    mean_shift = np.average(true_marginals - marginals[rows], weights=weights)
    rescaled = (weights * (true_marginals - marginals[rows] + mean_shift) * scale[rows, 0] ** 2) @ probed**2 / lengths
    residuals = weights @ (wrong - probed * shifts) ** 2 / sizes**2
    rises = 2 * residuals / (1 + np.sqrt(1 + 4 * residuals))
    corrected = np.sort((values + shifts + rises * sizes) / (1 + rescaled))[::-1]
    # Two large corrections may cancel, but then neither can be trusted.
    return float(np.maximum(abs(corrected - values) / sizes, rises / 3).max())


def _top_pairs(
    operator: QOperator, scale: np.ndarray, random: np.random.Generator, reporter: Reporter
) -> tuple[np.ndarray, np.ndarray]:
    """Roughly, by block Lanczos: any vectors near the top serve to compare two matrices."""
    basis = np.empty((len(scale), _WIDTH * _STEPS), order="F")
    projected, filled = np.zeros((basis.shape[1],) * 2), 0
    block = scale * operator.times(scale * random.standard_normal((len(scale), _WIDTH)))
    for _ in range(_STEPS):
        reporter.step("Checking the approximation")
        for _ in range(2):
            block = orthonormal(block - basis[:, :filled] @ (basis[:, :filled].T @ block))
        added = slice(filled, filled := filled + block.shape[1])
        basis[:, added], block = block, scale * operator.times(scale * block)
        projected[:filled, added] = basis[:, :filled].T @ block
    values, rotation = np.linalg.eigh(projected[:filled, :filled], UPLO="U")
    return values[::-1][:CHECKED], basis[:, :filled] @ rotation[:, ::-1][:, :CHECKED]
