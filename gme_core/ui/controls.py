"""The controls for the dimension, the clusters and the map."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from gme_core.clustering.cluster import DEFAULT_THETA, STARTS

_MAP_NAMES = {"quick": "Quick", "axes": "Axes", "tsne": "t-SNE", "umap": "UMAP"}
_THETAS = (0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0)


@dataclass(frozen=True)
class Automatic:
    """A setting that follows the app's suggestion until the user moves it."""

    key: str

    @property
    def chosen(self) -> Any:
        """None while it follows the suggestion."""
        return st.session_state.get(f"{self.key}/chosen")

    def choose(self, value: Any) -> None:
        st.session_state[f"{self.key}/chosen"] = value

    def binding(self, shown: Any) -> dict[str, Any]:
        """Arguments for a widget that shows `shown` and records what the user picks."""
        st.session_state[self.key] = shown
        return {"key": self.key, "on_change": lambda: self.choose(st.session_state[self.key])}

    def slider(self, label: str, shown: int, most: int, help: str) -> None:
        st.slider(label, 1, max(most, 2), help=help, disabled=most < 2, **self.binding(shown))
        if self.chosen is not None:
            st.button(
                "Back to automatic",
                f"{self.key}/reset",
                on_click=self.choose,
                args=(None,),
                type="tertiary",
                icon=":material/undo:",
            )


def softmax_settings() -> dict[str, Any]:
    """Keyword arguments for `cluster`."""
    start = st.segmented_control(
        "Start",
        STARTS,
        default=STARTS[0],
        required=True,
        format_func=str.capitalize,
        key="start",
        help="Spectral starts from groups in the embedding, and usually scores higher. Random shows clusters form.",
        persist_state="session",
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
            _THETAS,
            DEFAULT_THETA,
            format_func="{:g}".format,
            key="softmax-theta",
            help="The inverse temperature. Low values make up their mind over many sweeps.",
            persist_state="session",
        )
        seed = st.number_input(
            "Seed", 0, 2**31, 0, key="seed", help="Another seed gives another start.", persist_state="session"
        )
    return {"start": start, "theta": theta, "seed": seed}


def pick_map_method(setting: Automatic, suggested: str) -> str:
    method = setting.chosen or suggested
    st.segmented_control(
        "Map",
        list(_MAP_NAMES),
        required=True,
        format_func=_MAP_NAMES.__getitem__,
        help="Axes plots two eigenvectors as they are. The others flatten all the kept dimensions so that "
        "neighbours stay together: Quick in a moment, t-SNE and UMAP more slowly.",
        **setting.binding(method),
    )
    return str(method)


def pick_axes(scope: str, count: int) -> tuple[int, int]:
    def pick(label: str, index: int) -> int:
        return st.selectbox(
            label,
            range(1, max(count, 2) + 1),
            index,
            key=f"{scope}/{label}",
            help="The number of the eigenvector to plot.",
            width=84,
            persist_state="session",
        )

    return pick("Across", 0), pick("Up", 1)


def pick_colour(scope: str, columns: list[str]) -> str | None:
    """A label column, or None for the clusters."""
    position = st.selectbox(
        "Colour by",
        range(-1, len(columns)),
        format_func=lambda position: "Clusters found" if position < 0 else f"Label: {columns[position]}",
        key=f"{scope}/colour",
        help="The clusters found here, or a column of labels that came with the data.",
        width=180,
        persist_state="session",
    )
    return None if position < 0 else columns[position]
