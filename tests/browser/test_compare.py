from itertools import cycle, islice

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.driver import WITH_WEBGL, App

PANELS = [f"panel-{letter}" for letter in "ABCD"]


@pytest.fixture
def route():
    return "/compare?data=nested_groups"


@pytest.mark.parametrize("route", ["/compare"])
def test_it_opens_on_two_named_maps(app):
    for panel in ("panel-A", "panel-B"):
        assert sorted(app.names("group", panel)) == ["Africa", "Asia, Europe"]
    with app.rerun():
        app.page.get_by_role("link", name="Explore").click()
    assert app.is_drawn()


@pytest.mark.slow
def test_hover_and_lasso_in_one_panel_mark_the_same_nodes_in_the_others(app):
    app.select("Comparison", "All samplers in turn")
    app.page.mouse.move(*app.positions("panel-C")[400])
    expect(app.map("panel-C").locator(".gme-tooltip")).to_be_visible()
    expect(app.page.locator(".gme-marks:visible")).to_have_count(4)

    app.lasso(app.positions("panel-A")[:50])
    assert app.selected("panel-A") == list(range(50))
    for panel in PANELS:
        # They keep their colour where this panel has them, and a node of another family is grey.
        spots = np.array(app.state("[7, 700].map(node => map.spotOf(node))", panel)).round().astype(int)
        assert (np.ptp(app.pixels(panel)[spots[:, 1], spots[:, 0]], axis=1) > 50).tolist() == [True, False]


@pytest.mark.slow
def test_thirty_changes_leave_no_panel_blank_and_leak_no_context(browser, url):
    app = App(browser, f"{url}/compare?data=karate", script=WITH_WEBGL)
    app.select("Comparison", "All samplers in turn")
    changes = [
        lambda: app.press("Next in turn"),
        lambda: app.color_by("Clusters of C"),
        lambda: app.select("Comparison", "Short against long walks"),
        lambda: app.select("Clusters, at most", "3"),
        lambda: app.select("Comparison", "All samplers in turn"),
        lambda: app.color_by("Label: club"),
        lambda: app.select("Clusters, at most", "2"),
    ]
    runs = app.runs
    for change in islice(cycle(changes), 33):
        change()
    assert app.runs - runs >= 30
    assert [app.is_drawn(panel) for panel in PANELS] == [True] * 4
    assert (app.page.evaluate("liveContexts()"), app.errors) == (4, [])
    app.close()


@pytest.mark.slow
def test_a_sweep_morphs_in_the_browser(app):
    app.press("Sweep a parameter")
    plateaus = app.page.locator("[class*=st-key-plateau-] p").all_inner_texts()
    assert plateaus == ["16 clusters from 1 to 8", "4 clusters from 12 to 30"]
    runs, pictures = app.runs, []
    slider = app.page.get_by_role("slider", name="along the sweep")
    rail = slider.locator("..").bounding_box()
    app.page.mouse.move(rail["x"], rail["y"])
    app.page.mouse.down()
    for position in (5, 5.5, 6):
        app.page.mouse.move(
            rail["x"] + rail["width"] * position / int(slider.get_attribute("aria-valuemax")), rail["y"]
        )
        app.settle()
        pictures.append(app.pixels("sweep"))
    app.page.mouse.up()
    assert all(
        (first != second).any(axis=2).sum() > 2000
        for first, second in zip(pictures, pictures[1:] + pictures[:1], strict=True)
    )
    slider.press("ArrowRight")
    app.settle()
    assert "Walk length 16: 4 clusters" in app.text()
    assert app.state("new Set(frame.animation.steps[mapState.step].colors).size", "sweep") == 4
    assert app.runs == runs
    app.press("from 12 to 30")
    assert (app.slider_value("Walk length"), app.slider_value("(K)")) == ("12", "4")


@pytest.mark.slow
def test_a_panels_slider_is_live_and_the_panel_opens_in_explore(app):
    slider, scene = app.slider("Walk length").nth(1), app.map("panel-B").get_attribute("data-scene")
    for shown in (slider, app.page.locator(".st-key-spectrum-B").get_by_text("Stability")):
        expect(shown).to_be_in_viewport()
    with app.rerun():
        slider.press("End")
    assert app.map("panel-B").get_attribute("data-scene") != scene
    picture = "[[...frame.coordinates], [...frame.clusters.codes], frame.clusters.colors]"
    before = app.state(picture, "panel-B")
    with app.rerun():
        app.page.get_by_role("button", name="Open in Explore").nth(1).click()
    assert (app.slider_value("Walk length"), app.state(picture)) == ("100", before)
