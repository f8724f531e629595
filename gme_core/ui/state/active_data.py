"""The data on the page."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import streamlit as st

from gme_core.analysis.analysis import Analysis
from gme_core.analysis.settings import Settings
from gme_core.data.dataset import Dataset
from gme_core.data.subsets import subset
from gme_core.export.snippets import Origin
from gme_core.io.catalog import Entry
from gme_core.preparation.filters import Filters, filtered
from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import OnStep
from gme_core.ui.state.preparation_choices import PreparationChoices
from gme_core.ui.state.selection import Selection
from gme_core.ui.text import literal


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
    def parts(self) -> list[Dataset]:
        """Each is a part of the one before."""
        digest, parts = st.session_state.get("focus", (None, []))
        return parts if digest == self.whole.digest else []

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
            st.session_state["focus"] = (self.whole.digest, [*self.parts, subset(self.data, np.sort(nodes))])
        except InputError as error:
            st.toast(literal(error), icon=":material/error:")

    def go_back(self) -> None:
        st.session_state["focus"] = (self.whole.digest, self.parts[:-1])
