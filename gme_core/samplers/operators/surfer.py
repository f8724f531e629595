"""The random surfer, who follows an edge in its direction or else jumps anywhere."""

import numpy as np
from scipy import sparse

from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.base import Columns, QOperator
from gme_core.samplers.operators.pairs import PairsQ
from gme_core.samplers.operators.products import sparse_times


class SurferQ(QOperator):
    """The symmetric part of diag(π)·(T′ + … + T′^L)/L − ππᵀ, where T′ = follow + jump·1ᵀ/n."""

    def __init__(self, arcs: sparse.csr_array, damping: float, length: int, reporter: Reporter) -> None:
        super().__init__(arcs.shape[0])
        self.damping, self.length, self.noise = damping, length, 1e-12 / arcs.shape[0]
        leaving = arcs.sum(axis=1)
        chances = np.divide(damping, leaving, out=np.zeros(len(leaving)), where=leaving > 0)
        self._follow = sparse.csr_array(arcs * chances[:, None])
        self._back = sparse.csr_array(self._follow.T)
        self._jump = np.where(leaving > 0, 1 - damping, 1.0)
        self.marginals = self._stationary(reporter)
        self._one_step = self._as_pairs() if length == 1 else None

    def _stationary(self, reporter: Reporter) -> np.ndarray:
        """Each step shrinks the error by the damping at least, whatever the graph's parts."""
        size, steps = self.shape[0], int(np.log(1e-15) / np.log(self.damping)) + 1
        shares = np.full(size, 1 / size)
        for step in range(steps):
            if step % 10 == 0:
                reporter.step("Finding the PageRank", step / steps)
            before, shares = shares, self._back @ shares + self._jump @ shares / size
            if abs(shares - before).sum() < 1e-15:
                break
        return shares / shares.sum()

    def _as_pairs(self) -> PairsQ:
        followed, jumped = self._follow * self.marginals[:, None] / 2, self.marginals * self._jump
        total, even = jumped.sum(), 1 / self.shape[0]
        # The symmetric part of a·bᵀ is the difference of two squares.
        vectors = np.c_[self.marginals, jumped / total + even, jumped / total - even]
        return PairsQ(followed + followed.T, vectors, np.array([-1, total / 4, -total / 4]))

    def times(self, block: np.ndarray) -> np.ndarray:
        if self._one_step is not None:
            return self._one_step.times(block)
        weights, jump = self.marginals.astype(block.dtype), self._jump.astype(block.dtype)
        block = block - weights @ block
        onward, backward = block, weights[:, None] * block
        ahead, behind = np.zeros_like(block), np.zeros_like(block)
        for _ in range(self.length):
            onward = sparse_times(self._follow, onward, plus=(self._jump, onward.mean(axis=0)))
            backward = sparse_times(self._back, backward, plus=(1 / len(block), jump @ backward))
            ahead += onward
            behind += backward
        return (weights[:, None] * ahead + behind) / (2 * self.length)

    def within(self, labels: np.ndarray) -> np.ndarray | None:
        return None if self._one_step is None else self._one_step.within(labels)

    def columns(self, reporter: Reporter) -> Columns | None:
        return super().columns(reporter) if self._one_step is None else self._one_step.columns(reporter)
