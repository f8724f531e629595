"""How well divisions recur on copies of the data."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from gme_core.evidence import rule
from gme_core.evidence.divisions import STRAY, Division

ABSENT = -2  # a node that a copy lacks
_MAX_NODES = 10_000


def recurrences(divisions: list[Division], copies: Sequence[np.ndarray]) -> list[float]:
    """The mean adjusted Rand index with each copy's few most similar divisions, so that a plateau scores high."""
    if not divisions:
        return []
    own, sums = np.array([each.labels for each in divisions]), np.zeros(len(divisions))
    matches = np.array([1 if each.is_alone else rule.MATCHES for each in divisions])
    for copy in copies:
        if len(copy):
            closest = -np.sort(-rand_indices(own, copy), axis=1)
            sums += (closest * (np.arange(len(copy)) < matches[:, None])).sum(axis=1) / matches
    return np.clip(sums / len(copies), 0, 1).round(4).tolist()


def closest_divisions(labels: np.ndarray, copies: Sequence[np.ndarray]) -> list[np.ndarray]:
    """Each copy's division that is most like `labels`."""
    return [copy[rand_indices(labels[None], copy).argmax()] for copy in copies if len(copy)]


def rand_indices(own: np.ndarray, again: np.ndarray) -> np.ndarray:
    """The adjusted Rand index of each row of `own` with each of `again`, over some of the nodes that both have."""
    shared = np.flatnonzero(again[0] != ABSENT)
    shared = shared[:: 1 + len(shared) // _MAX_NODES]
    (left, left_rows), (right, right_rows) = _members(own[:, shared]), _members(again[:, shared])
    together = sparse.csr_array(left @ right.T)
    together.data *= together.data - 1
    both = (left_rows @ together @ right_rows.T).toarray()
    first, second = left_rows @ _pairs(left), right_rows @ _pairs(right)
    chance = np.outer(first, second) / max(len(shared) * (len(shared) - 1), 1)
    most = np.add.outer(first, second) / 2 - chance
    return np.divide(both - chance, most, out=np.zeros_like(both), where=most > 1e-9)


def _members(labels: np.ndarray) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Which nodes each group has, and which groups each row of `labels`. Strays are in none."""
    firsts = np.r_[0, np.cumsum(labels.max(axis=1, initial=0) + 2)]
    groups, starts = (labels + 1 + firsts[:-1, None]).T.ravel(), np.arange(0, labels.size + 1, len(labels))
    members = sparse.csc_array(((labels != STRAY).T.ravel() * 1.0, groups, starts), shape=(firsts[-1], labels.shape[1]))
    return sparse.csr_array(members), sparse.csr_array((np.ones(firsts[-1]), np.arange(firsts[-1]), firsts))


def _pairs(members: sparse.csr_array) -> np.ndarray:
    sizes = np.asarray(members.sum(axis=1))
    return sizes * (sizes - 1)
