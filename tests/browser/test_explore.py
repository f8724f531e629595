import io
from itertools import cycle, islice

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests import zoo
from tests.browser.driver import App, served

SAMPLERS = ["Edge", "Exponential", "Resistance", "PCA", "Random walk"]


def painted(app):
    """The map's pixels, without its legend and text: only what WebGL drew."""
    style = ".main-svg, .modebar { visibility: hidden !important; }"
    return np.array(Image.open(io.BytesIO(app.plot("map").screenshot(style=style))).convert("RGB"), dtype=int)


def is_drawn(app):
    return np.count_nonzero(np.ptp(painted(app), axis=2) > 60) > 500


@pytest.fixture
def edges(write):
    rows = [f"{source:03},{target:03}\n" for source, target in zoo.planted(4, 40, seed=1).edges]
    return write("source,target\n" + "".join(rows), "friends.csv")


def test_upload_change_the_sampler_twenty_times_and_download(app, edges):
    app.upload(edges)
    assert "160 nodes" in app.text()
    app.plot("map").evaluate("plot => { plot.isTheSameChart = true; }")
    for sampler in islice(cycle(SAMPLERS), 20):
        app.select("Sampler", sampler)
    assert app.slider_value("Dimension") == "3"
    app.click_eigenvalue(9)
    assert app.slider_value("Dimension") == "9"
    assert "Keeping 9 dimensions" in app.text()

    table = pd.read_csv(app.download("Download the clusters"), dtype={"node": str})
    assert table["node"].tolist() == [f"{node:03}" for node in range(160)]
    assert sorted(map(len, table.groupby("cluster").groups.values())) == [40] * 4
    assert is_drawn(app)
    assert app.plot("map").evaluate("plot => plot.isTheSameChart")


def test_the_sweeps_play_in_the_browser(app):
    app.press("Random")
    settled, runs = painted(app), app.page.evaluate("window.runs")
    app.page.get_by_role("slider", name="Softmax sweep").fill("0")
    app.settle()
    assert np.count_nonzero((painted(app) != settled).any(axis=2)) > 2000
    assert app.plot("objective").evaluate("plot => plot.data[1].x") == [0]
    app.page.get_by_role("button", name="Play the sweeps").click()
    expect(app.page.get_by_role("button", name="Pause")).to_be_visible()
    expect(app.page.get_by_role("button", name="Play the sweeps")).to_be_visible(timeout=60_000)
    app.page.mouse.move(0, 0)
    app.settle()
    np.testing.assert_array_equal(painted(app), settled)
    assert app.page.evaluate("window.runs") == runs


def test_zoom_survives_recolouring(app):
    def zoom():
        return app.plot("map").evaluate("plot => plot._fullLayout.xaxis.range")

    whole = zoom()
    app.plot("map").hover()
    app.page.get_by_role("button", name="Zoom in").click()
    zoomed = zoom()
    app.select("Colour by", "Label: family")
    assert app.plot("map").locator(".legendtext").all_text_contents() == ["A", "B", "C", "D"]
    assert np.ptp(zoomed) < np.ptp(whole)
    assert np.ptp(zoom()) == pytest.approx(np.ptp(zoomed), rel=0.05)


def test_a_bad_upload_keeps_the_data_and_settings(app, edges, write):
    app.upload(edges)
    app.select("Sampler", "Resistance")
    app.upload(write("source,target,weight\na,b,1\nb,c,strong\n", "bad.csv"))
    assert "Line 3 of 'bad.csv' has 'strong' as a weight" in app.text()
    assert "160 nodes" in app.text()
    assert app.chosen("Sampler") == "Resistance"
    assert is_drawn(app)


def test_users_text_stays_text(app, write):
    names = [
        "<a href='http://x.invalid'>a</a>",
        "![b](http://x.invalid/b.png)",
        "www.x.invalid :smile: $c$ **d**",
    ]
    app.upload(write(f"source,target\n{names[0]},b\nb,c\n{names[1]},\n{names[2]},\n", "**a**.csv"))
    main = app.page.get_by_test_id("stMain")
    assert main.locator("a, img, .katex").count() == 0
    assert all(text in app.text() for text in ["**a**.csv", names[1], names[2], "<a href="])


def test_moving_a_control_stops_the_stale_work(app):
    app.select("Data", "Handwritten digits")
    app.page.locator("button:visible").filter(has_text="t-SNE").click()
    expect(app.page.get_by_text("Running t-SNE")).to_be_visible(timeout=60_000)
    app.press("Axes")
    expect(app.plot("map")).to_contain_text("eigenvector 1")
    expect(app.page.get_by_test_id("stProgress")).to_have_count(0)


def test_a_cold_deep_link_and_a_data_folder(browser, edges):
    with served("--data", edges.parent) as url:
        app = App(browser, f"{url}/explore")
        assert app.page.get_by_text("Page not found").count() == 0
        assert is_drawn(app)
        app.select("Data", "friends.csv")
        assert "160 nodes" in app.text()
        app.context.close()
        app = App(browser, f"{url}/explore")
        assert app.page.get_by_text("Page not found").count() == 0
        app.context.close()
