"""Solvers that decompose an array outright."""

import numpy as np
from scipy import linalg

from gme_core.spectral.problem import Eigenpairs, Problem, orthonormal_beside


def dense_eigenpairs(problem: Problem, count: int) -> Eigenpairs:
    matrix = problem.operator.to_array()
    matrix *= np.outer(problem.scale, problem.scale)
    # Sinks the null vector below every eigenvalue, negative ones included.
    matrix -= (2 * np.linalg.norm(matrix, 1) or 1) * problem.null @ problem.null.T
    values, vectors = linalg.eigh(matrix, driver="evd", overwrite_a=True, check_finite=False)
    return values[::-1][:count], vectors[:, ::-1][:, :count]


def factor_eigenpairs(problem: Problem, factor: np.ndarray, count: int, random: np.random.Generator) -> Eigenpairs:
    """For Q = factor·factorᵀ. Past the factor's rank, any orthonormal vectors will do."""
    vectors, singular, _ = linalg.svd(problem.scale[:, None] * factor, full_matrices=False)
    rank = min(count, int(np.count_nonzero(singular > 1e-9 * singular[0])))
    found = np.hstack([problem.null, vectors[:, :rank]])
    padding = orthonormal_beside(random.standard_normal((problem.size, count - rank)), found)
    return np.r_[singular[:rank] ** 2, np.zeros(count - rank)], np.hstack([vectors[:, :rank], padding])
