"""Explore: from data, through one sampler, to a spectrum, a map and clusters."""

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.export.snippets import explore_snippet
from gme_core.runtime.progress import OnStep
from gme_core.ui import live_maps
from gme_core.ui.controls import analysis_controls as controls
from gme_core.ui.controls.cluster_controls import pick_clusters
from gme_core.ui.controls.data_picker import pick_data
from gme_core.ui.controls.downloads import download_menu
from gme_core.ui.controls.live_sliders import MAP_ID, ParameterSliders, slider
from gme_core.ui.controls.look import LookChoices
from gme_core.ui.controls.sampler_picker import pick_spec
from gme_core.ui.controls.sharing import code_panel
from gme_core.ui.panels import explore_panels as panels
from gme_core.ui.panels.assigning_panel import assigning_panel
from gme_core.ui.panels.selection_panel import selection_panel
from gme_core.ui.presenting import PRESENTING
from gme_core.ui.progress import progress_bar
from gme_core.ui.shell import failures_shown, shell
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.appearance import follow_appearances, write_appearance
from gme_core.ui.state.groups import GroupChoices
from gme_core.ui.state.setting_choices import SettingChoices
from gme_core.ui.viewer import connect, pane
from gme_core.viewer.colorings import colors_on_offer
from gme_core.viewer.panel import Panel
from gme_core.viewer.sliders import LEVEL


def explore(active: ActiveData, on_step: OnStep) -> None:
    data, prefix, groups = active.data, active.prefix, GroupChoices(active)
    # The panes come first and never change, so they show the last result until a new one is sent.
    messages = st.container(key="messages")
    with (headline := st.container(key="headline", horizontal=True, vertical_alignment="center")):
        pane("verdict", MAP_ID)
        # Presenting hides the sidebar, and the sampler's slider is what a lecture moves.
        sliders = ParameterSliders(place=st.container(key="presented-sliders") if PRESENTING.value else None)
        slider(**LEVEL, width=210)
    with st.container(key="stage", horizontal=True):
        with st.container(key="map-column"):
            pane("toolbar", MAP_ID)
            pane("map", MAP_ID, height="100%")
        with (beside := st.container(key="beside")):
            pane("spectrum", MAP_ID, height=104)
            pane("charts", MAP_ID)
            pane("table", MAP_ID)
    below = st.container()

    with st.sidebar.container(key="step-sampler"):
        whole = Analysis(active.whole, on_step=on_step)
        spec = pick_spec(prefix, whole.prepared, whole.spec, "**2 · Sampler**", sliders)
    choices, looks = SettingChoices.of(active, spec), LookChoices(prefix, data, colors_on_offer(data))
    with (dimension_step := st.sidebar.container(key="step-dimension")):
        controls.pick_dimension()
    with messages, failures_shown():
        groups.apply_edit()
    with st.sidebar.container(key="step-clusters"):
        pick_clusters(choices, groups)
    with (map_step := st.sidebar.container(key="step-map")):
        controls.pick_map(choices)

    opening = Analysis(active.unfiltered, choices.settings(spec), on_step, _kept=groups.kept)
    panel = Panel(MAP_ID, opening, parameters=list(sliders.drawn), axes=choices.axis_numbers)
    follow_appearances(panel)
    with messages, failures_shown(prefix):
        looks.connect()
        live_maps.offer({panel: {**sliders.steered, **choices.steered}})
        connect(data, active.selection)
        analysis, appearance = live_maps.show(panel, on_step)
        write_appearance(appearance, analysis)
        groups.remember(analysis, appearance)
        with dimension_step:
            controls.offer_refining(choices, analysis)
        with map_step:
            controls.pick_axes(choices, analysis)
        with headline.container(key="download", width="content"):
            download_menu(analysis, appearance, looks.look, active.selection)
        with beside:
            selection_panel(active, analysis, groups)
        with below:
            panels.clusters_panel(analysis, active.selection)
            assigning_panel(analysis, appearance)
            panels.matrix_panel(analysis)
            code_panel(explore_snippet(active.origin, analysis))
            panels.notes_panel(analysis.notes)
            live_maps.attach(panel, analysis, looks.look.colour)


with shell(), progress_bar() as bar:
    picked = pick_data(bar)
    with failures_shown(picked.prefix):
        explore(picked, bar)
