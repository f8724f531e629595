"""What a file may be made of."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from gme_core.clustering.cluster import Clustering
from gme_core.maps.layout import Layout
from gme_core.samplers.view import View

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, eq=False)
class Results:
    """The functions are called only by formats that need them. `chosen` are positions in the view."""

    view: View
    table: pd.DataFrame
    vectors: Callable[[], np.ndarray]
    layout: Callable[[], Layout]
    clustering: Callable[[], Clustering]
    figure: Callable[[], go.Figure]
    chosen: np.ndarray | None = None
    raw: bool = False

    @property
    def nodes(self) -> np.ndarray:
        return np.arange(len(self.view)) if self.chosen is None else self.chosen

    def labels(self, taken: set[str]) -> pd.DataFrame:
        return renamed_labels(self.view.labels.iloc[self.nodes], taken)


def renamed_labels(labels: pd.DataFrame, taken: set[str]) -> pd.DataFrame:
    """The user's columns, stepping aside for ours."""
    titles = [f"{title} (from the data)" if title.lower() in taken else title for title in labels.columns]
    return labels.set_axis(titles, axis=1)


def xml_text(text: str) -> str:
    """XML cannot carry control characters even escaped, so they are spelled out."""
    return _NOT_IN_XML.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
