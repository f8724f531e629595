"""Which colour each node gets, from its cluster or from a label column."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from gme_core.io.numbers import read_numbers

_MOST_CLASSES = 30
NO_SLOT = -1


@dataclass(frozen=True, eq=False)
class Classes:
    """`codes` give each node's place in `names`, and `slots` each name's place in the palette."""

    title: str
    codes: np.ndarray
    names: list[str]
    slots: np.ndarray


@dataclass(frozen=True, eq=False)
class Scale:
    title: str
    values: np.ndarray


def by_cluster(labels: np.ndarray, slots: np.ndarray | None = None) -> Classes:
    slots = np.arange(labels.max() + 1) if slots is None else slots
    return _largest_only(Classes("Cluster", labels, [str(label) for label in range(len(slots))], slots))


def by_label(title: str, column: pd.Series) -> Classes | Scale:
    numbers = read_numbers(column.fillna(""))
    numeric = numbers.count > 0 and not numbers.words.any()
    distinct = column.nunique()
    # Whole numbers with many repeats are class codes, not amounts.
    if numeric and distinct > 12 and (not numbers.are_whole or distinct > len(column) / 4):
        return Scale(title, numbers.values)
    order = np.argsort(numbers.values) if numeric else column.reset_index(drop=True).sort_values().index
    names = list(column.iloc[order].dropna().unique())
    codes, slots = pd.Index(names).get_indexer(column), np.arange(len(names))
    if (codes < 0).any():
        codes, names, slots = (
            np.where(codes < 0, len(names), codes),
            [*names, "(none)"],
            np.r_[slots, NO_SLOT],
        )
    return _largest_only(Classes(title, codes, names, slots))


def _largest_only(classes: Classes) -> Classes:
    """A legend cannot tell hundreds of classes apart, so the small ones share grey."""
    if len(classes.names) <= _MOST_CLASSES + 1:
        return classes
    kept = np.sort(np.argsort(-np.bincount(classes.codes), kind="stable")[:_MOST_CLASSES])
    place = np.full(len(classes.names), _MOST_CLASSES)
    place[kept] = np.arange(_MOST_CLASSES)
    names = [*(classes.names[code] for code in kept), f"{len(classes.names) - _MOST_CLASSES:,} others"]
    slots = np.where(classes.slots[kept] == NO_SLOT, NO_SLOT, np.arange(_MOST_CLASSES))
    return Classes(classes.title, place[classes.codes], names, np.r_[slots, NO_SLOT])


def inherited_slots(labels: np.ndarray, earlier: np.ndarray) -> np.ndarray:
    """A palette slot for each cluster: the one that most of its nodes had before, if no other needs it more.

    `earlier` is each node's previous slot, or NO_SLOT.
    """
    sizes = np.bincount(labels)
    count = len(sizes)
    # A few clusters stay among the first ten colours, which are the easiest to tell apart.
    overlap = np.zeros((count, max(count, 10)))
    known = (earlier != NO_SLOT) & (earlier < overlap.shape[1])
    np.add.at(overlap, (labels[known], earlier[known]), 1)
    slots = np.full(count, NO_SLOT)
    for cluster, slot in zip(*linear_sum_assignment(overlap, maximize=True), strict=True):
        if overlap[cluster, slot] >= sizes[cluster] / 3:
            slots[cluster] = slot
    slots[slots == NO_SLOT] = np.setdiff1d(np.arange(2 * count), slots)[: np.count_nonzero(slots == NO_SLOT)]
    return slots
