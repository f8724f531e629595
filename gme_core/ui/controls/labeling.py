"""Where Classify's known labels come from: a column of the data, a share of one, and the user's annotations."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import streamlit as st

from gme_core.classification.evaluation import SHARES, split
from gme_core.classification.labeled import LabeledNodes, class_columns
from gme_core.figures.coloring import Classes, by_label
from gme_core.runtime.phrases import counted
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import Choice
from gme_core.ui.state.selection import Selection
from gme_core.ui.state.work import annotations_of
from gme_core.ui.text import literal

_NO_COLUMN, _COLUMN = "Only my annotations", "Label: "


@dataclass(frozen=True, eq=False)
class Labeling:
    """`truth` is the whole column, and `hidden` the nodes whose labels are held back to score the predictions.

    `names` are all the classes, in the order of their colours. `annotated` holds a label for some ids; "" erases one.
    """

    ids: np.ndarray
    column: str | None
    truth: np.ndarray
    share: float
    known: LabeledNodes
    hidden: np.ndarray
    names: list[str]
    kept: int  # how many of the column's labels stay known
    annotations: Choice

    @property
    def annotated(self) -> dict[str, str]:
        return self.annotations.value.get(self.column or "", {})

    def reannotate(self, annotated: dict[str, str]) -> None:
        self.annotations.choose(self.annotations.value | {self.column or "": annotated})


def pick_labels(active: ActiveData, seed: int) -> Labeling:
    data = active.data
    choices = [*(_COLUMN + title for title in class_columns(data, likely_only=True)), _NO_COLUMN]
    # A new labels file must not take the place of the column that the user is annotating.
    begun = {_COLUMN + title for title, each in annotations_of(active.prefix).value.items() if each}
    choice = Choice(f"{active.prefix}/classes", next((each for each in choices if each in begun), choices[0]))
    source = st.selectbox(
        "**2 · Known labels**",
        help="The column to predict. To bring your own, upload labels under Use your own data, "
        "or select nodes on the map and name their class.",
        **links.linked("labels", choice, choices, spell=_source_word, always=True).among(choices),
    )
    truth = np.full(len(data), None, dtype=object)
    names: list[str] = []
    title = None if source == _NO_COLUMN else source.removeprefix(_COLUMN)
    if title is not None:
        column = data.labels[title]
        truth = column.to_numpy(dtype=object, na_value=None)
        coloring = by_label(str(column.name), column)  # so that a class has the colour that Explore gives it
        names = coloring.names[: column.nunique()] if isinstance(coloring, Classes) else sorted(set(column.dropna()))

    share = _pick_share(f"{active.prefix}/share/{source}", truth, len(names))
    labels, hidden = split(truth, share, seed) if share < 1 else (truth.copy(), np.empty(0, int))
    kept, annotations = int(pd.notna(labels).sum()), annotations_of(active.prefix)
    annotated = annotations.value.get(title or "", {})
    for position, label in zip(pd.Index(data.ids).get_indexer(list(annotated)), annotated.values(), strict=True):
        if position >= 0:
            labels[position] = label or None
    known, names = LabeledNodes.of(labels), list(dict.fromkeys([*names, *filter(None, annotated.values())]))
    labeling = Labeling(
        data.ids, title, truth, share, known, np.setdiff1d(hidden, known.nodes), names, kept, annotations
    )
    st.caption(f"The class is known for {len(known):,} of {counted(len(data), 'node')}.")
    if annotated:
        label = f"Clear the {len(annotated):,} annotated"
        st.button(label, on_click=labeling.reannotate, args=({},), type="tertiary", icon=":material/ink_eraser:")
    return labeling


def _source_word(source: str) -> str:
    return "painted" if source == _NO_COLUMN else f"label:{source.removeprefix(_COLUMN)}"


def _pick_share(key: str, truth: np.ndarray, classes: int) -> float:
    labeled = int(pd.notna(truth).sum())
    if labeled < 3 or classes < 2:
        return 1.0
    enough = next((share for share in SHARES if share >= 0.1 and share * labeled >= 3 * classes), 0.5)
    choice = Choice(key, enough if labeled == len(truth) else 1.0)
    share: float = st.select_slider(
        "Share kept known",
        format_func="{:.0%}".format,
        help="The method sees only this share of the labels. The rest are hidden, and serve to check its predictions.",
        **links.linked("share", choice, [*SHARES, 1.0], always=True).among([*SHARES, 1.0]),
    )
    return share


def _completed(typed: str, names: list[str]) -> str:
    """The shortest class that begins so, in either case. Otherwise a new one."""
    begun = [name for name in names if name.casefold().startswith(typed.casefold())]
    return typed if typed in names else min(begun, key=len, default=typed)


def annotation_panel(labeling: Labeling, selection: Selection) -> None:
    nodes = selection.nodes

    def annotate(label: str, ids: list[str]) -> None:
        labeling.reannotate(labeling.annotated | dict.fromkeys(ids, label))
        selection.choose([])

    def annotate_as_typed() -> None:
        typed, st.session_state["new-class"] = (st.session_state["new-class"] or "").strip(), None
        if typed:
            annotate(label := _completed(typed, labeling.names), ids := labeling.ids[nodes].tolist())
            st.session_state["completed"] = (selection.key, labeling.column), typed, label, ids

    st.header("Annotate nodes", anchor=False)
    where, typed, label, ids = st.session_state.get("completed", (None, "", "", []))
    still_stands = where == (selection.key, labeling.column) and labeling.annotated.get(ids[0]) == label
    if still_stands and typed != label and len(nodes) == 0:
        st.caption(f"“{literal(typed)}” was taken for **{literal(label)}**.")
        st.button(f"Make “{literal(typed)}” a new class", on_click=annotate, args=(typed, ids), icon=":material/add:")
    if len(nodes) == 0:
        st.caption("Click a node or lasso several, then say what class they are. The predictions follow at once.")
        return
    st.selectbox(
        f"Class of the {counted(len(nodes), 'selected node')}",
        labeling.names,
        index=None,
        key="new-class",
        on_change=annotate_as_typed,
        placeholder="Choose, or type a new name",
        accept_new_options=True,
        help="Choose a class, or type and press Enter, which completes a name that you began. Undo takes it back.",
    )
    with st.container(horizontal=True, gap="medium"):
        if np.isin(nodes, labeling.known.nodes).any():
            erasing = ("", labeling.ids[nodes].tolist())
            st.button("Make unknown", on_click=annotate, args=erasing, type="tertiary", icon=":material/ink_eraser:")
        st.button("Deselect", on_click=selection.choose, args=([],), type="tertiary", icon=":material/close:")
