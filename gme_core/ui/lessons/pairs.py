"""Lesson 1: a sampler is a way to draw pairs."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from gme_core.figures.lessons import pairs_figure, walk_figure
from gme_core.io.load import load
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import sample
from gme_core.ui.chart import chart, load_plotly
from gme_core.ui.lessons.lesson import Lesson, Scene, slider, which_of

_NAMES = ["Spain", "Andorra", "France", "Italy", "Austria", "Slovenia"]
_EDGES = np.array([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)])
_PLACES = np.array([(-1, 2), (1, 2), (0, 0.6), (0, -0.6), (-1, -2), (1, -2)])
_WALKS = (1, 2, 5, 10, 30, 100, 300, 1000, 10_000, 100_000)


def _walks(length: int) -> tuple[np.ndarray, np.ndarray]:
    """Each walk's nodes, and how many of its steps count. It starts at a random end of a random edge."""
    random, ends = np.random.default_rng(1), np.r_[_EDGES, _EDGES[:, ::-1]]
    ends, count = ends[np.argsort(ends[:, 0], kind="stable")], _WALKS[-1]
    degrees = np.bincount(ends[:, 0])
    trail = [random.choice(ends[:, 0], count)]
    for _ in range(length):
        trail.append(ends[(np.cumsum(degrees) - degrees)[trail[-1]] + random.integers(degrees[trail[-1]]), 1])
    return np.column_stack(trail), random.integers(1, length + 1, count)


def _draw(controls: Any, reporter: Reporter) -> Scene:
    count = slider(controls, "walks", "Walks taken", _WALKS, 30, help="Move it along, and watch P fill in.")
    length = slider(
        controls,
        "length",
        "Longest walk, in steps",
        (1, 2, 3, 5, 8),
        2,
        help="Each walk stops at random, after at most this many steps.",
    )
    trails, steps = (part[:count] for part in _walks(length))
    joint = np.zeros((len(_NAMES),) * 2)
    np.add.at(joint, (trails[:, 0], trails[np.arange(count), steps]), 0.5 / count)
    joint += joint.T
    q = joint - np.outer(joint.sum(axis=1), joint.sum(axis=1))
    walk = trails[-1, : steps[-1] + 1]
    load_plotly()
    with st.container(key="pairs", horizontal=True):
        chart(walk_figure(_NAMES, _PLACES, _EDGES, walk), "walk")
        chart(pairs_figure(_NAMES, joint, q), "lesson")

    data = load(pd.DataFrame(np.array(_NAMES)[_EDGES], columns=["source", "target"]), directed=False)
    data = replace(data, name="Six countries")
    spec = f"walk:length={length}"
    view = sample(data, spec)
    rows = pd.Index(view.ids).get_indexer(_NAMES)
    off = abs(q - view.operator.to_array()[np.ix_(rows, rows)]).max()
    reading = (
        f"The last walk began in **{_NAMES[walk[0]]}** and ended in **{_NAMES[walk[-1]]}**. Every number in this Q is "
        f"within **{100 * off:.2f}** of what endless walks would give."
    )

    def answer() -> tuple[int, str]:
        return which_of(q[0].sum(), -1e-9, 1e-9), (
            f"{_NAMES[0]}'s row adds up to {100 * q[0].sum():z.2f}, and so does every other. Chance gives a country "
            "as many pairs in all as the walks did, so what it gains with some countries it must lose with the rest."
        )

    return Scene(reading, answer, data, {"sampler": spec}, part_of="country_borders")


LESSON = Lesson(
    "pairs",
    "A sampler draws pairs",
    "A sampler is a way to draw pairs of nodes. Here a traveller crosses a few borders at random, and the pair is "
    "where the walk began and ended. The table P counts many such pairs. Take away what chance alone would give, "
    "and you have Q, from which every map and cluster is made. Its blue pairs belong together.",
    "What do the numbers in one row of Q add up to?",
    ("Less than zero", "Exactly zero", "More than zero"),
    r"q(u,w) = P(u,w) - p(u)\,p(w)",
    "P(u,w) is the share of walks with the ends u and w, and p(u) the sum of u's row. So p(u) p(w) is how often "
    "the two would meet by chance.",
    _draw,
)
