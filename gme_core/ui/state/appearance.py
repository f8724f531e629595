"""A visitor's maps each resemble the last. How one is turned and coloured goes into the link, or comes from it."""

from dataclasses import dataclass, field

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.ui.state import links
from gme_core.viewer.appearance import Appearance, Rotation, appearance_after

_MAX_REMEMBERED, _MAX_PALETTE_INDEX = 200, 100_000


@dataclass(eq=False)
class Appearances:
    """`by_key` keeps how frames were sent, since the browser shows them again without asking."""

    last: Appearance | None = None
    by_key: dict[str, tuple[Rotation | None, np.ndarray | None]] = field(default_factory=dict)

    @classmethod
    def of_page(cls, name: str, key: str) -> "Appearances":
        """A link that is being opened decides the appearance of the frame `key`."""
        own: Appearances = st.session_state.setdefault(f"{name}/appearances", cls())
        if links.is_pending("turn"):
            rotations, colors = (
                links.read_parameter("turn", _parse_rotation),
                links.read_parameter("colours", _parse_colors),
            )
            own.last, own.by_key = None, {key: (next(iter(rotations), None), next(iter(colors), None))}
        return own

    def following(self, earlier: Appearance | None, key: str, analysis: Analysis) -> Appearance:
        found = appearance_after(earlier, analysis, *self.by_key.pop(key, (None, None)))
        self.by_key[key] = found.rotation, found.leading_colors
        for oldest in list(self.by_key)[:-_MAX_REMEMBERED]:
            self.by_key.pop(oldest, None)
        return found

    def show(self, key: str, analysis: Analysis, earlier: Appearance | None = None) -> Appearance:
        shown = self.last = self.following(earlier or self.last, key, analysis)
        links.forget("turn", "colours")
        if shown.rotation != (0, False):
            links.write_parameter("turn", f"{shown.rotation[0]}{'m' if shown.rotation[1] else ''}")
        if (shown.leading_colors != appearance_after(None, analysis).leading_colors).any():
            links.write_parameter("colours", "-".join(map(str, shown.leading_colors)))
        return shown


def _parse_rotation(text: str) -> Rotation:
    return int(text.removesuffix("m")) % 360, text.endswith("m")


def _parse_colors(text: str) -> np.ndarray:
    palette_indices = [int(part) for part in text.split("-")]
    if len(set(palette_indices)) < len(palette_indices) or max(palette_indices) > _MAX_PALETTE_INDEX:
        raise ValueError(text)
    return np.array(palette_indices)
