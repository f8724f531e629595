"""The top eigenvectors of Q as a result, and what to say about where they are cut off."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gme_core.data.dataset import node_frame
from gme_core.runtime.cache import cached_property, ensure_cache
from gme_core.runtime.phrases import counted, first_few
from gme_core.samplers.view import View
from gme_core.spectral.eigengap import Eigengap, is_tie, positive_count
from gme_core.spectral.eigensystem import Eigensystem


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
        Whether the spectrum has a clear eigengap above the noise floor.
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
    _clear_gap: bool | Callable[[], bool]  # the noise floor costs more than the embedding, so it may wait
    residual: float
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        size = f"{counted(len(self.ids), 'node')} in {counted(self.dim, 'dimension')}"
        return f"<Embedding of {size}; eigenvalues {first_few(self.eigenvalues.tolist(), '.3g')}>"

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_clear_gap": self.clear_gap}

    @cached_property
    def clear_gap(self) -> bool:
        with ensure_cache():
            return self._clear_gap() if callable(self._clear_gap) else self._clear_gap

    @property
    def dim(self) -> int:
        return len(self.eigenvalues)

    def to_frame(self) -> pd.DataFrame:
        return node_frame(self.ids, {f"x{axis + 1}": self.vectors[:, axis] for axis in range(self.dim)})


def gap_in_words(gap: Eigengap, is_beyond_chance: bool) -> str:
    if is_beyond_chance:
        return f"The eigenvalues have a clear gap after number {gap.dim}."
    if gap.clear:
        return f"The eigenvalues drop after number {gap.dim}, but chance lifts them as high."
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


def embedding_from(
    view: View, eigensystem: Eigensystem, dim: int, clear_gap: bool | Callable[[], bool], notes: Iterable[str]
) -> Embedding:
    values, vectors = eigensystem.values[:dim].copy(), eigensystem.vectors[:, :dim].copy()
    errors = eigensystem.problem.residuals(values, vectors)
    return Embedding(
        ids=view.ids,
        vectors=vectors,
        eigenvalues=values,
        _clear_gap=clear_gap,
        residual=float(errors.max() / (abs(eigensystem.values).max() or 1)),
        notes=(*notes, *cut_warnings(eigensystem.values, dim)),
    )
