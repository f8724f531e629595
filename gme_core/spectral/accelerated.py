"""Lanczos on a polynomial of Q. On a sparse graph the basis costs more than the products, and this shortens it."""

from dataclasses import dataclass

import numpy as np

from gme_core.runtime.progress import Reporter
from gme_core.spectral.chebyshev import spectral_bounds
from gme_core.spectral.lanczos import lanczos_eigenpairs
from gme_core.spectral.problem import Eigenpairs, Problem

_DEGREE = 3  # odd, so that whatever lies below the damped interval stays below


@dataclass(frozen=True, eq=False)
class _Polynomial(Problem):
    """Chebyshev's, which stays within ±1 from −`depth` to 0 and rises steeply above."""

    depth: float

    @property
    def noise(self) -> float:
        return 0.0

    def times(self, block: np.ndarray) -> np.ndarray:
        previous, current = block, super().times(block) * (2 / self.depth) + block
        for _ in range(_DEGREE - 1):
            following = super().times(current)
            following *= 2 / self.depth
            following += current
            following *= 2
            following -= previous
            previous, current = current, following
        return current


def accelerated_eigenpairs(
    problem: Problem, count: int, random: np.random.Generator, reporter: Reporter
) -> Eigenpairs | None:
    """None unless the eigenvalues are all clearly positive, which is where the polynomial keeps their order."""
    lowest, _, highest = spectral_bounds(problem, random)
    if highest <= max(problem.noise, -lowest / 4):
        return None
    depth = max(-lowest, highest)
    raised, vectors = lanczos_eigenpairs(_Polynomial(problem.operator, problem.scale, depth), count, random, reporter)
    if raised[-1] < 2:
        return None
    return depth / 2 * (np.cosh(np.arccosh(raised) / _DEGREE) - 1), vectors
