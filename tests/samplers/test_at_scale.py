"""The approximations for large data, on data small enough to check them against all pairs."""

import re
import tracemalloc
from functools import partial

import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist
from sklearn.datasets import make_blobs

import gme_core as gme
from gme_core.data import close_pairs, neighbors
from gme_core.data.spaces import HopSpace, PointSpace
from gme_core.runtime.progress import Reporter
from gme_core.samplers import exponential, far_field
from gme_core.spectral import solve
from gme_core.spectral.eigensystem import APPROXIMATE, solved
from tests import references, zoo


@pytest.fixture(autouse=True)
def _approximate_small_data(monkeypatch):
    monkeypatch.setattr(exponential, "_MIN_TO_APPROXIMATE", 0)


def blobs():
    return zoo.points(make_blobs(900, 4, centers=5, cluster_std=1.5, random_state=1)[0])


def groups():
    return zoo.graph(zoo.planted(5, 180, seed=1, inside=10, outside=0.3))


def skewed():
    return zoo.points(np.random.default_rng(0).lognormal(0, 1.5, (900, 4)))


def stringy():
    return zoo.graph(nx.disjoint_union(nx.connected_watts_strogatz_graph(500, 4, 0.02, seed=0), nx.path_graph(9)))


def spec(**values):
    return "exponential:" + ",".join(f"{key}={value}" for key, value in values.items())


def top_values(q, marginals):
    scale = (marginals + marginals.mean()) ** -0.5
    return np.linalg.eigvalsh(q * np.outer(scale, scale))[::-1][:10]


@pytest.mark.parametrize(
    ("make", "values"),
    [
        (blobs, {"theta": 0}),
        (blobs, {"theta": -1e-4}),
        (blobs, {"theta": -2, "metric": "cosine"}),
        (blobs, {"theta": -20, "metric": "manhattan"}),
        (skewed, {"theta": 0, "metric": "euclidean"}),
        (skewed, {"theta": -4}),
        (skewed, {"theta": -1000}),
        (groups, {"theta": -1}),
        (groups, {"theta": -30}),
        (stringy, {"theta": -12}),
        (stringy, {"theta": 0}),
    ],
)
def test_the_top_eigenvalues_hold_and_the_note_tells_their_error(make, values, monkeypatch):
    monkeypatch.setattr(exponential, "_MAX_TO_FALL_BACK", 0)
    case = make()
    view = gme.sample(case.data, spec(pairs="some", **values))
    q = view.operator.to_array()
    found, exact = top_values(q, view.marginals), top_values(*references.exponential(case, **values))
    error = (abs(found - exact) / np.maximum(exact, 0.01 * exact[0])).max()
    stated = float(re.search(r"within about ([\d.]+)%", " ".join(view.notes))[1]) / 100
    assert error < 0.05
    assert stated == pytest.approx(error, abs=0.015)
    assert abs(q.sum(axis=1)).max() < 1e-7 * abs(q).sum()
    labels = np.arange(len(q)) % 3
    inside = (q * (labels[:, None] == labels)).sum(axis=1)
    np.testing.assert_allclose(view.operator.within(labels), inside, atol=1e-9 * abs(q).max())


def test_a_poor_approximation_gives_way_to_all_pairs_or_is_refused(monkeypatch):
    monkeypatch.setattr(far_field, "_MAX_RANK", 1)
    monkeypatch.setattr(far_field, "_MIN_RANK", 1)
    case = blobs()
    view = gme.sample(case.data, "exponential:pairs=some")
    assert "all pairs were measured" in view.notes[-1]
    np.testing.assert_allclose(view.operator.to_array(), references.exponential(case)[0], atol=1e-15)
    monkeypatch.setattr(exponential, "_MAX_TO_FALL_BACK", 0)
    with pytest.raises(gme.InputError, match=r"off by \d+%; choose walk"):
        gme.sample(case.data, "exponential:pairs=some")


def test_points_that_see_only_some_others_still_weigh_all_their_close_pairs(monkeypatch):
    monkeypatch.setattr(close_pairs, "_MAX_PAIRS_TO_MEASURE", 0)
    monkeypatch.setattr(close_pairs, "_MIN_CANDIDATES", 300)
    points = np.random.default_rng(0).random((900, 2))
    weights = np.maximum(np.exp(-5 * cdist(points, points)) - np.exp(-5 * 0.3), 0) * (1 - np.eye(900))
    drawn = PointSpace(points, "euclidean").close_pairs(0.3, -5.0, 20, Reporter()).toarray()
    assert np.count_nonzero(drawn) < np.count_nonzero(weights) / 2
    np.testing.assert_array_equal(drawn, drawn.T)
    assert drawn.sum() == pytest.approx(weights.sum(), rel=0.02)
    assert np.corrcoef(drawn.sum(axis=1), weights.sum(axis=1))[0, 1] > 0.9


def test_resistances_from_random_currents_serve_only_where_a_second_draw_agrees():
    for case, is_kept in (zoo.graph(nx.grid_2d_graph(20, 30)), True), (groups(), False):
        view = gme.sample(case.data, "exponential:theta=-1,metric=resistance,pairs=some")
        exact = top_values(*references.exponential(case, -1, metric="resistance"))
        assert view.approximate == is_kept
        np.testing.assert_allclose(top_values(view.operator.to_array(), view.marginals), exact, rtol=0.05)


@pytest.mark.parametrize(("make", "theta"), [(stringy, 0), (stringy, -1e-4), (groups, -4), (groups, -50)])
def test_a_table_of_hops_gives_the_exact_q_and_a_close_rough_one(make, theta, monkeypatch):
    monkeypatch.setattr(exponential, "_MIN_TO_LOOK_UP", 0)
    monkeypatch.setattr(solve, "DENSE_LIMIT", 0)
    case = make()
    view, (q, marginals) = gme.sample(case.data, spec(theta=theta)), references.exponential(case, theta)
    block, labels = np.random.default_rng(0).normal(size=(len(q), 17)), np.arange(len(q)) % 3
    close = partial(np.testing.assert_allclose, atol=1e-8 * abs(q).max())
    close(view.operator.to_array(), q)
    close(view.operator @ block, q @ block)
    close(view.operator.within(labels), (q * (labels[:, None] == labels)).sum(axis=1))
    exact = top_values(q, marginals)
    np.testing.assert_allclose(gme.embed(view, 10, balance=True).eigenvalues, exact, rtol=1e-7)
    np.testing.assert_allclose(solved(view, 10, True, 0, Reporter(), APPROXIMATE).values, exact, rtol=0.002)


@pytest.mark.slow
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
    assert "were approximated" in view.notes[-1]


def test_hops_from_a_few_sources_and_within_a_radius():
    graph = gme.load(nx.disjoint_union(nx.path_graph(300), nx.complete_graph(3)))
    hops, space, sources = shortest_path(graph.adjacency), HopSpace(graph.adjacency), np.array([0, 150, 301])
    np.testing.assert_array_equal(space.to(sources, Reporter())(np.arange(303)), np.minimum(hops[:, sources], 300))
    close = np.maximum(4 - hops, 0) * (hops > 0)
    np.testing.assert_array_equal(space.close_pairs(4.0, 0.0, 8, Reporter()).toarray(), close)


@pytest.mark.slow
def test_approximate_neighbors_state_their_recall(monkeypatch):
    monkeypatch.setattr(neighbors, "MAX_FOR_EXACT", 0)
    points, reporter = np.random.default_rng(0).normal(size=(4000, 12)), Reporter()
    found = neighbors.nearest_at_scale(points, 10, reporter)
    truth = np.argsort(cdist(points, points), axis=1)[:, 1:11]
    recall = (found[:, :, None] == truth[:, None]).any(axis=1).mean()
    assert 0.85 < recall < 1
    assert int(re.search(r"(\d+)% were", reporter.notes[0])[1]) == pytest.approx(100 * recall, abs=4)
