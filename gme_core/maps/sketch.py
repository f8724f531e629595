"""A rough map to look at while the evidence, the clusters and the real map are worked out."""

import numpy as np

from gme_core.clustering.unfolding import Network, unfold
from gme_core.data.graph import Graph
from gme_core.maps.links import edges_among
from gme_core.maps.overview import exact_tsne, principal_axes
from gme_core.maps.regions import region_overview
from gme_core.maps.small_components import find_small_components, with_small_components
from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import one_blas_thread
from gme_core.samplers.operators.walks import WalkQ
from gme_core.samplers.view import View
from gme_core.spectral.kmeans import lloyd
from gme_core.spectral.problem import Eigenpairs, Problem
from gme_core.spectral.solve import MIN_TO_FILTER

_DIMENSION, _LANDMARKS = 16, 130
_STEPS, _ROUNDS_OF_OTHERS = 36, 5


def can_be_sketched(view: View) -> bool:
    """A cloud's shape is usually shown by axes, and where each product is a whole solve a sketch saves no time."""
    return sketches_edges(view) or not (view.geometric or view.operator.is_costly)


def sketches_edges(view: View) -> bool:
    """A few eigenvectors cannot part the hundreds of groups of a large graph, so its sketch ignores the sampler."""
    return len(view) >= MIN_TO_FILTER and isinstance(view.data, Graph) and len(view) == len(view.data)


def sketch(view: View, seed: int, reporter: Reporter) -> np.ndarray:
    random = np.random.default_rng(seed)
    if sketches_edges(view) and (edges := edges_among(view)) is not None:
        pairs = edges / edges.sum()
        network = Network.of(pairs, pairs.sum(axis=1)[:, None], -np.ones(1))
        regions = unfold(network, seed, reporter, by_vote=False)[0]
        return region_overview(random.normal(size=(len(view), 2)), edges, regions, seed, reporter, None)[0]
    values, vectors = _rough_eigenpairs(Problem.of(view, view.has_probabilities), random, reporter)
    components = find_small_components(view, vectors)
    points = vectors[components < 0] * np.sqrt(abs(values))
    points /= np.linalg.norm(points, axis=1, keepdims=True) + 1e-30
    points = points.astype(np.float32)
    landmarks, cells = lloyd(points, points[random.integers(len(points), size=_LANDMARKS)], reporter, rounds=2)
    spots = exact_tsne(landmarks.astype(float), seed, reporter) if len(landmarks) > 3 else principal_axes(landmarks)
    scatter = random.normal(scale=(spots.std() or 1) / 11, size=(len(points), 2))
    return with_small_components(spots[cells] + scatter, components)


@one_blas_thread()
def _rough_eigenpairs(problem: Problem, random: np.random.Generator, reporter: Reporter) -> Eigenpairs:
    """A few rounds of subspace iteration. A long walk goes many steps in one round, and so needs fewer."""
    walk = problem.operator if isinstance(problem.operator, WalkQ) else None
    rounds = _ROUNDS_OF_OTHERS if walk is None else max(_STEPS // (len(walk.shares) + 1), 2)
    precision = np.float64 if walk is None else np.float32
    block: np.ndarray = random.standard_normal((problem.size, _DIMENSION)).astype(precision)
    shift = 0.0
    for done in range(rounds):
        reporter.step("Sketching the map")
        image = problem.times(block)
        # The shift keeps negative eigenvalues from winning.
        image += shift * block
        strengths, directions = np.linalg.eigh((image.T @ image).astype(float))
        lengths = np.sqrt(np.maximum(strengths, 1e-6 * strengths[-1] + 1e-30))
        block, values = image @ (directions / lengths).astype(precision), lengths - shift
        shift = 0.3 * float(values[-1]) if done else 0.0
    return values, block
