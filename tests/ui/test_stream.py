"""The route from sliders to pictures, over real HTTP, with a page's run beside it."""

import json
import struct
import threading
import time
import urllib.error
import urllib.request
from urllib.parse import quote

import pytest
import uvicorn
from starlette.responses import Response

from gme_core.runtime.progress import Reporter
from gme_core.ui import shared_cache, turns
from gme_core.ui.login import Gate
from gme_core.ui.stream import AHEAD, ROUTE, FrameRoute
from tests import scenes
from tests.browser.driver import free_port
from tests.zoo import planted


@pytest.fixture(scope="module")
def port():
    app = Gate(FrameRoute(Response("a page")))
    server = uvicorn.Server(uvicorn.Config(app, port=(port := free_port()), lifespan="off", log_level="error"))
    (thread := threading.Thread(target=server.run, daemon=True)).start()
    while not server.started:
        time.sleep(0.01)
    yield port
    server.should_exit, Gate.is_installed = True, False
    thread.join()


@pytest.fixture
def page(visit, tmp_path, monkeypatch):
    edges = "\n".join(f"{source},{target}" for source, target in planted(3, 700, seed=1).edges)
    (tmp_path / "blocks.csv").write_text(f"source,target\n{edges}\n")
    monkeypatch.setenv("GME_DATA_DIR", str(tmp_path))
    return visit("explore", data="host-blocks-csv", sampler="walk")


def ask(port, page, change, token=None):
    own = scenes.told(page, "sliders")["maps"]["explore"]
    asked = {"maps": [[own["context"], own["values"] | change]], "held": [], "colour": None, "moved": "sampler.length"}
    address = f"http://127.0.0.1:{port}/{ROUTE}?ask={quote(json.dumps(asked))}"
    request = urllib.request.Request(address, headers={"X-GME-Visitor": token or scenes.told(page, "visitor")})
    return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)


def messages(response):
    while message := response.read(struct.unpack("<I", response.read(4))[0]):
        yield message if message == AHEAD else scenes.unpacked(message)


def test_a_move_gets_a_sketch_its_frame_and_then_the_next_ones(port, page, monkeypatch):
    monkeypatch.setenv("GME_AHEAD", "1")
    monkeypatch.setattr(shared_cache, "warm_up", lambda: None)
    sketch, *_, frame, boundary, following, findings = messages(ask(port, page, {"sampler.length": "8"}))
    lengths = [each["sliderState"]["values"]["sampler.length"] for each in (sketch, frame, following)]
    assert (sketch["draft"], frame["draft"], boundary, lengths) == (0, None, AHEAD, ["8", "8", "10"])
    assert (sketch["coordinates"].size, findings["owner"]) == (2 * 2100, frame["key"])
    settled = scenes.frame(scenes.steer(page, **{"sampler.length": 8}))
    assert (settled["key"], settled["coordinates"].tolist()) == (frame["key"], frame["coordinates"].tolist())


def test_strangers_and_values_that_do_not_fit_get_nothing(port, page, monkeypatch):
    for change in ({"sampler.length": "-1"}, {"other": "1"}, {"k": None}, {"dim": "999999"}):
        assert list(messages(ask(port, page, change))) == []
    with pytest.raises(urllib.error.HTTPError, match="410"):
        ask(port, page, {}, token="guess")
    monkeypatch.setenv("GME_PASSWORD", "open sesame")
    with pytest.raises(urllib.error.HTTPError, match="401"):
        ask(port, page, {})


def test_closing_the_request_stops_the_work(port, page, monkeypatch):
    started, step = threading.Event(), Reporter.step

    def endless(reporter, stage, fraction=None):
        started.set()
        while reporter.on_step:
            step(reporter, stage, fraction)
            time.sleep(0.01)

    monkeypatch.setattr(Reporter, "step", endless)
    with ask(port, page, {"sampler.length": "30"}):
        assert started.wait(60)
        (worker,) = (each for each in threading.enumerate() if each.name == "gme-stream")
        assert turns._at_work
    worker.join(60)
    assert not worker.is_alive()
    assert not turns._at_work


def test_without_the_route_a_run_sends_everything(page):
    assert scenes.messages(page, "attachment") == []
    scenes.say(page, "sliders", changes={}, gesture=None, lacksRoute=True)
    assert scenes.messages(page, "attachment")[0]["scores"][0]["label"] == "By chance"
