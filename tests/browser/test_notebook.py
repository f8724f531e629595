"""The viewer in a real JupyterLab."""

import json
import os
import subprocess
import sys
import time

import pytest
from playwright.sync_api import Error, expect

from gme_core.runtime.locations import APP_ROOT
from tests.browser.driver import TIMEOUT_MS, free_port

CELLS = [
    'import gme_core as gme\nresult = gme.analyze("les_miserables", "walk:length=1")\nresult',
    'viewer = result.widget()\nprint("seen:", viewer.selection, viewer.result.settings.sampler)',
    'viewer.selection = ["Javert", "Fantine"]',
    'gme.compare("karate", ["edge", "walk"])',
    "from gme_core.export import notebook\nnotebook.find_spec = lambda name: None\ngme.analyze('karate')",
]


@pytest.fixture
def lab(browser, tmp_path):
    cells = [
        {"cell_type": "code", "source": source, "metadata": {}, "outputs": [], "execution_count": None}
        for source in CELLS
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = {"cells": cells, "metadata": kernel, "nbformat": 4, "nbformat_minor": 4}
    (tmp_path / "own.ipynb").write_text(json.dumps(notebook))
    port, folders = free_port(), ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    flags = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", "--IdentityProvider.token=test"]
    # These keep it from asking the internet for news, updates and extensions.
    flags += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly", "--expose-app-in-browser"]
    flags += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    server = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *flags],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(APP_ROOT)} | dict.fromkeys(folders, str(tmp_path / ".jupyter")),
        stderr=subprocess.DEVNULL,
    )
    page = browser.new_page(viewport={"width": 1440, "height": 1100}, reduced_motion="reduce")
    page.set_default_timeout(TIMEOUT_MS)
    try:
        while True:
            assert server.poll() is None, "JupyterLab exited"
            try:
                page.goto(f"http://127.0.0.1:{port}/doc/tree/own.ipynb?token=test")
                break
            except Error:
                time.sleep(0.2)
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
        )
        yield page
    finally:
        page.close()
        server.terminate()
        server.wait()


def run(page, number):
    page.evaluate(
        """async number => {
            jupyterapp.shell.currentWidget.content.activeCellIndex = number;
            await jupyterapp.commands.execute('notebook:run-cell');
        }""",
        number,
    )
    return page.locator(".jp-CodeCell").nth(number).locator(".jp-OutputArea")


@pytest.mark.slow
def test_sliders_and_the_selection_are_live_in_both_directions(lab):
    shown = run(lab, 0)
    scene = shown.locator("[data-gme-map][data-nodes='77']")
    before = scene.get_attribute("data-scene")
    shown.get_by_role("slider", name="Walk length").press("End")
    expect(scene).not_to_have_attribute("data-scene", before, timeout=TIMEOUT_MS)
    shown.get_by_role("textbox", name="Find a node").fill("Cosette")
    shown.get_by_role("textbox", name="Find a node").press("Enter")
    expect(run(lab, 1)).to_contain_text("seen: ['Cosette'] walk:length=100")
    run(lab, 2)
    expect(shown.locator("td:first-child")).to_have_text(["Fantine", "Javert"])
    expect(run(lab, 3).locator("[data-nodes='34']")).to_have_count(2, timeout=TIMEOUT_MS)
    expect(run(lab, 4).frame_locator("iframe").locator("[data-nodes='34']")).to_have_count(1, timeout=TIMEOUT_MS)
