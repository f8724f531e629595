"""Clusters at a known K, by one route for the data, for its null models and for its resampled copies."""

from dataclasses import dataclass

import numpy as np

from gme_core.clustering.methods import Found, Search
from gme_core.clustering.starts import embedded_groups
from gme_core.data.graph import Graph
from gme_core.evidence.cloud_levels import cloud_grouping
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View
from gme_core.spectral.eigensystem import WINDOW, narrow_eigensystem, working_eigensystem


@dataclass(frozen=True)
class Plan:
    """`dim` is None for the K − 1 that K groups need. With `keeps_groups`, softmax may not merge them away."""

    method: str
    count: int
    dim: int | None
    start: str | None
    theta: float
    keeps_groups: bool


def regrouped(view: View, plan: Plan, seed: int, reporter: Reporter, *, is_copy: bool = False) -> Found:
    """Nothing else needs the eigenvectors of a copy, so it gets only as many as it takes, to a digit or two."""
    count = min(plan.count, len(view))
    search = Search(view, count, plan.dim, seed, reporter, unfolds_once=is_copy)
    if plan.method == "unfold":
        return search.by_unfolding()
    if plan.method == "normalized":
        return search.by_normalized_objective()
    dim = min(plan.dim or count - 1, len(view) - 1)
    if count == 1:
        groups: np.ndarray | None = np.zeros(len(view), int)
    elif plan.dim is None and dim > WINDOW:
        return search.by_softmax(None, plan.theta)
    elif plan.dim is None and not isinstance(view.data, Graph) and not view.geometric:
        groups = cloud_grouping(view, count, seed, reporter)
    else:
        groups = None
    if groups is None:
        solve = narrow_eigensystem(view, dim, reporter) if is_copy else working_eigensystem(view, reporter, dim)
        groups = embedded_groups(view, solve, count, dim, seed, reporter)
    return search.from_groups(groups, plan.theta, plan.keeps_groups)
