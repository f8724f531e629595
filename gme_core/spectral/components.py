"""A graph of many small components, solved one component at a time.

In the eigenvectors of the blocks of P, the matrix is diag(λ) − zzᵀ. Its top eigenvectors lie among the largest λ,
but for a small part along the rest, which a short Krylov basis holds.
"""

import numpy as np
from scipy import linalg, sparse

from gme_core.runtime.progress import Reporter
from gme_core.spectral.problem import STAGE, Eigenpairs, Problem, column_slices, orthonormal_beside

_MAX_BLOCK_ENTRIES = 40_000_000
_KRYLOV_STEPS = 80


def component_eigenpairs(problem: Problem, count: int, reporter: Reporter) -> Eigenpairs | None:
    """None where the components are too large for this to pay, or the result would not be exact."""
    affordable = 20 * problem.size * count**2
    if (blocks := problem.operator.blocks(int(min(_MAX_BLOCK_ENTRIES / problem.size, np.cbrt(affordable))))) is None:
        return None
    component, marginals = blocks
    sizes = np.bincount(component).astype(float)
    too_slow = (sizes**3).sum() > affordable
    if len(sizes) == 1 or too_slow or problem.size * sizes.max() > _MAX_BLOCK_ENTRIES:
        return None
    weights = problem.scale * marginals
    levels, basis = _block_eigenpairs(problem, component, weights, reporter)
    along = basis.T @ weights
    top, rest = np.split(np.argsort(-levels, kind="stable"), [count + count // 4 + 50])
    tail = _krylov_basis(levels[rest], along[rest])
    reduced = np.r_[along[top], tail.T @ along[rest]]
    matrix = linalg.block_diag(np.diag(levels[top]), tail.T @ (levels[rest, None] * tail)) - np.outer(reduced, reduced)
    reporter.step(STAGE)
    values, rotation = linalg.eigh(matrix, driver="evd", overwrite_a=True)
    values, rotation = values[::-1][:count], rotation[:, ::-1][:, :count]
    # From 0 down, the constant vector would be among them.
    if values[-1] <= max(1e-9 * values[0], problem.noise):
        return None
    vectors = np.empty((problem.size, count))
    for some in column_slices(count):
        reporter.step(STAGE)
        shares = np.empty((problem.size, len(values[some])))
        shares[top], shares[rest] = rotation[: len(top), some], tail @ rotation[len(top) :, some]
        residuals = (levels[:, None] - values[some]) * shares - np.outer(along, along @ shares)
        if (np.linalg.norm(residuals, axis=0) > 1e-8 * values[some]).any():
            return None
        vectors[:, some] = basis @ shares
    return values, vectors


def _block_eigenpairs(
    problem: Problem, component: np.ndarray, weights: np.ndarray, reporter: Reporter
) -> tuple[np.ndarray, sparse.csr_array]:
    sizes, order = np.bincount(component), np.argsort(component, kind="stable")
    starts = np.cumsum(sizes) - sizes
    # One product serves all the blocks, since they do not overlap.
    rows = np.zeros((problem.size, sizes.max()))
    rows[order, np.arange(problem.size) - np.repeat(starts, sizes)] = 1
    for some in column_slices(sizes.max()):
        rows[:, some] = problem.times(rows[:, some]) + np.outer(weights, weights @ rows[:, some])
    levels, bases = [], []
    for size in np.unique(sizes):
        reporter.step(STAGE, size / sizes.max())
        members = order[starts[sizes == size, None] + np.arange(size)]
        values, vectors = np.linalg.eigh(rows[members, :size])
        layout = np.repeat(members, size, axis=0).ravel(), np.arange(0, vectors.size + 1, size)
        bases.append(sparse.csc_array((vectors.transpose(0, 2, 1).ravel(), *layout), (problem.size, members.size)))
        levels.append(values.ravel())
    return np.concatenate(levels), sparse.hstack(bases, format="csc").tocsr()


def _krylov_basis(diagonal: np.ndarray, start: np.ndarray) -> np.ndarray:
    basis, vector = np.empty((len(start), 0)), start[:, None]
    for _ in range(min(_KRYLOV_STEPS, len(start))):
        vector = orthonormal_beside(vector, basis)
        if vector.size == 0:
            break
        basis, vector = np.hstack([basis, vector]), diagonal[:, None] * vector
    return basis
