"""Lesson 3: the sampler sets the scale."""

from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from gme_core.analysis.analyze import analyze
from gme_core.data.dataset import Dataset
from gme_core.figures.coloring import by_cluster
from gme_core.runtime.phrases import counted
from gme_core.runtime.progress import Reporter
from gme_core.ui.lessons.lesson import Lesson, Scene, control, draw_map, pick_sample, sample_data, slider, which_of
from gme_core.ui.state import links

_TIMES = (0.3, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0)
_RING = "ring_of_cliques"
_ON_THE_GLOBE = {"place": "label:lon"}


def _draw(controls: Any, reporter: Reporter) -> Scene:
    links.keep_former_default("network", _RING, beside=("view", "time"))
    data = sample_data(sample := pick_sample(controls, "network", "Graph", ("country_borders", _RING)))
    is_ring = sample == _RING
    with controls:
        name = st.segmented_control(
            "Sampler",
            required=True,
            format_func=str.capitalize,
            help="Diffusion pairs a walker's start with where it is later. Edge pairs the two ends of an edge.",
            **control("view", ("diffusion", "edge"), "diffusion"),
        )
    time = slider(
        controls, "time", "Time that a walker wanders", _TIMES, 0.5 if is_ring else 2.0, disabled=name == "edge"
    )
    spec = "edge" if name == "edge" else f"diffusion:time={time:g}"
    analysis = analyze(data, spec, method="unfold", on_step=reporter.on_step)

    places = _on_a_ring(_cliques(data)) if is_ring else data.labels[["lon", "lat"]].to_numpy(dtype=float)
    clusters = replace(by_cluster(analysis.clusters.labels), names=analysis.names)
    draw_map(analysis, clusters, legend=False, names=not is_ring, coordinates=places)

    def answer() -> tuple[int, str]:
        by_edge = analyze(ring := sample_data(_RING), "edge", method="unfold", on_step=reporter.on_step)
        count = (clique := _cliques(ring)).max()
        members = (clique[:, None] == np.unique(clique)).astype(float)
        found, apart = by_edge.clusters, np.trace(members.T @ by_edge.view.operator.times(members))
        return which_of(len(found.sizes), count - 0.5, count + 0.5), (
            f"Edge finds {len(found.sizes)} clusters. Their modularity is {found.modularity:.4f}, and that of the "
            f"{count} cliques only {apart:.4f}. In a large graph, chance expects so few edges between two small "
            "groups that a single one is reason enough to merge them."
        )

    whole = f"{_cliques(data).max()} cliques" if is_ring else f"{len(data)} countries"
    reading = (
        f"The {whole} fall into **{counted(len(analysis.clusters.sizes), 'cluster')}** at this scale. Explore's "
        "verdict weighs all scales, and may prefer another."
    )
    return Scene(reading, answer, sample, {"sampler": spec, "method": "unfold"} | ({} if is_ring else _ON_THE_GLOBE))


def _cliques(ring: Dataset) -> np.ndarray:
    return ring.labels["clique"].astype(int).to_numpy()


def _on_a_ring(clique: np.ndarray) -> np.ndarray:
    around = np.arange(len(clique)) * clique.max() / len(clique)
    spots = np.exp(2j * np.pi * clique / clique.max()) * (1 + 0.075 * np.exp(2j * np.pi * around))
    return np.c_[spots.real, spots.imag]


LESSON = Lesson(
    "scale",
    "The sampler sets the scale",
    "A walker wanders along the edges at random. With little time it stays near its start, and the clusters are "
    "small. Give it more, and they grow: on the map of land borders, from a few neighbours to whole continents.",
    "The graph Ring of cliques has small groups, fully linked inside, each tied to the next by one edge. "
    "How many clusters will the Edge sampler find there?",
    ("Fewer than there are cliques", "One for each clique", "More than there are cliques"),
    r"P = \operatorname{diag}(p)\,e^{t\,(T - I)}",
    "P says how often each pair is drawn. T is one step along a random edge, t the time, and p each node's "
    "share of all edge ends.",
    _draw,
)
