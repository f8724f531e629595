import sys

import networkx as nx
import numpy as np
import pytest
from sklearn.decomposition import PCA
from sklearn.model_selection import KFold, cross_val_score
from sklearn.neighbors import KNeighborsClassifier

import gme_core as gme
from gme_core.maps.alignment import aligned, rotation_towards
from gme_core.maps.layout import METHODS, lay_out
from gme_core.maps.quality import neighbors_kept
from gme_core.runtime.progress import Reporter
from gme_core.spectral.eigensystem import working_eigensystem
from tests import zoo


def map_of(data, spec, method=None, reporter=None, **options):
    view = gme.sample(data, spec)
    spectrum = working_eigensystem(view, Reporter())
    return lay_out(view, spectrum, spectrum.gap.dim, reporter or Reporter(), method=method, **options)


def vote(coordinates, labels):
    folds = KFold(5, shuffle=True, random_state=0)
    return cross_val_score(KNeighborsClassifier(10), coordinates, np.asarray(labels), cv=folds).mean()


@pytest.mark.parametrize(
    "method", [pytest.param(name, marks=pytest.mark.slow) if name in ("tsne", "umap") else name for name in METHODS]
)
def test_planted_groups_lie_apart_and_the_map_repeats(method):
    data = gme.load(zoo.planted(3, 70, seed=1))
    layout = map_of(data, "edge", method)
    assert vote(layout.coordinates, np.repeat(range(3), 70)) > 0.97
    np.testing.assert_array_equal(layout.coordinates, map_of(data, "edge", method).coordinates)


@pytest.mark.parametrize(
    ("method", "stage"),
    [("quick", "Laying"), ("tsne", "Running"), pytest.param("umap", "Running", marks=pytest.mark.slow)],
)
def test_a_map_stops_midway(method, stage):
    def stop(step):
        if step.stage.startswith(stage):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        map_of(gme.load(zoo.planted(3, 70, seed=1)), "edge", method, Reporter(stop))


def test_without_opentsne_the_map_is_scikit_learns(monkeypatch):
    monkeypatch.setitem(sys.modules, "openTSNE", None)
    data, reporter = gme.load(zoo.planted(3, 70, seed=1)), Reporter()
    layout = map_of(data, "edge", "tsne", reporter)
    assert vote(layout.coordinates, np.repeat(range(3), 70)) > 0.97
    assert any("scikit-learn" in note for note in (*reporter.notes, *layout.notes))
    np.testing.assert_array_equal(layout.coordinates, map_of(data, "edge", "tsne").coordinates)


@pytest.mark.parametrize("name", list(zoo.GENERAL_SAMPLERS))
@pytest.mark.parametrize("case", zoo.SMALL)
def test_awkward_inputs_get_a_place_for_every_node(name, case):
    for method in ("quick", "axes"):
        layout = map_of(zoo.case(case).data, name, method)
        assert layout.coordinates.shape == (len(layout.ids), 2)
        assert np.isfinite(layout.coordinates).all()
        assert np.ptp(layout.coordinates) > 0


def test_thousands_of_equal_points_still_give_a_map():
    layout = map_of(gme.load(np.repeat(zoo.cloud(3), 700, axis=0)), "pca", "quick")
    assert vote(layout.coordinates, np.repeat(range(3), 700)) == 1


def test_axes_under_pca_are_the_principal_components():
    points = zoo.cloud(50)
    assert map_of(gme.load(points), "pca").method == "axes"
    coordinates = map_of(gme.load(points), "pca", axes=(3, 1)).coordinates
    np.testing.assert_allclose(abs(coordinates), abs(PCA(3).fit_transform(points)[:, [2, 0]]), atol=1e-8)


def test_neighbors_kept_tells_a_true_map_from_a_shuffled_one():
    points = zoo.cloud(500, 2)
    assert neighbors_kept(points, 3 * points[:, ::-1], Reporter()) == 1
    assert neighbors_kept(points, points[::-1], Reporter()) < 0.1


@pytest.mark.parametrize(("name", "floor"), [("lastfm", 0.84), ("cora", 0.79), ("flickr", 0.40), ("amazon", 0.8)])
def test_the_default_map_is_readable_on_real_graphs(shared, name, floor):
    data = gme.load(shared / "data" / name)
    assert vote(map_of(data, "walk").coordinates, data.labels["label"]) > floor


def test_small_components_do_not_pile_up():
    parts = [zoo.planted(3, 70, seed=1), *[nx.cycle_graph(12)] * 80, nx.empty_graph(5)]
    layout = map_of(gme.load(nx.disjoint_union_all(parts)), "edge")
    assert vote(layout.coordinates[:-5], np.repeat(range(83), [70] * 3 + [12] * 80)) > 0.9
    assert len(np.unique(layout.coordinates, axis=0)) == len(layout.coordinates)


def test_alignment_undoes_a_turn_but_keeps_eigenvector_axes():
    coordinates = aligned(zoo.cloud(50, 2), None)
    earlier = np.where(np.arange(50)[:, None] < 5, np.nan, coordinates)
    np.testing.assert_allclose(
        aligned(7 * coordinates @ [[0.6, 0.8], [0.8, -0.6]] + 3, earlier), coordinates, atol=1e-12
    )
    np.testing.assert_array_equal(abs(rotation_towards(coordinates[:, ::-1], earlier, keep_axes=True)), np.eye(2))
