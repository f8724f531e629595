"""Q = X Xᵀ for centred rows X, kept as its factor."""

import numpy as np
from scipy import sparse

from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.base import Columns, QOperator
from gme_core.samplers.operators.products import sparse_times


class GramQ(QOperator):
    def __init__(self, centered: np.ndarray) -> None:
        super().__init__(len(centered))
        self.centered = centered
        self.most_rank = int(np.count_nonzero(centered.any(axis=0)))

    def times(self, block: np.ndarray) -> np.ndarray:
        return self.centered @ (self.centered.T @ block)

    def columns(self, reporter: Reporter) -> Columns:
        return Columns.of_factor(sparse.csr_array(self.centered), np.ones(self.centered.shape[1]))


class SparseGramQ(QOperator):
    """Centring would fill a sparse X in, so it is applied to the vectors instead."""

    def __init__(self, rows: sparse.csr_array) -> None:
        super().__init__(rows.shape[0])
        self.rows = rows
        self._transposed = sparse.csr_array(rows.T)

    def times(self, block: np.ndarray) -> np.ndarray:
        product = sparse_times(self.rows, sparse_times(self._transposed, block - block.mean(axis=0)))
        return product - product.mean(axis=0)

    def columns(self, reporter: Reporter) -> Columns:
        # With m the mean row and a = X·m/|m|, centring adds (a − |m|)(a − |m|)ᵀ − aaᵀ to X Xᵀ.
        mean = self.rows.mean(axis=0)
        length = np.linalg.norm(mean)
        along = self.rows @ (mean / (length or 1))
        factor = sparse.hstack([self.rows, sparse.csr_array(np.c_[along - length, along])], format="csr")
        return Columns.of_factor(factor, np.r_[np.ones(self.rows.shape[1] + 1), -1.0])
