from itertools import cycle, islice

import numpy as np
import pytest
from playwright.sync_api import expect

PANELS = [f"panel-{letter}" for letter in "ABCD"]


@pytest.fixture
def route():
    return "/compare"


def test_it_opens_on_two_levels_of_groups(app):
    assert "16 clusters" in app.text()
    assert "4 clusters" in app.text()
    with app.rerun():
        app.page.get_by_role("link", name="Explore").click()
    assert app.is_drawn()


def test_hover_and_lasso_in_one_panel_mark_the_same_nodes_in_the_others(app):
    app.select("Comparison", "All samplers in turn")
    app.page.mouse.move(*app.node_position("panel-C", 400))
    expect(app.plot("panel-C").locator(".hovertext")).to_be_visible()
    assert len({app.chart_state(panel, "chart.hovered") for panel in PANELS} - {None}) == 1
    assert app.chart_state("panel-A", "chart.hovered") is not None

    corners = np.array([app.node_position("panel-A", node) for node in range(50)])
    app.lasso("panel-A", *(corners.min(axis=0) - 2), *(corners.max(axis=0) + 2))
    for panel in PANELS:
        assert sorted(app.chart_state(panel, "chart.selected")) == list(range(50))
        # They are painted where this panel has them, and a node of another family is not.
        painted = "chart.overlay.pen.getImageData(...chart.pixels()({}), 1, 1).data[3] > 0"
        assert [app.chart_state(panel, painted.format(node)) for node in (7, 700)] == [True, False]


def test_thirty_changes_leave_no_panel_blank(app):
    app.select("Data", "Karate club")
    app.select("Comparison", "All samplers in turn")
    changes = [
        lambda: app.press("Next in turn"),
        lambda: app.select("Colour by", "Clusters of C"),
        lambda: app.select("Comparison", "PCA against local"),
        lambda: app.select("Clusters, at most", "3"),
        lambda: app.select("Comparison", "All samplers in turn"),
        lambda: app.select("Colour by", "Label: club"),
        lambda: app.select("Clusters, at most", "2"),
    ]
    runs = app.page.evaluate("window.runs")
    for change in islice(cycle(changes), 33):
        change()
    assert app.page.evaluate("window.runs") - runs >= 30
    assert [app.is_drawn(panel) for panel in PANELS] == [True] * 4


def test_a_sweep_morphs_in_the_browser(app):
    app.press("Sweep a parameter")
    assert "16 clusters from 1 to 12; 4 clusters from 16 to 30" in app.text()
    runs, pictures = app.page.evaluate("window.runs"), []
    slider = app.page.get_by_role("slider", name="along the sweep")
    for position in (5, 5.5, 6):
        slider.evaluate("(slider, value) => { slider.value = value; slider.oninput(); }", position)
        app.settle()
        pictures.append(app.pixels("sweep"))
    assert all(
        (first != second).any(axis=2).sum() > 2000
        for first, second in zip(pictures, pictures[1:] + pictures[:1], strict=True)
    )
    slider.press("ArrowRight")
    app.settle()
    assert "Walk length 16: 4 clusters" in app.text()
    assert app.chart_state("sweep", "new Set(chart.scene.colour).size") == 4
    assert app.page.evaluate("window.runs") == runs
