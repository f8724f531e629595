"""Classify's panels of results: the map, the scores, the least certain nodes and the ranking of samplers."""

from collections import Counter
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.classification.classify import Classification, Classifier
from gme_core.classification.evaluation import confusion, learning_curve, scores
from gme_core.data.dataset import Dataset, node_frame
from gme_core.export.formats import TABLE_FORMATS
from gme_core.figures.classes import confusion_chart, curve_chart
from gme_core.figures.coloring import NO_COLOR, Classes, Coloring, Scale
from gme_core.runtime.cache import cached
from gme_core.runtime.phrases import counted
from gme_core.ui.buttons import save_button
from gme_core.ui.chart import chart
from gme_core.ui.controls.labeling import Labeling
from gme_core.ui.controls.look import LookChoices
from gme_core.ui.controls.sampler_picker import short_name
from gme_core.ui.panels.selection_panel import node_table
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import Choice
from gme_core.ui.state.selection import Selection
from gme_core.ui.text import literal
from gme_core.ui.viewer import pane, show_frame
from gme_core.viewer.scene import axis_titles, bare_frame

MAP_ID = "classify"
_MAX_UNCERTAIN, _MAX_CONFUSED = 100, 20
_QUICK_CURVE_NODES = 2000
_UNREACHED = "(unreached)"


def class_map(active: ActiveData, analysis: Analysis, labeling: Labeling, found: Classification | None) -> None:
    colorings, rows = _colorings(analysis.view.nodes, labeling, found), analysis.view.nodes
    offered = {"class": "Class", "confidence": "Confidence", "known": "Known only", "mistakes": "Mistakes"}
    pane("toolbar", MAP_ID)
    LookChoices("classify", active.data, {each.key: offered[each.key] for each in colorings}).connect()
    frame = replace(
        bare_frame(analysis.view, analysis.layout.coordinates),
        data=active.data,
        axes=axis_titles(analysis),
        outlined=np.isin(rows, labeling.known.nodes),
        colorings=colorings,
        told=("class", "confidence"),
        caption={"text": "Outlined nodes are known, and the others predicted.", "help": ""},
    )
    show_frame(frame, MAP_ID, active.selection, reserve=11, legend=True)
    if found is not None and (count := int(found.unreached.sum())):
        st.caption(f"No path leads from a known node to {counted(count, 'grey node')}, whose class is a mere guess.")


def _colorings(rows: np.ndarray, labeling: Labeling, found: Classification | None) -> list[Coloring]:
    known, names = labeling.known, labeling.names

    def classes(key: str, labels: np.ndarray, blank: str = "(unknown)") -> Classes:
        labels[known.nodes] = known.names[known.codes]
        present, codes = np.unique(
            pd.Index(names, dtype=object).get_indexer(labels[rows]) % (len(names) + 1), False, True
        )
        texts = np.array([*names, blank], dtype=object)[present].tolist()
        return Classes(
            "Class" if key == "class" else "Known",
            codes,
            texts,
            np.where(present == len(names), NO_COLOR, present),
            key=key,
        )

    nothing = np.full(len(labeling.ids), None, dtype=object)
    confidence = np.isin(np.arange(len(nothing)), known.nodes) * 1.0 if found is None else found.confidence
    colorings: list[Coloring] = [
        classes("class", nothing.copy()) if found is None else classes("class", _told(found, None), _UNREACHED),
        Scale("Confidence", confidence[rows], key="confidence"),
        classes("known", nothing),
    ]
    if found is None or len(hidden := labeling.hidden) == 0:
        return colorings
    codes, colors = np.full(len(nothing), 2), np.array([4, 5, NO_COLOR])
    codes[hidden] = found.labels[hidden] != labeling.truth[hidden]
    return [*colorings, Classes("Prediction", codes[rows], ["right", "wrong", "not scored"], colors, False, "mistakes")]


def _told(found: Classification, blank: Any) -> np.ndarray:
    """The predictions, with `blank` for a mere guess."""
    return np.where(found.unreached, blank, found.labels.astype(object))


def scores_panel(labeling: Labeling, found: Classification) -> None:
    hidden = labeling.hidden
    st.header(f"Scored on {counted(len(hidden), 'hidden label')}", anchor=False)
    figures = scores(labeling.truth[hidden], found.labels[hidden], labeling.known)
    explained = {
        "micro_f1": ("Right (Micro-F1)", "The share of hidden labels that were predicted right."),
        "macro_f1": (
            "By class (Macro-F1)",
            "A score in which a small class counts as much as a large one, so it drops when rare classes go wrong. "
            "It is the harmonic mean of the classes' mean precision and mean recall.",
        ),
        "ceiling": ("Best possible", "Some classes have no known node, so no method could get more right than this."),
    }
    with st.container(horizontal=True, gap="medium"):
        for key, (title, help) in explained.items():
            if key != "ceiling" or figures[key] < 1:
                st.metric(title, f"{figures[key]:.1%}", help=help, width="content")
    pairs = Counter(zip(labeling.truth[hidden], found.labels[hidden], strict=True))
    if mistakes := [(pair, count) for pair, count in pairs.most_common() if pair[0] != pair[1]]:
        (actual, predicted), count = mistakes[0]
        st.caption(
            f"The commonest mistake: {counted(count, 'node')} of **{literal(actual)}** taken for "
            f"**{literal(predicted)}**. Colour by Mistakes to see where."
        )


def uncertain_panel(data: Dataset, labeling: Labeling, found: Classification, selection: Selection) -> None:
    unlabeled = np.setdiff1d(np.arange(len(data)), labeling.known.nodes)
    if len(unlabeled) == 0:
        return
    nodes = unlabeled[np.argsort(found.confidence[unlabeled], kind="stable")[:_MAX_UNCERTAIN]]
    help = "The least certain predictions, where a true label is likely to help most. Click one to select it."
    st.header("Label these next", anchor=False, help=help)
    columns = {"prediction": _told(found, _UNREACHED)[nodes], "confidence": 100 * found.confidence[nodes]}
    # These are the least widths, which fit the narrowest panel; the columns share what is left.
    narrow = dict.fromkeys(("node", "prediction"), st.column_config.TextColumn(width=85))
    sure = st.column_config.NumberColumn(format="%.0f%%", width=80)
    frame = node_frame(data.names[nodes], columns)
    node_table(frame, nodes, selection, "doubts", rows=7, column_config=narrow | {"confidence": sure})


def download_panel(data: Dataset, found: Classification) -> None:
    titles = {".csv": "Table: CSV", ".xlsx": "Table: Excel", ".parquet": "Table: Parquet"}
    with st.popover("Download", icon=":material/download:", width="stretch"):
        help = "Every node's id, label and confidence. Known nodes have confidence 1."
        ending = st.radio("Format", titles, format_func=titles.__getitem__, key="classes-format", help=help)
        if count := int(found.unreached.sum()):
            st.caption(f"The class of {counted(count, 'unreached node')} is a guess, as the column *unreached* says.")
        name = f"{PurePath(data.name).stem}-classes{ending}"
        save_button(
            "Save the file",
            lambda: TABLE_FORMATS[ending](found.to_frame(), False),
            name,
            "save-classes",
            type="primary",
        )


def choice_panel(found: Classification, kind: str) -> None:
    st.header("Sampler chosen", anchor=False)
    others = int((found.ranking["weight"] > 0).sum()) - 1
    st.caption(
        f"**{short_name(found.sampler, kind)}**, in {counted(found.dim, 'dimension')}, did best on the known labels."
        + (f" It votes together with the next {others} in the table at the foot of the page." if others else "")
    )


def ranking_panel(ranking: pd.DataFrame) -> None:
    st.header("Samplers, best first", anchor=False)
    st.caption("Each was tested by predicting every known label from the other known ones, never from a hidden one.")
    st.dataframe(
        ranking.assign(accuracy=100 * ranking["accuracy"], weight=100 * ranking["weight"]),
        hide_index=True,
        row_height=26,
        height=26 * min(len(ranking), 8) + 38,
        column_config={
            "sampler": st.column_config.TextColumn(width="medium"),
            "balanced": st.column_config.CheckboxColumn(
                help="Whether nodes with many links were scaled down to count like others."
            ),
            "dim": "dimensions",
            "accuracy": st.column_config.NumberColumn("predicted right", format="%.1f%%"),
            "error": st.column_config.NumberColumn(
                help="The mean squared error of those predictions. The lowest comes first.", format="%.3f"
            ),
            "weight": st.column_config.ProgressColumn("share of the vote", min_value=0, max_value=100, format="%.0f%%"),
        },
    )


def confusion_panel(labeling: Labeling, found: Classification) -> None:
    truth, predictions = labeling.truth[labeling.hidden], found.labels[labeling.hidden]
    largest = set(pd.Series(np.r_[truth, predictions]).value_counts().index[:_MAX_CONFUSED])
    names = [name for name in labeling.names if name in largest]
    counts = confusion(truth, predictions, names)
    st.header(
        "What was taken for what",
        anchor=False,
        help="Each row is a true class and each column a predicted one, so right predictions lie on the diagonal.",
    )
    chart(confusion_chart(counts, [*names, "(others)"][: len(counts)]), "confusion")


def curve_panel(classifier: Classifier, labeling: Labeling) -> None:
    help = "The scores as more labels are known. Each point is the mean of three random choices of the known nodes."
    st.header("How many labels it takes", anchor=False, help=help)
    wanted = Choice(f"curve/{classifier.key}", len(labeling.ids) <= _QUICK_CURVE_NODES)
    if not wanted.value:
        st.button("Draw the curve", on_click=wanted.choose, args=(True,), help="It repeats the prediction 21 times.")
        return
    curve = cached(("curve", classifier.key, tuple(labeling.truth)), lambda: learning_curve(classifier, labeling.truth))
    chart(curve_chart(curve, labeling.share), "curve")
