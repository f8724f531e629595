"""From a table of customers to named segments, which every download then holds as the screen shows them."""

import io
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.driver import App


def click_cluster(app, name):
    with app.rerun():
        app.page.locator(".gme-row:has(.gme-swatch)").filter(has_text=name).first.click()


def type_name(app, name):
    box = app.page.get_by_role("textbox", name="Name of the cluster")
    box.fill(name)
    with app.rerun():
        box.press("Enter")


def assert_same_places(spots, screen):
    assert [np.corrcoef(own, shown)[0, 1] for own, shown in zip(spots.T, screen.T, strict=True)] == pytest.approx(
        [1, -1]
    )


@pytest.mark.slow
def test_renamed_and_merged_segments_reach_every_download(app, shared, tmp_path):
    table = pd.read_csv(shared / "data/work/customers.csv", sep=None, engine="python")
    app.upload(shared / "data/work/customers.csv")
    app.page.keyboard.press("Escape")
    for _ in range(2):
        app.nudge("(K)")
    app.select("Sampler", "Resistance")
    first, second, third, *_ = app.state("frame.clusters.names")
    click_cluster(app, third)
    type_name(app, "=Families")
    click_cluster(app, first)
    app.page.get_by_role("button", name="Merge").click()
    app.select("Merge with", second)
    app.page.keyboard.press("Escape")
    type_name(app, "Big spenders")
    assert "1 of them edited by you" in app.text()
    selected, screen = app.selected(), app.positions()
    names = np.array(app.state("[...frame.clusters.codes].map(code => frame.clusters.names[code])"))
    colors = app.state("[...frame.clusters.codes].map(code => viewer.nodes.palette[frame.clusters.colors[code]])")
    colors = [color.lower() for color in colors]
    assert (set(names[selected]), "=Families" in names) == ({"Big spenders"}, True)

    page = tmp_path / "map.html"
    page.write_bytes(app.download("Interactive web page").read_bytes())
    saved = app.context.new_page()
    saved.goto(page.as_uri())
    expect(saved.locator(".gme-group").filter(has_text="Big spenders")).to_be_visible()
    held = "[[...map.mapState.frame.coordinates], map.mapState.frame.clusters.colors, [...map.viewer.selected]]"
    assert saved.locator(".gme-map").evaluate(f"({{gmePane: map}}) => {held}") == app.state(held)
    saved.close()

    app.press("Clear")
    book = pd.read_excel(io.BytesIO(app.download("Table: Excel").read_bytes()), engine="openpyxl", dtype=object)
    assert (book["cluster_name"].tolist(), book["color"].tolist()) == (names.tolist(), colors)
    assert book["Year_Birth"].tolist() == table["Year_Birth"].tolist()
    assert_same_places(book[["x", "y"]].to_numpy(float), screen)
    nodes = [own for _, own in nx.read_gexf(app.download("Graph for Gephi: GEXF")).nodes(data=True)]
    assert [own["cluster_name"] for own in nodes] == names.tolist()
    assert ["#{r:02x}{g:02x}{b:02x}".format(**own["viz"]["color"]) for own in nodes] == colors
    assert_same_places(np.array([[own["viz"]["position"][axis] for axis in "xy"] for own in nodes]), screen)
    picture = ElementTree.parse(app.download("Picture: SVG"))
    assert {"Big spenders", "=Families"} <= {text.text for text in picture.iterfind(".//{*}text")}

    table.sample(30, random_state=0).iloc[:, ::-1].to_csv(tmp_path / "next month.csv", index=False)
    with app.rerun():
        app.page.get_by_text("Put new rows into these groups").click()
    app.page.locator(".st-key-assigning-fold input[type=file]").set_input_files(tmp_path / "next month.csv")
    with app.page.expect_download() as started:
        app.page.get_by_role("button", name="Download them").click()
    assigned = pd.read_csv(started.value.path())["cluster_name"].str.removeprefix("'")
    assert np.mean(assigned == names[table.sample(30, random_state=0).index]) > 0.95


_OVERLAPS = """() => {
    const boxes = [...document.querySelectorAll('button, select, input, h1, h3, [role=slider], .gme-spectrum svg')]
        .filter(each => each.checkVisibility())
        .filter(each => !each.closest('[data-testid=stSidebar], .gme-names, .gme-charts, .gme-table'))
        .map(each => [each, each.getBoundingClientRect()]).filter(([, box]) => box.width > 4 && box.height > 4);
    const common = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]) > 2;
    return boxes.flatMap(([one, a], place) => [
        ...(a.right > innerWidth + 1 ? [[one.outerHTML]] : []),
        ...boxes.slice(0, place)
            .filter(([other, b]) => !other.contains(one) && common(a, b, 'left', 'right'))
            .filter(([, b]) => common(a, b, 'top', 'bottom'))
            .map(([other]) => [one.outerHTML, other.outerHTML]),
    ]);
}"""


@pytest.mark.slow
def test_the_pages_fit_a_phone_and_a_projector(browser, url):
    app = App(browser, f"{url}/explore?data=karate&sampler=walk")
    for page in ("Compare", "Classify", "Explore"):
        with app.rerun():
            app.page.get_by_role("link", name=page).click()
        for width in (1024, 1440):
            app.page.set_viewport_size({"width": width, "height": 768})
            app.settle()
            assert app.page.evaluate(_OVERLAPS) == []
    app.page.set_viewport_size({"width": 1024, "height": 768})
    app.press("Present")
    for control in (app.slider("Walk length"), app.page.get_by_role("button", name="Replay softmax")):
        expect(control).to_be_in_viewport(ratio=1)
    app.close()
    app = App(browser, f"{url}/explore?data=karate", size=(390, 844))
    assert (app.map().bounding_box()["width"] > 350, app.page.evaluate(_OVERLAPS)) == (True, [])
    for name in ("Lasso", "Replay softmax"):
        expect(app.page.get_by_role("button", name=name)).to_be_in_viewport()
    app.close()
