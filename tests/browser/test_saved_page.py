"""Saved pages, opened from the disk with the network blocked."""

import io
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import gme_core as gme
from gme_core.viewer import stops

SVG = "{http://www.w3.org/2000/svg}"
_CANVASES_AFTER_SELECTING = """async (root, nodes) => {
  root.gmePane.viewer.select(nodes);
  for (let frame = 0; frame < 3 || root.gmePane.isMoving; frame++) await new Promise(requestAnimationFrame);
  return [...root.querySelectorAll("canvas")].filter(each => each.getContext("2d")).map(each => each.toDataURL());
}"""


@pytest.fixture
def opened(browser, tmp_path, monkeypatch):
    monkeypatch.setattr(stops, "_NODES_IN_ALL", 0)  # three stops; benchmarks.saved_page has all of cora's
    context = browser.new_context(viewport={"width": 1440, "height": 900}, offline=True, reduced_motion="reduce")
    page, complaints = context.new_page(), []
    page.on("pageerror", lambda error: complaints.append(error))
    page.on("request", lambda request: request.url.startswith("http") and complaints.append(request.url))

    def opened(result, without=None, shows=".gme-name"):
        if without:
            page.add_init_script(f"delete {without}")
        result.save(tmp_path / "page.html")
        page.goto((tmp_path / "page.html").as_uri())
        page.wait_for_selector(shows)
        return page

    yield opened
    context.close()
    assert complaints == []


@pytest.mark.slow
def test_the_sliders_change_the_map_and_the_verdict(opened):
    result = gme.analyze("nested_groups", "walk:length=1")
    page = opened(result)
    expect(page.locator(".gme-verdict")).to_have_text(result.verdict)
    page.get_by_role("slider", name="Level").press("Home")
    expect(page.locator(".gme-group")).to_have_count(4)
    page.get_by_role("slider", name="Level").press("End")
    expect(page.locator(".gme-group")).to_have_count(16)
    before = page.locator("[data-scene]").get_attribute("data-scene")
    page.get_by_role("slider", name="Walk length").press("End")
    expect(page.locator("[data-scene]")).not_to_have_attribute("data-scene", before)
    expect(page.locator(".gme-verdict")).to_have_text(result.replace(sampler="walk:length=100").verdict)
    expect(page.locator(".gme-working")).to_be_hidden()


def test_panels_are_linked_and_a_picture_is_the_view_on_the_screen(opened):
    page = opened(gme.compare("les_miserables", ["edge", "resistance"]))
    first, second = page.locator(".gme-map").all()
    first.get_by_role("button", name="+").click()
    first.evaluate("root => root.gmePane.viewer.select([5, 6, 7])")
    assert second.evaluate("root => root.gmePane.viewer.lit") == [5, 6, 7]
    page.wait_for_function("!document.querySelector('.gme-map').gmePane.isMoving")

    files = {}
    for form in ("SVG", "PNG"):
        with page.expect_download() as started:
            page.get_by_role("button", name=f"Save {form}").first.click()
        files[form] = started.value.path().read_bytes()
    stage = ElementTree.fromstring(files["SVG"]).find(f"{SVG}svg")
    assert [text.text for text in stage.iter(f"{SVG}text")] == first.locator(".gme-name").all_text_contents()
    drawn = [(float(mark.get("cx")), float(mark.get("cy"))) for mark in stage.iter(f"{SVG}circle")]
    spots = np.array(first.evaluate("({gmePane: map}) => [...map.picture.visible()].map(node => map.spotOf(node))"))
    assert len(spots) <= len(drawn) < 77
    assert np.linalg.norm(spots[:, None] - drawn, axis=2).min(axis=1).max() < 0.02
    pixels = np.array(Image.open(io.BytesIO(files["PNG"])).convert("RGB"))
    assert pixels.shape[0] == 3 * int(stage.get("height"))
    assert np.count_nonzero(np.ptp(pixels, axis=2) > 60) > 1000


def test_a_browser_that_cannot_unpack_the_page_says_so(opened):
    page = opened(gme.analyze("karate"), without="window.DecompressionStream", shows="[role=alert]")
    expect(page.get_by_role("alert")).to_contain_text("This browser is too old")


def test_marks_are_drawn_and_wiped_without_the_canvas_reset_that_older_safaris_lack(opened):
    page = opened(gme.analyze("karate"), without="CanvasRenderingContext2D.prototype.reset")
    pictures = []
    for nodes in ([0], [33], [0]):
        pictures.append(page.locator(".gme-map").evaluate(_CANVASES_AFTER_SELECTING, nodes))
    assert pictures[0] == pictures[2] != pictures[1]
