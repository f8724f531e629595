"""Q = diag(p)·f(T) − ppᵀ for a mixture f of random walks, applied through sparse products."""

from collections.abc import Sequence
from copy import copy

import numpy as np
from scipy import sparse, special
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.base import Columns, QOperator
from gme_core.samplers.operators.products import Arranged, sparse_times

_MIN_DRAWN_PAIRS = 600_000
_DRAWN_PAIRS_PER_NODE = 32
_MAX_PAIRS_A_WALK = 4
_ROUGH_SHARE = 2e-3
_NEGLIGIBLE = {np.dtype(np.float32): 1e-8, np.dtype(np.float64): 1e-14}


class WalkQ(QOperator):
    """`shares[l - 1]` is the share of walks that take l steps. Any that are left over stay where they start."""

    def __init__(self, adjacency: sparse.csr_array, shares: Sequence[float]) -> None:
        super().__init__(adjacency.shape[0])
        self.joint = sparse.csr_array(adjacency / adjacency.sum())
        self.marginals = self.joint.sum(axis=1)
        self.noise = 1e-12 * self.marginals.mean()
        self.shares = np.asarray(shares)
        self.has_pairs = len(self.shares) == 1
        self.entries_read = self.joint.nnz * len(self.shares)  # by one product
        self._for_pairs: Arranged | None = None
        # T = diag(inverse)·joint
        self.inverse = np.divide(1, self.marginals, out=np.zeros(self.shape[0]), where=self.marginals > 0)

    def times(self, block: np.ndarray) -> np.ndarray:
        mixed, last = block, self.shares[-1]  # Horner's rule
        for share in self.shares[-2::-1]:
            mixed, last = (
                sparse_times(self.joint, mixed, last * self.inverse, (share, block), arranged=self._arranged),
                1.0,
            )
        return sparse_times(self.joint, mixed, plus=(self.marginals, -self._mean_of(block)), arranged=self._arranged)

    def _arranged(self) -> Arranged:
        self._for_pairs = self._for_pairs or Arranged.of(self.joint)
        return self._for_pairs

    def _mean_of(self, block: np.ndarray) -> np.ndarray:
        return np.asarray(self.marginals.astype(block.dtype, copy=False) @ block)

    def within(self, labels: np.ndarray) -> np.ndarray | None:
        if len(self.shares) > 1:
            return None
        rows, columns = self.joint.tocoo().coords
        inside = np.bincount(rows, self.joint.data * (labels[rows] == labels[columns]), len(labels))
        return inside - self.marginals * np.bincount(labels, self.marginals)[labels]

    def blocks(self, largest: int | None = None) -> tuple[np.ndarray, np.ndarray] | None:
        if largest is not None and np.diff(self.joint.indptr).max() > largest:
            return None
        return connected_components(self.joint, connection="strong")[1], self.marginals

    def reordered(self) -> tuple["WalkQ", np.ndarray]:
        order, twin = reverse_cuthill_mckee(self.joint, symmetric_mode=True), copy(self)
        twin.joint, twin.marginals, twin.inverse = (
            self.joint[order][:, order],
            self.marginals[order],
            self.inverse[order],
        )
        twin._for_pairs = None
        return twin, order

    def columns(self, reporter: Reporter) -> Columns:
        if len(self.shares) == 1:
            return Columns.of_pairs(self.joint)
        if (exact := super().columns(reporter)) is not None:
            return exact
        return Columns.of_pairs(self.drawn_joint(reporter), "a random sample of the walks")

    def drawn_joint(self, reporter: Reporter) -> sparse.csr_array:
        """An unbiased sparse estimate of P: single steps exactly, longer walks by taking them."""
        random, size, longer = np.random.default_rng(0), self.shape[0], self.shares[1:]
        # A long walk yields a pair at only some of its steps.
        chances = np.minimum(_MAX_PAIRS_A_WALK * longer / longer.sum(), 1)
        budget = max(_MIN_DRAWN_PAIRS, _DRAWN_PAIRS_PER_NODE * size) / chances.sum()
        # Half the walks are spread evenly, so that nodes with few edges are not left with a handful.
        walks = np.ceil(budget * (self.marginals + 1 / size) / 2).astype(int) * (self.marginals > 0)
        origins = np.repeat(np.arange(size, dtype=np.int32), walks)
        weights = self.marginals[origins] / walks[origins]

        starts = self.joint.indptr
        # Each row's steps fill a stretch of length 1, so light rows are drawn as precisely as heavy ones.
        reach = np.r_[0, np.cumsum(self.joint.data * np.repeat(self.inverse, np.diff(starts)))]
        is_even = np.ptp(self.joint.data) == 0

        def stepped(position: np.ndarray) -> np.ndarray:
            first, end, drawn = starts[position], starts[position + 1], random.random(len(position))
            entry = (
                first + (drawn * (end - first)).astype(int) if is_even else reach.searchsorted(reach[first] + drawn) - 1
            )
            return self.joint.indices[np.clip(entry, first, end - 1)]

        position, pairs = stepped(origins), []
        for done, (share, chance) in enumerate(zip(longer, chances, strict=True)):
            reporter.step("Sampling walks", done / len(longer))
            position, kept = stepped(position), random.random(len(origins)) < chance
            pairs.append((weights[kept] * share / (chance or 1), origins[kept], position[kept]))
        values, *ends = map(np.concatenate, zip(*pairs, strict=True))
        del pairs
        drawn = sparse.csr_array((values / 2, ends), shape=self.shape)
        near = self.shares[0] * self.joint + sparse.diags_array(max(1 - self.shares.sum(), 0) * self.marginals)
        return sparse.csr_array(drawn + drawn.T + near)


class DiffusionQ(WalkQ):
    """f(T) = exp(t·(T − I)): the number of steps is Poisson. Its Chebyshev series needs far fewer products."""

    def __init__(self, adjacency: sparse.csr_array, time: float) -> None:
        steps = np.arange(1, int(time + 6 * np.sqrt(time)) + 5)
        super().__init__(adjacency, np.exp(steps * np.log(time) - time - special.gammaln(steps + 1)))
        self._terms = 2 * special.ive(np.arange(int(10 * np.sqrt(time)) + 20), time)
        self._terms[0] /= 2

    def rough(self) -> "DiffusionQ":
        twin = copy(self)
        twin._terms = self._terms[np.cumsum(self._terms[::-1])[::-1] > _ROUGH_SHARE * (1 - self._terms[0])].copy()
        twin._terms[0] += 1 - twin._terms.sum()  # so that the rows still sum to 0
        return twin

    def times(self, block: np.ndarray) -> np.ndarray:
        terms = self._terms[self._terms > _NEGLIGIBLE[block.dtype]].astype(block.dtype)
        later, latest, double = np.zeros_like(block), terms[-1] * block, 2 * self.inverse  # Clenshaw's rule
        for order in range(len(terms) - 2, -1, -1):
            scale = double if order else self.inverse
            later, latest = (
                latest,
                sparse_times(self.joint, latest, scale, (terms[order], block), later, self._arranged),
            )
        latest -= self._mean_of(block)
        latest *= self.marginals.astype(block.dtype, copy=False)[:, None]
        return latest


class OneSideQ(QOperator):
    """Walks of an even length on a two-mode graph, which end on the side of `nodes` if they start there."""

    def __init__(self, walks: WalkQ, nodes: np.ndarray) -> None:
        super().__init__(len(nodes))
        self.walks, self.nodes = walks, nodes
        self.marginals, self.noise = 2 * walks.marginals[nodes], 2 * walks.noise

    def times(self, block: np.ndarray) -> np.ndarray:
        padded = np.zeros((self.walks.shape[0], block.shape[1]), block.dtype)
        padded[self.nodes] = block - (self.marginals @ block).astype(block.dtype)
        return 2 * self.walks.times(padded)[self.nodes]

    def columns(self, reporter: Reporter) -> Columns:
        if (exact := super().columns(reporter)) is not None:
            return exact
        drawn = self.walks.drawn_joint(reporter)[self.nodes][:, self.nodes]
        return Columns.of_pairs(2 * drawn, "a random sample of the walks")
