"""Which colour each node gets: by its cluster, by a class or by a number."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from gme_core.io.tables.label_values import label_values
from gme_core.preparation.columns import ordinary_range

NO_COLOR = -1


@dataclass(frozen=True, eq=False)
class Classes:
    """`codes` give each node's place in `names`, and `palette_indices` each name's place in the palette."""

    title: str
    codes: np.ndarray
    names: list[str]
    palette_indices: np.ndarray
    captioned: bool = True
    key: str = "own"  # as a link spells it


@dataclass(frozen=True, eq=False)
class Scale:
    title: str
    values: np.ndarray
    ends: tuple[float, float] | None = None  # by default those of the values, wild ones aside
    key: str = "own"

    @property
    def limits(self) -> tuple[float, float]:
        return self.ends or ordinary_range(self.values[np.isfinite(self.values)])


Coloring = Classes | Scale


def by_cluster(
    labels: np.ndarray, palette_indices: np.ndarray | None = None, names: list[str] | None = None
) -> Classes:
    count = labels.max() + 1
    palette_indices = np.arange(count) if palette_indices is None else palette_indices
    return Classes("Cluster", labels, names or [str(label) for label in range(count)], palette_indices, key="clusters")


def by_label(title: str, column: pd.Series) -> Coloring:
    """Many different amounts or dates are a scale, and anything else is classes."""
    values, are_amounts = label_values(title, column)
    if values is not None and are_amounts:
        return Scale(title, values)
    order = column.reset_index(drop=True).sort_values().index if values is None else np.argsort(values)
    names = list(column.iloc[order].dropna().unique())
    return _with_missing(title, pd.Index(names).get_indexer(column), names, np.arange(len(names)))


def _with_missing(title: str, codes: np.ndarray, names: list[str], palette_indices: np.ndarray) -> Classes:
    if (codes >= 0).all():
        return Classes(title, codes, names, palette_indices)
    return Classes(title, np.where(codes < 0, len(names), codes), [*names, "(none)"], np.r_[palette_indices, NO_COLOR])


def inherited_colors(labels: np.ndarray, earlier: np.ndarray) -> np.ndarray:
    """A palette index for each cluster: the one that many of its nodes had before, if no other needs it more.

    `earlier` is each node's previous index, or NO_COLOR.
    """
    sizes = np.bincount(labels)
    count = len(sizes)
    # A few clusters stay among the first ten colours, which are the easiest to tell apart.
    overlap = np.zeros((count, 10 if count <= 10 else 20 if count <= 20 else max(count, earlier.max() + 1)))
    known = (earlier != NO_COLOR) & (earlier < overlap.shape[1])
    np.add.at(overlap, (labels[known], earlier[known]), 1)
    palette_indices = np.full(count, NO_COLOR)
    for cluster, palette_index in zip(*linear_sum_assignment(overlap, maximize=True), strict=True):
        if overlap[cluster, palette_index] >= sizes[cluster] / 3:
            palette_indices[cluster] = palette_index
    palette_indices[palette_indices == NO_COLOR] = np.setdiff1d(np.arange(2 * count), palette_indices)[
        : np.count_nonzero(palette_indices == NO_COLOR)
    ]
    return palette_indices
