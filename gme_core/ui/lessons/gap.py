"""Lesson 4: the gap in the eigenvalues, and the noise floor."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.analyze import analyze
from gme_core.clustering.scores import agreements
from gme_core.data.graph import Graph, graph_from_edges
from gme_core.figures.coloring import by_label
from gme_core.runtime.progress import Reporter
from gme_core.ui.lessons.lesson import MAP_ID, Lesson, Scene, draw_map, slider, which_of
from gme_core.ui.viewer import pane
from gme_core.viewer.summary import spectrum_of

_GROUPS, _SIZE, _EDGES = 4, 100, 3200
_NOISES = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1.0)
_BARS = 15


def _planted(noise: float) -> Graph:
    """More noise rewires more of the same edges."""
    random, size = np.random.default_rng(0), _GROUPS * _SIZE
    sources = np.arange(_EDGES) % size
    inside = sources // _SIZE * _SIZE + (sources + random.integers(1, _SIZE, _EDGES)) % _SIZE
    targets = np.where(random.random(_EDGES) < noise, (sources + random.integers(1, size, _EDGES)) % size, inside)
    labels = pd.DataFrame({"group": np.repeat(list("ABCD"), _SIZE)}, dtype="str")
    graph = graph_from_edges(np.arange(size), sources, targets, np.ones(_EDGES), labels=labels)
    return replace(graph, name="Four groups in noise", notes=())


def _analysis(noise: float, reporter: Reporter) -> Analysis:
    return analyze(_planted(noise), "edge", dim=_GROUPS - 1, k=_GROUPS, on_step=reporter.on_step)


def _match(analysis: Analysis) -> float:
    return agreements(analysis.clusters.labels, analysis.data.labels)["group"]


def _draw(controls: Any, reporter: Reporter) -> Scene:
    noise = slider(controls, "noise", "Edges rewired at random", _NOISES, 0.3, format_func="{:.0%}".format)
    analysis = _analysis(noise, reporter)
    spectrum = analysis.spectrum
    left, right = st.columns([1, 1.4], vertical_alignment="center")
    with left:
        pane("spectrum", MAP_ID, height=340)
    with right:
        bars = spectrum_of(analysis) | {"values": spectrum.eigenvalues[:_BARS].tolist(), "kept": None, "reason": ""}
        groups = by_label("group", analysis.data.labels["group"])
        draw_map(analysis, groups, legend=False, summary={"spectrum": bars, "scores": []})

    def answer() -> tuple[int, str]:
        sunk = next(each for each in _NOISES if _analysis(each, reporter).spectrum.signal == 0)
        last = _NOISES[_NOISES.index(sunk) - 1]
        before, after = (_match(_analysis(each, reporter)) for each in (last, sunk))
        return which_of(after, 0.25, 0.9), (
            f"With {last:.0%} rewired, a bar still stands above the floor, and the match is {before:.2f}. With "
            f"{sunk:.0%} none does, and the match is {after:z.2f}. The floor uses no labels, yet it tells when the "
            "groups are lost."
        )

    above = f"**{spectrum.signal or 'No'} {'bars stand' if spectrum.signal > 1 else 'bar stands'}** above the floor"
    parted = f"enough to tell **{spectrum.signal + 1} groups** apart" if spectrum.signal else "so **no groups** show"
    reading = (
        f"{above}, {parted}. Asked for four clusters, the method matches the true "
        f"groups by **{_match(analysis):z.2f}**, where 1 is perfect and 0 is chance."
    )
    return Scene(
        reading, answer, analysis.data, {"sampler": "edge", "dim": _GROUPS - 1, "k": _GROUPS, "colour": "label:group"}
    )


LESSON = Lesson(
    "gap",
    "Signal stands above the noise",
    "Each bar is an eigenvalue of Q: the strength of one pattern in who is linked to whom. It takes three patterns "
    "to tell the four groups of this made-up graph apart. The noise floor is how high the bars of a random graph "
    "get. Rewire more edges, and the three sink into it.",
    "Just as the last bar sinks into the floor, how much of the groups can clustering still find?",
    ("Next to nothing", "Some of them", "Nearly all"),
    r"Q\,v_k = \lambda_k\,v_k \qquad \lambda_3 > \lambda_1^{\text{rewired}}",
    "The λ are the eigenvalues, largest first, and their eigenvectors v are the patterns. Q is balanced here, so "
    "that hubs do not dominate. The floor lies just above the largest eigenvalue once all edges are rewired.",
    _draw,
)
