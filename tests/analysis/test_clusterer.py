import numpy as np
import pytest
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score
from sklearn.utils.estimator_checks import check_estimator

import gme_core as gme


@pytest.mark.slow
def test_it_passes_scikit_learns_checks():
    check_estimator(gme.ModularityClustering())


def test_it_counts_the_groups_and_finds_none_in_noise():
    points, truth = make_blobs(240, 5, centers=4, random_state=0)
    assert adjusted_rand_score(truth, gme.ModularityClustering().fit_predict(points)) == 1
    noise = gme.ModularityClustering().fit(np.random.default_rng(0).normal(size=(240, 5)))
    assert (noise.has_groups_, noise.n_clusters_, set(noise.labels_)) == (False, 1, {0})
