"""What the selection tells: one node, a pair or a set."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.inspection import affinity, edges_of, find_nodes, in_and_out, nearest_nodes
from gme_core.data.dataset import node_frame
from gme_core.data.points import Points
from gme_core.runtime.phrases import counted
from gme_core.samplers.view import View
from gme_core.ui.controls.group_controls import SMALL, membership_controls, name_control
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.groups import GroupChoices
from gme_core.ui.state.selection import Selection
from gme_core.ui.text import literal

_ROW_HEIGHT, _MAX_FACTS = 26, 40


def selection_panel(active: ActiveData, analysis: Analysis, groups: GroupChoices) -> None:
    view, selection = analysis.view, active.selection
    nodes = selection.within(view)
    if len(selection.nodes) == 0:
        return
    with st.container(border=True, key="selection"):
        with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", wrap=False):
            if len(nodes) > 2:
                name_control(analysis, groups, nodes)
            else:
                st.header(" and ".join(literal(name) for name in view.names[nodes]) or "No nodes", anchor=False)
            st.button("Clear", on_click=selection.choose, args=([],), icon=":material/close:", **SMALL)
        if lost := len(selection.nodes) - len(nodes):
            st.caption(f"This sampler leaves out {lost:,} of the selected nodes.")
        if len(nodes) == 1:
            _node(analysis, selection, int(nodes[0]))
        elif len(nodes) == 2:
            _pair(analysis, nodes)
        with st.container(horizontal=True, key="selection-actions"):
            if len(nodes):
                membership_controls(analysis, groups, nodes, selection)
            if 2 < len(nodes) < len(view.data):
                help = "Make a new map of only these nodes, to see the structure within them."
                arguments = (view.nodes[nodes],)
                st.button(
                    "Embed these alone",
                    help=help,
                    on_click=active.focus,
                    args=arguments,
                    icon=":material/zoom_in:",
                    **SMALL,
                )
            if 0 < len(nodes) < len(view) - 1:
                label, help = (
                    "Leave these out" if len(nodes) > 1 else "Leave this out",
                    "Prepare or Undo brings them back.",
                )
                leave_out = partial(active.preparation.leave_out, view.ids[nodes])
                st.button(label, help=help, on_click=leave_out, icon=":material/block:", **SMALL)
        if len(nodes) > 2:
            _set(view, nodes)


def _compare_with(view: View, selection: Selection) -> None:
    key = f"{selection.key}/compare-with"

    def search() -> None:
        text, st.session_state[key] = st.session_state[key].strip(), ""
        if text and (found := view.nodes[find_nodes(view, text)]).size:
            selection.choose(np.r_[selection.nodes, found[:1]])
        elif text:
            st.toast(
                f"No node is called “{literal(text)}”; try a part of its id or name.", icon=":material/search_off:"
            )

    help = "Type an id or a name, or a part of one, and press Enter. Shift and a click on the map does the same."
    st.text_input("Compare with", key=key, on_change=search, help=help, placeholder="id or name")


def node_table(
    frame: pd.DataFrame, nodes: np.ndarray, selection: Selection, key: str, rows: int = 5, **table: Any
) -> None:
    """A click on a row selects its node. `nodes` are the rows' positions in the data."""
    key = f"{selection.key}/{key}/{hash(nodes.tobytes())}"

    def picked() -> None:
        if cells := st.session_state[key].selection.cells:
            selection.choose(nodes[[cells[0][0]]])

    height = _ROW_HEIGHT * min(len(frame), rows) + 38
    settings: dict[str, Any] = {"hide_index": True, "row_height": _ROW_HEIGHT, "height": height, "key": key}
    st.dataframe(frame, on_select=picked, selection_mode="single-cell", **settings, **table)


def _described(analysis: Analysis, nodes: np.ndarray) -> pd.DataFrame:
    frame = node_frame(analysis.view.names[nodes], {"cluster": analysis.clusters.labels[nodes]})
    labels = analysis.view.labels.iloc[nodes].drop(columns=["name", "node", "cluster"], errors="ignore")
    return pd.concat([frame, labels.reset_index(drop=True)], axis=1)


def _node(analysis: Analysis, selection: Selection, node: int) -> None:
    margin = analysis.clusters.margins[node]
    certainty = "Firmly in" if margin > 0.5 else "Fairly firmly in" if margin > 0.15 else "Only just in"
    st.caption(
        f"{certainty} **{literal(analysis.names[analysis.clusters.labels[node]])}** (margin {margin:.2f}).",
        help="How much more it is drawn to its cluster than to the runner-up: 0 is torn, 1 is certain.",
    )
    with st.popover("Neighbours and more", width="stretch"):
        _node_details(analysis, selection, node)


def _node_details(analysis: Analysis, selection: Selection, node: int) -> None:
    view = analysis.view
    facts = {"id": view.ids[node]} if view.names[node] != view.ids[node] else {}
    facts |= view.labels.iloc[node].drop("name", errors="ignore").dropna().to_dict()
    if isinstance(data := analysis.data, Points) and not data.is_condensed:
        row = view.nodes[node]
        known = range(len(data.features)) if data.blanks is None else np.flatnonzero(~data.blanks[row])
        facts |= {data.features[column]: f"{data.coordinates[row, column]:.10g}" for column in known[:_MAX_FACTS]}
    if facts:
        st.caption(
            " · ".join(f"{literal(title)}: **{literal(value)}**" for title, value in list(facts.items())[:_MAX_FACTS])
        )

    if view.arcs is not None:
        inward, outward = in_and_out(view, analysis.reporter())[node]
        st.caption(
            f"In-centrality **{inward:.2f}**, out-centrality **{outward:.2f}**; the average node has 1.",
            help="In: its PageRank, how often a surfer along the edges comes by. Out: the same against the edges.",
        )

    others, weights = edges_of(view, node)
    tabs = st.tabs(["Nearest", *([counted(len(others), "edge")] if view.data.kind == "graph" else [])])
    with tabs[0]:
        nearest = nearest_nodes(analysis, node)
        node_table(_described(analysis, nearest), view.nodes[nearest], selection, "nearest")
        st.caption("Its ten nearest nodes in the embedding.")
    if len(others):
        with tabs[1]:
            if np.isin(others, view.nodes).all():
                frame = _described(analysis, np.searchsorted(view.nodes, others))
            else:
                frame = node_frame(view.data.names[others], {})
            if view.arcs is not None:
                leaves, arrives = (
                    way[[view.nodes[node]]].toarray()[0, others] != 0 for way in (view.arcs, view.arcs.T)
                )
                frame.insert(
                    1, "way", np.select([leaves & arrives, leaves], ["both", "out"], "in"), allow_duplicates=True
                )
            frame.insert(1, "weight", weights, allow_duplicates=True)
            node_table(frame.loc[:, ~frame.columns.duplicated()], others, selection, "edges")
    _compare_with(view, selection)


def _pair(analysis: Analysis, nodes: np.ndarray) -> None:
    found = affinity(analysis.view, nodes[:1], nodes[1:])
    if found.chance is None:
        st.markdown(f"q(u,w) = **{found.q:.3g}**")
        sides = "the same side" if found.q > 0 else "opposite sides"
        reason = f"This sampler has no probabilities; q says that they lie on {sides} of the data's centre"
        if analysis.view.is_signed:
            reason = (
                f"Counting the signs, their tie is {'friendlier' if found.q > 0 else 'cooler'} than chance would be"
            )
    else:
        rows = [
            ("Drawn together, P(u,w)", found.joint),
            ("By chance, p(u)·p(w)", found.chance),
            ("Difference, q(u,w)", found.q),
        ]
        st.markdown("  \n".join(f"{name}: **{value:.3g}**" for name, value in rows))
        if found.joint == 0 or found.chance == 0:
            reason = "The sampler never draws these two together"
        else:
            times = found.joint / found.chance
            reason = f"The sampler draws this pair {times:,.{0 if times >= 10 else 2}f} times as often as chance"

    distances = np.linalg.norm(analysis.features - analysis.features[nodes[0]], axis=1)
    rank = max(int(np.count_nonzero(distances < distances[nodes[1]])), 1)
    is_near = rank <= len(distances) / 5
    if found.q > 0:
        outcome = "That pulls them near each other" if is_near else "That pulls them together, but their other ties win"
    else:
        outcome = "They are near all the same, through the company they share" if is_near else "That keeps them apart"
    st.caption(
        f"{reason}. {outcome}: the second is number {rank:,} of {len(distances) - 1:,} in nearness to the first."
    )


def _set(view: View, nodes: np.ndarray) -> None:
    found = affinity(view, nodes, nodes)
    help = f"q(S,S) is how much more often than chance these nodes are drawn together, here {found.q:z.3g}."
    if found.chance is not None:
        help += f" Of all pairs, {found.joint:.2%} fall among them, against {found.chance:.2%} by chance."
    st.caption(f"{'A' if found.q > 0 else 'Not a'} community of {counted(len(nodes), 'node')}.", help=help)
