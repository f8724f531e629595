"""The data on the page."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.settings import Settings
from gme_core.analysis.workspaces import among, packed_nodes, unpacked_nodes
from gme_core.data.dataset import Dataset
from gme_core.data.subsets import subset
from gme_core.export.snippets import Origin
from gme_core.io.catalog import Entry
from gme_core.preparation.filters import Filters, filtered
from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import OnStep
from gme_core.ui.state import links
from gme_core.ui.state.choices import Choice
from gme_core.ui.state.preparation_choices import PreparationChoices
from gme_core.ui.state.selection import Selection
from gme_core.ui.text import literal

_DEEPEST_FOCUS = 20


@dataclass(frozen=True)
class ActiveData:
    """The `whole`, or the part of it in focus.

    `prefix` prefixes the keys of settings, so that each data set keeps its own.
    """

    whole: Dataset
    entry: Entry
    prefix: str
    files: Origin

    @property
    def origin(self) -> Origin:
        return replace(self.files, is_whole=not self.parts)

    @property
    def focus_choice(self) -> Choice:
        """For each part, its rows in the whole, packed."""
        return Choice(f"{self.key_of(self.whole)}/focus", ())

    def rows_of(self, ids: Iterable[str]) -> str:
        return packed_nodes(among(self.whole, ids))

    @property
    def parts(self) -> list[Dataset]:
        """Each is a part of the one before. Those that cannot stand alone are left out."""
        if not (focus := self.focus_choice.value):
            return []
        if st.session_state.get("parts", [None])[0] != (key := (self.whole.digest, focus)):
            st.session_state["parts"] = key, _parts(focus, self.whole)
        return st.session_state["parts"][1]

    @property
    def unfiltered(self) -> Dataset:
        return self.parts[-1] if self.parts else self.whole

    def key_of(self, part: Dataset) -> str:
        """Prefixes the keys of what belongs to the whole, or to one of its parts, whatever the filters."""
        return f"{self.prefix}/{part.ids_digest[:12]}"

    @property
    def preparation(self) -> PreparationChoices:
        return PreparationChoices(self.prefix, self.whole)

    @property
    def preparing(self) -> dict[str, Any]:
        """The settings that prepare the data. Filters that would leave nothing are without effect."""
        values = self.preparation.values(self.unfiltered)
        return values if self.filter_problem is None else values | asdict(Filters())

    @property
    def filter_problem(self) -> InputError | None:
        try:
            filtered(self.unfiltered, Settings(**self.preparation.values(self.unfiltered)).filters)
        except InputError as error:
            return error
        return None

    def analysis(self, on_step: OnStep = None, **settings: Any) -> Analysis:
        return Analysis(self.unfiltered, Settings(**self.preparing, **settings), on_step)

    @property
    def data(self) -> Dataset:
        return self.analysis().data

    @property
    def selection(self) -> Selection:
        return Selection(self.key_of(self.data), len(self.data))

    def focus(self, nodes: np.ndarray) -> None:
        try:
            part = subset(self.data, np.sort(nodes))
        except InputError as error:
            st.toast(literal(error), icon=":material/error:")
        else:
            self.focus_choice.choose((*self.focus_choice.value[: len(self.parts)], self.rows_of(part.ids)))

    def go_back(self) -> None:
        self.focus_choice.choose(self.focus_choice.value[: len(self.parts) - 1] or None)

    def follow_address(self) -> None:
        """Reads what all pages share from the link that is being opened, if any, and writes it to the URL."""
        links.leave_own_nodes(has_lists=bool(self.focus_choice.value or self.preparation["leave_out"].value))
        if links.is_pending("focus"):
            asked: list[str] = []
            links.read_parameter("focus", lambda rows: asked.append(parse_focus([*asked, rows], self.whole)[-1]))
            self.focus_choice.adopt(tuple(asked) or None)
        if self.parts:
            links.write_parameter("focus", *self.focus_choice.value[: len(self.parts)])
        self.preparation.follow_address()


def parse_focus(texts: Iterable[str], whole: Dataset) -> tuple[str, ...]:
    focus = tuple(packed_nodes(unpacked_nodes(text, len(whole))) for text in texts)
    if len(_parts(focus, whole)) < len(focus):
        raise ValueError(focus)
    return focus


def _parts(focus: tuple[str, ...], whole: Dataset) -> list[Dataset]:
    parts = [whole]
    with suppress(InputError):
        for rows in focus[:_DEEPEST_FOCUS]:
            if len(nodes := np.flatnonzero(among(parts[-1], whole.ids[unpacked_nodes(rows, len(whole))]))) < 2:
                break
            parts.append(subset(parts[-1], nodes))
    return parts[1:]
