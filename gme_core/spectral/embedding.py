"""`embed`: the top eigenvectors of Q."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from gme_core.data.dataset import node_frame
from gme_core.runtime.cache import cached, cached_property
from gme_core.runtime.errors import checked_seed, whole_number
from gme_core.runtime.phrases import counted, first_few
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.view import View, checked_view
from gme_core.spectral.eigengap import Eigengap, find_gap, is_tie, positive_count
from gme_core.spectral.problem import Problem
from gme_core.spectral.solve import top_eigenpairs

# The gap is looked for among this many eigenvalues.
WINDOW = 48
APPROXIMATE, _COARSE = 0.01, 0.06  # residuals, as shares of their eigenvalues
_CHEAP_TO_SOLVE = 3000


@dataclass(frozen=True, eq=False, repr=False)
class Embedding:
    """The result of `embed`.

    Attributes
    ----------
    ids : ndarray of str
        The nodes, in the order of all rows.
    vectors : ndarray
        The eigenvectors, as `dim` orthonormal columns.
    eigenvalues : ndarray
        Theirs, largest first.
    clear_gap : bool
        Whether the spectrum has a clear eigengap.
    residual : float
        The largest ‖Qv − λv‖, over the largest eigenvalue.
    notes : tuple of str
        What was assumed, merged or left out up to this step.

    Examples
    --------
    >>> gme.embed(gme.sample(gme.load("karate")), 2)
    <Embedding of 34 nodes in 2 dimensions; eigenvalues 0.0319, 0.0195>
    """

    ids: np.ndarray
    vectors: np.ndarray
    eigenvalues: np.ndarray
    clear_gap: bool
    residual: float
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        size = f"{counted(len(self.ids), 'node')} in {counted(self.dim, 'dimension')}"
        return f"<Embedding of {size}; eigenvalues {first_few(self.eigenvalues.tolist(), '.3g')}>"

    @property
    def dim(self) -> int:
        return len(self.eigenvalues)

    def to_frame(self) -> pd.DataFrame:
        return node_frame(self.ids, {f"x{axis + 1}": self.vectors[:, axis] for axis in range(self.dim)})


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
    return _solved(view, max(WINDOW, dim) + 1, balance, seed, reporter, APPROXIMATE * view.approximate)


def working_eigensystem(view: View, reporter: Reporter, dim: int = 0) -> Eigensystem:
    """What maps and clusters start from: balanced, wherever there are marginals to balance by."""
    return eigensystem_of(view, view.has_probabilities, reporter, dim)


def narrow_eigensystem(view: View, count: int, reporter: Reporter) -> Eigensystem:
    """Balanced, and only as accurate as it takes to see a clear gap among the first `count` eigenvalues."""
    return _solved(view, count + 1, True, 0, reporter, _COARSE)


def _solved(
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


def gap_in_words(gap: Eigengap) -> str:
    if gap.clear:
        return f"The eigenvalues have a clear gap after number {gap.dim}."
    return f"The eigenvalues have no clear gap, so {counted(gap.dim, 'dimension')} will do."


def cut_warnings(values: np.ndarray, dim: int) -> list[str]:
    """What is doubtful about keeping the first `dim` eigenvalues."""
    warnings = []
    if is_tie(values, dim):
        warnings.append(
            f"Dimension {dim} cuts inside a tie: eigenvalues {dim} and {dim + 1} are equal, "
            "so which of their directions is kept is arbitrary."
        )
    if (positive := positive_count(values)) == 0:
        warnings.append("No eigenvalue is positive: this view finds no groups at all.")
    elif positive < dim:
        warnings.append(
            f"Only {counted(positive, 'dimension')} can show groups; the other eigenvalues are not positive."
        )
    return warnings


def embed(
    view: View,
    dim: int | Literal["auto"] = "auto",
    *,
    balance: bool = False,
    seed: int = 0,
    on_step: OnStep = None,
) -> Embedding:
    """Find the eigenvectors of Q with the largest eigenvalues.

    Parameters
    ----------
    view : View
        The result of `sample`.
    dim : int or "auto"
        How many. "auto" reads the eigengap of the balanced spectrum, and takes up to 32 where there is none.
    balance : bool
        Whether to normalize by degree, which keeps hubs from owning the axes. The eigenvectors are then those of
        S^-½·Q·S^-½ with S = diag(p + mean p).
    seed : int
        Fixes every random choice.
    on_step : callable, optional
        Receives an object with `stage` and `fraction` as the work goes on. Raising from it stops the work.

    Returns
    -------
    Embedding

    Examples
    --------
    >>> gme.embed(gme.sample(gme.load("six_clusters"))).vectors.shape
    (1500, 5)
    """
    reporter = Reporter(on_step, list(checked_view(view, "embed").notes))
    view, seed = replace(view, approximate=False), checked_seed(seed)
    count = checked_dim(dim, view, reporter)
    if count is None:
        eigensystem = eigensystem_of(view, balance or view.has_probabilities, reporter, seed=seed)
        gap = eigensystem.gap
        count = gap.dim
        reporter.note(gap_in_words(gap))
        if view.has_probabilities and not balance:
            eigensystem = _solved(view, count + 1, balance, seed, reporter)
    else:
        eigensystem = _solved(view, count + 1, balance, seed, reporter)
        # A second solve just for the gap is worth it only while it is cheap.
        gap = (working_eigensystem(view, reporter) if len(view) <= _CHEAP_TO_SOLVE else eigensystem).gap

    return embedding_from(view, eigensystem, count, gap.clear, reporter.notes)


def embedding_from(view: View, eigensystem: Eigensystem, dim: int, clear_gap: bool, notes: Iterable[str]) -> Embedding:
    values, vectors = eigensystem.values[:dim].copy(), eigensystem.vectors[:, :dim].copy()
    errors = eigensystem.problem.residuals(values, vectors)
    return Embedding(
        ids=view.ids,
        vectors=vectors,
        eigenvalues=values,
        clear_gap=clear_gap,
        residual=float(errors.max() / (abs(eigensystem.values).max() or 1)),
        notes=(*notes, *cut_warnings(eigensystem.values, dim)),
    )
