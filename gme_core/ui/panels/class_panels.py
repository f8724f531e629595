"""Classify's panels of results: the map, the scores, the least certain nodes and the ranking of viewpoints."""

from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from gme_core.analysis.analysis import Study
from gme_core.classification.classify import Classification, Classifier
from gme_core.classification.evaluation import confusion, learning_curve, scores
from gme_core.data.dataset import Dataset, node_frame
from gme_core.export.formats import TABLE_FORMATS
from gme_core.figures.classes import confusion_chart, curve_chart
from gme_core.figures.coloring import NO_SLOT, Classes, Scale
from gme_core.figures.map import map_figure
from gme_core.figures.style import plain
from gme_core.runtime.cache import remembered
from gme_core.runtime.phrases import counted
from gme_core.ui.chart import chart, map_chart
from gme_core.ui.controls.labeling import Labelling
from gme_core.ui.controls.map_style import edges_to_draw
from gme_core.ui.controls.sampler_picker import short_name
from gme_core.ui.panels.selection_panel import node_table
from gme_core.ui.presenting import enlargement
from gme_core.ui.state.choices import Setting
from gme_core.ui.state.selection import Selection

GUESS, CONFIDENCE, KNOWN, MISTAKES = "Class", "Confidence", "Known only", "Mistakes"
_MOST_DOUBTFUL, _MOST_CONFUSED = 100, 20
_QUICK_CURVE_NODES = 2000


def class_map(study: Study, labelling: Labelling, found: Classification | None, colour: str, picked: Selection) -> None:
    view, is_known = study.view, np.isin(study.view.nodes, labelling.known.nodes)
    findings = None
    if found is not None:
        rows = zip(found.labels[view.nodes], found.confidence[view.nodes].tolist(), is_known, strict=True)
        remarks = pd.Categorical(
            [f"Known: {label}" if given else f"Guess, {sure:.0%}: {label}" for label, sure, given in rows]
        )
        texts, codes = np.unique(
            [f"<br><b>{plain(remark, 90)}</b>" for remark in remarks.categories], return_inverse=True
        )
        findings = pd.Categorical.from_codes(codes[remarks.codes], texts)
    figure = map_figure(
        view,
        study.layout,
        _colouring(view.nodes, labelling, found, colour),
        edges=edges_to_draw(study)[0],
        ringed=is_known,
        enlarged=enlargement(),
    )
    map_chart(figure, "map", picked, view=view, findings=findings, reserve=270)
    st.caption("**Outlined nodes are known; the others are guessed.** Click, shift-click or lasso to select.")


def _colouring(nodes: np.ndarray, labelling: Labelling, found: Classification | None, colour: str) -> Classes | Scale:
    known, names = labelling.known, labelling.names
    labels = np.full(len(labelling.ids), None, dtype=object)
    if found is not None and colour == CONFIDENCE:
        return Scale(CONFIDENCE, found.confidence[nodes])
    if found is not None and colour == MISTAKES:
        hidden, codes = labelling.hidden, np.full(len(labels), 2)
        codes[hidden] = found.labels[hidden] != labelling.truth[hidden]
        return Classes("Guess", codes[nodes], ["right", "wrong", "not scored"], np.array([4, 15, NO_SLOT]), False)
    if found is not None and colour == GUESS:
        labels[found.confidence > 0] = found.labels[found.confidence > 0]
    labels[known.nodes] = known.names[known.codes]
    present, codes = np.unique(pd.Index(names, dtype=object).get_indexer(labels[nodes]) % (len(names) + 1), False, True)
    slots = np.where(present == len(names), NO_SLOT, present)
    return Classes("Class", codes, np.array([*names, "(unknown)"], dtype=object)[present].tolist(), slots)


def scores_panel(labelling: Labelling, found: Classification) -> None:
    hidden = labelling.hidden
    st.header(f"Scored on {counted(len(hidden), 'hidden label')}", anchor=False)
    figures = scores(labelling.truth[hidden], found.labels[hidden], labelling.known)
    explained = {
        "micro_f1": ("Micro-F1", "The share of hidden labels that were guessed right."),
        "macro_f1": ("Macro-F1", "Every class counts alike: the harmonic mean of the mean precision and mean recall."),
        "ceiling": ("Ceiling", "The most that any method could get right, since some classes have no known node."),
    }
    with st.container(horizontal=True, gap="medium"):
        for key, (title, help) in explained.items():
            if key != "ceiling" or figures[key] < 1:
                st.metric(title, f"{figures[key]:.1%}", help=help, width="content")


def doubts_panel(data: Dataset, labelling: Labelling, found: Classification, selection: Selection) -> None:
    guessed = np.setdiff1d(np.arange(len(data)), labelling.known.nodes)
    if len(guessed) == 0:
        return
    nodes = guessed[np.argsort(found.confidence[guessed], kind="stable")[:_MOST_DOUBTFUL]]
    st.header("Label these next", anchor=False, help="The least certain guesses. Click one to select it.")
    frame = node_frame(data.names[nodes], {"guess": found.labels[nodes], "confidence": 100 * found.confidence[nodes]})
    node_table(frame, nodes, selection, "doubts", rows=7, column_config={"confidence": _percent_bar("confidence")})


def _percent_bar(title: str) -> Any:
    return st.column_config.ProgressColumn(title, min_value=0, max_value=100, format="%.0f%%")


def download_panel(data: Dataset, found: Classification) -> None:
    titles = {".csv": "Table: CSV", ".xlsx": "Table: Excel", ".parquet": "Table: Parquet"}
    with st.popover("Download", icon=":material/download:", width="stretch"):
        help = "Every node's id, label and confidence. Known nodes have confidence 1."
        ending = st.radio("Format", titles, format_func=titles.__getitem__, key="classes-format", help=help)
        st.download_button(
            "Save the file",
            lambda: TABLE_FORMATS[ending](found.to_frame(), False),
            f"{PurePath(data.name).stem}-classes{ending}",
            on_click="ignore",
            type="primary",
        )


def choice_panel(found: Classification, kind: str) -> None:
    st.header("Viewpoint chosen", anchor=False)
    others = int((found.ranking["weight"] > 0).sum()) - 1
    st.caption(
        f"**{short_name(found.sampler, kind)} in {counted(found.dim, 'dimension')}**"
        f"{f', blended with the next {others}' if others else ''}. The ranking is at the foot of the page."
    )


def ranking_panel(ranking: pd.DataFrame) -> None:
    st.header("Viewpoints, best first", anchor=False)
    st.caption("Each known node was guessed from the other known nodes; no hidden label had a say.")
    st.dataframe(
        ranking.assign(accuracy=100 * ranking["accuracy"], weight=100 * ranking["weight"]),
        hide_index=True,
        row_height=26,
        height=26 * min(len(ranking), 8) + 38,
        column_config={
            "sampler": st.column_config.TextColumn(width="medium"),
            "balanced": st.column_config.CheckboxColumn(help="Whether hubs are weighed down."),
            "dim": "dimensions",
            "accuracy": st.column_config.NumberColumn("guessed right", format="%.1f%%"),
            "error": st.column_config.NumberColumn(help="Mean squared error, which sets the order.", format="%.3f"),
            "weight": _percent_bar("share in the blend"),
        },
    )


def confusion_panel(labelling: Labelling, found: Classification) -> None:
    truth, guesses = labelling.truth[labelling.hidden], found.labels[labelling.hidden]
    largest = set(pd.Series(np.r_[truth, guesses]).value_counts().index[:_MOST_CONFUSED])
    names = [name for name in labelling.names if name in largest]
    counts = confusion(truth, guesses, names)
    st.header("What was taken for what", anchor=False, help="The confusion matrix. Right guesses are on the diagonal.")
    chart(confusion_chart(counts, [*names, "(others)"][: len(counts)]), "confusion")


def curve_panel(classifier: Classifier, labelling: Labelling) -> None:
    st.header("How many labels it takes", anchor=False, help="The mean of three random splits at each share.")
    wanted = Setting(f"curve/{classifier.key}", len(labelling.ids) <= _QUICK_CURVE_NODES)
    if not wanted.value:
        st.button("Draw the curve", on_click=wanted.choose, args=(True,), help="It takes 21 more classifications.")
        return
    curve = remembered(
        ("curve", classifier.key, tuple(labelling.truth)), lambda: learning_curve(classifier, labelling.truth)
    )
    chart(curve_chart(curve, labelling.share), "curve")
