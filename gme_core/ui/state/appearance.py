"""Making each new map resemble the one before it: turned the same way, with clusters in the same colours."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import Study
from gme_core.data.dataset import Dataset
from gme_core.figures.coloring import NO_SLOT, inherited_slots
from gme_core.maps.alignment import rotation_towards, unit_sized
from gme_core.maps.layout import Layout
from gme_core.runtime.progress import Job, OnStep
from gme_core.spectral.solve import FEWEST_TO_FILTER
from gme_core.ui.state import links

_MOST_TO_MATCH = 60
Turn = tuple[int, bool]  # whole degrees anticlockwise, and whether the map is first mirrored top to bottom


@dataclass(frozen=True, eq=False)
class Appearance:
    """How a study is shown. `places` and `node_slots` have a row for every node of the data."""

    subject: str
    layout: Layout
    slots: np.ndarray
    places: np.ndarray
    node_slots: np.ndarray
    turn: Turn


def continued_study(data: Dataset, spec: str, on_step: OnStep, exact: bool = False, **settings: Any) -> Study:
    """On large data it is rough unless `exact`, and its solver starts from this visitor's last eigenvectors."""
    if len(data) < FEWEST_TO_FILTER:
        return Study(data, spec, Job(on_step), **settings)
    digest, earlier = st.session_state.get("last-spectrum", (None, None))
    study = Study(
        data, spec, Job(on_step), rough=not exact, earlier=earlier if digest == data.digest else None, **settings
    )
    st.session_state["last-spectrum"] = data.digest, study.spectrum
    return study


def remembered_appearance(key: str, subject: str, study: Study) -> Appearance:
    """After this visitor's last one under `key`. How it is turned and coloured goes into the link, or comes from it."""
    earlier, turn, slots = st.session_state.get(key), None, None
    if links.is_asked("turn"):
        turn = next(iter(links.asked("turn", _parse_turn)), None)
        earlier, slots = None, next(iter(links.asked("colours", _parse_slots)), None)
    look = st.session_state[key] = appearance_after(earlier, subject, study, turn, slots)
    if look.turn != (0, False):
        links.tell("turn", f"{look.turn[0]}{'m' * look.turn[1]}")
    if ((first := look.slots[:_MOST_TO_MATCH]) != np.arange(len(first))).any():
        links.tell("colours", "-".join(map(str, first)))
    return look


def _parse_turn(text: str) -> Turn:
    return int(text.removesuffix("m")) % 360, text.endswith("m")


def _parse_slots(text: str) -> np.ndarray:
    slots = [int(part) for part in text.split("-")]
    if len(set(slots)) < len(slots) or max(slots) > 4 * _MOST_TO_MATCH:
        raise ValueError(text)
    return np.array(slots)


def appearance_after(
    earlier: Appearance | None, subject: str, study: Study, turn: Turn | None = None, slots: np.ndarray | None = None
) -> Appearance:
    view, layout, labels = study.view, study.layout, study.clustering.labels
    places = np.full((len(view.data), layout.places.shape[1]), np.nan)
    node_slots = np.full(len(view.data), NO_SLOT)
    if earlier is not None and earlier.subject != subject:
        earlier = None
    if slots is None:
        # Only the largest clusters inherit a colour: matching all of many thousands would not fit in memory.
        large = labels < _MOST_TO_MATCH
        slots = inherited_slots(
            labels[large], (node_slots if earlier is None else earlier.node_slots)[view.nodes][large]
        )
    slots = np.r_[slots, np.setdiff1d(np.arange(labels.max() + 1), slots)][: labels.max() + 1]
    node_slots[view.nodes] = slots[labels]

    own = unit_sized(layout.places)
    if own.shape[1] == 3:
        turn = 0, False
    else:
        before = None if earlier is None else earlier.places[view.nodes]
        rotation = rotation_towards(own, before, keep_axes=layout.axes is not None)
        turn = turn or (round(np.degrees(np.arctan2(*rotation[0, ::-1]))) % 360, bool(np.linalg.det(rotation) < 0))
        spots = (own[:, 0] + (-1j if turn[1] else 1j) * own[:, 1]) * np.exp(1j * np.radians(turn[0]))
        own = np.c_[spots.real, spots.imag]
    places[view.nodes] = own
    return Appearance(subject, replace(layout, places=own), slots, places, node_slots, turn)
