"""The stages of an analysis, in their order. The data decides every "auto" here, and its labels never do.

A stage takes settings and the results of earlier stages, and calls no other stage. It is cached under its arguments,
which are all that it sees, so its key cannot miss a setting.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gme_core.analysis.plans import MapPlan
from gme_core.clustering.clustering import Clustering, checked_k, clustering_from
from gme_core.clustering.methods import Search
from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.evidence.evidence import Evidence
from gme_core.evidence.regrouping import Plan, regrouped
from gme_core.evidence.support import evidence_of, surplus_notes
from gme_core.maps.layout import Layout, lay_out
from gme_core.runtime.cache import memoized
from gme_core.runtime.progress import Reporter
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.attributed import attributes_follow_edges
from gme_core.samplers.view import View, cached_view, without_needless_regularization
from gme_core.spectral.eigensystem import Eigensystem, working_eigensystem
from gme_core.spectral.solve import MIN_TO_FILTER

_MIN_FOR_NEIGHBORS = 60


def prepare(data: Dataset, sampler: str = "auto", *, reporter: Reporter) -> str:
    """The sampler's spec, with the columns' scaling. Longer walks merge groups, and `pca` cannot see curved ones."""
    if sampler != "auto":
        return sampler
    if isinstance(data, Graph):
        name = "signed" if data.is_signed else "attributed" if attributes_follow_edges(data) else "edge"
        return advised_spec(name, data)
    edge, pca = advised_spec("edge", data), advised_spec("pca", data)
    if len(data) < _MIN_FOR_NEIGHBORS:
        return pca
    if isinstance(data, Points) and len(data.features) <= 2:
        # Without groups, the plane itself is the best picture.
        view = without_needless_regularization(cached_view(data, edge, reporter.on_step))
        return edge if evidence_of(view, 0, reporter).starts else pca
    return edge


def sample(data: Dataset, spec: str, exact: bool, *, reporter: Reporter) -> View:
    """Q. On large data, eigenvectors of about two digits serve unless exact ones are asked for."""
    view = without_needless_regularization(cached_view(data, spec, reporter.on_step))
    return replace(view, approximate=not exact and (view.approximate or len(data) >= MIN_TO_FILTER))


def solve(view: View, dim: int = 0, *, reporter: Reporter) -> Eigensystem:
    """Q's top eigenpairs, with more of them if `dim` needs more."""
    return working_eigensystem(view, reporter, dim)


def judge(view: View, seed: int, *, reporter: Reporter) -> Evidence:
    """The groupings that are more than chance."""
    return evidence_of(view, seed, reporter)


@memoized
def cluster(view: View, evidence: Evidence, plan: Plan, seed: int, *, reporter: Reporter) -> Clustering:
    """The clusters on show, which start from a supported level where the plan names one."""
    reporter.note(*view.notes)
    count = checked_k(plan.count, view, reporter)
    search = Search(view, count, plan.dim, seed, reporter)
    if plan.method == "softmax" and plan.start:
        found = search.by_softmax(plan.start, plan.theta)
    elif plan.method == "softmax" and plan.dim is None and count in evidence.counts:
        found = search.from_groups(evidence.starts[evidence.counts.index(count)], plan.theta, True)
    else:
        found = regrouped(view, plan, seed, reporter)
    clusters = clustering_from(search, plan.method, found)
    return replace(clusters, notes=(*clusters.notes, *surplus_notes(view, len(clusters.sizes), seed, reporter)))


@memoized
def draw_map(
    view: View,
    eigensystem: Eigensystem,
    plan: MapPlan,
    regions: np.ndarray | None,
    start: np.ndarray | None,
    seed: int,
    *,
    reporter: Reporter,
    on_picture: Callable[[np.ndarray], object] | None = None,
) -> Layout:
    """The map. `regions`, `start` and `on_picture` are as in `lay_out`."""
    return lay_out(
        view,
        eigensystem,
        plan.dim,
        reporter,
        method=None if plan.method == "3d" else plan.method,
        axes=plan.axes,
        in_3d=plan.method == "3d",
        padded=plan.padded_dim,
        regions=regions,
        start=start,
        on_picture=on_picture,
        seed=seed,
    )
