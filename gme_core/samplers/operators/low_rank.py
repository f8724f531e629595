"""Q of low rank, held as a factor with a sign for each column."""

import numpy as np
from scipy import sparse

from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.base import Columns, QOperator

_MAX_COLUMNS_TO_SWEEP = 48


class LowRankQ(QOperator):
    """Q = factor·diag(signs)·factorᵀ"""

    def __init__(self, factor: np.ndarray, signs: np.ndarray) -> None:
        super().__init__(len(factor))
        self.factor, self.signs = factor, signs

    def times(self, block: np.ndarray) -> np.ndarray:
        return (self.factor @ (self.signs[:, None] * (self.factor.T @ block))).astype(block.dtype, copy=False)

    def within(self, labels: np.ndarray) -> np.ndarray:
        members = sparse.csr_array((np.ones(len(labels)), (labels, np.arange(len(labels)))))
        return np.asarray(np.einsum("ij,ij->i", self.factor, (members @ self.factor * self.signs)[labels]))

    def columns(self, reporter: Reporter) -> Columns | None:
        if self.factor.shape[1] > _MAX_COLUMNS_TO_SWEEP:
            return super().columns(reporter)
        return Columns.of_factor(sparse.csr_array(self.factor), self.signs)
