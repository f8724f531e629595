"""Takes the manual's screenshots from the real app and a real saved page."""

import io
import tempfile
from contextlib import chdir, closing
from pathlib import Path
from typing import Any

from PIL import Image

from docs.scripts.figures import FOLDER, keep
from tests.browser.driver import App, chromium, served
from tests.manual import run_page

SIZE = 1440, 860
OVERVIEW_LINES = 6


def shot(page: Any) -> Image.Image:
    page.mouse.move(0, 0)
    page.wait_for_function("![...document.querySelectorAll('.gme-score')].some(each => each.innerText.includes('…'))")
    page.wait_for_timeout(500)
    return Image.open(io.BytesIO(page.screenshot()))


def map_over_overview(page: Any) -> Image.Image:
    """The overview covers the map, so its first lines are set under it."""
    top = shot(page).crop((page.get_by_test_id("stSidebar").bounding_box()["width"] + 2, 0, *SIZE))
    page.get_by_text("Overview", exact=True).click()
    rows = page.locator("dialog[open] tr")
    first, last = rows.first.bounding_box(), rows.nth(OVERVIEW_LINES).bounding_box()
    lines = shot(page).crop((first["x"], first["y"], first["x"] + first["width"], last["y"] + last["height"]))
    both = Image.new("RGB", (top.width, top.height + lines.height + 24), "white")
    both.paste(top)
    both.paste(lines, (12, top.height + 12))
    return both


if __name__ == "__main__":
    with served() as url, chromium() as browser, tempfile.TemporaryDirectory() as folder, chdir(folder):
        for name, route in {"explore": "", "compare": "/compare?data=digits", "classify": "/classify"}.items():
            with closing(App(browser, url + route, SIZE)) as app:
                keep(shot(app.page), name)
        with closing(App(browser, f"{url}/explore?data=foods", SIZE)) as app:
            keep(map_over_overview(app.page), "foods")
        run_page(FOLDER.parent / "tutorial.md")
        with closing(App(browser, url, SIZE)) as app:
            app.upload(Path(folder, "customers.csv"))
            with app.rerun():
                app.map().get_by_text("high items, high spend").click()
            keep(shot(app.page), "tutorial-app")
            app.page.goto(Path(folder, "customers.html").as_uri())
            keep(shot(app.page), "tutorial-page")
