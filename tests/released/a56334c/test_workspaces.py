"""Workspaces that the app of release a56334c saved, of data made by the formulas below. They are never saved again."""

from contextlib import closing
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pandas as pd
import pytest

import gme_core as gme
from tests.browser.driver import App

HERE = Path(__file__).parent
N = np.arange(24)
IDS = [f"{'ab'[node // 12]}{node:02}" for node in N]
TEAMS = ["red"] * 4 + ["?"] * 16 + ["blue"] * 4
POINTS = np.column_stack([N // 12 * 20 + N * 7 % 5, N * 5 % 12 / 4, N * N % 7 / 2])


def assert_described(data, kind, ids, labels, note):
    assert (data.kind, data.ids.tolist(), data.labels.fillna("?").to_dict("list")) == (kind, ids, labels)
    assert note in data.notes


def assert_same_q(saved, fresh, spec):
    first, second = (gme.sample(data, spec).operator for data in (saved, fresh))
    np.testing.assert_allclose(first @ np.eye(first.shape[0]), second @ np.eye(second.shape[0]), atol=1e-12)


def test_points_keep_their_order():
    data = gme.load(HERE / "points.gme")
    assert_described(data, "points", IDS[::-1], {"team": TEAMS[::-1]}, "Labels, not features: 'team'.")
    np.testing.assert_array_equal(data.coordinates, POINTS[::-1])


def test_distances():
    data = gme.load(HERE / "distances.gme")
    assert_described(data, "distances", IDS, {"team": TEAMS}, "'labels.csv' matches 24 of 24 nodes.")
    assert_same_q(data, gme.load(abs(POINTS[:, None] - POINTS).sum(axis=2), kind="distances"), "pca")


def test_a_directed_graph_keeps_its_directions_and_weights():
    arcs = [(IDS[node], IDS[node // 12 * 12 + (node + step) % 12], step / 2) for node in N for step in (1, 2, 5)]
    arcs += [("a00", "b12", 0.25), ("b12", "a00", 4)]
    data = gme.load(HERE / "directed.gme")
    fresh = gme.load(pd.DataFrame(arcs, columns=["source", "target", "weight"]), directed=True)
    assert_described(data, "graph", IDS, {"team": TEAMS}, "'labels.csv' matches 24 of 24 nodes.")
    np.testing.assert_array_equal(data.adjacency.toarray(), fresh.adjacency.toarray())
    assert_same_q(data, fresh, "pagerank:length=2")


def test_a_two_mode_graph_keeps_its_sides():
    films, ratings = [f"film{film}" for film in range(8)], np.zeros((32, 32))
    for step in range(3):
        ratings[N, 24 + N // 12 * 4 + (N + step) % 4] = step + 1
    ratings[0, 31] = 5
    data, sides = gme.load(HERE / "two_mode.gme"), {"side": ["user"] * 24 + ["film"] * 8}
    assert_described(data, "graph", IDS + films, sides, "The graph has two sides, of 24 and 8 nodes.")
    np.testing.assert_array_equal(data.adjacency.toarray(), ratings + ratings.T)
    assert [gme.sample(data, f"side:keep={side}").ids.tolist() for side in ("larger", "smaller")] == [IDS, films]


@pytest.fixture
def app(browser, url):
    with closing(App(browser, f"{url}/explore?data=karate")) as opened:
        yield opened
    assert opened.errors == []


def assert_shows(app, **link):
    app.page.wait_for_url(lambda address: parse_qs(urlsplit(address).query).items() >= link.items())
    app.settle()
    assert "did not fit" not in app.text()


def selected_ids(app):
    return app.state("[...viewer.selected].map(node => viewer.nodes.ids[node])")


def go_to(app, page):
    with app.rerun():
        app.page.get_by_role("link", name=page).click()


def test_explore_opens_to_its_view_part_and_selection(app):
    app.upload(HERE / "points.gme")
    assert_shows(app, sampler=["exponential:theta=-4,metric=sqeuclidean,standardize=true"], colour=["feature:height"])
    assert (app.state("viewer.nodes.ids"), selected_ids(app)) == (IDS[11::-1], ["a03"])
    app.upload(HERE / "two_mode.gme")
    assert_shows(app, sampler=["side:keep=larger,trips=1"], turn=["188"])
    assert selected_ids(app) == ["b15"]


def test_compare_opens_to_its_panels_and_explore_keeps_its_view(app):
    app.upload(HERE / "distances.gme")
    assert_shows(app, sampler=["pca", "walk:length=3,neighbors=6", "resistance:join=true,neighbors=6"])
    assert urlsplit(app.page.url).path == "/compare"
    go_to(app, "Explore")
    assert_shows(app, sampler=["walk:length=3,neighbors=6"], turn=["358m"])


def test_classify_opens_to_its_annotations(app):
    app.upload(HERE / "directed.gme")
    assert_shows(app, labels=["label:team"], share=["1"])
    table = pd.read_csv(app.download(), index_col="node")
    assert (urlsplit(app.page.url).path, table["label"]["a07"], table["confidence"]["a07"]) == ("/classify", "grün", 1)
    go_to(app, "Explore")
    assert_shows(app, sampler=["pagerank:damping=0.85,length=1"], turn=["180"])
