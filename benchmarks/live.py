"""In Chromium: one step of a slider on lastfm beside a bare Streamlit page, then opening, zooming, searching dblp."""

import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

from benchmarks.measuring import SHARED_DATA, require_shared_data, seconds_of
from tests.browser.driver import App, chromium, served

ROUNDS = 6  # st.plotly_chart goes blank after about eight redraws
LASTFM_NODES = 7624
MAX_RATIO = 2
_WATCH = """() => {
    const frame = () => new Promise(requestAnimationFrame);
    const plot = () => document.querySelector('.gl-canvas')?.closest('.js-plotly-plot');
    const shown = () => plot()?._fullData.find(trace => trace.mode === 'markers').x[0];
    const before = shown();
    window.timing = new Promise(resolve => addEventListener('keydown', async () => {
        const started = performance.now();
        while ([before, undefined].includes(shown())) await frame();
        await frame();
        // Reading a pixel waits until the drawing is really done.
        const gl = plot().querySelector('.gl-canvas-context').__data__.regl._gl;
        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        resolve((performance.now() - started) / 1000);
    }, {once: true, capture: true}));
}"""


def seconds_a_step(page: Any, label: str) -> float:
    """Every step is a new value, so no cache answers. Gliding is off, since it delays the picture on purpose."""
    timings = []
    for _ in range(ROUNDS):
        page.wait_for_timeout(2000)
        page.evaluate(_WATCH)
        page.get_by_test_id("stSlider").filter(has_text=label).get_by_role("slider").press("ArrowRight")
        timings.append(page.evaluate("window.timing"))
    return float(statistics.median(timings[1:]))


def bare_seconds(browser: Any) -> float:
    command = ("streamlit", "run", str(Path(__file__).with_name("bare_page.py")))
    with served(command=command, port_flag="--server.port", stdout=subprocess.DEVNULL) as url:
        page = browser.new_page(viewport={"width": 1440, "height": 900}, reduced_motion="reduce")
        page.goto(f"{url}/?size={LASTFM_NODES}")
        page.wait_for_selector(".gl-canvas", state="attached", timeout=120_000)
        seconds = seconds_a_step(page, "Step")
        page.close()
    return seconds


def dblp_works(app: App) -> bool:
    def zoom() -> None:
        for _ in range(3):
            app.page.get_by_title("Zoom in").click()
            app.settle()

    app.page.set_default_timeout(300_000)
    opening = seconds_of(lambda: app.select("Data", "dblp"))
    note = app.page.locator(".gme-tools span")
    whole, zooming, zoomed = note.inner_text(), seconds_of(zoom) / 3, note.inner_text()
    searching = seconds_of(lambda: app.search("12345"))
    print(f"dblp opens in {opening:.1f} s, zooms in {zooming:.1f} s a step and answers a search in {searching:.1f} s")
    print(f"  at first: {whole}\n  zoomed:   {zoomed}")
    return whole != zoomed and len(app.chart_state("map", "chart.selected")) == 1 and not app.errors


def main() -> bool:
    with chromium() as browser, served("--data", SHARED_DATA, stdout=subprocess.DEVNULL) as url:
        peer, app = bare_seconds(browser), App(browser, url)
        app.select("Data", "lastfm")
        own = seconds_a_step(app.page, "Walk length")
        print(f"A step on lastfm: {own:.2f} s, the bare page {peer:.2f} s, ratio {own / peer:.2f}", flush=True)
        app.settle()
        return ("lastfm" in sys.argv or dblp_works(app)) and own <= MAX_RATIO * peer


if __name__ == "__main__":
    require_shared_data()
    sys.exit(not main())
