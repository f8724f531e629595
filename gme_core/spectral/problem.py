"""The eigenproblem that a view poses."""

from dataclasses import dataclass

import numpy as np

from gme_core.runtime.cache import cached_property
from gme_core.runtime.errors import InputError
from gme_core.samplers.operators.base import QOperator
from gme_core.samplers.view import View

Eigenpairs = tuple[np.ndarray, np.ndarray]  # values in descending order, and vectors as columns
STAGE = "Finding eigenvectors"
_COLUMNS_AT_ONCE = 64


@dataclass(frozen=True, eq=False)
class Problem:
    """The matrix diag(scale)·Q·diag(scale), on the vectors at right angles to `null`."""

    operator: QOperator
    scale: np.ndarray

    @classmethod
    def of(cls, view: View, balance: bool) -> "Problem":
        operator = view.operator.rough() if view.approximate else view.operator
        if not balance:
            return cls(operator, np.ones(len(view)))
        marginals, mean = view.marginals, view.marginals.mean()
        weights = marginals + mean if view.regularized else np.maximum(marginals, mean / 4)
        return cls(operator, weights**-0.5)

    @property
    def size(self) -> int:
        return len(self.scale)

    @cached_property
    def is_plain(self) -> bool:
        return bool((self.scale == 1).all())

    @cached_property
    def null(self) -> np.ndarray:
        """What the constant vector becomes, as a unit column. Its eigenvalue is 0, and it is no coordinate."""
        return (1 / self.scale / np.linalg.norm(1 / self.scale))[:, None]

    @property
    def noise(self) -> float:
        return float(self.operator.noise * self.scale.max() ** 2)

    def times(self, block: np.ndarray) -> np.ndarray:
        if self.is_plain:
            return np.asarray(self.operator.times(block), block.dtype)
        scale = self.scale.astype(block.dtype, copy=False)[:, None]
        return np.asarray(scale * self.operator.times(scale * block), block.dtype)

    def residuals(self, values: np.ndarray, vectors: np.ndarray) -> np.ndarray:
        """‖Qv − λv‖ for each pair."""
        parts = [
            np.linalg.norm(self.times(vectors[:, some]) - vectors[:, some] * values[some], axis=0)
            for some in column_slices(len(values))
        ]
        return np.concatenate(parts)


def column_slices(count: int) -> list[slice]:
    """A product with hundreds of columns would spend most of its time allocating temporaries."""
    return [slice(start, start + _COLUMNS_AT_ONCE) for start in range(0, count, _COLUMNS_AT_ONCE)]


def allowed_residuals(values: np.ndarray, count: int, norm: float, noise: float) -> np.ndarray:
    """For the first `count` pairs. A vector's error is at most its residual over the gap to the next eigenvalue."""
    drops = -np.diff(values[: count + 1])
    nearest = np.minimum(drops, np.r_[np.inf, drops[:-1]])
    return np.maximum(np.minimum(3e-5 * nearest, 5e-7 * abs(values[:count])), max(1e-11 * norm, noise))


def unsettled_error() -> InputError:
    return InputError("The eigenvectors of this view do not settle; try another sampler or milder settings.")


def orthonormal_beside(block: np.ndarray, basis: np.ndarray) -> np.ndarray:
    """An orthonormal basis of what `block` adds to the orthonormal `basis`. It may have fewer columns."""
    for _ in range(2):  # the second round removes the rounding error of the first
        lengths = np.linalg.norm(block, axis=0)
        block = block / np.where(lengths > 0, lengths, 1)
        block -= basis @ (basis.T @ block)
        strengths, directions = np.linalg.eigh(block.T @ block)
        independent = strengths > 1e-13
        block = block @ (directions[:, independent] / np.sqrt(strengths[independent]))
    return block
