"""The Compare page's sweep: one map that morphs along a parameter, beside the count and stability of its clusters."""

import numpy as np
import streamlit as st

from gme_core.analysis.sweep import Sweep, numeric_parameters, sweep
from gme_core.export.recipes import sweep_recipe
from gme_core.export.tables import csv
from gme_core.figures.coloring import NO_SLOT, inherited_slots
from gme_core.figures.comparisons import stability_chart
from gme_core.figures.map import moving_map
from gme_core.runtime.cache import remembered
from gme_core.runtime.phrases import counted
from gme_core.runtime.progress import Job, OnStep
from gme_core.samplers.parameters import spelled
from gme_core.samplers.registry import samplers_for
from gme_core.ui.animations import sweep_film
from gme_core.ui.chart import chart, map_chart
from gme_core.ui.controls.sampler_picker import follow_specs, pick_parameters, pick_sampler
from gme_core.ui.controls.sharing import code_panel
from gme_core.ui.panels.comparison_panels import result_table
from gme_core.ui.panels.explore_panels import notes_panel
from gme_core.ui.state import links
from gme_core.ui.state.active_data import Shown
from gme_core.ui.state.choices import Setting

_MOST_NODES_UNASKED = 3000


def sweep_view(shown: Shown, on_step: OnStep) -> None:
    data, scope = shown.data, f"{shown.scope}/sweep"
    with st.sidebar.container(key="step-sampler"):
        names = [name for name, sampler in samplers_for(data).items() if numeric_parameters(sampler, data.kind)]
        follow_specs([scope], data)
        sampler = pick_sampler(scope, data, "walk", "**2 · Sampler**", names)
        numeric = numeric_parameters(sampler, data.kind)
        name = st.selectbox(
            "Sweep through",
            format_func=lambda name: numeric[name].label,
            help="The parameter that varies. The others stay as they are set.",
            **links.linked("parameter", Setting(f"{scope}/parameter", next(iter(numeric))), numeric, always=True).among(
                numeric
            ),
        )
        spec = pick_parameters(scope, sampler, data, sampler.name, without=name)
        links.tell("sampler", spec)

    asked = Setting(f"{shown.selection.subject}/sweep/{spec}/{name}", len(data) <= _MOST_NODES_UNASKED)
    if not asked.value:
        stops = len(numeric[name].sweep or numeric[name].options)
        st.info(f"A sweep computes {stops} maps of {len(data):,} nodes ahead, which takes a while.")
        st.button("Run the sweep", on_click=asked.choose, args=(True,), type="primary")
        return
    key = ("sweep", data.digest, spec, name)
    found = remembered(key, lambda: sweep(data, spec, name, None, Job(on_step), with_maps=True))

    left, right = st.columns([1.7, 1], gap="large")
    with left:
        slots = _steady_slots(found)
        places = np.array([stop.places for stop in found.stops])
        map_chart(
            moving_map(data, places, slots[0]), "sweep", shown.selection, film=sweep_film(found, slots), reserve=250
        )
    with right:
        st.header(
            "Along the sweep",
            anchor=False,
            help="Stability is how alike a stop's clusters are to those before and after it: 1 is the same. "
            "Clusters that last through a stretch are a real level of structure.",
        )
        chart(stability_chart(found), "stability", follows_player=True)
        stretches = [
            f"**{counted(int(count), 'cluster')}** from {spelled(first)} to {spelled(last)}"
            for first, last, count in found.stretch_table().itertuples(index=False)
        ]
        st.markdown(
            "Stable: " + "; ".join(stretches) + "." if stretches else "No clusters last from one stop to the next."
        )
        st.download_button(
            "Download every stop's clusters",
            lambda: csv(found.table(), False),
            "sweep.csv",
            on_click="ignore",
            icon=":material/download:",
        )
    result_table(found.summary(), "%.3g")
    code_panel(sweep_recipe(shown.origin, spec, name, {stop.spec: stop.method for stop in found.stops}))
    notes_panel(found.notes)


def _steady_slots(found: Sweep) -> list[np.ndarray]:
    """For each stop, every node's palette slot, carried along so that clusters keep their colours."""
    steps = [np.full(len(found.ids), NO_SLOT)]
    for stop in found.stops:
        kept, slots = stop.labels >= 0, steps[0].copy()
        slots[kept] = inherited_slots(stop.labels[kept], steps[-1][kept])[stop.labels[kept]]
        steps.append(slots)
    return steps[1:]
