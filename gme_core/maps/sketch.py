"""A rough map to look at while the evidence, the clusters and the real map are worked out."""

import numpy as np

from gme_core.clustering.unfolding import Network, unfold
from gme_core.data.graph import Graph
from gme_core.maps.links import edges_among
from gme_core.maps.overview import embedding_overview
from gme_core.maps.regions import region_overview
from gme_core.maps.small_components import find_small_components, with_small_components
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View
from gme_core.spectral.coordinates import features
from gme_core.spectral.eigensystem import narrow_eigensystem
from gme_core.spectral.solve import MIN_TO_FILTER

_DIMENSION, _LANDMARKS = 14, 250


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
    eigensystem = narrow_eigensystem(view, _DIMENSION, reporter)
    components = find_small_components(view, eigensystem.vectors)
    points = features(view, eigensystem, _DIMENSION)[components < 0]
    coordinates = embedding_overview(points, seed, reporter, landmark_count=_LANDMARKS)[0]
    # Otherwise the nodes of a landmark would pile up on it.
    coordinates += random.normal(scale=coordinates.std() / 25, size=coordinates.shape)
    return with_small_components(coordinates, components)
