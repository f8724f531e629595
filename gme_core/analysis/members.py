"""The nodes that stand for a view, and for each of its clusters."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from gme_core.clustering.clustering import Clustering
from gme_core.data.graph import Graph
from gme_core.samplers.view import View

_MAX_LISTED = 3


def centrality(view: View) -> np.ndarray | None:
    """How often the sampler draws each node; without probabilities, a graph's degrees."""
    if view.has_probabilities:
        return view.marginals
    return view.data.adjacency.sum(axis=1)[view.nodes] if isinstance(view.data, Graph) else None


def centrality_within(view: View, found: Clustering, features: Callable[[], np.ndarray]) -> np.ndarray:
    """q(u,S), which a hub with its edges elsewhere lacks. Without probabilities, that would pick the outermost."""
    if view.has_probabilities and not view.geometric and len(found.sizes) > 1:
        return found._own_affinities
    if not view.geometric and (degrees := centrality(view)) is not None:
        return degrees
    points = features()
    middles = pd.DataFrame(points).groupby(found.labels).transform("mean").to_numpy()
    return -np.linalg.norm(points - middles, axis=1)


def central_names(view: View, labels: np.ndarray, centrality: np.ndarray) -> list[list[str]]:
    sizes = np.bincount(labels)
    ranked, starts = view.names[np.lexsort((-centrality, labels))], np.cumsum(sizes) - sizes
    return [ranked[start : start + min(size, _MAX_LISTED)].tolist() for start, size in zip(starts, sizes, strict=True)]
