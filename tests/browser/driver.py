"""Runs the real app on loopback and drives it in Chromium."""

import io
import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import contextmanager

import numpy as np
from PIL import Image
from playwright.sync_api import expect, sync_playwright
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

TIMEOUT_MS = 90_000


def chromium_path():
    """None leaves the choice to Playwright, which has its own copy after `playwright install chromium`."""
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("GME_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        # WebGL needs the emulated GPU, but the rest of the page is drawn more cheaply without it.
        flags = ["--enable-unsafe-swiftshader", "--disable-gpu-compositing"]
        # Each new window would also start pages of the browser's own.
        flags.append("--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess")
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=flags)
        yield browser
        browser.close()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_until_served(server, port):
    url, direct = f"http://127.0.0.1:{port}", urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(600):
        assert server.poll() is None, "the app exited"
        try:
            direct.open(f"{url}/_stcore/health", timeout=1).close()
            break
        except urllib.error.HTTPError:  # it answers, under a base path
            break
        except OSError:
            time.sleep(0.1)
    return url


@contextmanager
def served(*arguments, command=("gme_core", "app"), port_flag="--port", port=None, **popen):
    port = port or free_port()
    server = subprocess.Popen(
        [sys.executable, "-m", *command, port_flag, str(port), *map(str, arguments)],
        env=os.environ | {"STREAMLIT_SERVER_HEADLESS": "true"},
        stdin=subprocess.DEVNULL,
        **popen,
    )
    try:
        yield wait_until_served(server, port)
    finally:
        server.kill()
        server.wait()


# Passes the emulated WebGL off as a graphics card, since the viewer would do without, and counts its contexts.
WITH_WEBGL = """{
    const contexts = new Set(), getContext = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
        const context = getContext.call(this, kind, {...options, failIfMajorPerformanceCaveat: false});
        if (context && kind.startsWith('webgl')) contexts.add(new WeakRef(context));
        return context;
    };
    const getParameter = WebGL2RenderingContext.prototype.getParameter;
    WebGL2RenderingContext.prototype.getParameter = function (name) {
        return name === 0x9246 ? 'A graphics card' : getParameter.call(this, name);
    };
    window.liveContexts = () =>
        new Set([...contexts].map(each => each.deref()).filter(each => each && !each.isContextLost())).size;
}"""
_SETTLE = """async () => {
    const {viewer, channel} = await window.gmeAdapter;
    const all = selector => [...document.querySelectorAll(selector)];
    const isBusy = () => viewer.isDrawPending
        || document.querySelector('[data-testid=stApp]').dataset.testScriptState !== 'notRunning'
        || Object.keys(channel.unheard).length
        || all('.gme-map').some(({gmePane: map}) => map.isMoving || viewer.isWorking(map.mapState));
    const deadline = performance.now() + %d;
    do {
        if (performance.now() > deadline) throw new Error('The page does not settle');
        for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
        await Promise.all(all('.gme-chart').map(root => root.parentElement.gmeChart.queue));
    } while (isBusy());
}"""


class App:
    def __init__(self, browser, url, size=(1440, 900), theme="light", script="", **context):
        self.context = browser.new_context(
            viewport={"width": size[0], "height": size[1]}, color_scheme=theme, reduced_motion="reduce", **context
        )
        self.page = self.context.new_page()
        self.page.set_default_timeout(TIMEOUT_MS)
        self.page.add_init_script(script)
        self.errors, self.requests, self.frames, self.runs = [], [], [], 0
        self.page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: self._received(frame)))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", self._log)
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.goto(url)
        self.page.wait_for_selector("[data-gme-map][data-scene], .st-key-lesson .main-svg", state="attached")
        self.settle()

    def _received(self, frame):
        self.frames.append(frame)
        if len(frame) < 200:
            reply = ForwardMsg.FromString(frame)
            self.runs += reply.HasField("script_finished") and reply.script_finished != reply.FINISHED_EARLY_FOR_RERUN

    def close(self):
        self.context.close()

    def _log(self, message):
        if message.type == "error" and "Failed to load resource" not in message.text:
            self.errors.append(message.text)

    def settle(self):
        self.page.evaluate(_SETTLE % TIMEOUT_MS)

    @contextmanager
    def rerun(self):
        self.settle()
        before, deadline = self.runs, time.monotonic() + TIMEOUT_MS / 1000
        yield
        while self.runs == before:
            assert time.monotonic() < deadline, "the server ran nothing"
            self.page.wait_for_timeout(10)
        self.settle()

    def select_box(self, label):
        return self.page.get_by_test_id("stSelectbox").filter(has_text=label).get_by_role("combobox")

    def pick(self, label, option):
        """Choose in a select box, without waiting for the result."""
        box = self.select_box(label)
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()

    def chosen(self, label):
        return self.select_box(label).input_value()

    def select(self, label, option):
        if self.chosen(label) != option:
            with self.rerun():
                self.pick(label, option)

    def press(self, name):
        with self.rerun():
            self.page.locator("button:visible").filter(has_text=name).first.click()

    def slider(self, label):
        return self.page.get_by_role("slider", name=label)

    def slider_value(self, label):
        return self.slider(label).get_attribute("aria-valuetext")

    def nudge(self, label, key="ArrowRight"):
        with self.rerun():
            self.slider(label).press(key)

    def color_by(self, label):
        self.page.mouse.move(0, 0)
        with self.rerun():
            self.page.get_by_role("combobox", name="Colour by").select_option(label=label)

    def unfold_uploads(self):
        if not self.page.get_by_test_id("stFileUploader").first.is_visible():
            self.page.get_by_text("Use your own data").click()

    def upload(self, path):
        """Replacing a file runs the page twice, first without it, so wait until the picker has moved to the new one."""
        self.unfold_uploads()
        before = self.chosen("Data")
        uploader = self.page.get_by_test_id("stFileUploader").filter(has_text="Data file")
        uploader.locator("input[type=file]").set_input_files(path)
        expect(self.select_box("Data")).not_to_have_value(before, timeout=TIMEOUT_MS)
        self.settle()

    def download(self, form="Table: CSV"):
        self.page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
        self.page.get_by_role("button", name="Save the file").wait_for()
        option = self.page.get_by_role("radio", name=form)
        if not option.is_checked():
            with self.rerun():
                self.page.get_by_text(form, exact=True).click()
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name="Save the file").click()
        self.page.keyboard.press("Escape")
        self.settle()
        return started.value.path()

    def search(self, text, label="Find a node"):
        box = self.page.get_by_role("textbox", name=label)
        box.fill(text)
        with self.rerun():
            box.press("Enter")

    def map(self, key="map"):
        return self.page.locator(f".st-key-{key} [data-gme-map]")

    def state(self, expression, key="map"):
        """Evaluates `expression` with the `map` pane, its `mapState` and `frame`, and the `viewer`."""
        names = "const map = root.closest('.gme-map').gmePane, {mapState, viewer} = map, {frame} = mapState"
        return self.map(key).evaluate(f"root => {{ {names}; return {expression}; }}")

    def selected(self, key="map"):
        return self.state("[...viewer.selected]", key)

    def positions(self, key="map"):
        """Of all nodes, in the window."""
        box = self.map(key).bounding_box()
        spots = self.state("viewer.nodes.ids.map((_, node) => map.spotOf(node))", key)
        return np.array(spots, dtype=float) + np.array([box["x"], box["y"]])

    def names(self, kind="name", key="map"):
        return self.map(key).locator(f".gme-{kind}").all_text_contents()

    def lasso(self, spots):
        """Shift-drags around these spots of the window."""
        (left, top), (right, bottom) = spots.min(axis=0) - 2, spots.max(axis=0) + 2
        self.page.mouse.move(left, top)
        self.page.keyboard.down("Shift")
        self.page.mouse.down()
        for corner in ((right, top), (right, bottom), (left, bottom), (left, top)):
            self.page.mouse.move(*corner, steps=2)
        with self.rerun():
            self.page.mouse.up()
        self.page.keyboard.up("Shift")

    def plot(self, key):
        return self.page.locator(f".st-key-{key} .js-plotly-plot")

    def pixels(self, key="map"):
        """Only what was drawn on a map's canvases."""
        style = ".gme-names, .gme-zoom, .gme-tooltip { visibility: hidden !important; }"
        return np.array(Image.open(io.BytesIO(self.map(key).screenshot(style=style))).convert("RGB"), dtype=int)

    def is_drawn(self, key="map"):
        return np.count_nonzero(np.ptp(self.pixels(key), axis=2) > 60) > 300

    def text(self):
        """With that of the panel Prepare, which lies over the page."""
        parts = self.page.locator("[data-testid=stMain], .st-key-prepare").all_inner_texts()
        return "\n".join(parts).replace("\u2060", "")
