"""How good a partition is: under Q, and against known labels."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.base import QOperator
from gme_core.samplers.view import View
from gme_core.spectral.eigensystem import eigensystem_of

_CLUSTERS_PER_PRODUCT = 32


def between_clusters(operator: QOperator, labels: np.ndarray) -> np.ndarray:
    """q(S,T) for every pair of clusters. Its trace is the modularity."""
    members = sparse.csr_array((np.ones(len(labels)), (labels, np.arange(len(labels)))))
    starts = range(0, members.shape[0], _CLUSTERS_PER_PRODUCT)
    blocks = (members[start : start + _CLUSTERS_PER_PRODUCT].T.toarray(order="C") for start in starts)
    return np.hstack([members @ operator.times(block) for block in blocks])


def own_affinities(operator: QOperator, labels: np.ndarray) -> np.ndarray:
    """q(u,S) for each node u and its own cluster S. Summed over a cluster, it is q(S,S)."""
    if (quick := operator.within(labels)) is not None:
        return quick
    if (blocks := operator.blocks()) is None:
        return _own_sums(operator.times, labels)
    # P is 0 between components, so their clusters can share products: a thousand components cost as much as one.
    component, marginals = blocks
    span = int(labels.max()) + 1
    pieces, piece = np.unique(component.astype(np.int64) * span + labels, return_inverse=True)
    turns = np.arange(len(pieces)) - np.searchsorted(pieces, pieces // span * span)
    joint = _own_sums(lambda block: operator.times(block) + np.outer(marginals, marginals @ block), turns[piece])
    return joint - marginals * np.bincount(labels, marginals)[labels]


def _own_sums(times: Callable[[np.ndarray], np.ndarray], labels: np.ndarray) -> np.ndarray:
    sums = np.empty(len(labels))
    for start in range(0, labels.max() + 1, _CLUSTERS_PER_PRODUCT):
        members = labels[:, None] == np.arange(start, min(start + _CLUSTERS_PER_PRODUCT, labels.max() + 1))
        sums[members.any(axis=1)] = times(members.astype(float))[members]
    return sums


def normalized_bound(view: View, count: int, reporter: Reporter) -> float:
    """The sum of Q's `count` largest eigenvalues, the constant vector's 0 among them. No `count` clusters pass it."""
    values = eigensystem_of(view, False, reporter, count).values
    return float(np.sort(np.r_[values, 0.0])[::-1][:count].sum())


def agreements(labels: np.ndarray, known: pd.DataFrame) -> dict[str, float]:
    """The adjusted Rand index with each column of `known` that forms groups, over its labelled nodes."""
    return {
        str(title): adjusted_rand(pd.factorize(column.dropna())[0], labels[column.notna().to_numpy()])
        for title, column in known.items()
        if forms_groups(column)
    }


def forms_groups(column: pd.Series) -> bool:
    return bool(2 <= column.nunique() <= 0.7 * column.count())


def adjusted_rand(first: np.ndarray, second: np.ndarray) -> float:
    """1 for the same groups, about 0 for unrelated ones. scikit-learn's would take a second to import."""

    def pairs_within(groups: np.ndarray) -> int:
        sizes = np.unique(groups, return_counts=True)[1]
        return int(sizes @ (sizes - 1)) // 2

    first, second = (pd.factorize(groups)[0].astype(np.int64) for groups in (first, second))
    both, left, right = map(pairs_within, (first * len(first) + second, first, second))
    if both == left == right:
        return 1.0
    chance = left * right / (len(first) * (len(first) - 1) // 2)
    return (both - chance) / ((left + right) / 2 - chance)
