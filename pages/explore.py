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
from gme_core.ui.controls.map_style import CLUSTERS, pick_color, pick_display
from gme_core.ui.controls.sampler_picker import pick_spec
from gme_core.ui.controls.sharing import code_panel
from gme_core.ui.panels import cluster_panels
from gme_core.ui.panels import explore_panels as panels
from gme_core.ui.panels.selection_panel import search_box, selection_panel
from gme_core.ui.panels.verdict_panel import verdict_panel
from gme_core.ui.progress import progress_bar
from gme_core.ui.shell import failures_shown, shell
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.appearance import next_appearance
from gme_core.ui.state.setting_choices import SettingChoices


def explore(active: ActiveData, on_step: OnStep) -> None:
    data, prefix = active.data, active.prefix
    with st.sidebar.container(key="step-sampler"):
        spec = pick_spec(prefix, active.whole, Defaults().sampler(active.whole, on_step), "**2 · Sampler**")
    dimension_step, clusters_step = (st.sidebar.container(key=f"step-{name}") for name in ("dimension", "clusters"))
    headline = st.container(key="verdict", horizontal=True, vertical_alignment="center")
    toolbar = st.container(horizontal=True, vertical_alignment="bottom")
    left, right = st.columns([2.35, 1], gap="medium")

    choices = SettingChoices.of(active, spec)
    analysis = Analysis(data, choices.settings(), on_step)
    with dimension_step:
        help = "How many eigenvectors the map and the clusters start from."
        most = max(analysis.eigensystem.worth_showing, analysis.dim)
        controls.automatic_slider(choices["dim"], "**3 · Dimension**", analysis.dim, most, help)
    with right.container():
        panels.spectrum_panel(analysis, choices["dim"], choices["exact"])

    with toolbar:
        color = pick_color(prefix, data, [CLUSTERS])
        analysis = controls.pick_map(choices, analysis)
        search_box(analysis.view, active.selection)
        style = pick_display(color, data)
    with analysis.mapping_ahead():
        with clusters_step:
            pick_clusters(choices, analysis)
        with headline:
            verdict_panel(analysis, choices)
        look = next_appearance("appearance", active.selection.key, analysis)

    with left:
        panels.map_panel(analysis, look, style, active.selection)
        table = st.container()
        panels.matrix_panel(analysis)
        code_panel(explore_recipe(active.origin, analysis))
        panels.notes_panel(analysis.notes)
    with right.container():
        selection_panel(active, analysis)
    with right:
        download_menu(analysis, look, style, active.selection)
        scores = st.container()
        cluster_panels.sizes_panel(analysis, look, style)
    # These cluster other data too, so they come after the first picture.
    with scores:
        cluster_panels.cluster_panel(analysis, style)
    with table:
        cluster_panels.table_panel(analysis, active.selection)


with shell(), progress_bar() as bar:
    picked = pick_data(bar)
    with failures_shown(picked.prefix):
        explore(picked, bar)
