"""The controls for the dimension and the map."""

from typing import Any

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.maps.layout import default_method
from gme_core.ui.state import links
from gme_core.ui.state.choices import Choice

MAX_CLUSTERS = 60
_MAP_NAMES = {"quick": "Quick", "axes": "Axes", "tsne": "t-SNE", "umap": "UMAP", "3d": "3D"}


def automatic_slider(choice: Choice, label: str, shown: int, most: int, help: str) -> None:
    """It shows the app's suggestion until the user moves it."""
    st.slider(label, 1, max(most, 2), help=help, disabled=most < 2, **choice.bound(shown))
    if choice.chosen is not None:
        reset: dict[str, Any] = {"on_click": choice.choose, "args": (None,), "type": "tertiary"}
        st.button("Back to automatic", f"{choice.key}/reset", icon=":material/autorenew:", **reset)


def map_settings(prefix: str, analysis: Analysis) -> dict[str, Any]:
    """Keyword arguments for `lay_out`."""
    choice = Choice(f"{prefix}/map", default_method(analysis.view, analysis.dim))
    method = st.segmented_control(
        "Map",
        required=True,
        format_func=_MAP_NAMES.__getitem__,
        help="Axes plots two eigenvectors as they are. The others flatten all the kept dimensions so that "
        "neighbours stay together: Quick in a moment, t-SNE and UMAP more slowly.",
        **links.linked("map", choice, _MAP_NAMES, always=True).among(_MAP_NAMES),
    )
    if method != "axes":
        return {"in_3d": True} if method == "3d" else {"method": method}
    numbers = range(1, max(analysis.spectrum.worth_showing, 2) + 1)
    axes = [
        st.selectbox(
            label,
            help="The eigenvector to plot.",
            width=76,
            **links.linked(label.lower(), Choice(f"{prefix}/{label}", first), numbers).among(numbers),
        )
        for first, label in enumerate(("Across", "Up"), start=1)
    ]
    return {"method": method, "axes": tuple(axes)}


def pick_seed(help: str) -> int:
    choice = links.linked("seed", Choice("seed", 0), links.whole(0, 2**31), always=True)
    return int(st.number_input("Seed", 0, 2**31, help=help, **choice.bound()))
