"""The Compare page's sweep: one map that morphs along a parameter, beside the count and stability of its clusters."""

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.sweep import Sweep, numeric_parameters, swept
from gme_core.export.snippets import sweep_snippet
from gme_core.export.tables import csv
from gme_core.figures.coloring import NO_COLOR, inherited_colors
from gme_core.figures.comparisons import stability_chart
from gme_core.runtime.cache import cached
from gme_core.runtime.phrases import counted
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.parameters import spelled
from gme_core.samplers.registry import samplers_for
from gme_core.samplers.spec import format_spec, parse_spec
from gme_core.ui.buttons import save_button
from gme_core.ui.chart import chart
from gme_core.ui.controls.sampler_picker import follow_specs, pick_parameters, pick_sampler
from gme_core.ui.controls.sharing import code_panel
from gme_core.ui.panels.comparison_panels import explore_button, result_table
from gme_core.ui.panels.explore_panels import notes_panel
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import Choice
from gme_core.ui.state.setting_choices import seed_choice
from gme_core.ui.viewer import show_frame
from gme_core.viewer.animations import sweep_animation
from gme_core.viewer.frame import Frame, Look

_MAX_NODES_UNASKED = 3000


def sweep_view(active: ActiveData, on_step: OnStep) -> None:
    data, prefix = active.data, f"{active.prefix}/sweep"
    with st.sidebar.container(key="step-sampler"):
        names = [name for name, sampler in samplers_for(data).items() if numeric_parameters(sampler, data.kind)]
        follow_specs([prefix], data)
        sampler = pick_sampler(prefix, data, "walk", "**2 · Sampler**", names)
        numeric = numeric_parameters(sampler, data.kind)
        name = st.selectbox(
            "Parameter to sweep",
            format_func=lambda name: numeric[name].label,
            help="The data is mapped and clustered at about ten values of this parameter. The others stay as set.",
            **links.linked("parameter", Choice(f"{prefix}/parameter", next(iter(numeric))), numeric, always=True).among(
                numeric
            ),
        )
        spec = pick_parameters(prefix, sampler, Analysis(active.whole).prepared, sampler.name, without=name)
        links.write_parameter("sampler", spec)

    seed = seed_choice(always=False).value
    asked = Choice(f"{active.selection.key}/sweep/{spec}/{name}", len(data) <= _MAX_NODES_UNASKED)
    if not asked.value:
        count = len(numeric[name].sweep or numeric[name].options)
        st.info(f"This sweep makes {count} maps of {len(data):,} nodes before it can play, which takes a while.")
        st.button("Run the sweep", on_click=asked.choose, args=(True,), type="primary")
        return
    base = active.analysis(on_step, sampler=spec, seed=seed)
    found = cached(("sweep", data.digest, base.requested, name), lambda: swept(base, name, None, with_maps=True))

    left, right = st.columns([1.7, 1], gap="large")
    with left:
        animation, coordinates = sweep_animation(found, _steady_colors(found)), np.asarray(found.results[0].coordinates)
        frame = Frame(data, np.arange(len(data)), coordinates, animation=animation, look=Look())
        show_frame(frame, "sweep", active.selection, reserve=10, key="sweep")
    with right:
        st.header(
            "Along the sweep",
            anchor=False,
            help="The upper line counts the clusters at each value. The lower one, stability, says how alike they are "
            "to those at the values on either side: 1 is the same, and 0 is unrelated. Clusters that last through a "
            "shaded stretch do not depend on the exact value that you pick.",
        )
        chart(stability_chart(found), "stability", follows_player=True)
        st.markdown(
            "The clusters hardly change within these stretches. Click one to open it in Explore."
            if len(found.plateaus)
            else "No clusters last from one value to the next."
        )
        for first, last, count in found.plateaus.itertuples(index=False):
            within = [each for each in found.results if first <= each.value <= last]
            value = min(within, key=lambda each: abs(each.labels.max() + 1 - count)).value
            own = base.replace(
                sampler=format_spec(sampler, parse_spec(spec, data.kind, Reporter())[1] | {name: value}, data.kind)
            )
            explore_button(
                f"**{counted(int(count), 'cluster')}** from {spelled(first)} to {spelled(last)}",
                f"plateau-{first}",
                active,
                own,
            )
        label = "Download the clusters at every value"
        save_button(label, lambda: csv(found.to_frame(), False), "sweep.csv", "save-sweep", icon=":material/download:")
    result_table(found.summary, "%.3g")
    code_panel(sweep_snippet(active.origin, base.requested, name))
    notes_panel(found.notes)


def _steady_colors(found: Sweep) -> list[np.ndarray]:
    """For each value, every node's palette index, carried along so that clusters keep their colours."""
    steps = [np.full(len(found.ids), NO_COLOR)]
    for result in found.results:
        kept, palette_indices = result.labels >= 0, steps[0].copy()
        palette_indices[kept] = inherited_colors(result.labels[kept], steps[-1][kept])[result.labels[kept]]
        steps.append(palette_indices)
    return steps[1:]
