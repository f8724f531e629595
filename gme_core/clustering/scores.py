"""How good a partition is: under Q, and against known labels."""

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.samplers.operators.base import QOperator

_CLUSTERS_PER_PRODUCT = 32


def between_clusters(operator: QOperator, labels: np.ndarray) -> np.ndarray:
    """q(S,T) for every pair of clusters. Its trace is the modularity."""
    members = sparse.csr_array((np.ones(len(labels)), (labels, np.arange(len(labels)))))
    starts = range(0, members.shape[0], _CLUSTERS_PER_PRODUCT)
    blocks = (members[start : start + _CLUSTERS_PER_PRODUCT].T.toarray(order="C") for start in starts)
    return np.hstack([members @ operator.times(block) for block in blocks])


def agreements(labels: np.ndarray, known: pd.DataFrame) -> dict[str, float]:
    """The adjusted Rand index with each column of `known` that forms groups, over its labelled nodes."""
    scores = {}
    for title, column in known.items():
        codes = pd.factorize(column)[0]
        present = codes >= 0
        if 2 <= codes.max() + 1 <= 0.7 * present.sum():
            scores[str(title)] = adjusted_rand(codes[present], labels[present])
    return scores


def adjusted_rand(first: np.ndarray, second: np.ndarray) -> float:
    """1 for the same groups, about 0 for unrelated ones."""
    from sklearn.metrics import adjusted_rand_score

    return float(adjusted_rand_score(first, second))
