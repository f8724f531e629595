"""The work comes back in its own browser, and in no other."""

from contextlib import closing

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.driver import TIMEOUT_MS, App, free_port, served

PASSPHRASE = "several plain words"
# The driver expects a map at once, so the first login is made for it.
LOG_IN = f"""addEventListener("DOMContentLoaded", () => {{
    const box = document.querySelector("#passphrase");
    if (box && !localStorage.hasTried) [localStorage.hasTried, box.value] = [1, "{PASSPHRASE}"], box.form.submit();
}})"""


def wait_for(app, text):
    expect(app.page.get_by_test_id("stMain")).to_contain_text(text, timeout=TIMEOUT_MS)
    app.page.wait_for_selector("[data-gme-map][data-scene]")
    app.settle()


def go_to(app, page):
    with app.rerun():
        app.page.get_by_role("link", name=page).click()


def do_some_work(app, write):
    groups = np.repeat([0, 1], 15)
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 2)) + 12 * groups[:, None], columns=["acid", "salt"])
    table = table.assign(id=[f"secret{row}" for row in range(30)], year=2005 + groups)
    app.upload(write(table.to_csv(index=False), "confidential.csv"))
    labels = write(table[["id"]].assign(cellar=np.where(groups, "north", "south")).to_csv(index=False), "cellars.csv")
    uploader = app.page.get_by_test_id("stFileUploader").filter(has_text="Labels for this data")
    with app.rerun():
        uploader.locator("input[type=file]").set_input_files(labels)
    app.press("Prepare")
    app.select("Use of year", "Shapes the map")
    app.page.keyboard.press("Escape")
    app.settle()
    app.lasso(app.positions()[:15])
    (name := app.page.get_by_role("textbox", name="Name of the cluster")).fill("Secret reserve")
    with app.rerun():
        name.press("Enter")
    go_to(app, "Classify")
    with app.rerun():
        app.select_box("Class of the 15").click()
        app.page.get_by_role("option", name="north").click()
    go_to(app, "Explore")
    app.select("Sampler", "Resistance")


def assert_all_is_there(app, link):
    wait_for(app, "Secret reserve")
    assert (app.page.url, app.chosen("Sampler")) == (link, "Resistance")
    assert "30 points, 3 features" in app.text()
    assert "did not fit" not in app.text()
    go_to(app, "Classify")
    expect(app.page.get_by_text("Clear the 15 annotated")).to_be_visible()
    assert app.chosen("Known labels") == "Label: cellar"
    go_to(app, "Explore")


@pytest.mark.slow
def test_work_outlasts_a_reload_and_a_restart_in_its_own_browser_only(browser, write, monkeypatch):
    monkeypatch.setenv("GME_PASSWORD", PASSPHRASE)
    port = free_port()
    with served(port=port) as url:
        app = App(browser, url, script=LOG_IN)
        do_some_work(app, write)
        link, app.frames = app.page.url, []
        app.page.reload()
        wait_for(app, "Secret reserve")
        assert not any(b"ask its owner" in frame or b"Zimbabwe" in frame for frame in app.frames)
        assert_all_is_there(app, link)

    with served(port=port), closing(app):
        app.page.get_by_label("Passphrase").fill(PASSPHRASE)
        app.page.get_by_role("button", name="Log in").click()
        assert_all_is_there(app, link)
        with closing(App(browser, link, script=LOG_IN)) as stranger:
            assert "ask its owner" in stranger.text()
            assert not any(word in frame for frame in stranger.frames for word in (b"ecret", b"confidential"))

        app.press("Prepare")
        app.select("Use of year", "Left out")
        app.page.keyboard.press("Escape")
        app.page.get_by_test_id("stPopoverButton").filter(has_text="Share").click()
        app.page.get_by_text("Forget my work").click()
        with app.page.expect_event("load"):
            app.page.get_by_role("button", name="Forget it all").click()
        app.page.goto(link)
        wait_for(app, "ask its owner")


@pytest.mark.slow
def test_back_and_forward_step_through_the_views_and_a_huge_paste_is_refused(app):
    first, entries = app.page.url, app.page.evaluate("history.length")
    app.select("Data", "Les Misérables")
    app.select("Sampler", "Random walk")
    length = app.slider_value("Walk length")
    app.nudge("Walk length")
    last, longer = app.page.url, app.slider_value("Walk length")
    go_to(app, "Classify")
    assert app.page.evaluate("history.length") == entries + 4

    def step(way):
        with app.rerun():
            app.page.evaluate(f"history.{way}()")
        app.page.wait_for_timeout(500)  # a further run may follow, which must not count as the next step's
        app.settle()

    step("back")
    assert (app.page.url, app.slider_value("Walk length")) == (last, longer)
    step("back")
    assert app.slider_value("Walk length") == length != longer
    step("back")
    step("back")
    assert (app.page.url, "Misérables" in app.text()) == (first, False)
    for _ in range(3):
        step("forward")
    expect(app.slider("Walk length")).to_have_attribute("aria-valuetext", longer)
    assert (app.page.url, app.slider_value("Walk length")) == (last, longer)

    app.unfold_uploads()
    with app.rerun():
        app.page.get_by_role("textbox", name="Or paste a table").evaluate("""box => {
            const paste = new InputEvent("beforeinput", {data: "1,2\\n".repeat(7e6), cancelable: true, bubbles: true});
            box.dispatchEvent(paste);
        }""")
    expect(app.page.get_by_text("A paste is limited to about 25 MB")).to_be_visible()
