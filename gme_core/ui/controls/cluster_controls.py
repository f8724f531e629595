"""Explore's controls for the clusters. Only those that steer the method in use are shown."""

import streamlit as st

from gme_core.ui.controls.analysis_controls import pick_seed
from gme_core.ui.controls.live_sliders import slider
from gme_core.ui.state.groups import GroupChoices
from gme_core.ui.state.setting_choices import SettingChoices
from gme_core.viewer.sliders import MOST_CLUSTERS

_SEED_HELP = "Another seed gives another start, and another map."
_METHOD_NAMES = {
    "auto": "Automatic",
    "softmax": "Softmax",
    "unfold": "Fast unfolding (Louvain)",
    "normalized": "Normalized modularity",
}
_START_NAMES = {"best": "Best", "spectral": "Spectral", "unfold": "Unfolded", "random": "Random"}
_THETAS = (0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0)


def pick_clusters(choices: SettingChoices, groups: GroupChoices) -> None:
    st.selectbox(
        "**4 · Clusters**",
        format_func=_METHOD_NAMES.__getitem__,
        help="**Automatic** shows the groups of the verdict. **Softmax** lets each node drift to its best cluster, "
        "which you can replay. **Fast unfolding** usually reaches the highest modularity, even where that is chance. "
        "**Normalized modularity** gives exactly K clusters.",
        **choices["method"].among(_METHOD_NAMES),
    )
    method = choices["method"].value
    if method == "normalized":
        slider("k", "How many (K)", "Every one of them gets members.")
    else:
        slider(**MOST_CLUSTERS)
    if groups.kept is not None and groups.kept.is_users:
        help = "Show the clusters as they are found, without your names and changes. Undo brings those back."
        st.button(
            "Drop my edits",
            help=help,
            on_click=groups.choice.choose,
            args=(None,),
            type="tertiary",
            icon=":material/ink_eraser:",
        )
    else:
        st.caption("Click a cluster to rename, merge or split it.")
    if method in ("auto", "softmax"):
        _softmax_controls(choices)
    else:
        with st.expander("Options"):
            pick_seed(_SEED_HELP)


def _softmax_controls(choices: SettingChoices) -> None:
    with st.expander("Formula and options"):
        st.latex(r"h_u \propto h_u\, e^{\theta z_u / p_u}")
        st.latex(r"z_u = \sum_{w \ne u} q(w,u)\, h_w")
        st.caption(
            "h holds a node's membership probabilities, z its affinity to each cluster, and p its weight in Q. "
            "An iteration updates every node once."
        )
        st.selectbox(
            "Softmax start",
            format_func=_START_NAMES.__getitem__,
            help="Spectral starts from groups in the embedding, and Unfolded from the clusters of fast unfolding. Best "
            "takes the one that suits the data. Random shows clusters form.",
            **choices["start"].among(_START_NAMES),
        )
        st.select_slider(
            "Inverse temperature θ",
            format_func="{:g}".format,
            help="At low values the nodes make up their mind over many iterations.",
            **choices["theta"].among(sorted({*_THETAS, choices["theta"].value})),
        )
        pick_seed(_SEED_HELP)
