"""Explore: from data, through one sampler, to a spectrum, a map and clusters."""

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.defaults import Defaults
from gme_core.export.recipes import explore_recipe
from gme_core.runtime.progress import OnStep
from gme_core.ui.controls import analysis_controls as controls
from gme_core.ui.controls.cluster_controls import pick_clusters
from gme_core.ui.controls.data_picker import pick_data
from gme_core.ui.controls.downloads import download_menu
from gme_core.ui.controls.look import LookChoices
from gme_core.ui.controls.sampler_picker import pick_spec
from gme_core.ui.controls.sharing import code_panel
from gme_core.ui.controls.steering import BOARD, ParameterSliders, Steering, slider
from gme_core.ui.panels import explore_panels as panels
from gme_core.ui.panels.live_map import LiveMap
from gme_core.ui.panels.selection_panel import selection_panel
from gme_core.ui.progress import progress_bar
from gme_core.ui.shell import failures_shown, shell
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.setting_choices import SettingChoices
from gme_core.ui.supply import failure_told, supply
from gme_core.ui.viewer import map_view, view
from gme_core.viewer.colorings import colors_on_offer


def explore(active: ActiveData, on_step: OnStep) -> None:
    data, prefix, sliders = active.data, active.prefix, ParameterSliders()
    with st.sidebar.container(key="step-sampler"):
        spec = pick_spec(prefix, active.whole, Defaults().sampler(active.whole, on_step), "**2 · Sampler**", sliders)
    choices, looks = SettingChoices.of(active, spec), LookChoices(prefix, data, colors_on_offer(data))
    steering = Steering(Analysis(data), spec, sliders, choices)
    with (dimension_step := st.sidebar.container(key="step-dimension")):
        controls.pick_dimension()
    with st.sidebar.container(key="step-clusters"):
        pick_clusters(choices)
    with (map_step := st.sidebar.container(key="step-map")):
        controls.pick_map(choices)

    # The views come first and never change, so they show the last result until a new one is sent.
    with (headline := st.container(key="headline", horizontal=True, vertical_alignment="center", wrap=False)):
        view("verdict", BOARD)
        help = "The numbers of groups that the evidence supports, coarse to fine."
        slider("level", "Level", help, hasTicks=True, width=210)
    with st.container(key="stage", horizontal=True, wrap=False):
        with st.container():
            view("toolbar", BOARD)
            map_view(BOARD, reserve=11.2)
        with (beside := st.container(key="beside")):
            view("spectrum", BOARD, height=104)
            view("charts", BOARD)
            view("table", BOARD)

    with st.container(key="parcel-explore"), failure_told():
        steering.connect()
        looks.connect()
        live = LiveMap(steering, steering.analysis(steering.setting, on_step))
        appearance, analysis = live.show(), live.analysis
    with dimension_step:
        controls.offer_refining(choices, analysis)
    with map_step:
        controls.pick_axes(choices, analysis)
    with headline.container(width="content"):
        download_menu(analysis, appearance, looks, active.selection)
    with beside:
        selection_panel(active, analysis)
    panels.clusters_panel(analysis, active.selection)
    panels.matrix_panel(analysis)
    code_panel(explore_recipe(active.origin, analysis))
    panels.notes_panel(analysis.notes)
    supply({steering.setting.key: analysis}, live.errands())


with shell(), progress_bar() as bar:
    picked = pick_data(bar)
    with failures_shown(picked.prefix):
        explore(picked, bar)
