"""Lesson 8: a few labels go a long way, and a map can mislead."""

from typing import Any

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.analyze import analyze
from gme_core.classification.classify import Classifier
from gme_core.classification.evaluation import split
from gme_core.classification.labeled import LabeledNodes
from gme_core.data.neighbors import nearest
from gme_core.figures.coloring import Classes
from gme_core.runtime.progress import Reporter
from gme_core.ui.lessons.lesson import Lesson, Scene, control, draw_map, sample_data, slider, which_of

_MAPS = {"quick": "All dimensions, flattened", "axes": "The first two dimensions only"}


def _draw(controls: Any, reporter: Reporter) -> Scene:
    data = sample_data("digits")
    truth = data.labels["label"].to_numpy(dtype=object)
    share = slider(
        controls, "known", "Images with a known digit", (0.01, 0.02, 0.05, 0.1), 0.02, format_func="{:.0%}".format
    )
    with controls:
        method = st.radio("Map", format_func=_MAPS.__getitem__, **control("flattening", tuple(_MAPS), "quick"))
    kept, hidden = split(truth, share, 0)
    known = LabeledNodes.of(kept)
    predictions = Classifier(data, "walk", "best", "auto", 0, reporter).cached_prediction(known).labels
    right = np.mean(predictions[hidden] == truth[hidden])

    def by_eye(method: str) -> tuple[Analysis, float]:
        analysis = analyze(data, "walk", map=method, on_step=reporter.on_step)
        coordinates = analysis.layout.coordinates
        closest = nearest(coordinates[known.nodes], coordinates[hidden], 1, reporter)[1][:, 0]
        return analysis, float(np.mean(truth[known.nodes[closest]] == truth[hidden]))

    analysis, seen = by_eye(method)
    names, codes = np.unique(predictions, return_inverse=True)
    draw_map(
        analysis,
        Classes("Prediction", codes, names.tolist(), names.astype(int)),
        outlined=np.isin(analysis.view.nodes, known.nodes),
    )

    def answer() -> tuple[int, str]:
        flat, read_off = by_eye("axes")
        return which_of(read_off - right, -0.05, 0.05), (
            f"On that map, copying the nearest outlined image gets {read_off:.0%} right, and the method {right:.0%}. "
            f"Only {flat.neighbor_recall:.0%} of an image's true neighbours are beside it there: digits that overlap "
            "in two dimensions can lie far apart in the others."
        )

    reading = (
        f"From **{len(known)}** known images, outlined, **{right:.0%}** of {len(hidden):,} others are predicted right. "
        f"Copying the nearest outlined image on this map would get **{seen:.0%}**."
    )
    return Scene(reading, answer, "digits", {"sampler": "walk", "map": method, "colour": "label:label"})


LESSON = Lesson(
    "labels",
    "Few labels, and misleading maps",
    "Each dot is an image of a handwritten digit. The embedding, which gives each image many coordinates, has "
    "put similar ones together without any labels. So a few known digits are enough to name most of the rest. But "
    "the method sees all those dimensions, and a map shows two.",
    "On a map of the first two dimensions only, how well does copying the nearest known image do?",
    ("Clearly worse than the method", "About as well", "Better"),
    r"s_k(u) = \sum_{w\ \text{known}} a_{w,k}\, e^{-\lVert x_u - x_w \rVert^2 / 2}",
    "s is the score of digit k for image u, and x an image's place in the embedding. Each known image w adds more "
    "the nearer it is, with weights a that are fitted to the known labels. The scores of its nearest images "
    "count as well.",
    _draw,
)
