"""Lesson 2: what a community is."""

from typing import Any

import numpy as np
import streamlit as st

from gme_core.analysis.analyze import analyze
from gme_core.analysis.inspection import affinity
from gme_core.figures.coloring import by_label
from gme_core.runtime.phrases import counted
from gme_core.runtime.progress import Reporter
from gme_core.ui.lessons.lesson import Lesson, Scene, draw_map, sample_data, selection_in, which_of
from gme_core.ui.state import links

_ROUNDING = 1e-9


def _draw(controls: Any, reporter: Reporter) -> Scene:
    analysis = analyze(data := sample_data("karate"), "edge", on_step=reporter.on_step)
    selection, everyone, club = selection_in(data, "community"), np.arange(len(data)), data.labels["club"]
    side = np.flatnonzero(club == club[0])
    if asked := links.read_parameter("nodes", lambda text: [int(node) for node in text.split("-") if node]):
        selection.choose(asked[-1])
    elif not st.session_state.setdefault("learn/has-selected", False):
        selection.choose(side)
    st.session_state["learn/has-selected"] = True
    with controls:
        st.session_state["learn/members"] = selection.nodes.tolist()
        st.multiselect(
            "Selected members, the set S",
            everyone.tolist(),
            key="learn/members",
            on_change=lambda: selection.choose(st.session_state["learn/members"]),
            help="Or click, shift-click and lasso on the map.",
        )
        with st.container(horizontal=True):
            for title, nodes in (("One side", side), ("Every third", everyone[::3]), ("Everyone", everyone)):
                st.button(title, on_click=selection.choose, args=(nodes,))
    draw_map(analysis, by_label("club", club), "community")

    nodes = selection.nodes
    links.write_parameter("nodes", "-".join(map(str, nodes)))
    found = affinity(analysis.view, nodes, nodes)
    reading = (
        f"Of all friendships, **{found.joint:.1%}** are among these {counted(len(nodes), 'member')}, where chance "
        f"would put **{found.chance:.1%}**. The difference is q(S,S) = **{found.q:z.3f}**, so S is "
        + ("**a community**." if found.q > _ROUNDING else "**not a community**.")
    )

    def answer() -> tuple[int, str]:
        whole, half = (affinity(analysis.view, members, members).q for members in (everyone, side))
        return which_of(whole, -_ROUNDING, _ROUNDING), (
            f"For the whole club q(S,S) is {whole:z.3f}: every friendship lies within it, as it would by chance. "
            f"One side of the split scores {half:.3f}."
        )

    return Scene(reading, answer, "karate", {"sampler": "edge", "colour": "label:club"})


LESSON = Lesson(
    "community",
    "What a community is",
    "A set of nodes is a community if it holds more of the sampler's pairs than it would by chance. Here a pair is "
    "a friendship in a karate club, which later split in two. Select some members, and see whether they are one.",
    "Select everyone. What will q(S,S) be?",
    ("Negative", "Zero", "Positive"),
    r"q(S,S) = P(S,S) - p(S)^2",
    "P(S,S) is the share of pairs with both ends in the set S. p(S) is the share of all ends that are in S, so "
    "its square is what chance would give.",
    _draw,
)
