"""Classify: from the labels of a few nodes to a guess for every other."""

from typing import Any

import streamlit as st

from gme_core.classification.classify import METHODS, Classification, Classifier
from gme_core.classification.labeled import check_classes
from gme_core.export.recipes import classify_recipe
from gme_core.runtime.progress import Job, OnStep
from gme_core.samplers.advice import advised_spec, sampler_for
from gme_core.ui import class_panels as panels
from gme_core.ui.controls.analysis_controls import pick_seed
from gme_core.ui.controls.data_picker import pick_data
from gme_core.ui.controls.labeling import paint_panel, pick_labels
from gme_core.ui.controls.sampler_picker import pick_spec
from gme_core.ui.controls.sharing import code_panel
from gme_core.ui.panels.explore_panels import notes_panel
from gme_core.ui.panels.selection_panel import search_box
from gme_core.ui.progress import progress_bar
from gme_core.ui.shell import failures_shown, shell
from gme_core.ui.state import links
from gme_core.ui.state.active_data import Shown
from gme_core.ui.state.appearance import continued_study
from gme_core.ui.state.choices import Setting

MOST_DIMENSIONS = 2000


def method_settings(shown: Shown) -> dict[str, Any]:
    scope, spec = f"{shown.scope}/classify", "auto"
    help = "Tries several viewpoints and keeps those that best guess each known node from the others."
    automatic = links.linked("auto", Setting(f"{scope}/auto", True), (False, True))
    if not st.toggle("**3 · Automatic sampler**", help=help, **automatic.bound()):
        spec = pick_spec(scope, shown.whole, sampler_for("classes", shown.whole), "Sampler")
    method = st.segmented_control(
        "Method",
        required=True,
        format_func={"best": "Best", "softmax": "The paper's"}.__getitem__,
        help="Best combines regression on the embedding with what the neighbours say. "
        "The paper's runs the softmax iteration with the known nodes held still.",
        **links.linked("method", Setting("classify-method", METHODS[0]), METHODS, always=True).among(METHODS),
    )
    with st.expander("Options"):
        dim = st.number_input(
            "Dimension",
            min_value=0,
            max_value=MOST_DIMENSIONS,
            help="How many eigenvectors to use; 0 lets cross-validation choose.",
            **links.linked("dim", Setting(f"{scope}/dimension", 0), links.whole(0, MOST_DIMENSIONS)).bound(),
        )
        seed = pick_seed("Another seed hides other labels.")
    return {"sampler": spec, "method": method, "dim": dim or "auto", "seed": seed}


def classify(shown: Shown, on_step: OnStep) -> None:
    data, selection, job = shown.data, shown.selection, Job(on_step, list(shown.data.notes))
    labels_step = st.sidebar.container(key="step-labels")
    with st.sidebar.container(key="step-sampler"):
        settings = method_settings(shown)
    with labels_step:
        labelling = pick_labels(shown, settings["seed"])
    classifier = Classifier(data, job=job, predicted=labelling.column, **settings)

    found: Classification | None = None
    if len(labelling.known.names) < 2:
        st.info("Paint at least one node each of two classes, and the rest are guessed.", icon=":material/brush:")
    else:
        check_classes(labelling.known, job)
        found = classifier.remembered_guess(labelling.known)
    is_scored = found is not None and len(labelling.hidden) > 0

    # The map does not follow the automatic choice, so that it holds still while the user paints.
    usual = shown.entry.sampler or sampler_for("classes", shown.whole)
    spec = advised_spec(usual, shown.whole) if classifier.sampler == "auto" else classifier.sampler
    study = continued_study(classifier.usable_data(labelling.known), spec, on_step)
    left, right = st.container().columns([2.35, 1], gap="medium")
    with left:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            colours = [panels.GUESS, panels.CONFIDENCE, panels.KNOWN, *([panels.MISTAKES] if is_scored else [])]
            setting = links.linked(
                "colour", Setting("class-colour", colours[0]), colours, spell=lambda name: name.split()[0].lower()
            )
            colour = st.segmented_control("Colour by", required=True, **setting.among(colours))
            search_box(study.view, selection)
        panels.class_map(study, labelling, found, colour, selection)
    with right.container():
        paint_panel(labelling, selection)
    if found is None:
        return
    with right:
        if is_scored:
            panels.scores_panel(labelling, found)
        panels.choice_panel(found, data.kind)
        panels.doubts_panel(data, labelling, found, selection)
        panels.download_panel(data, found)

    mistakes, curve = st.container().columns(2, gap="large")
    panels.ranking_panel(found.ranking)
    code_panel(
        classify_recipe(shown.origin, settings, labelling.column, labelling.share, labelling.kept, labelling.painted)
    )
    notes_panel([*job.notes, *found.notes])
    if is_scored:
        with mistakes:
            panels.confusion_panel(labelling, found)
        with curve:
            panels.curve_panel(classifier, labelling)


with shell(), progress_bar() as bar:
    picked = pick_data(bar, with_hint=False)
    with failures_shown(f"{picked.scope}/classify"):
        classify(picked, bar)
