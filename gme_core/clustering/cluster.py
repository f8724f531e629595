"""`cluster`: groups of nodes that a view draws together more often than chance would."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Literal

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.clustering.scores import between_clusters
from gme_core.clustering.softmax import MOST_SWEEPS, Snapshot, SoftmaxRun, pulls, run_softmax
from gme_core.clustering.starts import leaning_start, random_start, start_groups
from gme_core.data.dataset import node_frame
from gme_core.errors import InputError, checked_seed, one_of, whole_number
from gme_core.memory import require_memory
from gme_core.phrases import counted
from gme_core.progress import Job, OnStep
from gme_core.reuse import remembered, reusing_within_call
from gme_core.samplers.operators.base import Columns
from gme_core.samplers.view import View, checked_view
from gme_core.spectral.embedding import checked_dim, spectrum_of, working_spectrum

METHODS = ("softmax",)
STARTS = ("spectral", "random")
DEFAULT_THETA = 50.0
# A gap after one or two eigenvalues sets K unless other groups score this many times higher.
_GAP_ALLOWANCE = 1.05


@dataclass(frozen=True, eq=False)
class Clustering:
    """`labels` number the clusters from 0, largest first, and index the columns of `memberships`.

    `objective` has one value a sweep. `margins` say how much more a node is drawn to its own cluster
    than to the runner-up, from 0 (torn) to 1.
    """

    ids: np.ndarray = field(repr=False)
    labels: np.ndarray = field(repr=False)
    memberships: np.ndarray = field(repr=False)
    margins: np.ndarray = field(repr=False)
    modularity: float
    objective: np.ndarray = field(repr=False)
    notes: tuple[str, ...]
    _snapshots: list[Snapshot] = field(repr=False)

    @property
    def sizes(self) -> np.ndarray:
        return np.bincount(self.labels)

    def to_frame(self) -> pd.DataFrame:
        shares = {f"membership_{label}": self.memberships[:, label].round(6) for label in range(len(self.sizes))}
        return node_frame(self.ids, {"cluster": self.labels, "margin": self.margins.round(4)} | shares)


@reusing_within_call()
def cluster(
    view: View,
    k: int | Literal["auto"] = "auto",
    *,
    method: str | None = None,
    start: str = "spectral",
    theta: float = DEFAULT_THETA,
    dim: int | Literal["auto"] = "auto",
    seed: int = 0,
    on_step: OnStep = None,
) -> Clustering:
    """At most `k` clusters by the softmax iteration; some may end up empty.

    "auto" takes one more than the eigenvalues before a clear gap, or else the number that scores best.
    `start` is "spectral" (k-means on `dim` eigenvectors) or "random"; `theta` is the inverse temperature.
    """
    job = Job(on_step, list(checked_view(view, "cluster").notes))
    one_of(method or METHODS[0], METHODS, "clustering method")
    one_of(start, STARTS, "start")
    if not isinstance(theta, Real) or not 0 < theta < math.inf:
        raise InputError(f"The softmax θ cannot be {theta!r}; use a positive number such as {DEFAULT_THETA:g}.")
    seed, count, width = checked_seed(seed), _checked_k(k, view, job), checked_dim(dim, view, job)

    columns = remembered(("columns", view.key), lambda: _columns(view, job))

    def run_from(most: int, groups: np.ndarray | None) -> SoftmaxRun:
        require_memory(48 * len(view) * most, f"Keeping {most:,} memberships for {len(view):,} nodes", "lower K")
        logs = random_start(len(view), most, seed) if groups is None else leaning_start(groups, most, seed)
        return run_softmax(columns, logs, float(theta), job)

    if count is None:
        count, run = _choose_k(view, width, seed, run_from, job)
    elif start == "spectral":
        run = run_from(count, start_groups(view, count, width, seed, job))
    if start == "random":
        run = run_from(count, None)

    leaders = run.memberships.argmax(axis=1)
    order = _largest_first(leaders, count)
    rank = np.argsort(order)
    labels, memberships = rank[leaders], run.memberships[:, order]
    if columns.approximation:
        job.note(f"The sweeps and their objective use {columns.approximation}; the modularity is exact.")
    if not run.settled:
        job.note(f"The sweeps had not settled after {MOST_SWEEPS}; a higher θ settles sooner.")
    if emptied := count - labels.max() - 1:
        job.note(f"K is an upper limit: {emptied:,} of the {count:,} clusters emptied, as fewer score higher.")
    if view.geometric and not view.has_probabilities:
        job.note("This view parts the data only by straight cuts, into a few clusters; a walk can find many more.")
    if count > 1 and (share := np.mean(labels == 0)) > 0.9:
        job.note(f"One cluster holds {share:.1%} of the nodes: this view mostly singles out stray ones.")
    if loose := int(np.count_nonzero(view.marginals == 0)):
        job.note(f"Nothing places the {counted(loose, 'isolated node')}; the cluster given is arbitrary.")
    return Clustering(
        ids=view.ids,
        labels=labels,
        memberships=memberships,
        margins=_margins(columns, memberships, labels),
        modularity=float(np.trace(between_clusters(view.operator, labels))),
        objective=run.objective,
        notes=tuple(job.notes),
        _snapshots=[replace(shot, leaders=rank[shot.leaders].astype(shot.leaders.dtype)) for shot in run.snapshots],
    )


def _checked_k(k: object, view: View, job: Job) -> int | None:
    if isinstance(k, str) and k == "auto":
        return None
    count = whole_number(k, "K", 1, ', or "auto"')
    if count > len(view):
        job.note(f"K was lowered from {count:,} to {len(view):,}, the number of nodes.")
    return min(count, len(view))


def _choose_k(
    view: View, dim: int | None, seed: int, run_from: Callable[[int, np.ndarray], SoftmaxRun], job: Job
) -> tuple[int, SoftmaxRun]:
    gap = working_spectrum(view, job, dim or 0).gap
    follows_gap = f"K = {gap.dim + 1} follows from the clear gap after eigenvalue {gap.dim}."
    by_gap = None
    if gap.clear and dim in (None, gap.dim):
        by_gap = run_from(gap.dim + 1, start_groups(view, gap.dim + 1, gap.dim, seed, job))
        # One or two eigenvalues often stand out over finer groups that matter more.
        if gap.dim > 2:
            job.note(follows_gap)
            return gap.dim + 1, by_gap
    groups = start_groups(view, None, dim, seed, job)
    count = int(groups.max()) + 1
    freely = run_from(count, groups)
    if by_gap is None:
        job.note(f"K = {count} gave the highest modularity" + (f" in {counted(dim, 'dimension')}." if dim else "."))
    elif by_gap.objective[-1] * _GAP_ALLOWANCE >= freely.objective[-1]:
        job.note(follows_gap)
        return gap.dim + 1, by_gap
    else:
        job.note(f"The gap suggests K = {gap.dim + 1}, but {count} clusters score clearly higher.")
    return count, freely


def _columns(view: View, job: Job) -> Columns:
    if (columns := view.operator.columns(job)) is not None:
        return columns
    spectrum = spectrum_of(view, False, job)
    factor = sparse.csr_array(spectrum.vectors * np.sqrt(abs(spectrum.values)))
    return Columns.of_factor(factor, np.sign(spectrum.values), f"the top {len(spectrum.values)} eigenvectors of Q")


def _largest_first(leaders: np.ndarray, count: int) -> np.ndarray:
    first_member = np.full(count, len(leaders))
    np.minimum.at(first_member, leaders, np.arange(len(leaders)))
    return np.lexsort((first_member, -np.bincount(leaders, minlength=count)))


def _margins(columns: Columns, memberships: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Memberships end at 0 or 1, so certainty is read from z."""
    if labels.max() == 0:
        return np.zeros(len(labels))
    pull = pulls(columns, memberships)[:, : labels.max() + 1]
    nodes = np.arange(len(labels))
    own = pull[nodes, labels]
    pull[nodes, labels] = -np.inf
    lead = np.divide(own - pull.max(axis=1), columns.scale, out=np.zeros(len(labels)), where=columns.scale > 0)
    return np.clip(lead, 0, 1)
