"""Clusters by a plan alone, without the evidence: for a named method or dimension, and for a null model."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gme_core.clustering.methods import Found, Search
from gme_core.clustering.scores import own_affinities
from gme_core.clustering.starts import embedded_groups
from gme_core.data.dataset import Dataset
from gme_core.data.distances import Distances
from gme_core.evidence.noise_floor import STAGE, judged_part, null_view
from gme_core.runtime.cache import ensure_cache, memoized, use_cache
from gme_core.runtime.parallel import each_of
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import Recipe, View
from gme_core.spectral.eigensystem import WINDOW, narrow_eigensystem, working_eigensystem

_MAX_NULL_POINTS, _MAX_NULL_DISTANCES = 20_000, 3000
_MAX_NULL_PRODUCTS = 1e10  # of coordinates, in the search for neighbours


@dataclass(frozen=True)
class Plan:
    """`dim` is None for the K − 1 that K groups need."""

    method: str
    count: int
    dim: int | None
    start: str | None
    theta: float


def regrouped(view: View, plan: Plan, seed: int, reporter: Reporter, *, is_null: bool = False) -> Found:
    """Nothing else needs the eigenvectors of a null model, so it gets only as many as it takes, to a digit or two."""
    count = min(plan.count, len(view))
    search = Search(view, count, plan.dim, seed, reporter, unfolds_once=is_null)
    dim = min(plan.dim or count - 1, len(view) - 1)
    if plan.method == "unfold" or (is_null and dim > WINDOW):
        return search.by_unfolding()
    if plan.method == "normalized":
        return search.by_normalized_objective()
    if count == 1:
        return search.from_groups(np.zeros(len(view), int), plan.theta, False)
    solved = narrow_eigensystem(view, dim, reporter) if is_null else working_eigensystem(view, reporter, dim)
    return search.from_groups(embedded_groups(view, solved, count, dim, seed, reporter), plan.theta, not is_null)


@memoized
def chance_modularity(view: View, plan: Plan, seed: int, *, reporter: Reporter) -> float:
    """What a search for as many clusters reaches on like data without groups."""
    if plan.count == 1:
        return 0.0
    width = len(getattr(view.data, "features", ())) or 1
    most = min(_MAX_NULL_POINTS, int(np.sqrt(_MAX_NULL_PRODUCTS / width)))
    most = _MAX_NULL_DISTANCES if isinstance(view.data, Distances) else max(most, _MAX_NULL_DISTANCES)
    part = judged_part(view, seed, reporter, most)
    work = partial(_null_modularity, part.data, view.recipe, plan, seed)
    found = each_of(work, [0], STAGE, Reporter(reporter.as_one_stage(STAGE, 0)))[0]
    # Without probabilities, the modularity is a sum over the points.
    return found if view.has_probabilities else found * len(view) / len(part)


def _null_modularity(data: Dataset, recipe: Recipe, plan: Plan, seed: int, run: int, reporter: Reporter) -> float:
    view = replace(null_view(data, recipe, True, seed, run, reporter), approximate=True)
    with use_cache(None), ensure_cache():
        labels = regrouped(view, plan, seed, reporter, is_null=True).labels
    return float(own_affinities(view.operator, labels).sum())
