"""The viewer in a notebook, through anywidget. frontend/notebook.js is the browser's side."""

from typing import Any

import anywidget
import pandas as pd
import traitlets

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.comparison import Comparison
from gme_core.runtime.cache import current_or_new_cache, use_cache
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples
from gme_core.viewer.bundle import FRONTEND, imported, style_sheet
from gme_core.viewer.dashboard import dashboard_fields, panel_fields, panels_of
from gme_core.viewer.frame import Fields, Look
from gme_core.viewer.nodes import nodes_message
from gme_core.viewer.panel import Panel
from gme_core.viewer.scene import findings_attachment
from gme_core.viewer.sliders import DIMENSION, LEVEL, MOST_CLUSTERS, SliderState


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
            self._panels, self._shown = {each.map_id: each for each in panels}, dict[str, Analysis]()
            frames = {key: message for each in panels for key, message in self._finished(each, each.opening).items()}
            fields = [panel_fields(panel, _sliders(panel)) for panel in panels]
            dashboard, nodes = dashboard_fields(self._data, fields, Look()), nodes_message(self._data)
            dashboard |= {} if isinstance(result, Analysis) else {"advice": result.recommendation}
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
        panel = self._panels[map_id]
        state = panel.opening.moved(values)
        try:
            with use_cache(self._cache):
                panel.show(state, lambda message: self.send({"mapId": map_id}, [message]), None, held=[state.key])
                self._frames = self._frames | self._finished(panel, state)
        except (InputError, MemoryError) as error:
            self.send({"mapId": map_id, "failure": str(error) or "This does not fit in memory."})
            return
        analyses = list(self._shown.values())
        self.result = analyses[0] if len(analyses) == 1 else Comparison(analyses, _names(analyses))

    def _finished(self, panel: Panel, state: SliderState) -> dict[str, bytes]:
        """What an output of the widget needs if it is opened later."""
        analysis = self._shown[panel.map_id] = panel.analysis_at(state)
        findings = findings_attachment(analysis, state.key, panel.is_worth_every_score(state))
        return {panel.map_id: panel.prepare(state, None), f"{panel.map_id}/findings": findings}


def _sliders(panel: Panel) -> list[Fields]:
    own = panel.sliders()
    if panel.is_alone:
        own += [DIMENSION, MOST_CLUSTERS]
    return [*own, LEVEL]


def _names(analyses: list[Analysis]) -> list[str]:
    """Two panels may have been moved to the same sampler."""
    specs = [analysis.view.spec for analysis in analyses]
    return [spec if spec not in specs[:place] else f"{spec} ({place + 1})" for place, spec in enumerate(specs)]
