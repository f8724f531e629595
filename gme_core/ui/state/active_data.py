"""The data on the page."""

from dataclasses import dataclass, replace

import numpy as np
import streamlit as st

from gme_core.data.dataset import Dataset
from gme_core.data.subsets import subset
from gme_core.export.snippets import Origin
from gme_core.io.catalog import Entry
from gme_core.runtime.errors import InputError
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
    def data(self) -> Dataset:
        return self.parts[-1] if self.parts else self.whole

    @property
    def selection(self) -> Selection:
        return Selection(f"{self.prefix}/{self.data.ids_digest[:12]}", len(self.data))

    def focus(self, nodes: np.ndarray) -> None:
        try:
            st.session_state["focus"] = (self.whole.digest, [*self.parts, subset(self.data, np.sort(nodes))])
        except InputError as error:
            st.toast(literal(error), icon=":material/error:")

    def go_back(self) -> None:
        st.session_state["focus"] = (self.whole.digest, self.parts[:-1])
