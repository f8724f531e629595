"""A view's top eigenpairs, solved once and shared by the embedding, the map and the clusters."""

from dataclasses import dataclass

import numpy as np

from gme_core.runtime.cache import cached, cached_property
from gme_core.runtime.errors import whole_number
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View
from gme_core.spectral.eigengap import Eigengap, find_gap
from gme_core.spectral.problem import Problem
from gme_core.spectral.solve import top_eigenpairs

# The gap is looked for among this many eigenvalues.
WINDOW = 48
APPROXIMATE, _COARSE = 0.01, 0.06  # residuals, as shares of their eigenvalues


@dataclass(frozen=True, eq=False)
class Eigensystem:
    """More eigenpairs than are in use, so that the dimension can change without solving again."""

    values: np.ndarray
    vectors: np.ndarray
    problem: Problem
    key: tuple[object, ...]

    @property
    def scale(self) -> np.ndarray:
        return self.problem.scale

    @property
    def residual(self) -> float:
        """The largest ‖Qv − λv‖, over the largest eigenvalue."""
        errors = cached(("residuals", self.key), lambda: self.problem.residuals(self.values, self.vectors))
        return float(errors.max() / (abs(self.values).max() or 1))

    @cached_property
    def gap(self) -> Eigengap:
        # The drop to zero after a table's last column says nothing about the data.
        return find_gap(self.values[: self.problem.operator.most_rank], self.vectors)

    @property
    def worth_showing(self) -> int:
        """How many values to offer: the window, less most of the zeros after a low rank."""
        return min(WINDOW, len(self.values), max(len(np.trim_zeros(self.values, "b")) + 2, 4))


def eigensystem_of(view: View, balance: bool, reporter: Reporter, dim: int = 0, seed: int = 0) -> Eigensystem:
    """The window of eigenpairs, widened if `dim` needs more. `seed` matters only inside ties."""
    return solved(view, max(WINDOW, dim) + 1, balance, seed, reporter, APPROXIMATE * view.approximate)


def working_eigensystem(view: View, reporter: Reporter, dim: int = 0) -> Eigensystem:
    """What maps and clusters start from: balanced, wherever there are marginals to balance by."""
    return eigensystem_of(view, view.has_probabilities, reporter, dim)


def narrow_eigensystem(view: View, count: int, reporter: Reporter) -> Eigensystem:
    """The first `count` pairs of `working_eigensystem`, only as accurate as it takes to see a gap or find groups."""
    return solved(view, count + 1, view.has_probabilities, 0, reporter, _COARSE)


def solved(
    view: View,
    count: int,
    balance: bool,
    seed: int,
    reporter: Reporter,
    tolerance: float = 0.0,
) -> Eigensystem:
    count, problem = min(count, len(view) - 1), Problem.of(view, balance)
    key = ("spectrum", view.key, count, balance, seed, tolerance)
    values, vectors = cached(key, lambda: top_eigenpairs(problem, count, seed, reporter, tolerance))
    return Eigensystem(values, vectors, problem, key)


def checked_dim(dim: object, view: View, reporter: Reporter) -> int | None:
    """None for "auto"."""
    if isinstance(dim, str) and dim == "auto":
        return None
    wanted = whole_number(dim, "The dimension", 1, ', or "auto"')
    if wanted >= len(view):
        reporter.note(
            f"The dimension was lowered from {wanted:,} to {len(view) - 1:,}, all that {len(view):,} nodes have."
        )
    return min(wanted, len(view) - 1)
