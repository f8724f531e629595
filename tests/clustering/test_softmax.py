from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import adjusted_rand_score

import gme_core as gme
from gme_core.clustering.clustering import METHODS
from gme_core.clustering.softmax import iterations
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.progress import Reporter
from tests import references, zoo

SAMPLERS = list(zoo.GENERAL_SAMPLERS)


def objective(q, memberships):
    return np.trace(memberships.T @ (q - np.diag(q.diagonal())) @ memberships)


@pytest.mark.parametrize("name", SAMPLERS)
@pytest.mark.parametrize("case", ["directed", "cloud", "hubs"])
def test_the_compiled_sweep_is_algorithm_1(name, case):
    q = getattr(references, name)(zoo.case(case))[0]
    columns = gme.sample(zoo.case(case).data, name).operator.columns(Reporter())
    expected = np.random.default_rng(0).dirichlet(np.ones(4), len(q))
    memberships = expected.copy()
    run = iterations(columns, np.log(memberships), memberships, 2.0, Reporter())
    for _ in range(3):
        before, expected = expected, references.softmax_sweep(q, expected, 2 / columns.scale)
        rise, _ = next(run)
        np.testing.assert_allclose(memberships, expected, atol=1e-7)
        assert rise == pytest.approx(objective(q, expected) - objective(q, before), rel=1e-6)


@given(
    zoo.random_graphs(),
    st.sampled_from(SAMPLERS),
    st.sampled_from([None, "spectral", "random", "unfold"]),
    st.sampled_from([0.1, 3, 50, 1e6]),
    st.integers(1, 6),
)
def test_the_objective_never_falls(graph, name, start, theta, k):
    view = gme.sample(gme.load(graph), name)
    q = view.operator @ np.eye(len(view))
    found = gme.cluster(view, k, start=start, theta=theta)
    tolerance = 1e-10 * abs(q).sum()
    assert np.all(np.diff(found.objective) >= -tolerance)
    assert found.objective[-1] == pytest.approx(objective(q, found.memberships), abs=tolerance)
    assert found.modularity == pytest.approx(q[found.labels[:, None] == found.labels].sum(), abs=tolerance)
    np.testing.assert_allclose(found.memberships.sum(axis=1), 1)
    np.testing.assert_array_equal(found.memberships[range(len(q)), found.labels], found.memberships.max(axis=1))
    assert np.all(np.diff(found.sizes) <= 0)


@pytest.mark.parametrize("name", SAMPLERS)
@pytest.mark.parametrize("size", [50, 550])
def test_planted_groups_are_found_by_every_method(name, size):
    view = gme.sample(gme.load(zoo.planted(4, size, seed=2, inside=24, outside=1)), name)
    with ensure_cache():
        for method in METHODS:
            found = gme.cluster(view, method=method)
            assert adjusted_rand_score(np.repeat(range(4), size), found.labels) > 0.97, method
            assert np.all(np.diff(found.objective) >= -1e-12 * found.objective[-1])


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLERS)
@pytest.mark.parametrize("case", zoo.SMALL)
def test_awkward_inputs_get_a_cluster_for_every_node(name, case):
    view = gme.sample(zoo.case(case).data, name)
    for method, k in product(METHODS, ("auto", 2, 1000)):
        found = gme.cluster(view, k, method=method)
        assert found.sizes.sum() == len(view)
        assert found.sizes.min() > 0
        assert np.isfinite(found.margins).all()
    assert any("K was lowered" in note for note in found.notes)


def test_karate_reaches_the_best_known_modularity():
    assert gme.cluster(gme.sample(gme.load("karate"), "edge"), 4).modularity == pytest.approx(0.41979, abs=1e-5)


@pytest.mark.parametrize(("name", "k", "floor"), [("lastfm", 18, 0.80), ("flickr", 9, 0.24), ("football", 10, 0.60)])
def test_real_graphs(shared, name, k, floor):
    assert gme.cluster(gme.sample(gme.load(shared / "data" / name / "edges.csv"), "edge"), k).modularity > floor


def test_the_seed_decides_a_random_start():
    view = gme.sample(gme.load("random_graph"), "edge")
    first, again, other = (gme.cluster(view, 5, start="random", seed=seed).labels for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_emptied_clusters_are_noted():
    assert "upper limit" in " ".join(gme.cluster(gme.sample(gme.load("two_moons"), "pca"), 8).notes)


def test_a_node_between_two_groups_has_the_smallest_margin():
    found = gme.cluster(gme.sample(gme.load(nx.barbell_graph(6, 1)), "edge"), 2)
    assert found.margins.argmin() == 6


@pytest.mark.parametrize(
    "settings",
    [{"k": 0}, {"k": "some"}, {"theta": 0}, {"theta": "hot"}, {"start": "x"}, {"method": "x"}, {"seed": -1}],
)
def test_bad_settings(settings):
    with pytest.raises(gme.InputError, match="; use "):
        gme.cluster(gme.sample(zoo.case("star").data), **settings)
