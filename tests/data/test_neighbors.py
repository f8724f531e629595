"""One search for neighbours serves the rows, the distinct points and the copies."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import gme_core as gme
from gme_core.data import neighbors
from gme_core.data.distinct import distinct
from gme_core.data.points import points_from_array
from gme_core.evidence.copies import copy_of
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.progress import Reporter


@pytest.fixture(autouse=True)
def _as_on_large_data(monkeypatch):
    monkeypatch.setattr(neighbors, "_MIN_TO_SHARE", 100)


def gaps_to(points, found):
    return np.take_along_axis(cdist(points, points), found, axis=1)


def true_gaps(points, count):
    return np.sort(cdist(points, points), axis=1)[:, 1 : count + 1]


@pytest.mark.parametrize("rows", [np.arange(400), np.r_[np.arange(400), [7] * 30, 8, 8, 9]])
def test_rows_and_their_copies_get_their_nearest(rows):
    points = np.random.default_rng(0).normal(size=(400, 12))[rows]
    found = neighbors.neighbor_lists(points_from_array(points), 15, False, Reporter())
    np.testing.assert_allclose(gaps_to(points, found), true_gaps(points, 15))
    assert all(len({row, *own}) == 16 for row, own in enumerate(found.tolist()))


def test_a_copy_takes_its_neighbours_from_the_whole():
    with ensure_cache():
        whole = distinct(points_from_array(np.random.default_rng(0).normal(size=(900, 12))))[0]
        neighbors.hand_down(whole, np.arange(900), neighbors.lists_to_hand_down(whole, 15, False, Reporter()))
        part = copy_of(whole, np.random.default_rng(1))[0]
        found = neighbors.neighbor_lists(part, 15, False, Reporter())
    assert np.isclose(gaps_to(part.coordinates, found), true_gaps(part.coordinates, 15)).mean() > 0.995


def test_an_analysis_searches_once_and_the_order_of_the_rows_decides_nothing(monkeypatch):
    searches, search = [], neighbors.nearest_at_scale
    monkeypatch.setattr(neighbors, "_MAX_PRODUCTS", 0)
    monkeypatch.setattr(neighbors, "nearest_at_scale", lambda *given: searches.append(1) or search(*given))
    random = np.random.default_rng(0)
    points, order = random.normal(size=(900, 20)) + 3 * np.eye(20)[np.arange(900) % 3], random.permutation(900)
    first = gme.analyze(points)
    assert (len(first.stability.clusters), len(first.outliers), len(searches)) == (3, 900, 1)
    assert any("approximate" in note for note in first.notes)
    again = gme.analyze(points[order]).clusters.labels
    assert len(set(zip(first.clusters.labels[order], again, strict=True))) == 3
