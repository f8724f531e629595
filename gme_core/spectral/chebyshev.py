"""Subspace iteration with a Chebyshev filter: a whole block at a time, in single precision for as long as that serves.

The block is wider than the count asked for, so repeated eigenvalues are found.
"""

import numpy as np
from scipy import linalg

from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import over_rows
from gme_core.samplers.operators.products import aligned_empty
from gme_core.spectral.problem import STAGE, Eigenpairs, Problem, allowed_residuals

_BOUND_STEPS = 12
_ROWS_IN_CACHE = 1024
_MAX_DEGREE, _MAX_PRODUCTS = 60, 3000
# A filter may favour the top eigenvector this much (as a logarithm) before it drowns the block's last one.
_MAX_GROWTH = {np.dtype(np.float32): 13.0, np.dtype(np.float64): 25.0}
_SINGLE_PRECISION_FLOOR = 3e-6


def chebyshev_eigenpairs(
    problem: Problem,
    count: int,
    random: np.random.Generator,
    reporter: Reporter,
    tolerance: float = 0.0,
) -> Eigenpairs | None:
    """None where no filter separates the wanted eigenvalues from the rest, as in a wide tie or at a low rank."""
    width = 16 * -(-(count + max(count // 6, 12 if count > 16 else 1)) // 16)
    lowest, typical, highest = spectral_bounds(problem, random)
    block = random.random((problem.size, width), np.float32) - np.float32(0.5)
    products = 0
    while highest > problem.noise and products < _MAX_PRODUCTS:
        if (found := _ritz_pairs(problem, block)) is None:
            return None
        values, block, residuals = found
        highest, cut = max(highest, values[0]), values[-1]
        allowed = allowed_residuals(values, count, max(highest, -lowest), problem.noise)
        excess = residuals[:count] / np.maximum(tolerance * (values[:count] - max(typical, 0)), allowed)
        if excess.max() <= 1:
            return values[:count], block[:, :count].astype(float)
        if cut <= lowest or (products > 20 and values[count - 1] <= 1e-4 * highest):
            return None
        reporter.step(STAGE, float(np.mean(excess <= 1)))

        gains = np.arccosh(1 + 2 * np.maximum(np.r_[values[:count], highest] - cut, 0) / (cut - lowest))
        needed = (np.log(2 * np.maximum(excess, 0.5)) / np.maximum(gains[:-1], 1e-9)).max()
        if products > 200 and needed > 4 * _MAX_PRODUCTS:
            return None
        floor = _SINGLE_PRECISION_FLOOR * max(highest, -lowest)
        if residuals[:count][excess > 1].max() < 10 * floor:
            block = block.astype(float, copy=False)
        # Early Ritz values lie too low, so the first filters are short.
        degree = int(
            np.clip(
                min(needed + 1, _MAX_GROWTH[block.dtype] / gains[-1], 4 + products),
                2,
                _MAX_DEGREE,
            )
        )
        block = _filtered(problem, block, degree, (lowest, cut, highest), reporter)
        products += degree + 1
    return None


def spectral_bounds(problem: Problem, random: np.random.Generator) -> tuple[float, float, float]:
    """A value below the spectrum, its mean, and one near its top, from a few steps of Lanczos."""
    vector, previous, length = random.standard_normal(problem.size), np.zeros(problem.size), 0.0
    vector /= np.linalg.norm(vector)
    diagonal, lengths = [], []
    for _ in range(_BOUND_STEPS):
        image = problem.times(vector[:, None])[:, 0] - length * previous
        diagonal.append(image @ vector)
        image -= diagonal[-1] * vector
        lengths.append(length := float(np.linalg.norm(image)))
        if length <= 1e-10 * max(lengths):
            return 0.0, 0.0, 0.0
        vector, previous = image / length, vector
    values, vectors = linalg.eigh_tridiagonal(diagonal, lengths[:-1])
    margin = abs(length * vectors[-1, 0]) + 0.01 * (values[-1] - values[0])
    return values[0] - margin, diagonal[0], values[-1]


def _ritz_pairs(problem: Problem, block: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray] | None:
    """The best eigenvalues and vectors within the span of `block`, and their residuals."""
    null = problem.null[:, 0].astype(block.dtype)
    _remove(null, block)
    for _ in range(4):
        gram = _inner(block, block)
        if not np.isfinite(gram).all() or gram.diagonal().min() <= 0:
            return None
        lengths = np.sqrt(gram.diagonal())
        strengths, directions = np.linalg.eigh(gram / np.outer(lengths, lengths))
        whitening = directions / lengths[:, None] / np.sqrt(np.maximum(strengths, 10 * np.finfo(block.dtype).eps))
        if strengths[0] > 0.02:
            break
        block = block @ whitening.astype(block.dtype)
        _remove(null, block)
    else:
        return None
    images = problem.times(block)
    values, rotation = np.linalg.eigh(whitening.T @ _inner(block, images) @ whitening)
    values, rotation = values[::-1], (whitening @ rotation[:, ::-1]).astype(block.dtype)
    vectors = aligned_empty(block.shape, block.dtype)
    squares: dict[int, np.ndarray] = {}

    def rotate(first: int, last: int) -> None:
        for start in range(first, last, _ROWS_IN_CACHE):
            rows = slice(start, min(start + _ROWS_IN_CACHE, last))
            errors = images[rows] @ rotation - np.matmul(block[rows], rotation, out=vectors[rows]) * levels
            squares[start] = np.einsum("ij,ij->j", errors, errors)

    levels = values.astype(block.dtype)
    over_rows(rotate, len(block), block.size * len(values))
    return values, vectors, np.sqrt(np.array([squares[start] for start in sorted(squares)], float).sum(axis=0))


def _remove(vector: np.ndarray, block: np.ndarray) -> None:
    linalg.get_blas_funcs("ger", (block,))(-1, vector @ block, vector, a=block.T, overwrite_a=True)


def _inner(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """leftᵀ·right, on all cores, and summed in double precision."""
    parts = {}

    def multiply(first: int, last: int) -> None:
        parts[first] = left[first:last].T @ right[first:last]

    over_rows(multiply, len(left), left.size * right.shape[1])
    return np.asarray(np.sum([parts[first] for first in sorted(parts)], axis=0, dtype=float))


def _filtered(
    problem: Problem, block: np.ndarray, degree: int, edges: tuple[float, ...], reporter: Reporter
) -> np.ndarray:
    """Damps the eigenvalues between the first two `edges`, and keeps the size of what lies at the third."""
    from gme_core.spectral.filter_kernel import recur

    lowest, cut, highest = edges
    center, half = (cut + lowest) / 2, (cut - lowest) / 2
    top, ratio = (highest - center) / half, 0.0
    # On scale·block the matrix is diag(scale²)·Q, which saves scaling before each product.
    scale, squares = problem.scale.astype(block.dtype)[:, None], problem.scale**2
    current, previous = np.multiply(block, scale, out=aligned_empty(block.shape, block.dtype)), block
    for step in range(degree):
        reporter.step(STAGE)
        ratio, last = 1 / (2 * top - ratio) if step else 1 / top, ratio
        stretch = (2 if step else 1) * ratio / half
        factors, image = (stretch, -stretch * center, -ratio * last), problem.operator.times(current)
        over_rows(
            recur,
            len(block),
            4 * block.size,
            factors,
            squares,
            np.ascontiguousarray(image, block.dtype),
            current,
            previous,
        )
        current, previous = previous, current
    return np.divide(current, scale, out=current)
