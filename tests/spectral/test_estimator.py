import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.datasets import make_circles
from sklearn.decomposition import PCA
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import gme_core as gme
from gme_core.analysis.embedder import ModularityEmbedding
from tests import references, zoo

SPECS = [*zoo.GENERAL_SAMPLERS, "exponential:metric=cosine", "exponential:metric=manhattan", "walk:standardize=true"]


@pytest.mark.parametrize("sampler", ["pca", "walk"])
def test_scikit_learns_own_checks(sampler):
    check_estimator(ModularityEmbedding(sampler=sampler), on_skip=None)


@pytest.mark.parametrize("standardize", [False, True])
def test_pca_projects_new_points_as_scikit_learn_does(standardize):
    train, new = zoo.cloud(80) + 5, zoo.cloud(20, seed=1)
    ours = ModularityEmbedding(3, sampler=f"pca:standardize={standardize}").fit(train).transform(new)
    theirs = make_pipeline(StandardScaler(with_std=standardize), PCA(3)).fit(train).transform(new)
    np.testing.assert_allclose(ours * np.sign(ours[0] * theirs[0]), theirs, atol=1e-9)


@pytest.mark.parametrize("sampler", SPECS)
def test_fitted_points_keep_their_places_and_near_ones_land_near(sampler):
    train = np.vstack([zoo.cloud(60, 20), zoo.cloud(60, 20)[:5], zoo.cloud(30, 20, seed=1) + 500])
    model = ModularityEmbedding(3, sampler=sampler)
    coordinates = model.fit_transform(train)
    for twin in (pickle.loads(pickle.dumps(model)), clone(model).fit(train)):
        np.testing.assert_allclose(twin.transform(train), coordinates, atol=1e-9)
    np.testing.assert_allclose(model.transform(train + 1e-7), coordinates, atol=1e-4)


def test_the_axes_are_the_eigenvectors():
    values, vectors = references.spectrum(*references.walk(zoo.case("cloud")), balance=True)
    model = ModularityEmbedding(3, sampler="walk").fit(zoo.case("cloud").matrix)
    np.testing.assert_allclose(model.eigenvalues_, values[:3])
    np.testing.assert_allclose(abs(model.embedding_), abs(vectors[:, :3]) * np.sqrt(40 * values[:3] / values[0]))


def test_a_grid_search_finds_that_rings_need_a_walk():
    points, ring = make_circles(300, noise=0.04, factor=0.4, random_state=0)
    pipeline = make_pipeline(ModularityEmbedding(), LogisticRegression())
    search = GridSearchCV(pipeline, {"modularityembedding__sampler": ["pca", "walk"]}, cv=3).fit(points, ring)
    straight, walked = search.cv_results_["mean_test_score"]
    assert straight < 0.7 < 0.98 < walked


def test_frames_in_and_out():
    frame = pd.DataFrame(zoo.cloud(20), index=range(100, 120), columns=list("abcd"))
    found = ModularityEmbedding().set_output(transform="pandas").fit_transform(frame)
    assert (found.columns.tolist(), found.index[0]) == (["modularityembedding0", "modularityembedding1"], 100)


@pytest.mark.parametrize("settings", [{"n_components": 0}, {"n_components": 20}, {"sampler": "wander"}])
def test_bad_settings(settings):
    with pytest.raises(gme.InputError, match="; use "):
        ModularityEmbedding(**settings).fit(zoo.cloud(20))
