"""Explore: from data, through one sampler, to a spectrum, a map and clusters."""

from typing import Any, NamedTuple

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.export.snippets import explore_snippet
from gme_core.runtime.progress import OnStep
from gme_core.ui.controls import analysis_controls as controls
from gme_core.ui.controls.cluster_controls import pick_clusters
from gme_core.ui.controls.data_picker import pick_data
from gme_core.ui.controls.downloads import download_menu
from gme_core.ui.controls.live_sliders import MAP_ID, ParameterSliders, SliderController, slider
from gme_core.ui.controls.look import LookChoices
from gme_core.ui.controls.sampler_picker import pick_spec
from gme_core.ui.controls.sharing import code_panel
from gme_core.ui.panels import explore_panels as panels
from gme_core.ui.panels.live_map import LiveMap
from gme_core.ui.panels.selection_panel import selection_panel
from gme_core.ui.polling import answer_polls, failure_told
from gme_core.ui.progress import progress_bar
from gme_core.ui.shell import failures_shown, page_part, shell
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import can_undo
from gme_core.ui.state.setting_choices import SettingChoices
from gme_core.ui.state.visitor import visitor
from gme_core.ui.viewer import map_pane, pane
from gme_core.viewer.colorings import colors_on_offer
from gme_core.viewer.sliders import LEVEL


class Places(NamedTuple):
    """Where on the page the results go that the viewer does not show."""

    dimension: Any
    map: Any
    headline: Any
    beside: Any
    below: Any


def explore(active: ActiveData, on_step: OnStep) -> None:
    data, prefix, sliders = active.data, active.prefix, ParameterSliders()
    with st.sidebar.container(key="step-sampler"):
        whole = Analysis(active.whole, on_step=on_step)
        spec = pick_spec(prefix, whole.prepared, whole.spec, "**2 · Sampler**", sliders)
    choices, looks = SettingChoices.of(active, spec), LookChoices(prefix, data, colors_on_offer(data))
    with (dimension_step := st.sidebar.container(key="step-dimension")):
        controls.pick_dimension()
    with st.sidebar.container(key="step-clusters"):
        pick_clusters(choices)
    with (map_step := st.sidebar.container(key="step-map")):
        controls.pick_map(choices)

    # The panes come first and never change, so they show the last result until a new one is sent.
    messages = st.container(key="messages")
    with (headline := st.container(key="headline", horizontal=True, vertical_alignment="center", wrap=False)):
        pane("verdict", MAP_ID)
        slider(**LEVEL, width=210)
    with st.container(key="stage", horizontal=True, wrap=False):
        with st.container():
            pane("toolbar", MAP_ID)
            map_pane(MAP_ID, reserve=11.2)
        with (beside := st.container(key="beside")):
            pane("spectrum", MAP_ID, height=104)
            pane("charts", MAP_ID)
            pane("table", MAP_ID)
    places = Places(dimension_step, map_step, headline.container(width="content"), beside, st.container())
    with messages:
        SliderController(active.analysis(), spec, sliders, choices).allow_interruption()
        looks.connect()
        results(active, spec, sliders, looks, places, beyond_results(choices), on_step)


def beyond_results(choices: SettingChoices) -> tuple[object, ...]:
    """What a slider can change outside `results`."""
    return choices["method"].value, choices["start"].value, can_undo()


@page_part
def results(
    active: ActiveData,
    spec: str,
    sliders: ParameterSliders,
    looks: LookChoices,
    places: Places,
    drawn: object,
    on_step: OnStep,
) -> None:
    """A slider's move reruns only this."""
    visitor().begin_run()
    links.write_parameter("sampler", spec := sliders.spec(spec, active.data.kind))
    choices = SettingChoices.of(active, spec)
    controller = SliderController(active.analysis(), spec, sliders, choices)
    live = LiveMap(controller, controller.analysis(controller.slider_state, on_step))
    parts = Places(*(place.container() for place in places))
    with failures_shown(active.prefix):
        with st.container(key="hidden-explore"), failure_told():
            controller.connect()
            appearance, analysis = live.show(), live.analysis
        with parts.dimension:
            controls.offer_refining(choices, analysis)
        with parts.map:
            controls.pick_axes(choices, analysis)
        with parts.headline:
            download_menu(analysis, appearance, looks, active.selection)
        with parts.beside:
            selection_panel(active, analysis)
        with parts.below:
            panels.clusters_panel(analysis, active.selection)
            panels.matrix_panel(analysis)
            code_panel(explore_snippet(active.origin, analysis))
            panels.notes_panel(analysis.notes)
            answer_polls({controller.slider_state.key: analysis}, live.tasks())
    if beyond_results(choices) != drawn:
        st.rerun()


with shell(), progress_bar() as bar:
    picked = pick_data(bar)
    with failures_shown(picked.prefix):
        explore(picked, bar)
