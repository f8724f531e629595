"""The controls for the dimension, the clusters and the map."""

from typing import Any

import streamlit as st

from gme_core.clustering.cluster import DEFAULT_THETA, STARTS
from gme_core.learning.study import Study
from gme_core.maps.layout import default_method
from gme_core.ui.settings import Setting

MOST_CLUSTERS = 60
_MAP_NAMES = {"quick": "Quick", "axes": "Axes", "tsne": "t-SNE", "umap": "UMAP", "3d": "3D"}
_THETAS = (0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0)


def automatic_slider(setting: Setting, label: str, shown: int, most: int, help: str) -> None:
    """It shows the app's suggestion until the user moves it."""
    st.slider(label, 1, max(most, 2), help=help, disabled=most < 2, **setting.bound(shown))
    if setting.chosen is not None:
        reset: dict[str, Any] = {"on_click": setting.choose, "args": (None,), "type": "tertiary"}
        st.button("Back to automatic", f"{setting.key}/reset", icon=":material/autorenew:", **reset)


def softmax_settings() -> dict[str, Any]:
    """Keyword arguments for `cluster`."""
    start = st.segmented_control(
        "Start",
        required=True,
        format_func=str.capitalize,
        help="Spectral starts from groups in the embedding, and usually scores higher. Random shows clusters form.",
        **Setting("start", STARTS[0]).among(STARTS),
    )
    with st.expander("Formula and options"):
        st.latex(r"h_u \propto h_u\, e^{\theta z_u / p_u}")
        st.latex(r"z_u = \sum_{w \ne u} q(w,u)\, h_w")
        st.caption(
            "h holds a node's shares in the K clusters, z its pull towards each, and p its weight in Q. "
            "A sweep updates every node once."
        )
        theta = st.select_slider(
            "Decisiveness θ",
            format_func="{:g}".format,
            help="The inverse temperature. Low values make up their mind over many sweeps.",
            **Setting("softmax-theta", DEFAULT_THETA).among(_THETAS),
        )
        seed = st.number_input("Seed", 0, 2**31, help="Another seed gives another start.", **Setting("seed", 0).bound())
    return {"start": start, "theta": theta, "seed": seed}


def map_settings(scope: str, study: Study) -> dict[str, Any]:
    """Keyword arguments for `lay_out`."""
    method = st.segmented_control(
        "Map",
        required=True,
        format_func=_MAP_NAMES.__getitem__,
        help="Axes plots two eigenvectors as they are. The others flatten all the kept dimensions so that "
        "neighbours stay together: Quick in a moment, t-SNE and UMAP more slowly.",
        **Setting(f"{scope}/map", default_method(study.view, study.dim)).among(_MAP_NAMES),
    )
    if method != "axes":
        return {"in_3d": True} if method == "3d" else {"method": method}
    numbers = range(1, max(study.spectrum.worth_showing, 2) + 1)
    axes = [
        st.selectbox(
            label, help="The eigenvector to plot.", width=76, **Setting(f"{scope}/{label}", first).among(numbers)
        )
        for first, label in enumerate(("Across", "Up"), start=1)
    ]
    return {"method": method, "axes": tuple(axes)}
