import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import skew, spearmanr

import gme_core as gme
from gme_core.data.sides import sides_of
from gme_core.evidence.null_clouds import one_cloud, shuffled
from gme_core.evidence.rewiring import rewired
from tests import zoo


def null_of(data, seed=0):
    return rewired(data, np.random.default_rng(seed))


@settings(max_examples=25)
@given(st.integers(3, 30), st.floats(0.2, 0.9), st.booleans(), st.integers(0, 99))
def test_rewiring_keeps_degrees_loops_and_mutual_arcs(size, density, directed, seed):
    source = nx.gnp_random_graph(size, density, seed, directed)
    source.add_edges_from([(0, 0), (0, 1)])
    data = gme.load(source)
    before, after = (graph.arcs.toarray() for graph in (data, null_of(data, seed)))
    assert set(np.unique(after)) <= {0, 1}
    np.testing.assert_array_equal(after.diagonal(), before.diagonal())
    for count in (lambda arcs: arcs + arcs.T, lambda arcs: arcs * arcs.T, *[lambda arcs: arcs] * directed):
        np.testing.assert_array_equal(count(after).sum(axis=1), count(before).sum(axis=1))


def test_rewiring_mixes_as_well_as_networkx():
    source = zoo.planted(4, 50, seed=0)
    groups = np.arange(200) // 50

    def share_inside(arcs):
        return np.mean(np.equal(*groups[np.array(arcs.nonzero())]))

    ours = np.mean([share_inside(null_of(gme.load(source), seed).arcs) for seed in range(5)])
    theirs = share_inside(nx.to_numpy_array(nx.double_edge_swap(source.copy(), 10_000, 10**6, seed=0)))
    assert ours == pytest.approx(theirs, abs=0.03)


def test_rewiring_keeps_sides_strengths_signs_and_attribute_counts():
    two_mode = gme.load("southern_women")
    assert (np.not_equal(*sides_of(two_mode)[0][np.array(null_of(two_mode).arcs.nonzero())])).all()
    weighted, signed, described = map(gme.load, ("les_miserables", "rival_camps", "researchers"))
    strengths = [graph.adjacency.sum(axis=1) for graph in (weighted, null_of(weighted))]
    assert np.median(abs(strengths[1] / strengths[0] - 1)) < 0.05
    assert (null_of(signed).arcs.data < 0).sum() == (signed.arcs.data < 0).sum()
    before, after = described.attributes != 0, null_of(described).attributes != 0
    assert (before != after).nnz > before.nnz
    for axis in (0, 1):
        np.testing.assert_array_equal(after.sum(axis=axis), before.sum(axis=axis))


def test_one_cloud_keeps_correlation_and_skew_but_fills_the_gap():
    random = np.random.default_rng(0)
    shared = random.normal(size=1500)
    points = np.c_[np.exp(shared), shared + random.normal(size=1500), random.normal(size=1500) + 12 * (shared > 0)]
    cloud = one_cloud(gme.load(points), random).coordinates
    assert spearmanr(cloud)[0][0, 1] == pytest.approx(spearmanr(points)[0][0, 1], abs=0.02)
    assert skew(cloud[:, 0]) > 2
    between = [np.mean(abs(each[:, 2] - 6) < 2) for each in (points, cloud)]
    assert between[0] == 0
    assert between[1] > 0.1


def test_shuffling_keeps_each_column_and_no_correlation():
    points = zoo.cloud(500).cumsum(axis=1)
    null = shuffled(gme.load(points), np.random.default_rng(0)).coordinates
    np.testing.assert_array_equal(np.sort(null, axis=0), np.sort(points, axis=0))
    np.testing.assert_allclose(np.corrcoef(null.T), np.eye(4), atol=0.15)
