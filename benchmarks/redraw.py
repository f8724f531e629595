"""The front end alone in Chromium: redrawing 317,000 points beside Plotly's scattergl, and a million nodes in use."""

import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from plotly.offline import get_plotlyjs

from gme_core.data.graph import graph_from_edges
from gme_core.figures.coloring import by_cluster
from gme_core.viewer.dashboard import dashboard_fields
from gme_core.viewer.frame import Frame, Look
from gme_core.viewer.page import page_of
from tests.browser.driver import WITH_WEBGL, chromium

POINTS, MILLION, GROUPS, ROUNDS, MAX_RATIO = 317_000, 1_000_000, 12, 6, 0.2
# Each round has new places and new colours, and ends by reading a pixel, which waits until the drawing is done.
_TIME = """async ([rounds, isOurs]) => {
    const frame = () => new Promise(requestAnimationFrame);
    const {mapState, viewer} = document.querySelector('.gme-map').gmePane, first = mapState.frame, timings = [];
    const plot = document.createElement('div');
    if (!isOurs) document.querySelector('.gme-frame').replaceChildren(plot);
    for (let turn = 1; turn <= rounds; turn++) {
        const coordinates = first.coordinates.map(value => value + turn * Math.sin(value + turn));
        const codes = first.clusters.codes.map(code => (code + turn) % first.clusters.names.length);
        const traces = first.clusters.names.map((_, code) => {
            const own = [...codes.keys()].filter(node => codes[node] === code);
            const [x, y] = [0, 1].map(axis => Float32Array.from(own, node => coordinates[2 * node + axis]));
            return {type: 'scattergl', mode: 'markers', marker: {size: 2}, x, y};
        });
        await new Promise(resolve => setTimeout(resolve, 500));
        const started = performance.now();
        if (isOurs) {
            mapState.show({...first, id: String(turn), coordinates, clusters: {...first.clusters, codes}});
            viewer.changed();
        } else {
            await Plotly.react(plot, traces, {width: 1090, height: 790, showlegend: false});
        }
        await frame();
        await new Promise(setTimeout);
        const canvas = document.querySelector(isOurs ? '.gme-dots' : '.gl-canvas-context');
        const gl = canvas.getContext('webgl2') ?? canvas.getContext('webgl');
        gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        timings.push((performance.now() - started) / 1000);
    }
    return timings;
}"""
_DRAWN = """async () => {
    const map = document.querySelector('.gme-map').gmePane;
    do await new Promise(requestAnimationFrame); while (map.viewer.isDrawPending);
    await new Promise(requestAnimationFrame);
    return performance.now() / 1000;
}"""


def opened(browser: Any, size: int, script: str = "") -> Any:
    """A saved page of round groups, with three edges a node."""
    random = np.random.default_rng(0)
    sources = np.arange(3 * size) % size
    targets = (sources + random.integers(1, 500, len(sources)) * np.where(sources % 50, GROUPS, 1)) % size
    graph, groups = graph_from_edges(np.arange(size), sources, targets, np.ones(len(sources))), np.arange(size) % GROUPS
    coordinates = 8 * random.normal(size=(GROUPS, 2))[groups] + random.normal(size=(size, 2))
    frame = Frame(graph, np.arange(size), coordinates, weights=random.lognormal(size=size), clusters=by_cluster(groups))
    dashboard = dashboard_fields(graph, [{"mapId": "map", "title": "Groups", "sliders": []}], Look())
    page = browser.new_page(viewport={"width": 1440, "height": 900}, reduced_motion="reduce")
    page.add_init_script(script)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "map.html").write_text(page_of(dashboard, {"map": [frame]}), encoding="utf-8")
        page.goto(path.as_uri(), timeout=120_000)
        page.wait_for_selector(f"[data-nodes='{size}']", timeout=120_000)
    return page


def redrawing(browser: Any) -> bool:
    page = opened(browser, POINTS)
    page.add_script_tag(content=get_plotlyjs())
    own, peer = (statistics.median(page.evaluate(_TIME, [ROUNDS, is_ours])[1:]) for is_ours in (True, False))
    page.close()
    print(f"Redrawing {POINTS:,} points: {own:.2f} s, scattergl {peer:.2f} s, ratio {own / peer:.2f}")
    page = opened(browser, POINTS, WITH_WEBGL)
    forced = statistics.median(page.evaluate(_TIME, [ROUNDS, True])[1:])
    page.close()
    print(f"  made to use WebGL even if it is emulated: {forced:.2f} s, ratio {forced / peer:.2f}")
    return own <= MAX_RATIO * peer


def million(browser: Any) -> bool:
    page, state = opened(browser, MILLION), "document.querySelector('.gme-map').gmePane"
    page.wait_for_timeout(2000)
    page.mouse.move(500, 400)
    page.mouse.down()
    started = page.evaluate(_DRAWN)
    page.mouse.move(700, 500, steps=20)
    panning = (page.evaluate(_DRAWN) - started) / 20
    page.mouse.up()
    page.wait_for_timeout(2000)
    started, box = page.evaluate(_DRAWN), page.get_by_role("textbox", name="Find a node")
    box.fill("987654")
    box.press("Enter")
    searching = page.evaluate(_DRAWN) - started
    print(f"{MILLION:,} nodes: a step of a pan takes {panning:.3f} s, and a search {searching:.1f} s")
    return bool(page.evaluate(f"{state}.mapState.camera.x < -150 && {state}.viewer.selected[0] === 987654"))


if __name__ == "__main__":
    with chromium() as launched:
        passed = [redrawing(launched), million(launched)]
    sys.exit(not all(passed))
