"""Q as an operator, and Q in the form that node-by-node updates need."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

from gme_core.runtime.progress import Reporter

# Up to this many nodes an n × n array is cheaper than approximating its columns.
SMALL_ENOUGH_TO_FORM = 2000


@dataclass(frozen=True, eq=False)
class Columns:
    """Q = pairs + factor·diag(signs)·factorᵀ, so that one column costs little to apply.

    `scale` is the size of each node's row of Q. `approximation` says what stands in for Q, if anything.
    """

    pairs: sparse.csr_array | np.ndarray
    factor: sparse.csr_array
    signs: np.ndarray
    scale: np.ndarray
    approximation: str = ""

    @classmethod
    def of_array(cls, matrix: np.ndarray) -> "Columns":
        scale = np.array([np.abs(row).sum() - abs(row[node]) for node, row in enumerate(matrix)]) / 2
        return cls(np.ascontiguousarray(matrix), sparse.csr_array((len(matrix), 0)), np.empty(0), scale)

    @classmethod
    def of_pairs(cls, joint: sparse.csr_array, approximation: str = "") -> "Columns":
        marginals = joint.sum(axis=1)
        return cls(joint, sparse.csr_array(marginals[:, None]), -np.ones(1), marginals, approximation)

    @classmethod
    def of_factor(cls, factor: sparse.csr_array, signs: np.ndarray, approximation: str = "") -> "Columns":
        size = factor.shape[0]
        probes = np.linspace(0, size - 1, min(size, 64)).astype(int)
        scale = sum(abs(factor @ (signs * factor[[probe]].toarray().ravel())) for probe in probes)
        return cls(sparse.csr_array((size, size)), factor, signs, scale * size / len(probes) / 2, approximation)

    def times(self, block: np.ndarray) -> np.ndarray:
        return self.pairs @ block + self.factor @ (self.signs[:, None] * (self.factor.T @ block))

    @property
    def is_sparse(self) -> bool:
        """Whether Q is a graph's pairs and a few vectors, so that a node's best cluster is among its neighbours'."""
        return sparse.issparse(self.pairs) and self.pairs.size > 0 and self.factor.shape[1] <= 4

    def diagonal(self) -> np.ndarray:
        return self.pairs.diagonal() + self.factor.power(2) @ self.signs


class QOperator(LinearOperator):
    """Symmetric, with rows that sum to 0. A subclass supplies `times`."""

    def __init__(self, size: int) -> None:
        super().__init__(np.float64, (size, size))
        self.most_rank = size
        self.is_costly = False  # whether one product is a whole iterative solve
        self.has_pairs = False  # whether `columns` only hands over a sparse matrix that is there already
        self.block_width = 2  # how many vectors a product takes for little more than the price of one
        self.noise = 0.0  # an eigenvalue this small is rounding error, if Q is a difference of larger terms

    def times(self, block: np.ndarray) -> np.ndarray:
        """Q·block, for an n × k array of floats."""
        raise NotImplementedError

    def rough(self) -> "QOperator":
        """A Q with quicker products, where there is one that serves for eigenpairs of two digits."""
        return self

    def columns(self, reporter: Reporter) -> Columns | None:
        """None where Q has no cheap columns; its top eigenpairs then stand in for it."""
        return Columns.of_array(self.to_array()) if self.shape[0] <= SMALL_ENOUGH_TO_FORM else None

    def within(self, labels: np.ndarray) -> np.ndarray | None:
        """Each row's sum over the nodes with the same label, if that can be had without a product for each label."""
        return None

    def blocks(self, largest: int | None = None) -> tuple[np.ndarray, np.ndarray] | None:
        """A block number for each node and a vector p, if Q + ppᵀ is 0 between blocks.

        It may be None if a block is sure to have more nodes than `largest`.
        """
        return None

    def reordered(self) -> tuple["QOperator", np.ndarray] | None:
        """The same Q with neighbours near each other in memory, and the old position of each row."""
        return None

    def to_array(self) -> np.ndarray:
        matrix = self.times(np.eye(self.shape[0]))
        return (matrix + matrix.T) / 2

    def _matmat(self, block: Any) -> np.ndarray:
        block = np.asarray(block.toarray() if sparse.issparse(block) else block)
        if np.iscomplexobj(block):
            return self._matmat(block.real.copy()) + 1j * self._matmat(block.imag.copy())
        return self.times(np.asarray(block, dtype=float))

    def _adjoint(self) -> "QOperator":
        return self

    _transpose = _adjoint
