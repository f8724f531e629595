"""Where Classify's known labels come from: a column of the data, a share of one, and the user's painting."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import streamlit as st

from gme_core.classification.evaluation import SHARES, split
from gme_core.classification.labeled import Known, class_columns
from gme_core.figures.coloring import Classes, by_label
from gme_core.runtime.phrases import counted
from gme_core.ui.controls.sharing import painted_labels
from gme_core.ui.state import links
from gme_core.ui.state.active_data import Shown
from gme_core.ui.state.choices import Setting
from gme_core.ui.state.selection import Selection

_NO_COLUMN, _COLUMN = "Only what I paint", "Label: "


@dataclass(frozen=True, eq=False)
class Labelling:
    """`truth` is the whole column, and `hidden` the nodes whose labels are held back to score the guesses.

    `names` are all the classes, in the order of their colours. `painted` holds a label for some ids; "" erases one.
    """

    ids: np.ndarray
    column: str | None
    truth: np.ndarray
    share: float
    known: Known
    hidden: np.ndarray
    names: list[str]
    kept: int  # how many of the column's labels stay known
    paintings: Setting

    @property
    def painted(self) -> dict[str, str]:
        return self.paintings.value.get(self.column or "", {})

    def repaint(self, painted: dict[str, str]) -> None:
        self.paintings.choose(self.paintings.value | {self.column or "": painted})


def pick_labels(shown: Shown, seed: int) -> Labelling:
    data = shown.data
    choices = [*(_COLUMN + title for title in class_columns(data, likely_only=True)), _NO_COLUMN]
    setting = Setting(f"{shown.scope}/classes", choices[0])
    source = st.selectbox(
        "**2 · Known labels**",
        help="A column with the classes of some nodes. Bring your own under Use your own data, or paint on the map.",
        **links.linked("labels", setting, choices, spell=_source_word, always=True).among(choices),
    )
    truth = np.full(len(data), None, dtype=object)
    names: list[str] = []
    title = None if source == _NO_COLUMN else source.removeprefix(_COLUMN)
    if title is not None:
        column = data.labels[title]
        truth = column.to_numpy(dtype=object, na_value=None)
        colouring = by_label("", column)  # so that a class has the colour that Explore gives it
        names = colouring.names[: column.nunique()] if isinstance(colouring, Classes) else sorted(set(column.dropna()))

    share = _pick_share(f"{shown.scope}/share/{source}", truth, len(names))
    labels, hidden = split(truth, share, seed) if share < 1 else (truth.copy(), np.empty(0, int))
    kept, paintings = int(pd.notna(labels).sum()), painted_labels(shown.scope)
    painted = paintings.value.get(title or "", {})
    for position, label in zip(pd.Index(data.ids).get_indexer(list(painted)), painted.values(), strict=True):
        if position >= 0:
            labels[position] = label or None
    known, names = Known.of(labels), list(dict.fromkeys([*names, *filter(None, painted.values())]))
    labelling = Labelling(
        data.ids, title, truth, share, known, np.setdiff1d(hidden, known.nodes), names, kept, paintings
    )
    st.caption(f"{counted(len(known), 'node')} of {len(data):,} known, in {len(known.names):,} classes.")
    if painted:
        label = f"Clear the {len(painted):,} painted"
        st.button(label, on_click=labelling.repaint, args=({},), type="tertiary", icon=":material/ink_eraser:")
    return labelling


def _source_word(source: str) -> str:
    return "painted" if source == _NO_COLUMN else f"label:{source.removeprefix(_COLUMN)}"


def _pick_share(key: str, truth: np.ndarray, classes: int) -> float:
    labelled = int(pd.notna(truth).sum())
    if labelled < 3 or classes < 2:
        return 1.0
    enough = next((share for share in SHARES if share >= 0.1 and share * labelled >= 3 * classes), 0.5)
    setting = Setting(key, enough if labelled == len(truth) else 1.0)
    share: float = st.select_slider(
        "Share kept known",
        format_func="{:.0%}".format,
        help="The other labels are hidden from the method, and its guesses are scored against them.",
        **links.linked("share", setting, [*SHARES, 1.0], always=True).among([*SHARES, 1.0]),
    )
    return share


def paint_panel(labelling: Labelling, selection: Selection) -> None:
    nodes = selection.nodes

    def paint(label: str | None) -> None:
        if label is not None:
            labelling.repaint(labelling.painted | dict.fromkeys(labelling.ids[nodes].tolist(), label.strip()))
            selection.choose([])

    def paint_as_typed() -> None:
        label, st.session_state["new-class"] = st.session_state["new-class"], None
        paint(label)

    st.header("Paint labels", anchor=False)
    if len(nodes) == 0:
        st.caption("Click a node or lasso several, then say what class they are. The guesses follow at once.")
        return
    st.selectbox(
        f"Class of the {counted(len(nodes), 'selected node')}",
        labelling.names,
        index=None,
        key="new-class",
        on_change=paint_as_typed,
        placeholder="Choose, or type a new name",
        accept_new_options=True,
        help="Painting takes effect when you choose a class or press Enter. Undo takes it back.",
    )
    with st.container(horizontal=True, gap="medium"):
        if np.isin(nodes, labelling.known.nodes).any():
            st.button("Make unknown", on_click=paint, args=("",), type="tertiary", icon=":material/ink_eraser:")
        st.button("Deselect", on_click=selection.choose, args=([],), type="tertiary", icon=":material/close:")
