"""Reading a dimension from the eigenvalues."""

from dataclasses import dataclass

import numpy as np

_CLEAR_RATIO = 1.12
_STANDS_OUT = 5
_DIMENSION_WITHOUT_GAP = 32


@dataclass(frozen=True)
class Eigengap:
    """`dim` ends at the gap if there is a `clear` one, and is otherwise a size that works."""

    dim: int
    clear: bool


def positive_count(values: np.ndarray) -> int:
    return int(np.count_nonzero(values > 1e-10 * abs(values).max()))


def is_tie(values: np.ndarray, dim: int) -> bool:
    """Whether eigenvalue number `dim` equals the next, so that no cut between them is unique."""
    if dim >= len(values):
        return False
    return bool(values[dim - 1] - values[dim] <= 1e-7 * abs(values[dim - 1]) + 1e-12 * abs(values).max())


def find_gap(values: np.ndarray, vectors: np.ndarray) -> Eigengap:
    """The largest ratio of neighbouring eigenvalues, among the drops that stand out from those after them."""
    if positive_count(values) == 0 or len(values) == 1:
        return Eigengap(1, clear=False)
    # Any spectrum's ratios explode where it crosses zero; adding a tenth of the top value tames them.
    levels = np.maximum(values, 0) + values[0] / 10
    ratios = levels[:-1] / levels[1:]
    drops = -np.diff(values)
    for last in np.argsort(-ratios, kind="stable")[: np.count_nonzero(ratios >= _CLEAR_RATIO)]:
        later = drops[last + 1 : last + 9]
        stands_out = drops[last] >= _STANDS_OUT * later.mean() if len(later) else ratios[last] >= 1.5
        if stands_out and values[last] >= values[0] / 5 and _are_spread(vectors[:, : last + 1]):
            return Eigengap(int(last) + 1, clear=True)
    return Eigengap(working_dimension(values), clear=False)


def working_dimension(values: np.ndarray) -> int:
    """A dimension for spectra without a gap: generous, positive throughout, and not inside a tie."""
    most = max(1, min(positive_count(values), _DIMENSION_WITHOUT_GAP))
    return max((dim for dim in range(most // 2 + 1, most + 1) if not is_tie(values, dim)), default=most)


def _are_spread(vectors: np.ndarray) -> bool:
    """An eigenvector that sits on a stray node or a short twig has a large eigenvalue too, but is no group."""
    size, dim = vectors.shape
    shares = (vectors**2).sum(axis=1) / dim
    return bool(1 / (shares @ shares) >= min(max(2 * dim, size / 50), size / 3))
