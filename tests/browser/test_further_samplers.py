import numpy as np
import pytest
from playwright.sync_api import expect

import gme_core as gme
from tests.browser.driver import App, free_port, wait_until_served


@pytest.mark.slow
def test_direction_signs_and_sides_show_on_the_map(used_app):
    used_app.select("Data", "Web pages (direction)")
    assert used_app.state("frame.arrows")
    used_app.search("60")
    used_app.page.get_by_role("button", name="Neighbours and more").click()
    expect(used_app.page.get_by_text("In-centrality 0.15")).to_be_visible()
    used_app.page.keyboard.press("Escape")

    used_app.select("Data", "Rival camps (signs)")
    used_app.select("Sampler", "Edge")
    assert "negative weight" in used_app.text()
    assert used_app.state("viewer.hasFailed")
    used_app.press("Use the Signed sampler")
    assert "Orange edges are negative" in used_app.text()

    used_app.select("Data", "Southern women (two kinds)")
    symbols = used_app.state("[...viewer.nodes.sides.codes]")
    assert "● woman" in used_app.text()
    assert np.bincount(symbols).tolist() == [18, 14]
    used_app.select("Sampler", "One side")
    used_app.search("Evelyn")
    assert "Only the 18 nodes of the side 'woman'" in used_app.text()


@pytest.mark.slow
def test_a_class_registered_in_a_notebook_is_in_the_picker(browser, monkeypatch):
    @gme.register
    class Squared(gme.Sampler):
        name, summary = "squared", "Two steps, by a class of my own."

        def matrix(self, data):
            twice = data.adjacency @ data.adjacency
            return twice / twice.sum()

    monkeypatch.setenv("STREAMLIT_SERVER_HEADLESS", "true")
    server = gme.launch(port := free_port())
    try:
        app = App(browser, wait_until_served(server, port) + "/?data=nested_groups")
        app.select("Sampler", "Squared")
        assert "clear gap after eigenvalue 15" in app.text()
        assert app.page.get_by_text(Squared.summary).is_visible()
        app.close()
    finally:
        server.kill()
        server.wait()
