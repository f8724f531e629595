"""Classify: from the labels of a few nodes to a prediction for every other."""

from dataclasses import replace
from typing import Any

import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.analyze import analyze
from gme_core.classification.classify import METHODS, Classification, Classifier
from gme_core.classification.labeled import check_classes
from gme_core.export.snippets import classify_snippet
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.ui.chart import load_plotly
from gme_core.ui.controls.analysis_controls import pick_seed
from gme_core.ui.controls.data_picker import pick_data
from gme_core.ui.controls.group_labels import start_from_groups
from gme_core.ui.controls.labeling import annotation_panel, pick_labels
from gme_core.ui.controls.sampler_picker import pick_spec
from gme_core.ui.controls.sharing import code_panel
from gme_core.ui.figure_page import figure_and_side
from gme_core.ui.panels import class_panels as panels
from gme_core.ui.panels.explore_panels import notes_panel
from gme_core.ui.progress import progress_bar
from gme_core.ui.shell import failures_shown, shell
from gme_core.ui.state import links
from gme_core.ui.state.active_data import ActiveData
from gme_core.ui.state.choices import Choice

MAX_DIMENSIONS = 2000
PURPOSE = "Given the labels of a few nodes, this page predicts those of all the others."


def method_settings(active: ActiveData) -> dict[str, Any]:
    prefix, spec = f"{active.prefix}/classify", "auto"
    help = (
        "A sampler is a way to draw pairs of nodes, and so decides which nodes count as alike. This tries several, "
        "and keeps those that best predict each known label from the other known ones."
    )
    automatic = links.linked("auto", Choice(f"{prefix}/auto", True), (False, True))
    if not st.toggle("**3 · Automatic sampler**", help=help, **automatic.bound()):
        spec = pick_spec(prefix, active.whole, Analysis(active.whole).spec, "Sampler")
    method = st.segmented_control(
        "Method",
        required=True,
        format_func={"best": "Best", "softmax": "The paper's"}.__getitem__,
        help="Best learns which places in the embedding go with which class, and also counts the labels of a node's "
        "neighbours. The paper's method lets every node drift to the class that attracts it most, while the known "
        "nodes keep theirs.",
        **links.linked("method", Choice("classify-method", METHODS[0]), METHODS, always=True).among(METHODS),
    )
    with st.expander("Options"):
        dim = st.number_input(
            "Dimension",
            min_value=0,
            max_value=MAX_DIMENSIONS,
            help="How many coordinates describe a node. At 0, the number that best predicts the known labels is used.",
            **links.linked("dim", Choice(f"{prefix}/dimension", 0), links.whole(0, MAX_DIMENSIONS)).bound(),
        )
        seed = pick_seed("Decides at random which labels stay known. Try another to see how much luck matters.")
    return {"sampler": spec, "method": method, "dim": dim or "auto", "seed": seed}


def classify(active: ActiveData, on_step: OnStep) -> None:
    data, selection, reporter = active.data, active.selection, Reporter(on_step, list(active.data.notes))
    labels_step = st.sidebar.container(key="step-labels")
    with st.sidebar.container(key="step-sampler"):
        settings = method_settings(active)
    with labels_step:
        labeling = pick_labels(active, settings["seed"])
        start_from_groups(active)
    classifier = Classifier(data, reporter=reporter, predicted=labeling.column, **settings)

    found: Classification | None = None
    if len(labeling.known.names) < 2:
        st.info("Annotate at least one node each of two classes, and the rest are predicted.", icon=":material/brush:")
    else:
        check_classes(labeling.known, reporter)
        found = classifier.cached_prediction(labeling.known)
    is_scored = found is not None and len(labeling.hidden) > 0

    # The map does not follow the automatic choice, so that it holds still while the user annotates.
    spec = Analysis(active.whole).spec if classifier.sampler == "auto" else classifier.sampler
    analysis = analyze(classifier.usable_data(labeling.known), spec, seed=settings["seed"], on_step=on_step)
    left, right = figure_and_side()
    with left:
        panels.class_map(active, analysis, labeling, found)
    with right.container():
        annotation_panel(labeling, selection)
    if found is None:
        return
    with right:
        if is_scored:
            panels.scores_panel(labeling, found)
        panels.choice_panel(found, data.kind)
        panels.uncertain_panel(data, labeling, found, selection)
        panels.download_panel(data, found)

    mistakes, curve = st.container().columns(2, gap="large")
    panels.ranking_panel(found.ranking)
    origin = replace(active.origin, is_whole=active.data is active.whole)
    code_panel(classify_snippet(origin, settings, labeling.column, labeling.share, labeling.kept, labeling.annotated))
    notes_panel([*reporter.notes, *found.notes])
    if is_scored:
        with mistakes:
            panels.confusion_panel(labeling, found)
        with curve:
            panels.curve_panel(classifier, labeling)


with shell(), progress_bar() as bar:
    load_plotly()
    picked = pick_data(bar, PURPOSE)
    with failures_shown(f"{picked.prefix}/classify"):
        classify(picked, bar)
