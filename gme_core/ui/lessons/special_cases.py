"""Lessons 5 and 6: PCA and Laplacian eigenmaps are two samplers among many."""

from typing import Any

import numpy as np
import streamlit as st
from scipy.linalg import orthogonal_procrustes, subspace_angles
from scipy.sparse.csgraph import laplacian

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.analyze import analyze
from gme_core.analysis.embed import embed
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.figures.coloring import by_label
from gme_core.figures.lessons import overlay_figure
from gme_core.runtime.progress import Reporter
from gme_core.ui.chart import chart, load_plotly
from gme_core.ui.lessons.lesson import Lesson, Scene, control, draw_map, pick_sample, sample_data, slider, which_of
from gme_core.ui.state import links

_THETAS = (0.0, -0.5, -1.0, -2.0, -4.0, -8.0, -20.0, -50.0, -100.0)
_ANGLES_EXPLAINED = "At 0° they are the same, and at 90° one shows a direction that the other lacks."


def _degrees_apart(first: np.ndarray, second: np.ndarray) -> float:
    return float(np.degrees(subspace_angles(first, second).max()))


def _draw_pca(controls: Any, reporter: Reporter) -> Scene:
    help = "At 0, near and far pairs count alike. The lower θ is, the more the sampler favours near ones."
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
        (wide, start), (local, end) = seen(_THETAS[0]), seen(_THETAS[-1])
        is_inner = data.labels["stretch"].str.match("[12]").to_numpy(dtype=bool)
        spreads = ((each.layout.coordinates - each.layout.coordinates.mean(axis=0)) ** 2 for each in (wide, local))
        before, after = (spread[is_inner].sum() / spread.sum() for spread in spreads)
        return which_of(end, 5, 45), (
            f"The angle between the two maps is {start:.2f}° at θ = 0, and {end:.0f}° at θ = {_THETAS[-1]:g}. "
            "Near pairs are commonest where the roll is wound tightest, so this map magnifies the two inner stretches: "
            f"they make up {after:.0%} of its spread, and {before:.0%} of PCA's. To lay the whole sheet out in order, "
            "open it in Explore and choose Edge, which gives every point its share of neighbours."
        )

    reading = f"The angle between this map and an ordinary PCA's is **{angle:.1f}°**. {_ANGLES_EXPLAINED}"
    link = {"sampler": analysis.view.spec, "dim": 2, "map": "axes", "colour": "label:stretch"}
    return Scene(reading, answer, "swiss_roll", link)


def _draw_eigenmaps(controls: Any, reporter: Reporter) -> Scene:
    links.keep_former_default("graph", "karate", beside=("dots",))
    name = pick_sample(controls, "graph", "Graph", ("country_borders", "karate", "les_miserables", "ring_of_cliques"))
    with controls:
        spec = st.segmented_control(
            "Sampler",
            required=True,
            format_func=str.capitalize,
            **control("dots", ("resistance", "edge"), "resistance"),
        )
    data = sample_data(name)
    assert isinstance(data, Graph)
    levels, vectors = np.linalg.eigh(laplacian(data.adjacency).toarray())
    shown = analyze(data, spec, map="axes", on_step=reporter.on_step).layout.coordinates
    ours, theirs = shown / np.linalg.norm(shown, axis=0), vectors[:, 1:3]
    turned, angle = ours @ orthogonal_procrustes(ours, theirs)[0], _degrees_apart(ours, theirs)
    load_plotly()
    chart(overlay_figure(turned, theirs, data.names, (f"{spec.capitalize()} sampler", "Laplacian eigenmap")), "lesson")

    def answer() -> tuple[int, str]:
        top = embed(analyze(data, "resistance", on_step=reporter.on_step).view, 1).eigenvalues[0]
        return int(np.argmin(abs(np.array([levels[1], 1 / levels[1], levels[-1]]) - top))), (
            f"Q's largest eigenvalue is {top:.4g}. The Laplacian's smallest above zero is {levels[1]:.4g}, and one "
            f"over that is {1 / levels[1]:.4g}. Inverting keeps the eigenvectors and reverses their order."
        )

    reading = f"The angle between the two maps is **{angle:.1f}°**. {_ANGLES_EXPLAINED}"
    return Scene(reading, answer, name, {"sampler": spec, "map": "axes"})


PCA = Lesson(
    "pca",
    "PCA is a special case",
    "Principal component analysis (PCA) maps points along the directions in which they vary most. These points lie "
    "on a rolled-up sheet, and the Exponential sampler draws near pairs of them more often, by an amount θ. As θ "
    "goes to 0, its map becomes exactly PCA's.",
    "Slide θ all the way to the right. How much will the map differ from PCA's?",
    ("Hardly at all", "Somewhat", "A great deal"),
    r"P(u,w) \propto e^{\theta\, d(u,w)/s}",
    "d is half the squared distance between two points, and s its mean. Near θ = 0, Q is a multiple of XXᵀ, where "
    "X holds the centred points. PCA takes the eigenvectors of the same matrix.",
    _draw_pca,
)

EIGENMAPS = Lesson(
    "eigenmaps",
    "So are Laplacian eigenmaps",
    "Think of the edges as wires: two nodes are close if current flows easily between them. The dots are the map "
    "that this Resistance sampler gives. The rings are a Laplacian eigenmap, a classic way to draw a graph, "
    "computed on its own. Every dot lands in its ring, until you switch to Edge.",
    "What is the largest eigenvalue of Resistance's Q, in terms of the Laplacian's?",
    ("Its smallest above zero", "One over that", "Its largest"),
    r"Q = L^{+} \qquad L = D - A",
    "L is the graph's Laplacian. A holds the edge weights, and D has each node's total on its diagonal. L⁺ is the "
    "pseudo-inverse, which inverts L as far as that is possible.",
    _draw_eigenmaps,
)
