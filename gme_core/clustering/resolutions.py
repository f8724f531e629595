"""Modularity at resolution γ, Σ P(S,S) − γ·p(S)². It is the modularity of a sampler that mostly stays where it is."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from gme_core.clustering.scores import between_clusters, own_affinities
from gme_core.clustering.unfolding import Network, unfolded_further
from gme_core.runtime.cache import memoized
from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.base import SMALL_ENOUGH_TO_FORM
from gme_core.samplers.view import View
from gme_core.spectral.coordinates import features
from gme_core.spectral.eigensystem import WINDOW, working_eigensystem
from gme_core.spectral.kmeans import kmeans

_CELLS = 200
_MAX_PAIRS_TO_REVISIT = 500_000


@memoized
def modularity_ladder(
    view: View, resolutions: tuple[float, ...], seed: int, *, reporter: Reporter
) -> list[tuple[float, np.ndarray, float]]:
    """Each resolution with its clusters and their modularity. Each starts from the clusters of the one before."""
    if not view.has_probabilities or not resolutions:
        return []
    network, diagonal, cells = _network_of(view, seed, reporter)
    random, labels, rungs = np.random.default_rng(seed), np.arange(len(network), dtype=np.int32), []
    for resolution in resolutions:
        network = replace(network, signs=np.r_[network.signs[:-1], 1 - resolution])
        labels = unfolded_further(network, labels, random, reporter) if labels.any() else labels
        alone = diagonal + (network.masses**2).sum(axis=0) @ network.signs
        rungs.append((resolution, labels[cells], (score := network.score(labels) + alone)))
        if len(network.pairs[1]) > _MAX_PAIRS_TO_REVISIT:
            network, cells, labels = (
                network.contracted(labels),
                labels[cells],
                np.arange(labels.max() + 1, dtype=np.int32),
            )
            diagonal = score - (network.masses**2).sum(axis=0) @ network.signs
    return rungs


def _network_of(view: View, seed: int, reporter: Reporter) -> tuple[Network, float, np.ndarray]:
    """Q with the marginals as a last mass, the trace of its pairs, and where in it each node is."""
    is_worth_asking = view.operator.has_pairs or len(view) > SMALL_ENOUGH_TO_FORM
    if is_worth_asking and (columns := view.operator.columns(reporter)) is not None and columns.is_sparse:
        network = Network.of(columns.pairs, np.c_[columns.factor.toarray(), view.marginals], np.r_[columns.signs, 0])
        return network, columns.pairs.diagonal().sum(), np.arange(len(view))
    # Where every pair counts, small groups of the embedding move as wholes.
    cells = np.arange(len(view))
    if len(view) > _CELLS:
        cells = kmeans(features(view, working_eigensystem(view, reporter), WINDOW), _CELLS, seed, reporter)[1]
    between = between_clusters(view.operator, cells)
    network = Network.of(sparse.csr_array(between), np.bincount(cells, view.marginals)[:, None], np.zeros(1))
    return network, np.trace(between), cells


def fitted_resolution(view: View, labels: np.ndarray) -> float:
    """The γ at which the modularity is the likelihood of a block model with these groups (Newman, 2016)."""
    if not view.has_probabilities or not labels.any():
        return 1.0
    by_chance = float((np.bincount(labels, view.marginals) ** 2).sum())
    inside = by_chance + float(own_affinities(view.operator, labels).sum())
    within, between = inside / by_chance, max(1 - inside, 1e-12) / max(1 - by_chance, 1e-12)
    return float((within - between) / np.log(within / between)) if within > 1.001 * between else 1.0
