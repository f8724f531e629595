"""Analyses as the panels of a saved page or a notebook. frontend/dashboard.js arranges them."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import PurePath

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.sweep import numeric_parameters
from gme_core.data.dataset import Dataset
from gme_core.runtime.progress import Reporter
from gme_core.samplers.parameters import spelled
from gme_core.samplers.spec import format_spec, parse_spec
from gme_core.viewer.appearance import Appearance, appearance_after
from gme_core.viewer.colorings import CLUSTERS, colors_on_offer
from gme_core.viewer.frame import Fields, Frame, Look
from gme_core.viewer.nodes import keys_sent
from gme_core.viewer.scene import explained_frame
from gme_core.viewer.sliders import SAMPLER, SliderState
from gme_core.viewer.summary import chance_score

_MAX_FOR_EVERY_SCORE = 1000  # nodes


class Panel:
    """An analysis, and those that its sliders lead to."""

    def __init__(self, letter: str, analysis: Analysis, appearance: Appearance, is_alone: bool) -> None:
        self.is_alone = is_alone
        self.map_id, self.analysis, self.appearance = map_id_of(letter), analysis, appearance
        named, kind = analysis.requested, analysis.data.kind
        spec = analysis.view.spec if named.sampler == "auto" else named.sampler
        self.sampler, self.values = parse_spec(spec, kind, Reporter())
        numeric = numeric_parameters(self.sampler, kind).values()
        self.parameters = [each for each in numeric if not each.rare]
        own = {"dim": named.dim, "k": named.k, "method": named.method or "auto", "start": named.start or "best"}
        own |= {SAMPLER + each.name: self.values[each.name] for each in self.parameters}  # type: ignore[misc]
        self.opening = SliderState(self.map_id, {name: spelled(value) for name, value in own.items()})

    def title(self, sliders: list[Fields]) -> str:
        """The sampler, with those of its settings that are unusual and on no slider."""
        shown = {slider["name"] for slider in sliders}
        told = [
            each.label.lower() + ("" if self.values[each.name] is True else f" {spelled(self.values[each.name])}")
            for each in self.sampler.parameters_for(self.analysis.data.kind)
            if SAMPLER + each.name not in shown and (self.values[each.name] != each.default or each in self.parameters)
        ]
        return f"{self.sampler.title} sampler" + (f" ({', '.join(told)})" if told else "")

    def analysis_at(self, state: SliderState) -> Analysis:
        if state == self.opening:
            return self.analysis
        texts = state.values
        moved = {each.name: each.parse(texts[SAMPLER + each.name]) for each in self.parameters}
        numbers = {name: texts[name] if texts[name] == "auto" else int(texts[name]) for name in ("dim", "k")}
        return self.analysis.replace(
            sampler=format_spec(self.sampler, self.values | moved, self.analysis.data.kind),
            method=texts["method"],
            start=None if texts["start"] == "best" else texts["start"],
            **numbers,
        )

    def frame(self, state: SliderState, analysis: Analysis, appearance: Appearance) -> Frame:
        frame = explained_frame(analysis, appearance)
        summary = _with_chance(frame.summary or {}, analysis, self.analysis)
        return state.stamped(replace(frame, summary=summary, animation=frame.animation if self.is_alone else None))


def _with_chance(summary: Fields, analysis: Analysis, opening: Analysis) -> Fields:
    """That score takes another clustering, so on larger data only the opening frame has it."""
    own = [chance_score(analysis)] if analysis is opening or len(analysis.data) <= _MAX_FOR_EVERY_SCORE else []
    scores = [each for score in summary["scores"] for each in (own if score == chance_score(None) else [score])]
    return summary | {"scores": scores}


def map_id_of(letter: str) -> str:
    """Also the key of that panel's clusters as a colouring."""
    return f"panel-{letter.lower()}"


def panels_of(analyses: Sequence[Analysis], first: Appearance | None = None) -> list[Panel]:
    """Each is turned and coloured like the first."""
    first = first or appearance_after(None, analyses[0])
    return [
        Panel(_letter(position), analysis, appearance_after(first, analysis) if position else first, len(analyses) == 1)
        for position, analysis in enumerate(analyses)
    ]


def _letter(position: int) -> str:
    return chr(ord("A") + position % 26) * (1 + position // 26)


def dashboard_fields(data: Dataset, panels: list[Fields], look: Look, remarks: Sequence[str] = ()) -> Fields:
    """The colourings on offer are those that every frame or the nodes hold."""
    lent = {panel["mapId"]: f"Clusters of {_letter(place)}" for place, panel in enumerate(panels) if len(panels) > 1}
    held = {*CLUSTERS, *lent, *keys_sent(data), "firmness", "centrality", look.colour}
    offered = colors_on_offer(data, CLUSTERS | lent)
    return {
        "title": data.name,
        "subtitle": f"{data.size_in_words()} · {panels[0]['title']}" if len(panels) == 1 else data.size_in_words(),
        "stem": f"{PurePath(data.name).stem}-gme",
        "look": asdict(look),
        "colors": [{"key": key, "label": label} for key, label in offered.items() if key in held],
        "panels": [panel | {"title": f"{_letter(place)} · {panel['title']}"} for place, panel in enumerate(panels)],
        "remarks": list(remarks),
    }


def panel_fields(panel: Panel, sliders: list[Fields]) -> Fields:
    return {"mapId": panel.map_id, "title": panel.title(sliders), "sliders": sliders}
