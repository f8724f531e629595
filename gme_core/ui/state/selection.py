"""The nodes that the user has picked. They stay picked through every change of settings, and on every page."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import streamlit as st

from gme_core.samplers.view import View


@dataclass(frozen=True)
class Selection:
    """`key` names the set of `size` nodes that positions refer to. It can be read outside a run too."""

    key: str
    size: int
    _by_key: dict[str, np.ndarray] = field(default_factory=lambda: st.session_state.setdefault("selections", {}))

    @property
    def nodes(self) -> np.ndarray:
        """Positions in the data."""
        return self._by_key.get(self.key, np.empty(0, int))

    def within(self, view: View) -> np.ndarray:
        """Positions in the view, of those that it keeps."""
        kept = self.nodes[np.isin(self.nodes, view.nodes)]
        return np.searchsorted(view.nodes, kept)

    def choose(self, nodes: Any) -> None:
        """`nodes` may come from the browser, so anything else is dropped."""
        listed = nodes.tolist() if isinstance(nodes, np.ndarray) else nodes if isinstance(nodes, list) else []
        valid = (node for node in listed if isinstance(node, int) and 0 <= node < self.size)
        self._by_key[self.key] = np.array(list(dict.fromkeys(valid)), int)
