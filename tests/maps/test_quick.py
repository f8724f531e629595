import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

import gme_core as gme
from gme_core.analysis.analysis import laid_out
from gme_core.maps import descent
from gme_core.maps.alignment import unit_sized
from gme_core.maps.quality import recall_by_node
from gme_core.runtime import threads
from gme_core.runtime.progress import Reporter
from tests import zoo


@pytest.mark.parametrize(("size", "spread"), [(5, 3), (17, 1), (1500, 0.01), (1500, 40)])
def test_the_trees_repulsion_is_that_of_all_pairs(size, spread):
    positions = (zoo.cloud(size, 2) * spread).astype(np.float32)
    steps = positions[:, None].astype(float) - positions
    kernel = 1 / (1 + (steps**2).sum(axis=2))
    exact = (kernel[:, :, None] ** 2 * steps).sum(axis=1)
    found = descent.Repulsion(size).on(positions, descent._along_the_curve(positions))
    assert np.linalg.norm(found[:, :2] - exact) < 0.05 * np.linalg.norm(exact)
    np.testing.assert_allclose(found[:, 2], kernel.sum(axis=1) - 1, rtol=0.15)


def test_recall_is_the_share_of_neighbors_among_as_many_nearest():
    graph, spots = nx.gnm_random_graph(60, 100, seed=0), zoo.cloud(60, 2)
    nearest = np.argsort(cdist(spots, spots), axis=1)[:, 1:]
    shares = [
        np.isin(nearest[node, : len(graph[node])], graph[node]).mean() if graph[node] else np.nan for node in graph
    ]
    np.testing.assert_allclose(recall_by_node(gme.sample(gme.load(graph)), spots, spots, Reporter()), shares)
    for data in (gme.load(spots), gme.load(cdist(spots, spots), kind="distances")):
        assert (recall_by_node(gme.sample(data), spots[::-1], 2 * spots, Reporter()) == 1).all()


def test_the_map_improves_in_steps_and_whatever_the_threads(monkeypatch):
    result, pictures = gme.analyze(nx.connected_watts_strogatz_graph(1200, 4, 0.3, seed=1)), []
    monkeypatch.setattr(threads, "_WORTH_SHARING", 100_000)
    shared = laid_out(result, on_picture=pictures.append).coordinates
    first, last = (
        np.nanmean(recall_by_node(result.view, result.features, each, Reporter())) for each in (pictures[0], shared)
    )
    assert (len(pictures) > 5, last > 0.6, last > first + 0.1) == (True, True, True)
    monkeypatch.setattr(threads, "cores", lambda: 1)
    np.testing.assert_array_equal(laid_out(result).coordinates, shared)


def test_more_clusters_than_dimensions_each_get_a_region():
    result = gme.analyze(nx.relaxed_caveman_graph(120, 10, 0.1, seed=1))
    labels, spots = result.clusters.labels, result.layout.coordinates
    assert len(result.clusters.sizes) > result.dim
    assert (labels[np.argsort(cdist(spots, spots), axis=1)[:, 1:4]] == labels[:, None]).mean() > 0.9


def test_copies_lie_together_and_twins_apart():
    spots = gme.analyze(np.r_[np.repeat(zoo.cloud(1), 40, axis=0), zoo.cloud(300, seed=1)]).layout.coordinates
    assert np.median(pdist(spots[:40])) < np.median(pdist(spots)) / 3
    leaves = gme.analyze(nx.star_graph(200)).layout.coordinates
    assert pdist(leaves).min() > 1e-3 * np.ptp(leaves)


def test_a_map_keeps_the_arrangement_of_its_start():
    result = gme.analyze("six_clusters")
    start = unit_sized(result.layout.coordinates)[:, ::-1] * [1, -1]
    assert np.corrcoef(laid_out(result, start).coordinates.ravel(), start.ravel())[0, 1] > 0.8
