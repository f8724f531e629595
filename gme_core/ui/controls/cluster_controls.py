"""Explore's controls for the clusters. Only those that steer the method in use are shown."""

from typing import Any

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.clustering.cluster import DEFAULT_THETA
from gme_core.ui.controls.analysis_controls import MAX_CLUSTERS, automatic_slider, pick_seed
from gme_core.ui.state import links
from gme_core.ui.state.choices import Choice

_METHOD_NAMES = {"softmax": "Softmax", "unfold": "Fast unfolding (Louvain)", "normalized": "Normalized modularity"}
_START_NAMES = {"best": "Best", "spectral": "Spectral", "unfold": "Unfolded", "random": "Random"}
_MAX_K = 2000
_THETAS = (0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0)


def pick_clusters(analysis: Analysis, subject: str) -> None:
    """Gives `analysis` its cluster settings."""
    k = links.linked(
        "k", Choice(f"{subject}/k", "auto"), links.whole(1, min(len(analysis.data), _MAX_K), True), always=True
    )
    analysis.cluster_settings = {"k": k.value}
    methods = ["auto", *_METHOD_NAMES]
    chosen = st.selectbox(
        "**4 · Clusters**",
        format_func=({"auto": "Automatic"} | _METHOD_NAMES).__getitem__,
        help="**Softmax** is the paper's iteration, which you can replay. **Unfolding** merges and splits groups, and "
        "usually reaches the highest modularity. **Normalized modularity** leaves no cluster empty. **Automatic** "
        "unfolds, unless there is a clear gap, a K or a dimension to follow.",
        **links.linked("method", Choice("cluster-method", "auto"), methods).among(methods),
    )
    method = analysis.suited_method if chosen == "auto" else chosen
    k_place = st.container()
    analysis.cluster_settings |= {"method": method} | (_softmax_settings() if method == "softmax" else _seed_alone())
    if method == "normalized":
        label, help = "How many (K)", "Every one of them gets members."
    else:
        label, help = "At most (K)", "Some may end up empty, where fewer clusters score higher."
    count = k.chosen or len(analysis.clustering.sizes)
    with k_place:
        automatic_slider(k, label, count, max(min(MAX_CLUSTERS, len(analysis.data)), count), help)


def _softmax_settings() -> dict[str, Any]:
    start = st.selectbox(
        "Softmax start",
        format_func=_START_NAMES.__getitem__,
        help="Spectral starts from groups in the embedding, and Unfolded from unfolding's clusters. Best takes the "
        "one that suits the data. Random shows clusters form.",
        **links.linked("start", Choice("start", "best"), _START_NAMES).among(_START_NAMES),
    )
    with st.expander("Formula and options"):
        st.latex(r"h_u \propto h_u\, e^{\theta z_u / p_u}")
        st.latex(r"z_u = \sum_{w \ne u} q(w,u)\, h_w")
        st.caption(
            "h holds a node's membership probabilities, z its affinity to each cluster, and p its weight in Q. "
            "An iteration updates every node once."
        )
        theta = st.select_slider(
            "Inverse temperature θ",
            format_func="{:g}".format,
            help="The inverse temperature. Low values make up their mind over many iterations.",
            **links.linked("theta", Choice("softmax-theta", DEFAULT_THETA), _THETAS).among(_THETAS),
        )
        return {"start": None if start == "best" else start, "theta": theta, "seed": _seed()}


def _seed_alone() -> dict[str, Any]:
    with st.expander("Options"):
        return {"seed": _seed()}


def _seed() -> int:
    return pick_seed("Another seed gives another start.")
