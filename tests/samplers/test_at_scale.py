"""The approximations for large data, on data small enough to check them against all pairs."""

import re
import tracemalloc

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import subspace_angles
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist
from sklearn.datasets import make_blobs

import gme_core as gme
from gme_core.data import neighbors
from gme_core.data.spaces import HopSpace
from gme_core.runtime.progress import Reporter
from gme_core.samplers import exponential
from tests import references, zoo


@pytest.fixture(autouse=True)
def _approximate_small_data(monkeypatch):
    monkeypatch.setattr(exponential, "_MIN_TO_APPROXIMATE", 0)


def blobs():
    return zoo.points(make_blobs(900, 4, centers=5, cluster_std=1.5, random_state=1)[0])


def groups():
    return zoo.graph(zoo.planted(5, 180, seed=1, inside=10, outside=0.3))


@pytest.mark.parametrize(
    ("make", "values", "way", "most_error"),
    [
        (blobs, {"theta": 0}, "landmarks", 1e-6),
        (blobs, {"theta": -1e-4}, "landmarks", 0.03),
        (blobs, {"theta": -4}, "landmarks", 0.03),
        (blobs, {"theta": -2, "metric": "cosine"}, "landmarks", 0.03),
        (blobs, {"theta": -2, "metric": "manhattan"}, "landmarks", 0.15),
        (blobs, {"theta": -300}, "nearest neighbours", 0.05),
        (blobs, {"theta": -50, "metric": "euclidean"}, "nearest neighbours", 0.05),
        (groups, {"theta": -1}, "landmarks", 0.5),
        (groups, {"theta": -30}, "nearest neighbours", 0.05),
    ],
)
def test_the_error_in_the_note_is_the_real_one(make, values, way, most_error):
    case = make()
    view = gme.sample(
        case.data, "exponential:pairs=some," + ",".join(f"{key}={value}" for key, value in values.items())
    )
    q, marginals = references.exponential(case, **values)
    error = abs(view.operator.to_array() - q).sum() / abs(q).sum()
    stated = float(re.search(rf"{way}.* off by ([\d.]+)%", view.notes[-1])[1]) / 100
    assert error < most_error
    assert stated == pytest.approx(error, abs=0.03, rel=0.25)
    assert abs(view.operator @ np.ones(900)).max() < 1e-7 * abs(q).sum()
    found = gme.embed(view, 4)
    assert found.residual < 1e-6
    if way == "landmarks":
        true_values, true_vectors = references.spectrum(q, marginals, balance=False)
        np.testing.assert_allclose(found.eigenvalues, true_values[:4], atol=0.05 * true_values[0])
        assert subspace_angles(found.vectors, true_vectors[:, :4]).max() < 0.15


def test_resistances_are_estimated_from_random_currents():
    case = groups()
    found = gme.embed(gme.sample(case.data, "exponential:theta=-1,metric=resistance,pairs=some"), 4)
    vectors = references.spectrum(*references.exponential(case, -1, metric="resistance"), balance=False)[1]
    assert subspace_angles(found.vectors, vectors[:, :4]).mean() < 0.4


def test_beyond_its_dense_size_exponential_holds_no_square_array():
    data = gme.load(zoo.cloud(24_000, 3))
    tracemalloc.start()
    try:
        view = gme.sample(data, "exponential")
        gme.embed(view, 4)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 24_000**2
    assert "1,024 landmarks" in view.notes[-1]


def test_hops_from_a_few_sources_and_to_the_nearest():
    graph = gme.load(nx.disjoint_union(nx.path_graph(300), nx.complete_graph(3)))
    hops, space, sources = shortest_path(graph.adjacency), HopSpace(graph.adjacency), np.array([0, 150, 301])
    np.testing.assert_array_equal(space.to(sources, Reporter())(np.arange(303)), np.minimum(hops[:, sources], 300))
    np.testing.assert_array_equal(space.nearest(5, Reporter())[1], np.sort(hops, axis=1)[:, 1:6])


def test_approximate_neighbors_state_their_recall(monkeypatch):
    monkeypatch.setattr(neighbors, "MAX_FOR_EXACT", 0)
    points, reporter = np.random.default_rng(0).normal(size=(3000, 12)), Reporter()
    found = neighbors.nearest_at_scale(points, 10, reporter)
    truth = np.argsort(cdist(points, points), axis=1)[:, 1:11]
    recall = (found[:, :, None] == truth[:, None]).any(axis=1).mean()
    assert 0.85 < recall < 1
    assert int(re.search(r"(\d+)% were", reporter.notes[0])[1]) == pytest.approx(100 * recall, abs=4)
