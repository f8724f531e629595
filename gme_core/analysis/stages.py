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
from gme_core.evidence.copies import distinct_view
from gme_core.evidence.evidence import Evidence
from gme_core.evidence.judging import evidence_of
from gme_core.evidence.regrouping import Plan, regrouped
from gme_core.evidence.settling import divided, is_left_unfolded, settled
from gme_core.evidence.support import surplus_notes
from gme_core.maps.layout import Layout, lay_out
from gme_core.preparation.tables import deciding_notes, prepared_table
from gme_core.preparation.weights import weighted
from gme_core.runtime.cache import memoized
from gme_core.runtime.errors import InputError
from gme_core.runtime.progress import Reporter
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.attributed import attributes_follow_edges
from gme_core.samplers.view import View, cached_view, without_needless_regularization
from gme_core.spectral.eigensystem import Eigensystem, working_eigensystem
from gme_core.spectral.solve import MIN_TO_FILTER

_MIN_FOR_NEIGHBORS = 60


def prepare(
    data: Dataset, transform: tuple[str, ...] = (), weights: str | None = None, *, reporter: Reporter
) -> Dataset:
    """The same nodes, with comparable columns and no blanks, or with weights that hide no community."""
    if (transform and not isinstance(data, Points)) or (weights and not isinstance(data, Graph)):
        raise InputError(
            "Only a table's columns take a transform, and only a graph has weights; leave that setting out."
        )
    if isinstance(data, Graph):
        return weighted(data, weights)
    return prepared_table(data, transform, reporter=reporter).points if isinstance(data, Points) else data


def choose_sampler(data: Dataset, sampler: str = "auto") -> str:
    """Its spec. Longer walks merge groups, and `pca` cannot see curved ones."""
    if sampler != "auto":
        return sampler
    if isinstance(data, Graph):
        name = "signed" if data.is_signed else "attributed" if attributes_follow_edges(data) else "edge"
        return advised_spec(name, data)
    return advised_spec("pca" if len(data) < _MIN_FOR_NEIGHBORS else "edge", data)


def sample(data: Dataset, spec: str, exact: bool, *, reporter: Reporter) -> View:
    """Q. On large data, eigenvectors of about two digits serve unless exact ones are asked for."""
    view = without_needless_regularization(cached_view(data, spec, reporter.on_step))
    return replace(view, approximate=not exact and (view.approximate or len(data) >= MIN_TO_FILTER))


def solve(view: View, dim: int = 0, *, reporter: Reporter) -> Eigensystem:
    """Q's top eigenpairs, with more of them if `dim` needs more."""
    return working_eigensystem(view, reporter, dim)


def judge(view: View, seed: int, *, reporter: Reporter) -> Evidence:
    """Divisions at many scales, tested against chance and ranked by how they recur."""
    return evidence_of(view, seed, reporter)


@memoized
def cluster(view: View, evidence: Evidence, plan: Plan, seed: int, *, reporter: Reporter) -> Clustering:
    """The clusters on show. Unless the plan names another way, they are the best division into as many."""
    reporter.note(*view.notes)
    plan = replace(plan, count=checked_k(plan.count, view, reporter) or 1)
    is_plain = plan.method == "softmax" and not plan.start and plan.dim is None and plan.count > 1
    if is_plain or (plan.method == "unfold" and is_left_unfolded(evidence, plan.count)):
        distinct, places = distinct_view(view, reporter=reporter)
        division = divided(distinct, evidence, min(plan.count, len(distinct)), seed, reporter)
        search, found = settled(distinct, division, plan, seed, reporter)
        clusters = clustering_from(search, plan.method, found, (view, places))
    else:
        search, is_started = Search(view, plan.count, plan.dim, seed, reporter), plan.method == "softmax" and plan.start
        found = search.by_softmax(plan.start, plan.theta) if is_started else regrouped(view, plan, seed, reporter)
        clusters = clustering_from(search, plan.method, found)
    notes = surplus_notes(evidence, len(clusters.sizes))
    if isinstance(view.data, Points):
        notes += deciding_notes(view.data, clusters.labels, view.nodes)
    return replace(clusters, notes=(*clusters.notes, *notes))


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
