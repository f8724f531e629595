"""Clustering other data by the same plan: a null model for what chance reaches, and copies for what holds."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import sparse

from gme_core.clustering.scores import own_affinities
from gme_core.data.dataset import Dataset
from gme_core.data.distances import Distances
from gme_core.data.graph import Graph
from gme_core.data.subsets import subset
from gme_core.evidence.noise_floor import MAX_SIDE_BY_SIDE, STAGE, judged_part, null_view
from gme_core.evidence.regrouping import Plan, regrouped
from gme_core.runtime.cache import ensure_cache, memoized, use_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.parallel import each_of
from gme_core.runtime.phrases import first_few
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import Recipe, View, resampled

LEFT_OUT = 0.1
_RUNS_BY_SIZE = ((300, 10), (5000, 6), (50_000, 4))
_MIN_TO_SPARE_RUNS = 1000
_MAX_NULL_POINTS, _MAX_NULL_DISTANCES = 20_000, 3000


@dataclass(frozen=True, eq=False, repr=False)
class Stability:
    """How often the clusters hold when a random tenth of the edges or points is left out.

    Attributes
    ----------
    nodes : ndarray
        For each node, the share of the runs in which it stayed with its cluster.
    clusters : ndarray
        For each cluster, its mean overlap (Jaccard index) with the most similar cluster of a run.
    runs : int
        From 10 on small data to 2 on large.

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


@memoized
def chance_modularity(view: View, plan: Plan, seed: int, *, reporter: Reporter) -> float:
    """What the same search reaches on like data without groups."""
    if plan.count == 1:
        return 0.0
    part = judged_part(
        view, seed, reporter, _MAX_NULL_DISTANCES if isinstance(view.data, Distances) else _MAX_NULL_POINTS
    )
    work = partial(_null_modularity, part.data, view.recipe, replace(plan, keeps_groups=False), seed)
    found = each_of(work, [0], STAGE, Reporter(reporter.as_one_stage(STAGE, 0)))[0]
    # Without probabilities, the modularity is a sum over the points.
    return found if view.has_probabilities else found * len(view) / len(part)


def _null_modularity(data: Dataset, recipe: Recipe, plan: Plan, seed: int, run: int, reporter: Reporter) -> float:
    view = replace(null_view(data, recipe, True, seed, run, reporter), approximate=True)
    with use_cache(None), ensure_cache():
        labels = regrouped(view, plan, seed, reporter, is_copy=True).labels
    return float(own_affinities(view.operator, labels).sum())


@memoized
def stability_of(view: View, plan: Plan, labels: np.ndarray, seed: int, *, reporter: Reporter) -> Stability:
    runs = next((count for size, count in _RUNS_BY_SIZE if len(view) <= size), 2)
    if len(view) > _MIN_TO_SPARE_RUNS and not view.spec.startswith("edge"):
        runs = max(runs // 2, 2)  # each run of any other sampler forms or approximates its Q
    count = int(labels.max()) + 1
    if count == 1:
        return Stability(np.ones(len(labels)), np.ones(1), runs)
    work = partial(_labels_of_a_copy, view.data, view.recipe, plan, seed)
    copies = each_of(work, range(runs), "Resampling the data", reporter, in_turn=len(view) > MAX_SIDE_BY_SIDE)
    held, present, overlaps = np.zeros(len(labels)), np.zeros(len(labels)), np.zeros((2, count))
    for copy in copies:
        if (is_there := copy[view.nodes] >= 0).any():
            own, again = labels[is_there], copy[view.nodes][is_there]
            overlap, partner = _matches(own, again, count)
            overlaps += overlap, np.bincount(own, minlength=count) > 0
            held[is_there] += partner[own] == again
            present += is_there
    clusters = overlaps[0] / np.maximum(overlaps[1], 1)
    # A node that every run left out has only its cluster to go by.
    return Stability(np.divide(held, present, out=clusters[labels], where=present > 0), clusters, runs)


def _matches(own: np.ndarray, again: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Each cluster's best Jaccard index, and its partner; −1 if that is more like another cluster."""
    shared = sparse.coo_array((np.ones(len(own)), (own, again)), shape=(count, again.max() + 1))
    shared.sum_duplicates()
    shared.data /= np.bincount(own)[shared.row] + np.bincount(again)[shared.col] - shared.data
    partner = shared.argmax(axis=1)
    is_mutual = shared.argmax(axis=0)[partner] == np.arange(count)
    return shared.max(axis=1).toarray(), np.where(is_mutual, partner, -1)


def _labels_of_a_copy(data: Dataset, recipe: Recipe, plan: Plan, seed: int, run: int, reporter: Reporter) -> np.ndarray:
    """One for each node of the data, and −1 for those left out."""
    labels = np.full(len(data), -1)
    with use_cache(None), ensure_cache():
        try:
            copy, nodes = _disturbed(data, np.random.default_rng([seed, run, 1]))
            view = replace(resampled(recipe, copy, reporter), approximate=True)
        except InputError:
            return labels  # so little was left that the sampler has nothing to draw
        labels[nodes[view.nodes]] = regrouped(view, plan, seed + run, reporter, is_copy=True).labels
    return labels


def _disturbed(data: Dataset, random: np.random.Generator) -> tuple[Dataset, np.ndarray]:
    """The data without some of its edges or points, and the positions of the nodes that remain."""
    if not isinstance(data, Graph):
        kept = np.sort(random.permutation(len(data))[int(LEFT_OUT * len(data)) :])
        return subset(data, kept), kept
    arcs = data.arcs.tocoo()
    kept = random.permutation(arcs.nnz)[int(LEFT_OUT * arcs.nnz) :]
    fewer = sparse.csr_array((arcs.data[kept], (arcs.row[kept], arcs.col[kept])), shape=arcs.shape)
    listed = None if data.listed is None else sparse.csr_array(data.listed * ((fewer + fewer.T) != 0))
    linked = np.union1d(arcs.row[kept], arcs.col[kept])
    return subset(replace(data, arcs=fewer, listed=listed), linked), linked
