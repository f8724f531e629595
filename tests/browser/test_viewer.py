"""The viewer in the app: live sliders, the atlas, linked panes, touch, and the canvas fallback."""

from contextlib import closing
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.driver import WITH_WEBGL, App, served


@pytest.fixture(scope="module")
def host(shared):
    with served("--data", shared / "data", "--ahead", 4) as url:
        yield url


@pytest.fixture(scope="module")
def _visit_to_flights(browser, host):
    with closing(App(browser, f"{host}/?data=host-world_flights&map=quick", has_touch=True)) as app:
        yield app


@pytest.fixture
def flights(_visit_to_flights):
    app = _visit_to_flights
    yield app
    for key in ("Escape", "0"):
        app.map().press(key)
    app.settle()
    assert app.errors == []


@pytest.mark.slow
def test_a_drag_shows_the_maps_computed_ahead_and_is_one_step_for_undo(browser, host):
    with closing(App(browser, f"{host}/?data=karate&sampler=walk:length=1")) as app:
        app.page.wait_for_function("document.querySelector('.gme-map').gmePane.mapState.steering.held.size >= 4")
        expect(app.page.locator(".gme-score").last).to_contain_text("By chance 0.")
        thumb, rail = (
            each.bounding_box() for each in (app.slider("Walk length"), app.slider("Walk length").locator(".."))
        )
        scenes = [app.map().get_attribute("data-scene")]
        app.page.mouse.move(rail["x"], y := thumb["y"] + 5)
        app.page.mouse.down()
        for stop in (1, 2, 3):
            app.page.mouse.move(rail["x"] + rail["width"] * stop / 13, y)
            expect(app.map()).not_to_have_attribute("data-scene", scenes[-1])
            scenes.append(app.map().get_attribute("data-scene"))
        assert (len(set(scenes)), "length%3D1" in app.page.url) == (4, True)
        with app.rerun():
            app.page.mouse.up()
        app.page.wait_for_url(lambda address: "length%3D4" in address)
        assert app.map().get_attribute("data-scene") == scenes[-1]
        app.nudge("Walk length", "End")
        assert (
            app.slider_value("Walk length"),
            "length=100" in app.page.get_by_test_id("stCode").first.text_content(),
        ) == ("100", True)
        for _ in range(2):
            app.press("Undo")
        assert (app.slider_value("Walk length"), app.map().get_attribute("data-scene")) == ("1", scenes[0])


def assert_names_apart(app):
    boxes = app.map().locator(".gme-name").evaluate_all("names => names.map(name => name.getBoundingClientRect())")
    for a, b in combinations(boxes, 2):
        assert min(a["right"] - b["left"], b["right"] - a["left"], a["bottom"] - b["top"], b["bottom"] - a["top"]) < 0.5


@pytest.mark.slow
def test_names_and_edges_answer_the_zoom(flights):
    assert flights.map().get_attribute("data-nodes") == "2997"
    assert ("Americas" in flights.names("group"), flights.names("subgroup")) == (True, [])
    hubs = flights.state("Array.from(mapState.order.subarray(0, 8), node => viewer.nodes.ids[node])")
    assert hubs[0] in flights.names("node")
    assert set(flights.names("node")) <= set(hubs)
    assert "Bands sum up edges" in flights.text()
    assert_names_apart(flights)
    for _ in range(2):
        flights.map().press("+")
    flights.settle()
    assert flights.names("subgroup")
    assert_names_apart(flights)
    for _ in range(3):
        flights.map().press("+")
    flights.search("Paris (CDG)")
    flights.map().press("Escape")
    flights.settle()
    assert "Paris (CDG)" in flights.names("node")
    assert "Bands sum up edges" not in flights.text()
    assert_names_apart(flights)


@pytest.mark.slow
def test_the_panes_are_linked_without_the_server(flights, shared):
    labels = pd.read_csv(shared / "data/world_flights/labels.csv")
    colorful, rows = (
        lambda: np.count_nonzero(np.ptp(flights.pixels(), axis=2) > 60),
        flights.page.locator(".gme-table td:first-child"),
    )
    before = colorful()
    flights.state("void (viewer.host = {})")
    flights.page.get_by_role("textbox", name="Find a node").fill("london")
    expect(rows).to_have_count(int(labels["node"].str.contains("London").sum()))
    flights.page.locator(".gme-row").filter(has_text="Oceania").last.click()
    flights.settle()
    assert len(flights.selected()) == (labels["region"] == "Oceania").sum()
    assert 0 < colorful() < before / 4
    assert "Sydney (SYD)" in rows.all_text_contents()

    bins = flights.page.locator(".gme-histogram").first.locator(".gme-bin")
    bins.nth(18).drag_to(bins.last, steps=3)
    assert len(flights.selected()) == (labels["lat"] >= labels["lat"].min() + 0.75 * np.ptp(labels["lat"])).sum()
    flights.page.get_by_role("combobox", name="Place by").select_option(label="lon and lat")
    flights.settle()
    places = labels.set_index("node").loc[flights.state("viewer.nodes.ids"), ["lon", "lat"]].to_numpy()
    np.testing.assert_allclose(np.corrcoef(flights.positions().T, places.T)[[0, 1], [2, 3]], [1, -1], atol=1e-4)
    flights.page.reload()
    flights.map().locator(".gme-name").first.wait_for()
    flights.settle()


@pytest.mark.slow
def test_touch_selects_and_pinches(flights):
    x, y = flights.positions()[hub := flights.state("mapState.order[0]")]
    with flights.rerun():
        flights.page.touchscreen.tap(x, y)
    assert flights.selected() == [hub]
    tools = flights.context.new_cdp_session(flights.page)
    for kind, reach in (("touchStart", 30), ("touchMove", 45), ("touchMove", 60), ("touchEnd", 0)):
        fingers = [{"x": 600 + side * reach, "y": 500} for side in (-1, 1) if reach]
        tools.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    flights.settle()
    assert (flights.state("mapState.camera.zoom"), flights.selected()) == (pytest.approx(2), [hub])


@pytest.mark.slow
def test_webgl_and_the_canvas_draw_the_same_and_a_lost_context_is_replaced(browser, url):
    with closing(App(browser, url, script=WITH_WEBGL)) as app:
        assert app.page.evaluate("liveContexts()") == 1
        by_webgl = app.pixels()
        app.state("map.dots.canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext()")
        app.page.wait_for_function("document.querySelector('.gme-dots').getContext('2d')")
        app.settle()
        assert np.mean(abs(app.pixels() - by_webgl).max(axis=2) > 40) < 0.001
        assert (app.is_drawn(), app.errors) == (True, [])


@pytest.mark.slow
def test_a_crowd_is_drawn_whole_and_selected_whole(used_app, tmp_path):
    points = pd.DataFrame(np.random.default_rng(0).normal(size=(130_000, 2)).round(4), columns=["x", "y"])
    points.to_parquet(tmp_path / "crowd.parquet")
    used_app.upload(tmp_path / "crowd.parquet")
    assert used_app.map().get_attribute("data-nodes") == "130000"
    used_app.search("129999")
    assert used_app.selected() == [129_999]
    with used_app.rerun():
        used_app.map().press("Shift+Enter")
    expect(used_app.page.locator(".st-key-selection")).to_contain_text("130,000 nodes")
    used_app.color_by("Feature: y")  # too large to have come unasked
    used_app.page.wait_for_function("document.querySelector('.gme-map').gmePane.mapState.coloring")
    assert used_app.state("mapState.coloring.values[7]") == pytest.approx(points["y"][7])
