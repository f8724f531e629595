"""Takes the manual's screenshots from the real app and a real saved page."""

import io
import tempfile
from contextlib import closing
from pathlib import Path
from typing import Any

import networkx as nx
from PIL import Image

import gme_core as gme
from docs.scripts.figures import keep
from tests.browser.driver import App, chromium, served

SIZE = 1440, 860


def shoot(page: Any, name: str) -> None:
    page.mouse.move(0, 0)
    page.wait_for_function("![...document.querySelectorAll('.gme-score')].some(each => each.innerText.includes('…'))")
    page.wait_for_timeout(500)
    keep(Image.open(io.BytesIO(page.screenshot())), name)


if __name__ == "__main__":
    with served() as url, chromium() as browser, tempfile.TemporaryDirectory() as folder:
        for name, route in {"explore": "", "compare": "/compare", "classify": "/classify"}.items():
            with closing(App(browser, url + route, SIZE)) as app:
                shoot(app.page, name)
        nx.to_pandas_edgelist(nx.les_miserables_graph()).to_csv(scenes := Path(folder) / "scenes.csv", index=False)
        gme.analyze(scenes, "walk").save(saved := scenes.with_suffix(".html"))
        with closing(App(browser, url, SIZE)) as app:
            app.upload(scenes)
            shoot(app.page, "tutorial-app")
            app.page.goto(saved.as_uri())
            shoot(app.page, "tutorial-page")
