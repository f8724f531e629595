"""Lessons 5 and 6: PCA and Laplacian eigenmaps are two samplers among many."""

from typing import Any

import numpy as np
import streamlit as st
from scipy.linalg import orthogonal_procrustes, subspace_angles
from scipy.sparse.csgraph import laplacian

from gme_core.analysis.analysis import Analysis, analyze
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.figures.coloring import by_label
from gme_core.figures.lessons import overlay_figure
from gme_core.io.catalog import samples
from gme_core.runtime.progress import Reporter
from gme_core.spectral.embedding import embed
from gme_core.ui.chart import chart, load_plotly
from gme_core.ui.lessons.lesson import Lesson, Scene, control, draw_map, sample_data, slider, which_of

_THETAS = (0.0, -0.5, -1.0, -2.0, -4.0, -8.0, -20.0, -50.0, -100.0)


def _degrees_apart(first: np.ndarray, second: np.ndarray) -> float:
    return float(np.degrees(subspace_angles(first, second).max()))


def _draw_pca(controls: Any, reporter: Reporter) -> Scene:
    help = "At 0 all pairs count. The more negative, the more only close pairs do."
    theta = slider(controls, "theta", "Locality θ", _THETAS, 0.0, help=help)
    data = sample_data("swiss_roll")
    assert isinstance(data, Points)
    principal = np.linalg.svd(data.centered(False), full_matrices=False)[0][:, :2]

    def seen(theta: float) -> tuple[Analysis, float]:
        analysis = analyze(data, f"exponential:theta={theta:g}", dim=2, map="axes", on_step=reporter.on_step)
        return analysis, _degrees_apart(analysis.layout.coordinates, principal)

    analysis, angle = seen(theta)
    draw_map(analysis, by_label("stretch", data.labels["stretch"]), names=False)

    def answer() -> tuple[int, str]:
        start, end = seen(_THETAS[0])[1], seen(_THETAS[-1])[1]
        return which_of(end, 5, 45), (
            f"At θ = 0 the two are {start:.2f}° apart, and at θ = {_THETAS[-1]:g} they are {end:.0f}°. Close pairs "
            "lie on the same turn of the roll, so the map follows the sheet, where PCA looks straight through it."
        )

    reading = (
        f"This map and PCA's, computed apart by an SVD, are **{angle:.1f}°** apart: 0° is the same, 90° unrelated."
    )
    link = {"sampler": analysis.view.spec, "dim": 2, "map": "axes", "colour": "label:stretch"}
    return Scene(reading, answer, "swiss_roll", link)


def _draw_eigenmaps(controls: Any, reporter: Reporter) -> Scene:
    with controls:
        names = control("graph", ("karate", "ring_of_cliques", "les_miserables"), "karate")
        name = st.selectbox("Graph", format_func=lambda name: samples()[name].title, **names)
        spec = st.segmented_control(
            "Sampler",
            required=True,
            format_func=str.capitalize,
            **control("dots", ("resistance", "edge"), "resistance"),
        )
    data = sample_data(name)
    assert isinstance(data, Graph)
    levels, vectors = np.linalg.eigh(laplacian(data.adjacency).toarray())
    ours, theirs = embed(analyze(data, spec, on_step=reporter.on_step).view, 2).vectors, vectors[:, 1:3]
    turned = ours @ orthogonal_procrustes(ours, theirs)[0]
    load_plotly()
    chart(overlay_figure(turned, theirs, (f"{spec.capitalize()} sampler", "Laplacian eigenmap"), 520), "lesson")

    def answer() -> tuple[int, str]:
        top = embed(analyze(data, "resistance", on_step=reporter.on_step).view, 1).eigenvalues[0]
        return int(np.argmin(abs(np.array([levels[1], 1 / levels[1], levels[-1]]) - top))), (
            f"Q's largest eigenvalue is {top:.4g}. The Laplacian's least above zero is {levels[1]:.4g}, and one over "
            f"that is {1 / levels[1]:.4g}. Inverting keeps the eigenvectors and reverses their order."
        )

    reading = (
        f"The dots and the rings are **{_degrees_apart(ours, theirs):.1f}°** apart: 0° is the same, 90° unrelated."
    )
    return Scene(reading, answer, name, {"sampler": spec, "map": "axes"})


PCA = Lesson(
    "pca",
    "PCA is a special case",
    "These points lie on a rolled-up sheet. Draw near pairs more often, by an amount θ. As θ goes to 0, "
    "the map becomes exactly that of principal component analysis.",
    "Slide θ all the way. How far from PCA's will the map end up?",
    ("Hardly any", "Somewhat", "Mostly unrelated"),
    r"P(u,w) \propto e^{\theta\, d(u,w)/s}",
    "d is half the squared distance, and s its mean. Near θ = 0, Q is a multiple of the centred points' XXᵀ.",
    _draw_pca,
)

EIGENMAPS = Lesson(
    "eigenmaps",
    "So are Laplacian eigenmaps",
    "Take the edges for wires, and the resistance between two nodes for their distance. The dots are that sampler's "
    "map. The rings are the Laplacian eigenmap, computed without it.",
    "What is the largest eigenvalue of this Q, in terms of the Laplacian's?",
    ("Its smallest above zero", "One over that", "Its largest"),
    r"Q = L^{+} \qquad L = D - A",
    "A holds the edge weights, D the degrees on a diagonal, and ⁺ is the pseudo-inverse.",
    _draw_eigenmaps,
)
