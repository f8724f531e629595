"""Thirty visitors at once on loopback, twice over, beside the same moves on an earlier release.

Each speaks Streamlit's own protocol, and moves a slider as the viewer does: it waits for the frame from the route, and
then tells the page. They never rest, so they never stay for what is computed ahead.
"""

import asyncio
import io
import json
import random
import struct
import subprocess
import sys
import tarfile
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from typing import Any
from urllib.parse import quote, urlsplit

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import connect

from gme_core.runtime.locations import APP_ROOT
from gme_core.ui.stream import AHEAD, ROUTE
from tests.browser.driver import served

VISITORS, MOVES = 30, 10
DATA = ("Karate club", "Les Misérables", "Groups within groups", "Wine", "Two moons")
SAMPLERS = ("Edge", "Random walk", "Exponential", "Resistance")
MAX_MEBIBYTES, MAX_GROWTH = 3072, 1.1
RELEASE, MAX_RATIO = "50df739", 1 / 3


def _is_last(reply: ForwardMsg) -> bool:
    return reply.HasField("script_finished") and reply.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN


class Visitor:
    def __init__(self, socket: Any, url: str) -> None:
        self.socket, self.url = socket, url
        self.widgets: dict[str, Any] = {}
        self.waits: list[float] = []
        self.errors: list[str] = []

    async def run(self, change: WidgetState | None = None) -> None:
        message, started = BackMsg(), time.perf_counter()
        message.rerun_script.widget_states.widgets.extend([change] if change else [])
        await self.socket.send(message.SerializeToString())
        self.widgets.clear()
        while not _is_last(reply := ForwardMsg.FromString(await self.socket.recv())):
            element = reply.delta.new_element
            kind = element.WhichOneof("type")
            if kind in ("selectbox", "slider", "button_group"):
                self.widgets[getattr(element, kind).label] = getattr(element, kind)
            elif kind == "bidi_component" and element.bidi_component.id.endswith("hidden-channel"):
                self.widgets["viewer"] = element.bidi_component
            elif kind == "exception" or (kind == "alert" and element.alert.format == element.alert.ERROR):
                self.errors.append(str(element))
        self.waits.append(time.perf_counter() - started)

    def widget(self, label: str) -> Any:
        return next(widget for title, widget in self.widgets.items() if label in title)

    async def choose(self, label: str, option: str) -> None:
        change = WidgetState(id=self.widget(label).id)
        if "ButtonGroup" in type(self.widget(label)).__name__:
            change.string_array_value.data.append(option)
        else:
            change.string_value = option
        await self.run(change)
        if (shown := self.widget(label)).set_value and option not in (
            getattr(shown, "raw_value", None),
            *getattr(shown, "raw_values", ()),
        ):
            self.errors.append(f"{label} did not become {option}")

    async def slide(self, label: str, name: str, value: int) -> None:
        """The earlier release has Streamlit's sliders, and this one the viewer's."""
        if "viewer" not in self.widgets:
            change = WidgetState(id=self.widget(label).id)
            change.double_array_value.data.append(min(value, self.widget(label).max))
            await self.run(change)
            return
        started = time.perf_counter()
        if not await asyncio.to_thread(self._gets_a_frame, {name: str(value)}):
            self.errors.append(f"{label} got no frame")
        wait, turn = time.perf_counter() - started, len(self.waits)
        message = {"sliders": {"changes": {"explore": {name: str(value)}}, "gesture": turn}, "turn": turn}
        await self.run(WidgetState(id=self.widget("viewer").id, json_value=json.dumps({"message": message})))
        self.waits[-1] = wait
        if json.loads(self.widget("viewer").json)["sliders"]["maps"]["explore"]["values"][name] != str(value):
            self.errors.append(f"{label} did not become {value}")

    def _gets_a_frame(self, change: dict[str, str]) -> bool:
        told = json.loads(self.widget("viewer").json)
        own = told["sliders"]["maps"]["explore"]
        asked = {"maps": [[own["context"], own["values"] | change]], "held": [], "colour": None, "moved": ""}
        with closing(HTTPConnection(urlsplit(self.url).netloc)) as server:
            server.request(
                "GET", f"/{ROUTE}?ask={quote(json.dumps(asked))}", headers={"X-GME-Visitor": told["visitor"]}
            )
            answer = server.getresponse()
            while (message := answer.read(struct.unpack("<I", answer.read(4))[0])) not in (AHEAD, b""):
                pass
        return message == AHEAD


async def visit(url: str, seed: int) -> Visitor:
    """Every fifth visitor makes two of their maps with UMAP."""
    chance = random.Random(seed)
    async with connect(
        url.replace("http", "ws") + "/_stcore/stream", max_size=None, ping_interval=None, proxy=None
    ) as socket:
        visitor = Visitor(socket, url)
        await visitor.run()
        await visitor.choose("Data", chance.choice(DATA))
        for move in range(1, MOVES):
            if seed % 5 == 0 and move in (4, 6):
                await visitor.choose("Map", "UMAP" if move == 4 else "Quick")
            elif move % 3 == 1:
                await visitor.choose("Sampler", chance.choice(SAMPLERS))
            else:
                await visitor.slide(*(("Dimension", "dim") if move % 3 == 2 else ("(K)", "k")), chance.randint(2, 8))
    return visitor


async def round_of(title: str, url: str, seeds: range) -> tuple[float, float, bool]:
    """The median wait, the server's peak memory in MiB, and whether all went well."""
    server = next(child for child in psutil.Process().children() if "gme_core" in child.cmdline())
    visits, peak = asyncio.gather(*(visit(url, seed) for seed in seeds)), 0.0
    while not visits.done():
        peak = max(peak, server.memory_info().rss / 2**20)
        await asyncio.sleep(0.1)
    waits = [wait for visitor in visits.result() for wait in visitor.waits]
    errors = [error for visitor in visits.result() for error in visitor.errors]
    print(
        f"{title:14} {np.median(waits):6.2f} s {np.mean(waits):6.2f} s {np.quantile(waits, 0.95):9.2f} s",
        f"{peak:8.0f} MiB {len(errors):5}",
        *errors[:1],
        flush=True,
    )
    return float(np.median(waits)), peak, not errors


async def rounds(url: str) -> tuple[float, bool]:
    """The median wait of the first thirty, and whether there were no errors and the memory stayed flat."""
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(VISITORS))
    await visit(url, 1000)  # loads UMAP and the compiled code
    print("                 median     mean  95th perc.  peak memory  errors")
    *_, alone = await round_of("one visitor", url, range(100, 101))
    wait, first, calm = await round_of(f"{VISITORS} visitors", url, range(VISITORS))
    _, second, still_calm = await round_of(f"{VISITORS} others", url, range(VISITORS, 2 * VISITORS))
    return wait, alone and calm and still_calm and max(first, second) < MAX_MEBIBYTES and second <= MAX_GROWTH * first


def measured(title: str, folder: object) -> tuple[float, bool]:
    print(title)
    with served(cwd=folder, stdout=subprocess.DEVNULL) as url:
        return asyncio.run(rounds(url))


if __name__ == "__main__":
    own, is_sound = measured("This checkout", APP_ROOT)
    with tempfile.TemporaryDirectory() as release:
        with tarfile.open(
            fileobj=io.BytesIO(subprocess.check_output(["git", "archive", RELEASE], cwd=APP_ROOT))
        ) as files:
            files.extractall(release, filter="data")
        earlier = measured(f"Release {RELEASE}", release)[0]
    print(f"The median wait of {VISITORS} visitors is {own / earlier:.2f} of the release's")
    sys.exit(not is_sound or own > MAX_RATIO * earlier)
