"""Lesson 7: the softmax iteration, one update at a time."""

from typing import Any

import numpy as np
import streamlit as st
from scipy.special import softmax

from gme_core.analysis.analyze import analyze
from gme_core.clustering.starts import random_start
from gme_core.figures.coloring import Scale
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View
from gme_core.ui.lessons.lesson import Lesson, Scene, draw_map, sample_data, slider, which_of
from gme_core.ui.state import links
from gme_core.ui.state.choices import Choice

_THETAS = (0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 500.0)
_ITERATIONS = 6
_SEED = 1


def _history(view: View, theta: float) -> tuple[np.ndarray, np.ndarray]:
    """Every node's membership in the first of two clusters, and the objective, at the start and after each update."""
    q = view.operator.to_array()
    np.fill_diagonal(q, 0)
    logs = random_start(len(q), 2, _SEED)
    states = [softmax(logs, axis=1)]
    for node in np.tile(np.arange(len(q)), _ITERATIONS):
        logs[node] += theta / view.marginals[node] * (q[node] @ states[-1])
        states.append(softmax(logs, axis=1))
    memberships = np.array(states)
    return memberships[:, :, 0], np.einsum("tuk,uw,twk->t", memberships, q, memberships, optimize=True)


def _draw(controls: Any, reporter: Reporter) -> Scene:
    analysis = analyze(data := sample_data("karate"), "edge", seed=_SEED, on_step=reporter.on_step)
    help = "How far a node moves in one update. With a low θ it hesitates, and with a high one it decides at once."
    theta = slider(controls, "decisiveness", "Inverse temperature θ", _THETAS, 10.0, help=help)
    memberships, objective = _history(analysis.view, theta)
    last = len(objective) - 1
    updates = links.linked("updates", Choice("learn/updates", 1), links.whole(1, last), always=True)
    with controls:
        done = st.slider("Updates so far", 1, last, **updates.bound())
        with st.container(horizontal=True):
            for title, more in (("Next update", 1), ("Next iteration", len(data))):
                st.button(title, on_click=updates.choose, args=(min(done + more, last),), disabled=done == last)
    node = (done - 1) % len(data)
    coloring = Scale("Membership in cluster 0", memberships[done], (0.0, 1.0))
    draw_map(analysis, coloring, outlined=np.arange(len(data)) == node)

    def answer() -> tuple[int, str]:
        rises = np.diff([_history(analysis.view, each)[1] for each in _THETAS])
        return which_of(rises.min(), -1e-12), (
            f"Over {rises.size:,} updates at {len(_THETAS)} values of θ it fell {(rises < -1e-12).sum()} times. A node "
            "only ever moves towards the cluster that attracts it more. A high θ can still end on a poor split."
        )

    reading = (
        f"Node **{node}**, outlined, belonged **{memberships[done - 1, node]:.0%}** to cluster 0, and now belongs "
        f"**{memberships[done, node]:.0%}**. The score of the split went from {objective[done - 1]:z.4f} to "
        f"**{objective[done]:z.4f}**."
    )
    return Scene(
        reading,
        answer,
        "karate",
        {"sampler": "edge", "k": 2, "method": "softmax", "start": "random", "theta": f"{theta:g}", "seed": _SEED},
    )


LESSON = Lesson(
    "softmax",
    "Softmax, step by step",
    "Softmax is how clusters are found. Each member of the karate club belongs partly to each of two clusters, about "
    "evenly at first. One at a time, they move towards the cluster that their friends favour. An iteration is one "
    "update for every member, and a few of them split the club.",
    "With a very high θ, can an update overshoot and lower the score of the split?",
    ("Yes", "No, never"),
    r"h_u \propto h_u\, e^{\theta z_u / p_u} \qquad z_u = \sum_{w \ne u} q(w,u)\, h_w",
    "h says how much a node belongs to each cluster, z how much each attracts it, and p is its share of all edge "
    "ends. The score, or objective, is the sum of h·z over all nodes.",
    _draw,
)
