"""`ModularityEmbedding`: the embedding of a table of points as a scikit-learn transformer."""

from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.neighbors import NearestNeighbors
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from gme_core.analysis.embed import embed
from gme_core.data.points import points_from_array
from gme_core.runtime.errors import InputError, whole_number
from gme_core.runtime.progress import Reporter
from gme_core.samplers.spec import format_spec, parse_spec
from gme_core.samplers.view import sample

_NEIGHBORS = 10


class ModularityEmbedding(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator):
    """A scikit-learn transformer: the top eigenvectors of a sampler's Q, each scaled by √λ.

    Parameters
    ----------
    n_components : int
        How many eigenvectors to keep.
    sampler : str
        A spec string. With "pca" the result is the principal components, and new points are projected. With any other,
        a new point is placed among its nearest fitted points, weighted by inverse distance.
    random_state : int, RandomState or None
        It matters only where eigenvalues tie.

    Attributes
    ----------
    embedding_ : ndarray
        The fitted points.
    eigenvalues_ : ndarray
        One for each component.
    notes_ : tuple of str
        What was assumed or left out.

    Examples
    --------
    >>> gme.ModularityEmbedding(2, sampler="walk").fit_transform(gme.load("wine").coordinates).shape
    (178, 2)
    """

    def __init__(self, n_components: int = 2, *, sampler: str = "pca", random_state: Any = 0) -> None:
        self.n_components = n_components
        self.sampler = sampler
        self.random_state = random_state

    def fit(self, X: Any, y: Any = None) -> "ModularityEmbedding":
        points = validate_data(self, X, dtype=np.float64, ensure_min_samples=2)
        if (dim := whole_number(self.n_components, "n_components", 1)) >= len(points):
            raise InputError(f"n_components cannot be {dim} with {len(points)} points; use {len(points) - 1} or fewer.")
        reporter = Reporter()
        sampler, values = parse_spec(self.sampler, "points", reporter)
        if "join" in values:
            values["join"] = True  # every row needs a place, so no component may be left out
        view = sample(points_from_array(points), format_spec(sampler, values, "points"))
        found = embed(view, dim, balance=view.has_probabilities, seed=seed_from(self.random_state))
        self.eigenvalues_, self.notes_, self._n_features_out = found.eigenvalues, (*reporter.notes, *found.notes), dim

        varies, standardize = np.ptp(points, axis=0) > 0, bool(values.get("standardize"))
        self._metric = values.get("metric")
        # Angles are measured from the origin, so centring would change them.
        self._center = 0 if self._metric == "cosine" and not standardize else points.mean(axis=0)
        self._spread = np.where(varies & standardize, points.std(axis=0), 1)
        points, lengths = self._as_measured(points), np.sqrt(np.maximum(found.eigenvalues, 0))
        self._place: _Projection | _Interpolation
        if sampler.name == "pca":
            self._place = _Projection((points * varies).T @ found.vectors / np.where(lengths > 0, lengths, np.inf))
        else:
            # Q's scale shrinks with the number of points, which would upset any regularized step that follows.
            coordinates = found.vectors * np.sqrt(len(points)) * (lengths / lengths[0] if lengths[0] else 1)
            self._place = _Interpolation(points, coordinates, 1 if self._metric == "manhattan" else 2)
        self.embedding_ = self._place(points)
        return self

    def transform(self, X: Any) -> np.ndarray:
        check_is_fitted(self, "embedding_")
        return self._place(self._as_measured(validate_data(self, X, dtype=np.float64, reset=False)))

    def _as_measured(self, points: np.ndarray) -> np.ndarray:
        points = (points - self._center) / self._spread
        if self._metric != "cosine":
            return points
        # On rows of length 1, the nearest by angle are the nearest by distance.
        lengths = np.linalg.norm(points, axis=1, keepdims=True)
        return points / np.where(lengths > 0, lengths, 1)


def seed_from(random_state: Any) -> int:
    if isinstance(random_state, Integral):
        return int(random_state)
    return int(check_random_state(random_state).randint(2**31 - 1))


@dataclass
class _Projection:
    axes: np.ndarray

    def __call__(self, points: np.ndarray) -> np.ndarray:
        return points @ self.axes


class _Interpolation:
    """`power` is 1 for Manhattan distances and 2 for Euclidean ones."""

    def __init__(self, points: np.ndarray, coordinates: np.ndarray, power: int) -> None:
        # Ties in the neighbour graph can part equal points, which no function of a point can tell apart.
        self.points, twins, copies = np.unique(points, axis=0, return_inverse=True, return_counts=True)
        self.coordinates = np.zeros((len(copies), coordinates.shape[1]))
        np.add.at(self.coordinates, twins.ravel(), coordinates / copies[twins.ravel(), None])
        self.index = NearestNeighbors(n_neighbors=min(_NEIGHBORS, len(copies)), p=power).fit(self.points)

    def __call__(self, points: np.ndarray) -> np.ndarray:
        nearest = self.index.kneighbors(points, return_distance=False).T
        # Measured again, since the search's own distance from a point to itself is rounding error and not 0.
        distances = np.array([np.linalg.norm(self.points[rank] - points, self.index.p, axis=1) for rank in nearest])
        weights = np.divide(distances.min(axis=0), distances, out=np.ones_like(distances), where=distances > 0)
        return np.einsum("np,npd->pd", weights / weights.sum(axis=0), self.coordinates[nearest])
