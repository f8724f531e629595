"""Explore: from data, through one sampler, to a spectrum, a map and clusters."""

import streamlit as st

import gme_core as gme
from gme_core.maps.layout import default_method, lay_out
from gme_core.progress import Job, OnStep
from gme_core.reuse import remembered
from gme_core.spectral.embedding import working_spectrum
from gme_core.ui import controls, panels
from gme_core.ui.controls import Automatic
from gme_core.ui.data_picker import Shown, pick_data
from gme_core.ui.progress import progress_bar
from gme_core.ui.sampler_picker import pick_sampler
from gme_core.ui.shell import failure_in_words, shell

MOST_CLUSTERS = 60


def explore(on_step: OnStep) -> None:
    shown = pick_data(on_step)
    with st.sidebar.container(key="step-sampler"):
        spec = pick_sampler(shown)
    alerts = st.container()
    try:
        show_results(shown, spec, on_step)
    except Exception as error:
        alerts.error(failure_in_words(error))


def show_results(shown: Shown, spec: str, on_step: OnStep) -> None:
    data, scope, job = shown.data, shown.scope, Job(on_step)
    dimension, k, method = (Automatic(f"{scope}/{name}") for name in ("dimension", "k", "map"))
    dimension_step, cluster_step = (
        st.sidebar.container(key="step-dimension"),
        st.sidebar.container(key="step-clusters"),
    )
    k_slot = cluster_step.container()
    with cluster_step:
        settings = controls.softmax_settings()
    left, right = st.columns([2.35, 1], gap="medium")

    view = remembered(("view", data.digest, spec), lambda: gme.sample(data, spec, on_step=on_step))
    spectrum = working_spectrum(view, job)
    most = spectrum.worth_showing
    dim = min(dimension.chosen or spectrum.gap.dim, most)
    with dimension_step:
        dimension.slider("**3 · Dimension**", dim, most, "How many eigenvectors the map and the clusters start from.")
    with right:
        panels.spectrum_panel(view, spectrum, dim, dimension)

    with left, st.container(horizontal=True, gap="medium"):
        column = controls.pick_colour(scope, list(data.labels.columns))
        chosen = controls.pick_map_method(method, default_method(view, dim))
        axes = controls.pick_axes(scope, most) if chosen == "axes" else (1, 2)

    settings.update(k=k.chosen or "auto", dim=dim if dimension.chosen else "auto")
    clustering = remembered(
        ("clusters", view.key, *settings.items()), lambda: gme.cluster(view, **settings, on_step=on_step)
    )
    with k_slot:
        k.slider(
            "**4 · Clusters, at most (K)**",
            k.chosen or clustering.memberships.shape[1],
            min(MOST_CLUSTERS, len(data)),
            "Some may end up empty. Asking for more than the data holds can lower the modularity.",
        )
    layout = lay_out(view, spectrum, dim, chosen, 0, job, axes)
    slots = panels.steady_slots(scope, view, clustering)
    with left:
        panels.map_panel(view, layout, clustering, slots, column)
        panels.notes_panel([*clustering.notes, *layout.notes])
    with right.container():
        panels.cluster_panel(view, layout, clustering, column)
        panels.sizes_panel(clustering, slots)


with shell(), progress_bar() as bar:
    explore(bar)
