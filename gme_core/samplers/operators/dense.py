"""Q held as an array, for samplers that have to look at every pair."""

from collections.abc import Iterator

import numpy as np

from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.base import Columns, QOperator


class DenseQ(QOperator):
    def __init__(self, matrix: np.ndarray) -> None:
        super().__init__(len(matrix))
        self.matrix = matrix

    def times(self, block: np.ndarray) -> np.ndarray:
        return self.matrix @ block

    def columns(self, reporter: Reporter) -> Columns:
        return Columns.of_array(self.matrix)

    def to_array(self) -> np.ndarray:
        return self.matrix.copy()


def cohesion(distances: np.ndarray) -> DenseQ:
    """Γ = −J d J, with J the centring matrix. Overwrites `distances`."""
    means = distances.mean(axis=1)
    np.subtract(means - means.mean(), distances, out=distances)
    distances += means[:, None]
    return DenseQ(distances)


def row_blocks(size: int) -> Iterator[slice]:
    """Slices of an n × n array, small enough that temporaries stay in the processor's cache."""
    height = max(1, 2**18 // size)
    return (slice(start, start + height) for start in range(0, size, height))
