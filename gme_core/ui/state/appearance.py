"""Making each new map resemble the one before it: turned the same way, with clusters in the same colours."""

from dataclasses import dataclass, replace

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.figures.coloring import NO_COLOR, inherited_colors
from gme_core.maps.alignment import rotation_towards, unit_sized
from gme_core.maps.layout import Layout
from gme_core.ui.state import links

_MAX_TO_MATCH = 60
Rotation = tuple[int, bool]  # whole degrees anticlockwise, and whether the map is first mirrored top to bottom


@dataclass(frozen=True, eq=False)
class Appearance:
    """How an analysis is shown. `coordinates` and `node_colors` have a row for every node of the data."""

    selection_key: str
    layout: Layout
    palette_indices: np.ndarray
    coordinates: np.ndarray
    node_colors: np.ndarray
    rotation: Rotation


def next_appearance(key: str, selection_key: str, analysis: Analysis) -> Appearance:
    """After this visitor's last one under `key`. How it is turned and coloured goes into the link, or comes from it."""
    earlier, rotation, palette_indices = st.session_state.get(key), None, None
    if links.is_pending("turn"):
        rotation = next(iter(links.read_parameter("turn", _parse_rotation)), None)
        earlier, palette_indices = None, next(iter(links.read_parameter("colours", _parse_colors)), None)
    look = st.session_state[key] = appearance_after(earlier, selection_key, analysis, rotation, palette_indices)
    if look.rotation != (0, False):
        links.write_parameter("turn", f"{look.rotation[0]}{'m' * look.rotation[1]}")
    if ((first := look.palette_indices[:_MAX_TO_MATCH]) != np.arange(len(first))).any():
        links.write_parameter("colours", "-".join(map(str, first)))
    return look


def _parse_rotation(text: str) -> Rotation:
    return int(text.removesuffix("m")) % 360, text.endswith("m")


def _parse_colors(text: str) -> np.ndarray:
    palette_indices = [int(part) for part in text.split("-")]
    if len(set(palette_indices)) < len(palette_indices) or max(palette_indices) > 4 * _MAX_TO_MATCH:
        raise ValueError(text)
    return np.array(palette_indices)


def appearance_after(
    earlier: Appearance | None,
    selection_key: str,
    analysis: Analysis,
    rotation: Rotation | None = None,
    palette_indices: np.ndarray | None = None,
) -> Appearance:
    view, layout, labels = analysis.view, analysis.layout, analysis.clusters.labels
    coordinates = np.full((len(view.data), layout.coordinates.shape[1]), np.nan)
    node_colors = np.full(len(view.data), NO_COLOR)
    if earlier is not None and earlier.selection_key != selection_key:
        earlier = None
    if palette_indices is None:
        # Only the largest clusters inherit a colour: matching all of many thousands would not fit in memory.
        large = labels < _MAX_TO_MATCH
        palette_indices = inherited_colors(
            labels[large], (node_colors if earlier is None else earlier.node_colors)[view.nodes][large]
        )
    palette_indices = np.r_[palette_indices, np.setdiff1d(np.arange(labels.max() + 1), palette_indices)][
        : labels.max() + 1
    ]
    node_colors[view.nodes] = palette_indices[labels]

    own = unit_sized(layout.coordinates)
    if own.shape[1] == 3:
        rotation = 0, False
    else:
        before = None if earlier is None else earlier.coordinates[view.nodes]
        procrustes = rotation_towards(own, before, keep_axes=layout.axes is not None)
        rotation = rotation or (
            round(np.degrees(np.arctan2(*procrustes[0, ::-1]))) % 360,
            bool(np.linalg.det(procrustes) < 0),
        )
        spots = (own[:, 0] + (-1j if rotation[1] else 1j) * own[:, 1]) * np.exp(1j * np.radians(rotation[0]))
        own = np.c_[spots.real, spots.imag]
    coordinates[view.nodes] = own
    return Appearance(
        selection_key, replace(layout, coordinates=own), palette_indices, coordinates, node_colors, rotation
    )
