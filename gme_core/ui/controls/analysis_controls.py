"""The controls for the dimension and the map."""

from typing import Any

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.ui.state.choices import Choice
from gme_core.ui.state.setting_choices import MAX_SEED, SettingChoices, seed_choice

MAX_CLUSTERS = 60
_MAP_NAMES = {"quick": "Quick", "axes": "Axes", "tsne": "t-SNE", "umap": "UMAP", "3d": "3D"}


def automatic_slider(choice: Choice, label: str, shown: int, most: int, help: str) -> None:
    """It shows the app's suggestion until the user moves it."""
    st.slider(label, 1, max(most, 2), help=help, disabled=most < 2, **choice.bound(shown))
    if choice.chosen is not None:
        reset: dict[str, Any] = {"on_click": choice.choose, "args": (None,), "type": "tertiary"}
        st.button("Back to automatic", f"{choice.key}/reset", icon=":material/autorenew:", **reset)


def pick_map(choices: SettingChoices, analysis: Analysis) -> Analysis:
    """Returns the analysis with the axes that are chosen, if its map has any."""
    st.segmented_control(
        "Map",
        list(_MAP_NAMES),
        required=True,
        format_func=_MAP_NAMES.__getitem__,
        help="Axes plots two eigenvectors as they are. The others flatten all the kept dimensions so that "
        "neighbours stay together: Quick in a moment, t-SNE and UMAP more slowly.",
        **choices["map"].bound(analysis.map),
    )
    if analysis.map != "axes":
        return analysis
    numbers = range(1, max(analysis.eigensystem.worth_showing, 2) + 1)
    axes = tuple(
        st.selectbox(label, help="The eigenvector to plot.", width=76, **choice.among(numbers))
        for label, choice in zip(("Across", "Up"), choices.axes, strict=True)
    )
    return analysis if axes == (1, 2) else analysis.replace(axes=axes)


def pick_seed(help: str) -> int:
    return int(st.number_input("Seed", 0, MAX_SEED, help=help, **seed_choice().bound()))
