"""What frontend/dashboard.js arranges in a saved page or a notebook: one panel, or several side by side."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import PurePath

from gme_core.analysis.analysis import Analysis
from gme_core.data.dataset import Dataset
from gme_core.samplers.parameters import spelled
from gme_core.viewer.appearance import Appearance, appearance_after
from gme_core.viewer.colorings import CLUSTERS, colors_on_offer
from gme_core.viewer.frame import Fields, Look
from gme_core.viewer.nodes import keys_sent
from gme_core.viewer.panel import Panel
from gme_core.viewer.sliders import SAMPLER


def map_id_of(letter: str) -> str:
    """Also the key of that panel's clusters as a colouring."""
    return f"panel-{letter.lower()}"


def panels_of(analyses: Sequence[Analysis], first: Appearance | None = None) -> list[Panel]:
    """Each is turned and coloured like the first."""
    first, panels = first or appearance_after(None, analyses[0]), []
    for place, analysis in enumerate(analyses):
        panels.append(panel := Panel(map_id_of(letter_of(place)), analysis, is_alone=len(analyses) == 1))
        own = panel.appearances.last = appearance_after(first, analysis) if place else first
        panel.appearances.by_key[panel.opening.key] = own.rotation, own.leading_colors
    return panels


def letter_of(position: int) -> str:
    return chr(ord("A") + position % 26) * (1 + position // 26)


def dashboard_fields(data: Dataset, panels: list[Fields], look: Look, remarks: Sequence[str] = ()) -> Fields:
    """The colourings on offer are those that every frame or the nodes hold."""
    lent = {panel["mapId"]: f"Clusters of {letter_of(place)}" for place, panel in enumerate(panels) if len(panels) > 1}
    held = {*CLUSTERS, *lent, *keys_sent(data), "firmness", "centrality", "stability", "outlier", look.colour}
    offered = colors_on_offer(data, CLUSTERS | lent)
    return {
        "title": data.name,
        "subtitle": f"{data.size_in_words()} · {panels[0]['title']}" if len(panels) == 1 else data.size_in_words(),
        "stem": f"{PurePath(data.name).stem}-gme",
        "look": asdict(look),
        "colors": [{"key": key, "label": label} for key, label in offered.items() if key in held],
        "panels": [panel | {"title": f"{letter_of(place)} · {panel['title']}"} for place, panel in enumerate(panels)],
        "remarks": list(remarks),
    }


def panel_fields(panel: Panel, sliders: list[Fields]) -> Fields:
    """The title is the sampler, with those of its settings that are unusual and on no slider."""
    shown, values = {slider["name"] for slider in sliders}, panel.values
    told = [
        each.label.lower() + ("" if values[each.name] is True else f" {spelled(values[each.name])}")
        for each in panel.sampler.parameters_for(panel.analysis.data.kind)
        if SAMPLER + each.name not in shown and (values[each.name] != each.default or each in panel.parameters)
    ]
    title = f"{panel.sampler.title} sampler" + (f" ({', '.join(told)})" if told else "")
    return {"mapId": panel.map_id, "title": title, "sliders": sliders}
