"""Points and distances without groups: one cloud of the same spread, or the same values in no order."""

from dataclasses import replace

import numpy as np
from scipy import linalg, special
from scipy.optimize import isotonic_regression
from scipy.spatial.distance import pdist, squareform

from gme_core.data.distances import Distances
from gme_core.data.points import Points
from gme_core.runtime.cache import cached

_MAX_LEVELS = 12  # a column with so few values holds codes or counts, whose gaps say nothing
_MAX_AXES = 100


def one_cloud(data: Points | Distances, random: np.random.Generator) -> Points | Distances:
    """A Gaussian copula: the columns keep their correlations, skew and tails, but each has a single peak."""
    mixing, quantiles, offset = cached(("cloud", data.digest), lambda: _fitted(_coordinates(data)))
    scores = random.standard_normal((len(data), len(mixing)))
    if len(mixing) < len(data) // 2:
        # The data's chance correlations are in `mixing` already, and would otherwise count twice.
        scores = np.linalg.qr(scores - scores.mean(axis=0))[0]
    cloud = np.empty_like(quantiles)
    np.put_along_axis(cloud, np.argsort(mixing.T @ scores.T).T, quantiles + offset, axis=0)
    if isinstance(data, Points):
        return replace(data, coordinates=cloud, notes=())
    return replace(data, matrix=squareform(pdist(cloud)), notes=())


def shuffled(data: Points | Distances, random: np.random.Generator) -> Points | Distances:
    """Each column in an order of its own, or the distances dealt out to other pairs."""
    if isinstance(data, Points):
        return replace(data, coordinates=random.permuted(data.coordinates, axis=0), notes=())
    return replace(data, matrix=squareform(random.permutation(squareform(data.matrix, checks=False))), notes=())


def _coordinates(data: Points | Distances) -> np.ndarray:
    """Distances get theirs by classical scaling."""
    if isinstance(data, Points):
        return data.coordinates
    squares = data.matrix**2 - (data.matrix**2).mean(axis=0)
    products = (squares.mean(axis=1, keepdims=True) - squares) / 2
    values, vectors = linalg.eigh(products, subset_by_index=(max(len(data) - _MAX_AXES, 0), len(data) - 1))
    kept = values > 1e-9 * values[-1]
    return np.asarray(vectors[:, kept] * np.sqrt(values[kept]))


def _fitted(points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    from scipy.stats import rankdata  # half a second, which a graph need not wait for

    offset = points.mean(axis=0)
    columns = np.ascontiguousarray((points - offset).T)
    scores = special.ndtri((rankdata(columns, axis=1).T - 0.5) / len(points))
    scores -= scores.mean(axis=0)
    # The triangle of a tall table has the same correlations, and is quicker to decompose.
    triangle = linalg.qr(scores, mode="r", check_finite=False)[0][: min(scores.shape)]
    _, strengths, directions = np.linalg.svd(triangle, full_matrices=False)
    quantiles = np.column_stack([_single_peaked(column) for column in np.sort(columns)])
    return strengths[:, None] * directions, quantiles, offset


def _single_peaked(ordered: np.ndarray) -> np.ndarray:
    """The sorted values, with their spacings made to shrink towards the densest stretch and to grow after it."""
    spacings = np.diff(ordered)
    if np.count_nonzero(spacings) < _MAX_LEVELS:
        return ordered
    width = max(len(ordered) // 2, 1)
    peak = int(np.argmin(ordered[width:] - ordered[:-width])) + width // 2
    even = np.r_[isotonic_regression(spacings[:peak], increasing=False).x, isotonic_regression(spacings[peak:]).x]
    return np.asarray(ordered[0] + np.r_[0, np.cumsum(even)])
