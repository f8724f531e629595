"""Lesson 3: the sampler sets the scale."""

from typing import Any

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import analyze
from gme_core.figures.coloring import by_cluster
from gme_core.runtime.phrases import counted
from gme_core.runtime.progress import Reporter
from gme_core.ui.lessons.lesson import Lesson, Scene, control, draw_map, sample_data, slider, which_of

_TIMES = (0.3, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0)


def _draw(controls: Any, reporter: Reporter) -> Scene:
    data = sample_data("ring_of_cliques")
    with controls:
        name = st.segmented_control(
            "Sampler",
            required=True,
            format_func=str.capitalize,
            **control("view", ("diffusion", "edge"), "diffusion"),
        )
    time = slider(controls, "time", "Time that a walker wanders", _TIMES, 0.5, disabled=name == "edge")
    spec = "edge" if name == "edge" else f"diffusion:time={time:g}"
    analysis = analyze(data, spec, method="unfold", on_step=reporter.on_step)

    clique = data.labels["clique"].astype(int).to_numpy()
    count, size = clique.max(), len(data) // clique.max()
    spots = np.exp(2j * np.pi * clique / count) * (1 + 0.075 * np.exp(2j * np.pi * np.arange(len(data)) / size))
    ring = np.c_[spots.real, spots.imag]
    draw_map(analysis, by_cluster(analysis.clusters.labels), legend=False, names=False, coordinates=ring)

    def answer() -> tuple[int, str]:
        by_edge = analyze(data, "edge", method="unfold", on_step=reporter.on_step)
        members = (clique[:, None] == np.unique(clique)).astype(float)
        found, apart = by_edge.clusters, np.trace(members.T @ by_edge.view.operator.times(members))
        return which_of(len(found.sizes), count - 0.5, count + 0.5), (
            f"Edge finds {len(found.sizes)} clusters, which score {found.modularity:.4f}; the {count} cliques only "
            f"{apart:.4f}. In a large graph chance expects so little that a single link is reason enough to merge."
        )

    reading = f"The {count} cliques fall into **{counted(len(analysis.clusters.sizes), 'cluster')}**."
    return Scene(reading, answer, "ring_of_cliques", {"sampler": spec, "method": "unfold"})


LESSON = Lesson(
    "scale",
    "The sampler sets the scale",
    "Small cliques form a ring, each tied to the next by one edge. A walker with little time stays in its clique. "
    "Give it more, and whole arcs of the ring become clusters. A longer walk does the same.",
    "Switch to Edge, the usual modularity. How many clusters will it find?",
    ("Fewer than there are cliques", "One for each clique", "More than there are cliques"),
    r"P = \operatorname{diag}(p)\,e^{t\,(T - I)}",
    "T is one step along a random edge, t the time, and p each node's share of all edge ends.",
    _draw,
)
