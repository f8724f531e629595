"""How a page's map is turned and coloured goes into the link, or comes from it."""

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.io.workspace import Link
from gme_core.ui.state import links
from gme_core.viewer.appearance import Appearance, Appearances, Rotation, appearance_after
from gme_core.viewer.panel import Panel

_MAX_PALETTE_INDEX = 100_000


def follow_appearances(panel: Panel, model: Panel | None = None) -> None:
    """Its maps resemble those that this visitor saw in its place, or the `model`'s. A link that is opened decides."""
    own = panel.appearances = st.session_state.setdefault(f"{panel.map_id}/appearances", Appearances())
    own.leader = model and model.appearances
    if model is None and links.is_pending("turn"):
        rotations = links.read_parameter("turn", _parse_rotation)
        colors = links.read_parameter("colours", _parse_colors)
        own.last, own.by_key = None, {panel.opening.key: (next(iter(rotations), None), next(iter(colors), None))}


def write_appearance(shown: Appearance, analysis: Analysis) -> None:
    for name, texts in appearance_link(shown, analysis).items():
        links.write_parameter(name, *texts)


def appearance_link(shown: Appearance, analysis: Analysis) -> Link:
    link = {}
    if shown.rotation != (0, False):
        link["turn"] = [f"{shown.rotation[0]}{'m' if shown.rotation[1] else ''}"]
    if (shown.leading_colors != appearance_after(None, analysis).leading_colors).any():
        link["colours"] = ["-".join(map(str, shown.leading_colors))]
    return link


def _parse_rotation(text: str) -> Rotation:
    return int(text.removesuffix("m")) % 360, text.endswith("m")


def _parse_colors(text: str) -> np.ndarray:
    palette_indices = [int(part) for part in text.split("-")]
    if len(set(palette_indices)) < len(palette_indices) or max(palette_indices) > _MAX_PALETTE_INDEX:
        raise ValueError(text)
    return np.array(palette_indices)
