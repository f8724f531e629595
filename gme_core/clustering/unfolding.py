"""Fast unfolding with Leiden's refinement: move nodes, split clusters into connected pieces, treat each as a node.

One run ends in one of many local optima. So several runs vote: nodes that all of them keep together become one,
and the search goes on among those cores, where a step can shift a whole group.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from gme_core.runtime.progress import Reporter

_STAGE = "Unfolding the clusters"
# As many runs vote as can each visit their share of this many entries of Q.
_EFFORT = 3_000_000
_MIN_RUNS, _MAX_RUNS = 3, 12
_PASSES_A_RUN, _MAX_PASSES = 2, 30
_PASSES_WITHOUT_A_VOTE = 3
_SETTLED_RISE = 5e-5


@dataclass(frozen=True, eq=False)
class Network:
    """Q = pairs + masses·diag(signs)·massesᵀ. The diagonal of `pairs` is left out, as no move changes it."""

    pairs: tuple[np.ndarray, np.ndarray, np.ndarray]
    masses: np.ndarray
    signs: np.ndarray

    @classmethod
    def of(cls, pairs: sparse.csr_array, masses: np.ndarray, signs: np.ndarray) -> "Network":
        from gme_core.clustering.unfold_kernel import contract

        triple = pairs.indptr.astype(np.int64), pairs.indices.astype(np.uint32), pairs.data
        nodes = np.arange(len(masses), dtype=np.int32)
        return cls(contract(triple, nodes, len(nodes)), np.ascontiguousarray(masses), signs.astype(float))

    @classmethod
    def of_array(cls, matrix: np.ndarray) -> "Network":
        return cls.of(sparse.csr_array(matrix), np.empty((len(matrix), 0)), np.empty(0))

    def __len__(self) -> int:
        return len(self.masses)

    @property
    def least_gain(self) -> float:
        """Any smaller one is rounding error."""
        return float(1e-12 * abs(self.pairs[2]).sum() / len(self))

    def contracted(self, groups: np.ndarray) -> "Network":
        from gme_core.clustering.unfold_kernel import contract

        count = int(groups.max()) + 1
        return Network(contract(self.pairs, groups, count), self._summed(groups, count), self.signs)

    def _summed(self, groups: np.ndarray, count: int) -> np.ndarray:
        sums = np.empty((count, len(self.signs)))
        for column, masses in enumerate(self.masses.T):
            sums[:, column] = np.bincount(groups, masses, count)
        return sums

    def score(self, labels: np.ndarray) -> float:
        """The modularity, less what every partition has."""
        starts, ends, weights = self.pairs
        inside = np.repeat(labels, np.diff(starts)) == labels[ends]
        squares = (self._summed(labels, len(self)) ** 2).sum(axis=0) - (self.masses**2).sum(axis=0)
        return float(weights[inside].sum() + squares @ self.signs)

    def connected_pieces(self, labels: np.ndarray) -> np.ndarray:
        """Each cluster split wherever no pair that attracts holds it together."""
        starts, ends, weights = self.pairs
        holds = (np.repeat(labels, np.diff(starts)) == labels[ends]) & (weights > 0)
        links = sparse.csr_array((holds, ends.astype(np.int32), starts.copy()), shape=(len(self),) * 2)
        links.eliminate_zeros()
        return np.asarray(connected_components(links, connection="strong")[1], dtype=np.int32)


def unfold(
    network: Network, seed: int, reporter: Reporter, clear: np.ndarray | None = None, by_vote: bool = True
) -> tuple[np.ndarray, np.ndarray]:
    """Connected clusters, and the best score so far after each run. From `clear` groups, only single nodes move."""
    search = _Search(np.random.default_rng(seed), reporter, network.least_gain)
    scores: list[float] = []
    if clear is not None:
        labels = search.moved(network, clear)
    elif by_vote:
        labels, scores = search.by_vote(network)
    else:
        labels = search.settled(network, np.arange(len(network), dtype=np.int32), 0.0, _PASSES_WITHOUT_A_VOTE)
    labels = network.connected_pieces(labels)
    return labels, np.maximum.accumulate([*scores, network.score(labels)])


def unfolded_further(
    network: Network, labels: np.ndarray, random: np.random.Generator, reporter: Reporter
) -> np.ndarray:
    """One pass from the given clusters."""
    return _Search(random, reporter, network.least_gain).one_pass(network, labels)[0]


@dataclass
class _Search:
    random: np.random.Generator
    reporter: Reporter
    least_gain: float

    def by_vote(self, network: Network) -> tuple[np.ndarray, list[float]]:
        size = len(network)
        runs = int(np.clip(_EFFORT // (len(network.pairs[1]) + 4 * size), _MIN_RUNS, _MAX_RUNS))
        votes = [self.settled(network, np.arange(size, dtype=np.int32), 0.0, _PASSES_A_RUN) for _ in range(runs)]
        cores = votes[0]
        for vote in votes[1:]:
            cores = np.unique(cores.astype(np.int64) * size + vote, return_inverse=True)[1].astype(np.int32)
        if cores.max() + 1 < 0.98 * size:
            votes.append(self.by_vote(network.contracted(cores))[0][cores])
        scores = [network.score(vote) for vote in votes]
        return self.settled(network, votes[np.argmax(scores)], max(scores), _MAX_PASSES), scores

    def moved(self, network: Network, groups: np.ndarray) -> np.ndarray:
        from gme_core.clustering.unfold_kernel import move_nodes

        self.reporter.step(_STAGE)
        labels, order = groups.astype(np.int32), np.arange(len(network), dtype=np.int32)
        move_nodes(network.pairs, network.masses, network.signs, labels, order, self.least_gain)
        return labels

    def settled(self, network: Network, labels: np.ndarray, score: float, most_passes: int) -> np.ndarray:
        for _ in range(most_passes):
            labels, rise = self.one_pass(network, labels)
            score += rise
            if rise <= _SETTLED_RISE * abs(score):
                break
        return labels

    def one_pass(self, network: Network, labels: np.ndarray) -> tuple[np.ndarray, float]:
        """From the nodes up to whole clusters. Returns the new labels and the rise in modularity."""
        from gme_core.clustering.unfold_kernel import move_nodes, refine

        labels, owners, rise = labels.copy(), np.arange(len(network)), 0.0
        while True:
            self.reporter.step(_STAGE)
            order = self.random.permutation(len(network)).astype(np.int32)
            rise += move_nodes(network.pairs, network.masses, network.signs, labels, order, self.least_gain)
            labels = _renumbered(labels)
            pieces = _renumbered(refine(network.pairs, network.masses, network.signs, labels, order))
            if pieces.max() + 1 == len(network):
                return labels[owners], rise
            network, owners, members = network.contracted(pieces), pieces[owners], labels
            labels = np.empty(len(network), np.int32)
            labels[pieces] = members


def _renumbered(labels: np.ndarray) -> np.ndarray:
    return (np.cumsum(np.bincount(labels) > 0, dtype=np.int32) - 1)[labels]
