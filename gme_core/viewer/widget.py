"""The viewer in a notebook, through anywidget. frontend/notebook.js is the browser's side."""

from typing import Any

import anywidget
import pandas as pd
import traitlets

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.comparison import Comparison
from gme_core.maps.sketch import sketches_edges
from gme_core.runtime.cache import current_or_new_cache, use_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples
from gme_core.viewer.appearance import appearance_after
from gme_core.viewer.bundle import FRONTEND, imported, style_sheet
from gme_core.viewer.dashboard import Panel, dashboard_fields, panel_fields, panels_of
from gme_core.viewer.frame import Fields, Look
from gme_core.viewer.nodes import nodes_message
from gme_core.viewer.scene import is_worth_a_sketch, sketch_frame
from gme_core.viewer.sliders import DIMENSION, LEVEL, MOST_CLUSTERS, parameter_slider, stops_around


class Widget(anywidget.AnyWidget):
    """`selection` holds the ids of the selected nodes, and `result` is what the sliders have led to."""

    _esm = f"""const host = {imported(FRONTEND / "notebook.js")};
export default {{ render: async (widget) => (await host).render(widget) }};"""
    _css = style_sheet("dashboard.css")
    _dashboard = traitlets.Dict().tag(sync=True)
    _nodes = traitlets.Bytes().tag(sync=True)
    _frames = traitlets.Dict().tag(sync=True)
    selection: Any = traitlets.Any([]).tag(sync=True)
    result: Any = traitlets.Any()

    def __init__(self, result: Analysis | Comparison) -> None:
        analyses = [result] if isinstance(result, Analysis) else result.analyses
        self._data, self._cache = analyses[0].data, current_or_new_cache()
        with use_cache(self._cache):
            panels = panels_of(analyses)
            fields = [panel_fields(panel, _sliders(panel)) for panel in panels]
            frames = {
                each.map_id: each.frame(each.opening, each.analysis, each.appearance).message(each.map_id)
                for each in panels
            }
            dashboard, nodes = dashboard_fields(self._data, fields, Look()), nodes_message(self._data)
        self._panels = {panel.map_id: panel for panel in panels}
        self._shown = {panel.map_id: (panel.analysis, panel.appearance) for panel in panels}
        super().__init__(_dashboard=dashboard, _nodes=nodes, _frames=frames, result=result)
        self.on_msg(lambda _, message, __: self._steer(message["mapId"], message["values"]))

    @traitlets.validate("selection")
    def _checked(self, proposal: Fields) -> list[str]:
        given = proposal["value"]
        ids = pd.Index(map(str, given if pd.api.types.is_list_like(given) else [given]), dtype=object).unique()
        if len(unknown := ids[~ids.isin(self._data.ids)]):
            raise InputError(f"No node has the id {examples(unknown)}; select by the column node of to_frame().")
        return list(ids)

    def _steer(self, map_id: str, values: dict[str, str]) -> None:
        panel, (before, earlier) = self._panels[map_id], self._shown[map_id]
        state = panel.opening.moved(values)
        try:
            with use_cache(self._cache):
                analysis = panel.analysis_at(state)
                if (
                    analysis.view.key != before.view.key
                    and is_worth_a_sketch(analysis)
                    and not sketches_edges(analysis.view)
                ):
                    self.send({"mapId": map_id}, [state.stamped(sketch_frame(analysis, earlier)).message(map_id)])
                appearance = appearance_after(earlier, analysis)
                frame = panel.frame(state, analysis, appearance).message(map_id)
        except (InputError, MemoryError) as error:
            self.send({"mapId": map_id, "failure": str(error) or "This does not fit in memory."})
            return
        self._shown[map_id], self._frames = (analysis, appearance), self._frames | {map_id: frame}
        analyses = [each for each, _ in self._shown.values()]
        self.result = analysis if len(analyses) == 1 else Comparison(analyses, _names(analyses))


def _sliders(panel: Panel) -> list[Fields]:
    own = [parameter_slider(each, stops_around(each, panel.values[each.name])) for each in panel.parameters]
    if panel.is_alone:
        own += [DIMENSION, MOST_CLUSTERS]
    return [*own, LEVEL]


def _names(analyses: list[Analysis]) -> list[str]:
    """Two panels may have been moved to the same sampler."""
    specs = [analysis.view.spec for analysis in analyses]
    return [spec if spec not in specs[:place] else f"{spec} ({place + 1})" for place, spec in enumerate(specs)]
