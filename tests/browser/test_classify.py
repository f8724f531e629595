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
