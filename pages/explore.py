"""Explore: from data, through one sampler, to a spectrum, a map and clusters."""

import streamlit as st

from gme_core.export.recipes import explore_recipe
from gme_core.runtime.progress import OnStep
from gme_core.samplers.advice import sampler_for
from gme_core.spectral.embedding import WINDOW
from gme_core.ui import analysis_controls as controls
from gme_core.ui import explore_panels as panels
from gme_core.ui.controls.cluster_controls import pick_clusters
from gme_core.ui.controls.data_picker import pick_data
from gme_core.ui.controls.downloads import download_menu
from gme_core.ui.controls.map_style import CLUSTERS, pick_colour, pick_display
from gme_core.ui.controls.sampler_picker import pick_spec
from gme_core.ui.controls.sharing import code_panel
from gme_core.ui.panels import cluster_panels
from gme_core.ui.panels.selection_panel import search_box, selection_panel
from gme_core.ui.panels.suggestion_panel import show_suggestions, suggest_button
from gme_core.ui.progress import progress_bar
from gme_core.ui.shell import failures_shown, shell
from gme_core.ui.state import links
from gme_core.ui.state.active_data import Shown
from gme_core.ui.state.appearance import continued_study, remembered_appearance
from gme_core.ui.state.choices import Setting


def explore(shown: Shown, on_step: OnStep) -> None:
    data, scope, subject = shown.data, shown.scope, shown.selection.subject
    opening = shown.entry.sampler or sampler_for("map", shown.whole)
    with st.sidebar.container(key="step-sampler"):
        spec = pick_spec(scope, shown.whole, opening, "**2 · Sampler**")
        wants_suggestions = suggest_button()
    dimension_step, clusters_step = (st.sidebar.container(key=f"step-{name}") for name in ("dimension", "clusters"))
    toolbar = st.container(horizontal=True, vertical_alignment="bottom")
    left, right = st.columns([2.35, 1], gap="medium")

    if wants_suggestions:
        with left, failures_shown():
            show_suggestions(scope, data, on_step)

    dimension = links.linked("dim", Setting(f"{subject}/dimension", "auto"), links.whole(1, WINDOW, True), always=True)
    exact = links.linked("exact", Setting(f"{subject}/exact/{spec}", False), (False, True))
    study = continued_study(data, spec, on_step, wanted_dim=dimension.value, exact=exact.value)
    with dimension_step:
        help = "How many eigenvectors the map and the clusters start from."
        most = max(study.spectrum.worth_showing, study.dim)
        controls.automatic_slider(dimension, "**3 · Dimension**", study.dim, most, help)
    with right.container():
        panels.spectrum_panel(study, dimension, exact)

    with toolbar:
        colour = pick_colour(scope, data, [CLUSTERS])
        study.map_settings = controls.map_settings(scope, study)
        search_box(study.view, shown.selection)
        style = pick_display(colour, data)
    with study.mapping_ahead():
        with clusters_step:
            pick_clusters(study, subject)
        look = remembered_appearance("appearance", subject, study)

    with left:
        panels.map_panel(study, look, style, shown.selection)
        cluster_panels.table_panel(study, shown.selection)
        panels.matrix_panel(study)
        code_panel(explore_recipe(shown.origin, study))
        panels.notes_panel(study.job.notes)
    with right.container():
        selection_panel(shown, study)
    with right:
        download_menu(study, look, style, shown.selection)
        cluster_panels.cluster_panel(study, style)
        cluster_panels.sizes_panel(study, look, style)


with shell(), progress_bar() as bar:
    picked = pick_data(bar)
    with failures_shown(picked.scope):
        explore(picked, bar)
