"""The viewer and a scene in one HTML file, which needs no server and no network."""

import base64
import html
from dataclasses import asdict

from gme_core.runtime.cache import ensure_cache
from gme_core.viewer.bundle import FRONTEND, imported, script_json, style_sheet
from gme_core.viewer.colorings import CLUSTERS, colors_on_offer
from gme_core.viewer.frame import Frame, Look
from gme_core.viewer.nodes import keys_sent, nodes_message

_BOARD = "map"


@ensure_cache()
def one_file_page(title: str, frame: Frame, look: Look) -> str:
    held = {*CLUSTERS, *keys_sent(frame.data), *(coloring.key for coloring in frame.colorings)}
    scene = {
        "messages": [base64.b64encode(each).decode() for each in (nodes_message(frame.data), frame.message(_BOARD))],
        "board": _BOARD,
        "look": asdict(look),
        "colors": [{"key": key, "label": label} for key, label in colors_on_offer(frame.data).items() if key in held],
    }
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{html.escape(title)}</title>
<style>{style_sheet("page.css")}</style>
<h1>{html.escape(title)}</h1>
<script type="module">(await {imported(FRONTEND / "page.js")}).open(document.body, {script_json(scene)});</script>
</html>
"""
