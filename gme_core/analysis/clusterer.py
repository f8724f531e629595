"""`ModularityClustering`: the clusters of `analyze` as a scikit-learn estimator."""

from typing import Any

import numpy as np
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from gme_core.analysis.analyze import analyze
from gme_core.analysis.assigning import Neighborhood
from gme_core.analysis.embedder import seed_from
from gme_core.data.dataset import row_numbers
from gme_core.data.points import points_from_array
from gme_core.preparation.tables import prepared_table
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.progress import Reporter


class ModularityClustering(ClusterMixin, BaseEstimator):
    """A scikit-learn clusterer that finds the number of clusters, and finds one where there are no groups.

    Parameters
    ----------
    n_clusters : int or "auto"
        The largest number of clusters. "auto" takes the number that the test against chance supports best.
    sampler : str
        A spec string such as "walk:length=3". "auto" chooses by the data.
    random_state : int, RandomState or None
        Fixes every random choice.

    Attributes
    ----------
    labels_ : ndarray
        Each point's cluster, numbered from 0 by size, or −1 for a point that the sampler left out.
    n_clusters_ : int
        How many there are.
    has_groups_ : bool
        Whether the data shows groups beyond chance.
    notes_ : tuple of str
        What was assumed or left out.

    Examples
    --------
    >>> gme.ModularityClustering().fit(gme.load("two_moons").coordinates).n_clusters_
    2
    """

    def __init__(self, n_clusters: Any = "auto", *, sampler: str = "auto", random_state: Any = 0) -> None:
        self.n_clusters = n_clusters
        self.sampler = sampler
        self.random_state = random_state

    @ensure_cache()
    def fit(self, X: Any, y: Any = None) -> "ModularityClustering":
        points = points_from_array(validate_data(self, X, dtype=np.float64, ensure_min_samples=2))
        analysis = analyze(points, self.sampler, k=self.n_clusters, seed=seed_from(self.random_state))
        self.labels_ = np.full(len(points), -1)
        self.labels_[analysis.view.nodes] = analysis.clusters.labels
        self.n_clusters_, self.has_groups_ = len(analysis.clusters.sizes), analysis.has_groups
        self.notes_ = analysis.clusters.notes
        view, treatments = analysis.view, prepared_table(points, (), reporter=Reporter()).treatments
        self._neighborhood = Neighborhood.of(
            points, view.nodes, [*treatments.values()], view.is_standardized, Reporter()
        )
        return self

    def predict(self, X: Any) -> np.ndarray:
        """The cluster of each new point, by a vote of the nearest fitted ones, as in `Analysis.assign`.

        Parameters
        ----------
        X : array
            With the columns of the fit.

        Returns
        -------
        ndarray of int

        Examples
        --------
        >>> points = gme.load("two_moons").coordinates
        >>> model = gme.ModularityClustering().fit(points)
        >>> bool((model.predict(points + 0.001) == model.labels_).all())
        True
        """
        check_is_fitted(self)
        values = validate_data(self, X, dtype=np.float64, reset=False)
        ties = self._neighborhood.ties(row_numbers(len(values)), values, Reporter())
        return ties.clusters(self.labels_[self.labels_ >= 0])
