"""The controls for the dimension, the map and the seed."""

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.spectral.solve import MIN_TO_CUT_SHORT
from gme_core.ui.controls.live_sliders import slider
from gme_core.ui.state.setting_choices import MAX_SEED, SettingChoices, seed_choice
from gme_core.viewer.sliders import DIMENSION

_MAP_NAMES = {"auto": "Automatic", "quick": "Quick", "axes": "Axes", "tsne": "t-SNE", "umap": "UMAP", "3d": "3D"}


def pick_dimension() -> None:
    slider(**DIMENSION, step="3 · ")


def offer_refining(choices: SettingChoices, analysis: Analysis) -> None:
    if analysis.view.approximate and len(analysis.view) > MIN_TO_CUT_SHORT:
        with st.container(horizontal=True, vertical_alignment="center"):
            help = "To save time, the eigenvectors have about two digits, which is plenty for groups. "
            help += f"Refine makes them exact. Their residual ‖Qv − λv‖/λ₁ is {analysis.eigensystem.residual:.0e}."
            st.caption("Approximate", help=help, width="content")
            st.button("Refine", on_click=choices["exact"].choose, args=(True,), type="tertiary", icon=":material/tune:")


def pick_map(choices: SettingChoices) -> None:
    st.selectbox(
        "**5 · Map**",
        format_func=_MAP_NAMES.__getitem__,
        help="**Axes** plots two eigenvectors as they are. The others flatten all the kept dimensions so that "
        "neighbours stay together: **Quick** in a moment, **t-SNE** and **UMAP** more slowly. **Automatic** takes "
        "Axes where the sampler keeps a cloud's shape, and otherwise Quick.",
        **choices["map"].among(_MAP_NAMES),
    )


def pick_axes(choices: SettingChoices, analysis: Analysis) -> None:
    if analysis.map == "axes":
        numbers = range(1, max(analysis.eigensystem.worth_showing, 2) + 1)
        with st.container(horizontal=True):
            for label, choice in zip(("Across", "Up"), choices.axes, strict=True):
                st.selectbox(label, help="The eigenvector to plot.", width=100, **choice.among(numbers))


def pick_seed(help: str) -> int:
    return int(st.number_input("Seed", 0, MAX_SEED, help=help, **seed_choice().bound()))
