import pandas as pd
import pytest


@pytest.fixture
def route():
    return "/classify?data=nested_groups"


def annotate(app, label):
    box = app.select_box("Class of the")
    box.click()
    box.fill(label)
    with app.rerun():
        box.press("Enter")


@pytest.mark.slow
def test_annotate_two_labels_and_download_the_rest(app):
    assert "Micro-F1" in app.text()
    assert app.plot("confusion").is_visible()
    assert app.plot("curve").is_visible()

    app.select("Known labels", "Only my annotations")
    assert "Annotate at least one node each of two classes" in app.text()
    app.lasso(app.positions()[:50])
    annotate(app, "<b>first</b>")
    app.search("799")
    annotate(app, "last")
    assert "Label these next" in app.text()
    assert "<b>first</b>" in app.page.locator(".gme-legend").text_content()

    table = pd.read_csv(app.download())
    assert table["node"].tolist() == list(range(800))
    assert (table["label"][:200] == "<b>first</b>").all()
    assert (table["label"][750:] == "last").all()
    assert table["confidence"].eq(1).sum() == 51


@pytest.mark.slow
def test_the_map_comes_first_and_the_confidence_fits_at_every_width(app):
    for width, is_stacked in ((1280, False), (1024, True), (390, True)):
        app.page.set_viewport_size({"width": width, "height": 800})
        app.page.wait_for_function("""() => {
            const table = document.querySelector('.st-key-side .dvn-scroller');
            return table?.clientWidth > 200 && table.scrollWidth <= table.clientWidth;
        }""")
        app.settle()
        figure, side = (app.page.locator(f".st-key-{key}").bounding_box() for key in ("figure", "side"))
        assert (figure["y"] + figure["height"] <= side["y"] and figure["width"] == side["width"]) == is_stacked
