"""How often the clusters hold on the copies of the data that chose them."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from gme_core.evidence.divisions import STRAY
from gme_core.evidence.evidence import Evidence
from gme_core.evidence.recurrence import ABSENT, closest_divisions
from gme_core.runtime.cache import memoized
from gme_core.runtime.phrases import first_few


@dataclass(frozen=True, eq=False, repr=False)
class Stability:
    """How often the clusters hold when a random tenth of the edges, or a fifth of the points, is left out.

    Attributes
    ----------
    nodes : ndarray
        For each node, the share of the runs in which it stayed with its cluster.
    clusters : ndarray
        For each cluster, its mean overlap (Jaccard index) with the most similar cluster of a run.
    runs : int
        From 6 on small data to 2 on large.

    Examples
    --------
    >>> gme.analyze("six_clusters").stability.clusters.round(1).tolist()
    [1.0, 1.0, 1.0, 1.0, 1.0, 1.0]
    """

    nodes: np.ndarray
    clusters: np.ndarray
    runs: int

    def __repr__(self) -> str:
        return f"<Stability over {self.runs} runs: {first_few(self.clusters.tolist(), '.2f')}>"


def stability_after_edits(evidence: Evidence, labels: np.ndarray, found: np.ndarray) -> Stability:
    """A cluster that is one of those `found` keeps its figures, whatever became of the others."""
    now, before = stability_of(evidence, labels), stability_of(evidence, found)
    twins = found[np.unique(labels, return_index=True)[1]]
    shared = np.bincount(labels, found == twins[labels])
    is_same = (shared == np.bincount(labels)) & (shared == np.bincount(found)[twins])
    nodes = np.where(is_same[labels], before.nodes, now.nodes)
    return Stability(nodes, np.where(is_same, before.clusters[twins], now.clusters), now.runs)


@memoized
def stability_of(evidence: Evidence, labels: np.ndarray) -> Stability:
    if not labels.any():
        return Stability(np.ones(len(labels)), np.ones(1), len(evidence.copies))
    distinct = np.zeros(evidence.copies[0].shape[1], int)
    distinct[evidence.places] = labels
    return held_by(labels, [each[evidence.places] for each in closest_divisions(distinct, evidence.copies)])


def held_by(labels: np.ndarray, divisions: list[np.ndarray]) -> Stability:
    """`divisions` has one for each copy."""
    count = int(labels.max()) + 1
    held, present, overlaps = np.zeros(len(labels)), np.zeros(len(labels)), np.zeros((2, count))
    for division in divisions:
        is_there = division != ABSENT
        own, again = labels[is_there], division[is_there] - STRAY
        overlap, partner = _matches(own, again, count)
        overlaps += overlap, np.bincount(own, minlength=count) > 0
        held[is_there] += partner[own] == again
        present += is_there
    clusters = overlaps[0] / np.maximum(overlaps[1], 1)
    # A node that every run left out has only its cluster to go by.
    return Stability(np.divide(held, present, out=clusters[labels], where=present > 0), clusters, len(divisions))


def _matches(own: np.ndarray, again: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Each cluster's best Jaccard index, and its partner; −1 if that is more like another cluster."""
    shared = sparse.coo_array((np.ones(len(own)), (own, again)), shape=(count, again.max() + 1))
    shared.sum_duplicates()
    shared.data /= np.bincount(own)[shared.row] + np.bincount(again)[shared.col] - shared.data
    partner = shared.argmax(axis=1)
    is_mutual = shared.argmax(axis=0)[partner] == np.arange(count)
    return shared.max(axis=1).toarray(), np.where(is_mutual, partner, -1)
