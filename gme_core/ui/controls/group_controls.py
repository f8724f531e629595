"""What can be done with a selection as a group, which depends on whether it is one cluster, several, or neither."""

from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.ui.state.groups import GroupChoices
from gme_core.ui.state.selection import Selection

_MAX_OFFERED = 500
SMALL: dict[str, Any] = {"type": "tertiary", "width": "content"}


def whole_clusters(analysis: Analysis, nodes: np.ndarray) -> list[int]:
    """Those that the nodes make up, or none if they hold a part of one."""
    touched = np.unique(analysis.clusters.labels[nodes])
    return touched.tolist() if analysis.clusters.sizes[touched].sum() == len(nodes) else []


def name_control(analysis: Analysis, groups: GroupChoices, nodes: np.ndarray) -> None:
    clusters = whole_clusters(analysis, nodes)
    own = analysis.names[clusters[0]] if len(clusters) == 1 else ""
    st.session_state[key := f"group-name/{hash((nodes.tobytes(), own))}"] = own

    def named() -> None:
        if (name := st.session_state[key].strip()) and name != own:
            ids = analysis.view.ids[nodes]
            groups.edit(lambda: analysis.rename({clusters[0]: name}) if own else analysis.group(ids, name))

    st.text_input(
        "Name of the cluster",
        key=key,
        on_change=named,
        placeholder=f"Name these {len(nodes):,} to make a cluster",
        label_visibility="collapsed",
        icon=":material/edit:",
    )


def membership_controls(analysis: Analysis, groups: GroupChoices, nodes: np.ndarray, selection: Selection) -> None:
    clusters, names = whole_clusters(analysis, nodes), analysis.names

    def edit(make: Callable[[], Analysis], selected: np.ndarray) -> None:
        groups.edit(make)
        selection.choose(analysis.view.nodes[selected])

    def merge(*numbers: int) -> None:
        edit(lambda: analysis.merge(*numbers), np.flatnonzero(np.isin(analysis.clusters.labels, numbers)))

    if len(clusters) > 1:
        st.button(
            f"Merge these {len(clusters)}", on_click=merge, args=tuple(clusters), icon=":material/merge:", **SMALL
        )
    elif clusters:
        help = "Analyse this cluster alone, and put its groups in its place."
        arguments = lambda: analysis.split(clusters[0]), np.empty(0, int)
        st.button("Split", help=help, on_click=edit, args=arguments, icon=":material/call_split:", **SMALL)
        if others := [number for number in range(min(len(names), _MAX_OFFERED)) if number != clusters[0]]:
            key = f"merge-with/{hash(nodes.tobytes())}"
            with st.popover("Merge", icon=":material/merge:", **SMALL), st.container(width=280):
                st.selectbox(
                    "Merge with",
                    others,
                    index=None,
                    format_func=names.__getitem__,
                    key=key,
                    on_change=lambda: merge(clusters[0], st.session_state[key]),
                )
