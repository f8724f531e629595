"""What a lesson is, and the parts that lessons share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.data.dataset import Dataset
from gme_core.figures.coloring import Coloring
from gme_core.io.catalog import samples
from gme_core.io.load import load
from gme_core.runtime.cache import cached
from gme_core.runtime.progress import Reporter
from gme_core.ui.state import links
from gme_core.ui.state.choices import Choice
from gme_core.ui.state.selection import Selection
from gme_core.ui.viewer import show_frame
from gme_core.viewer.frame import Look
from gme_core.viewer.scene import axis_titles, bare_frame

MAP_ID = "lesson"


@dataclass(frozen=True)
class Scene:
    """What a lesson has drawn. `answer` works out the right choice's number, and why.

    Explore opens on `data`, a sample's name or a generated data set, with the names and values of `link`.
    A data set that is part of a sample names it in `part_of`, for the credit.
    """

    reading: str
    answer: Callable[[], tuple[int, str]]
    data: str | Dataset
    link: dict[str, Any]
    part_of: str = ""

    @property
    def credit(self) -> str:
        name = self.data if isinstance(self.data, str) else self.part_of
        return samples()[name].credit if name else ""


@dataclass(frozen=True)
class Lesson:
    """`draw` puts the figure where it is called, and its controls into the container that it is given."""

    name: str
    title: str
    idea: str
    question: str
    choices: tuple[str, ...]
    formula: str
    symbols: str
    draw: Callable[[Any, Reporter], Scene]


def sample_data(name: str) -> Dataset:
    return cached(("sample", name), lambda: load(samples()[name].path))


def control(name: str, options: Sequence[Any], default: Any) -> dict[str, Any]:
    """Arguments for a widget whose value is part of the link."""
    return links.linked(name, Choice(f"learn/{name}", default), options, always=True).among(options)


def pick_sample(controls: Any, name: str, label: str, options: Sequence[str]) -> str:
    """One of some samples, of which the first is the default."""
    with controls:
        return st.selectbox(label, format_func=lambda each: samples()[each].title, **control(name, options, options[0]))


def slider(controls: Any, name: str, label: str, options: Sequence[Any], default: Any, **widget: Any) -> Any:
    widget.setdefault("format_func", "{:,g}".format)
    with controls:
        return st.select_slider(label, **widget, **control(name, options, default))


def draw_map(
    analysis: Analysis,
    coloring: Coloring,
    prefix: str = "",
    *,
    legend: bool = True,
    names: bool = True,
    coordinates: np.ndarray | None = None,
    **fields: Any,
) -> None:
    """`fields` are those of a `Frame` that the lesson sets itself."""
    fields |= {"colorings": [coloring], "look": Look(coloring.key, sized=False, names=names)}
    if coloring.key == "clusters":
        fields["clusters"] = coloring
    if coordinates is None:
        coordinates, fields["axes"] = analysis.layout.coordinates, axis_titles(analysis)
    frame = replace(bare_frame(analysis.view, coordinates), **fields)
    show_frame(frame, MAP_ID, selection_in(analysis.data, prefix), reserve=16, legend=legend, keepsColors=True)


def selection_in(data: Dataset, prefix: str = "") -> Selection:
    return Selection(f"learn/{prefix}/{data.ids_digest[:12]}", len(data))


def which_of(value: float, *borders: float) -> int:
    """The number of the choice whose range holds `value`."""
    return int(np.searchsorted(borders, value))
