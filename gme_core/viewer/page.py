"""The viewer and its frames in one HTML file, which needs no server and no network. frontend/page.js opens it."""

import base64
import gzip
import html
from collections.abc import Sequence
from itertools import accumulate

from gme_core.analysis.analysis import Analysis
from gme_core.runtime.cache import ensure_cache
from gme_core.runtime.progress import Reporter
from gme_core.viewer.appearance import Appearance
from gme_core.viewer.bundle import FRONTEND, imported, script_json, style_sheet
from gme_core.viewer.dashboard import dashboard_fields, panel_fields, panels_of
from gme_core.viewer.frame import Fields, Frame, Look
from gme_core.viewer.nodes import nodes_message
from gme_core.viewer.packing import pieces_of
from gme_core.viewer.stops import Stops

PRIVACY = "The page holds the data's names, labels, and edges or values, so whoever gets the file can read them."


@ensure_cache()
def saved_page(
    analyses: Sequence[Analysis],
    reporter: Reporter,
    look: Look | None = None,
    appearance: Appearance | None = None,
    selected: Sequence[int] = (),
    advice: str = "",
) -> str:
    """`reporter` hears what the page's footer says. `appearance` is that of the first analysis.

    `selected` are positions in the data, and `advice` stands above several panels.
    """
    look, panels = look or Look(), panels_of(analyses, appearance)
    sharers = sum(bool(panel.parameters) for panel in panels)
    stops = [Stops(panel, sharers, look.colour) for panel in panels]
    remarks = [PRIVACY, *dict.fromkeys(each.remark for each in stops if each.remark)]
    reporter.note(*remarks)
    fields = [panel_fields(panel, each.sliders) for panel, each in zip(panels, stops, strict=True)]
    frames = {panel.map_id: each.frames for panel, each in zip(panels, stops, strict=True)}
    dashboard = dashboard_fields(analyses[0].data, fields, look, remarks) | {
        "selected": list(selected),
        "advice": advice,
    }
    return page_of(dashboard, frames, {key: message for each in stops for key, message in each.findings.items()})


def page_of(dashboard: Fields, frames: dict[str, list[Frame]], findings: dict[str, bytes] | None = None) -> str:
    """`frames` are by map, with the opening one first. `findings` are attachments, by the keys of their frames."""
    numbers: dict[bytes, int] = {}

    def stored(message: bytes) -> list[int]:
        return [numbers.setdefault(piece, len(numbers)) for piece in pieces_of(message)]

    def held(frame: Frame, map_id: str) -> Fields:
        count = 0 if frame.clusters is None else len(frame.clusters.names)
        attached = stored(findings[frame.key]) if findings else None
        return (frame.slider_state or {}) | {
            "clusters": count,
            "pieces": stored(frame.message(map_id)),
            "findings": attached,
        }

    store = {
        "nodes": stored(nodes_message(next(iter(frames.values()))[0].data)),
        "frames": {map_id: [held(frame, map_id) for frame in own] for map_id, own in frames.items()},
        "bounds": [0, *accumulate(map(len, numbers))],
        "bytes": base64.b64encode(gzip.compress(b"".join(numbers), 6, mtime=0)).decode(),
    }
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{html.escape(dashboard["title"])} · GME Explorer</title>
<style>:root {{ color-scheme: light dark; font: 15px system-ui, sans-serif; }} {style_sheet("dashboard.css")}</style>
<body class="gme-page">
<noscript>This page draws its map with JavaScript. Save it, and open it in a browser.</noscript>
<p id="gme-too-old" role="alert" hidden>This browser is too old to unpack the map; update it, or open the page in a
current Chrome, Edge, Firefox or Safari.</p>
<script>document.getElementById("gme-too-old").hidden = "DecompressionStream" in window;</script>
<script type="module">
if ("DecompressionStream" in window)
(await {imported(FRONTEND / "page.js")}).open(document.body, {script_json(dashboard)}, {script_json(store)});
</script>
</html>
"""
