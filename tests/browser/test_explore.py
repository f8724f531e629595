import io
import re
from contextlib import closing
from itertools import cycle, islice
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

import gme_core as gme
from tests import zoo
from tests.browser.driver import App, served

SAMPLERS = ["Edge", "Exponential", "Resistance", "PCA", "Random walk"]


@pytest.fixture
def route():
    return "/?data=nested_groups"


@pytest.fixture
def edges(write):
    rows = [f"{source:03},{target:03}\n" for source, target in zoo.planted(4, 40, seed=1).edges]
    return write("source,target\n" + "".join(rows), "friends.csv")


@pytest.mark.slow
def test_upload_change_the_sampler_twenty_times_and_download(used_app, edges):
    used_app.upload(edges)
    assert "160 nodes" in used_app.text()
    used_app.state("map.isTheSame = true")
    for sampler in islice(cycle(SAMPLERS), 20):
        used_app.select("Sampler", sampler)
    assert used_app.slider_value("Dimension") == "3"
    with used_app.rerun():
        used_app.page.locator(".gme-bar").nth(8).click()
    assert used_app.slider_value("Dimension") == "9"
    assert "9 kept" in used_app.text()

    table = pd.read_csv(used_app.download(), dtype={"node": str})
    assert table["node"].tolist() == [f"{node:03}" for node in range(160)]
    assert sorted(map(len, table.groupby("cluster").groups.values())) == [40] * 4
    assert used_app.is_drawn()
    assert used_app.state("map.isTheSame")


@pytest.mark.slow
@pytest.mark.parametrize("route", ["/?data=nested_groups&start=random"])
def test_the_iterations_play_in_the_browser(app):
    with app.rerun():
        app.page.get_by_text("What each cluster is").click()
    settled = app.pixels()
    app.slider("Softmax iteration").press("Home")
    app.settle()
    assert np.count_nonzero((app.pixels() != settled).any(axis=2)) > 2000
    assert app.plot("objective").evaluate("plot => plot.layout.shapes[0].x0") == 0
    app.page.get_by_role("button", name="Replay softmax").click()
    expect(app.page.get_by_role("button", name="Pause")).to_be_visible()
    expect(app.page.get_by_role("button", name="Replay softmax")).to_be_visible(timeout=60_000)
    app.settle()
    np.testing.assert_array_equal(app.pixels(), settled)

    table = app.page.get_by_test_id("stDataFrame").first
    table.hover(position={"x": 150, "y": 50})  # the grid learns where it lies only from the pointer
    app.settle()
    with app.rerun():
        table.click(position={"x": 150, "y": 78}, delay=50)
    assert set(app.state("[...viewer.selected].map(node => frame.clusters.codes[node])")) == {1}
    assert "A community" in app.text()


@pytest.mark.slow
def test_nodes_glide_to_an_aligned_map_and_zoom_and_selection_survive(app):
    app.search("17")
    app.page.get_by_title("Zoom in").click()
    app.map().hover()
    app.page.mouse.wheel(0, -200)
    app.page.wait_for_function("document.querySelector('.gme-map').gmePane.mapState.camera.zoom > 2")
    camera, before = app.state("mapState.camera"), app.positions()
    app.page.emulate_media(reduced_motion="no-preference")
    app.state("void viewer.watch(() => { map.hasGlided ||= Boolean(map.motion.glide); })")
    app.select("Sampler", "Resistance")
    assert app.state("map.hasGlided")
    assert min(np.corrcoef(old, new)[0, 1] for old, new in zip(before.T, app.positions().T, strict=True)) > 0.5
    app.color_by("Label: family")
    assert app.page.locator(".gme-row:has(.gme-swatch) .gme-text").all_text_contents() == ["A", "B", "C", "D"]
    assert (app.state("mapState.camera"), app.selected()) == (camera, [17])
    assert "colour=label%3Afamily" in app.page.url


def test_click_lasso_download_and_embed_a_selection(app):
    spots = app.positions()
    app.page.mouse.move(*spots[20])
    expect(app.map().locator(".gme-tooltip")).to_contain_text("group: A1")
    with app.rerun():
        app.page.mouse.click(*spots[20])
    assert "Firmly in A1" in app.text()
    app.page.get_by_role("button", name="Neighbours and more").click()
    expect(app.page.get_by_text("group: A1 · family: A")).to_be_visible()
    app.page.keyboard.press("Escape")

    app.lasso(spots[:50])
    assert "A community" in app.text()
    assert pd.read_csv(app.download())["node"].tolist() == list(range(50))
    app.press("Embed these alone")
    assert "50 nodes" in app.text()
    assert "No groups beyond chance" in app.text()
    app.press("Back from this part")
    assert "clear gap after eigenvalue 15" in app.text()


def test_noise_is_divided_by_one_click_and_marked(used_app):
    used_app.select("Data", "Random graph")
    assert "No groups beyond chance." in used_app.text()
    used_app.press("Divide anyway")
    assert "Divided anyway" in used_app.text()
    used_app.press("Undo")
    assert "Divided anyway" not in used_app.text()


@pytest.mark.slow
def test_the_3d_view_and_the_matrix(app):
    app.select("Map", "3D")
    before = app.positions()
    app.map().press("ArrowLeft")
    app.settle()
    shifts = (app.positions() - before)[:, 0]
    assert shifts.min() < -10 < 10 < shifts.max()  # it turns: the front goes one way, and the back the other
    assert app.is_drawn()
    with app.rerun():
        app.page.get_by_text("The matrix Q").click()
    cells = app.plot("matrix").locator(".hm image")
    blocks = np.array(Image.open(io.BytesIO(cells.screenshot())).convert("RGB"), dtype=int)
    blueness = blocks[..., 2] - blocks[..., 0]
    assert blueness[2:16, 2:16].mean() > 0 > blueness[2:16, -16:-2].mean()


@pytest.mark.slow
def test_misleading_columns_are_corrected_in_the_preview(used_app, write):
    pairs = zoo.planted(2, 10, seed=1, inside=8, outside=1).edges
    rows = [f"web,sales,{left:02},{right:02},{1 + left % 3},{1700 + row}\n" for row, (left, right) in enumerate(pairs)]
    used_app.upload(write("source,target,payer,payee,calls,room\n" + "".join(rows), "calls.csv"))
    assert "2 nodes, 1 edge" in used_app.text()
    assert "Which column says how strong an edge is" in used_app.text()
    used_app.select("Source column", "payer")
    used_app.select("Target column", "payee")
    used_app.select("Weight column", "calls")
    assert f"20 nodes, {len(rows)} edges" in used_app.text()
    table = pd.read_excel(
        io.BytesIO(used_app.download("Table: Excel").read_bytes()), dtype={"node": str}, engine="openpyxl"
    )
    assert table["node"].tolist() == [f"{node:02}" for node in range(20)]
    assert table.groupby("cluster").size().tolist() == [10, 10]


def test_pasted_text_and_a_question_about_it(used_app):
    used_app.unfold_uploads()
    used_app.page.get_by_role("textbox", name="Or paste").fill("1\t2\n2\t3\n3\t4\n4\t1\n1\t3")
    used_app.press("Read the text")
    assert "4 nodes, 5 edges" in used_app.text()
    used_app.press("The coordinates of points")
    assert "5 points, 2 features" in used_app.text()


@pytest.mark.slow
def test_the_saved_web_page_works_alone(used_app, tmp_path):
    used_app.select("Data", "Groups within groups")
    path = tmp_path / "map.html"
    path.write_bytes(used_app.download("Interactive web page").read_bytes())
    page, requests = used_app.context.new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())
    expect(page.locator(".gme-group")).to_have_count(16)
    page.get_by_role("textbox", name="Find a node").fill("79")
    expect(page.get_by_text("18 of 800")).to_be_visible()
    assert [url for url in requests if url.startswith("http")] == []
    page.close()


@pytest.mark.slow
def test_a_picture_has_the_names_on_the_screen(used_app):
    used_app.select("Data", "Country borders")
    picture = ElementTree.parse(used_app.download("Picture: SVG")).find("{*}svg")
    assert [text.text for text in picture.iterfind(".//{*}text")] == used_app.names() != []


@pytest.mark.slow
def test_a_bad_upload_keeps_the_data_and_settings(used_app, edges, write):
    used_app.upload(edges)
    used_app.select("Sampler", "Resistance")
    used_app.upload(write("source,target,weight\na,b,1\nb,c,strong\n", "bad.csv"))
    assert "Line 3 of 'bad.csv' has 'strong' as a weight" in used_app.text()
    assert "160 nodes" in used_app.text()
    assert used_app.chosen("Sampler") == "Resistance"
    assert used_app.is_drawn()


def test_users_text_stays_text(used_app, write):
    names = [
        "<a href='http://x.invalid'>a</a>",
        "![b](http://x.invalid/b.png)",
        "www.x.invalid :smile: $c$ **d**",
    ]
    used_app.upload(write(f"source,target\n{names[0]},b\nb,c\n{names[1]},\n{names[2]},\n", "**a**.csv"))
    main = used_app.page.get_by_test_id("stMain")
    assert main.locator("a, img, .katex").count() == 0
    assert all(text in used_app.text() for text in ["**a**.csv", names[1], names[2], "<a href="])


def test_users_text_stays_text_in_the_viewer_and_its_saved_page(browser, tmp_path):
    markup, graph = ["</script><img src=x onerror=a()>", "<b>&amp;</b>"], nx.barbell_graph(5, 0)
    for node, attributes in graph.nodes.items():
        attributes |= {"name": f"<i>{node}", "<u>kind": markup[node // 5]}
    gme.analyze(graph, "edge", k=2).save(tmp_path / "map.html")
    page = browser.new_page()
    page.goto((tmp_path / "map.html").as_uri())
    page.get_by_role("button", name="<u>kind").first.click()
    box = page.locator("[data-scene]").bounding_box()
    x, y = page.locator(".gme-map").evaluate("root => root.gmePane.spotOf(0)")
    page.mouse.move(box["x"] + x, box["y"] + y)
    expect(page.locator(".gme-tooltip")).to_contain_text(f"<u>kind: {markup[0]}")
    for selector in (".gme-group", ".gme-row", "td"):
        expect(page.locator(selector).filter(has_text=markup[1]).first).to_be_visible()
    expect(page.locator(".gme-node").filter(has_text="<i>").first).to_be_visible()
    assert page.locator("body").locator("img, b, i, u").count() == 0
    page.close()


@pytest.mark.slow
def test_moving_a_control_stops_the_stale_work(used_app):
    used_app.select("Data", "Handwritten digits")
    scene = used_app.map().get_attribute("data-scene")
    used_app.pick("Map", "t-SNE")
    expect(used_app.page.get_by_text("Running t-SNE")).to_be_visible(timeout=60_000)
    assert used_app.map().get_attribute("data-scene") == scene
    used_app.pick("Map", "Axes")
    expect(used_app.select_box("Across")).to_be_visible(timeout=60_000)
    used_app.settle()
    assert used_app.state("frame.axes") == ["eigenvector 1", "eigenvector 2"]
    expect(used_app.page.get_by_test_id("stProgress")).to_have_count(0)


@pytest.mark.slow
@pytest.mark.parametrize(("route", "map_key"), [("/explore", "map"), ("/compare", "panel-B")])
def test_a_link_opens_on_a_cold_server_and_on_a_warm_one(browser, edges, route, map_key):
    with served("--data", edges.parent) as url:
        for link in (route, f"{route}?data=host-friends-csv"):
            app = App(browser, url + link)
            assert app.page.get_by_text("Page not found").count() == 0
            if link == route:
                app.select("Data", "friends.csv")
            assert "160 nodes" in app.text()
            assert app.is_drawn(map_key)
            app.context.close()


@pytest.mark.slow
def test_sliders_work_ahead_under_a_base_path_and_without_the_route(browser, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_BASE_URL_PATH", "class/gme")
    monkeypatch.setenv("GME_AHEAD", "2")
    with served() as url, closing(App(browser, f"{url}/class/gme/explore?data=karate&sampler=walk")) as app:
        app.page.wait_for_function("document.querySelector('.gme-map').gmePane.mapState.steering.held.size === 3")
        entries, runs = app.page.evaluate("history.length"), app.runs
        rail = app.slider("Walk length").locator("..").bounding_box()
        with app.rerun():
            app.page.mouse.move(rail["x"] + rail["width"] / 4, rail["y"])
            app.page.mouse.down()
            app.page.mouse.move(rail["x"] + rail["width"], rail["y"], steps=12)
            app.page.wait_for_function("!document.querySelector('.gme-working').textContent")
            app.page.mouse.up()
        assert app.state("frame.sliderState.values['sampler.length']") == "100"
        assert (app.runs - runs, app.page.evaluate("history.length") - entries) == (1, 1)

        app.page.route("**/_gme/frames*", lambda route: route.fulfill(status=404))
        app.nudge("Walk length", "Home")
        assert app.state("frame.sliderState.values['sampler.length']") == "1"
        expect(app.page.locator(".gme-scores")).to_contain_text(re.compile(r"By chance 0\.\d"))
        assert app.errors == []
