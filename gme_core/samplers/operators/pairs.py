"""Q as a sparse matrix of pairs, less what chance gives them."""

import numpy as np
from scipy import sparse

from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.base import Columns, QOperator
from gme_core.samplers.operators.products import sparse_times


class PairsQ(QOperator):
    """Q = pairs + vectors·diag(signs)·vectorsᵀ, with a few `vectors` as columns."""

    def __init__(self, pairs: sparse.sparray, vectors: np.ndarray, signs: np.ndarray) -> None:
        super().__init__(pairs.shape[0])
        self.pairs, self.vectors, self.signs = sparse.csr_array(pairs), vectors, signs
        self.has_pairs = signs.max() <= 0
        self.noise = 1e-12 * abs(self.pairs).sum() / len(vectors)

    def times(self, block: np.ndarray) -> np.ndarray:
        vectors = self.vectors.astype(block.dtype, copy=False)
        chance = vectors @ (self.signs[:, None] * (vectors.T @ block)).astype(block.dtype)
        return sparse_times(self.pairs, block, plus=(1.0, chance))

    def within(self, labels: np.ndarray) -> np.ndarray:
        rows, columns = self.pairs.tocoo().coords
        inside = np.bincount(rows, self.pairs.data * (labels[rows] == labels[columns]), len(labels))
        totals = np.column_stack([np.bincount(labels, vector) for vector in self.vectors.T])
        return np.asarray(inside + (self.vectors * totals[labels]) @ self.signs)

    def columns(self, reporter: Reporter) -> Columns:
        # A vector of positive sign draws nodes together that share no pair, which a search along pairs misses.
        if self.signs.max() > 0 and (exact := super().columns(reporter)) is not None:
            return exact
        sizes = abs(self.vectors)
        scale = (abs(self.pairs).sum(axis=1) + sizes @ (abs(self.signs) * sizes.sum(axis=0))) / 2
        return Columns(self.pairs, sparse.csr_array(self.vectors), self.signs, scale)
