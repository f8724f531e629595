"""A short cut for large graphs of a few clear groups, which a narrow, approximate spectrum already shows."""

from dataclasses import replace

import numpy as np

from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View
from gme_core.spectral.coordinates import features
from gme_core.spectral.eigensystem import WINDOW, Eigensystem, narrow_eigensystem
from gme_core.spectral.kmeans import kmeans

MIN_NODES = 50_000
_MAX_GROUPS_UNTOLD = 14


def _narrow(view: View, count: int | None, reporter: Reporter) -> Eigensystem | None:
    if len(view) < MIN_NODES or not view.has_probabilities or view.geometric or not 1 < (count or 2) <= WINDOW:
        return None
    return narrow_eigensystem(replace(view, approximate=True), count or _MAX_GROUPS_UNTOLD, reporter)


def clear_count(view: View, count: int | None, reporter: Reporter) -> int:
    """How many groups the short cut sees, or 1. A graph this large has no clear gap by chance."""
    eigensystem = _narrow(view, count, reporter) if view.data.kind == "graph" else None
    return eigensystem.gap.dim + 1 if eigensystem is not None and eigensystem.gap.clear else 1


def clear_groups(view: View, count: int | None, seed: int, reporter: Reporter) -> np.ndarray | None:
    """The `count` groups, or any few, that a clear gap speaks of. None without one, or if a split might pay."""
    if (eigensystem := _narrow(view, count, reporter)) is None:
        return None
    gap, values = eigensystem.gap, eigensystem.values
    if not gap.clear or count not in (None, gap.dim + 1):
        return None
    points = features(view, eigensystem, gap.dim)
    groups = kmeans(points, gap.dim + 1, seed, reporter)[1]
    # Splitting a group of share s gains only along an eigenvalue within s of those of the groups.
    if count is None and values[gap.dim] > (1 - np.bincount(groups, view.marginals).max()) * values[gap.dim - 1]:
        return None
    return groups
