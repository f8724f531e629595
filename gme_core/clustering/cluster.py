"""`cluster`: groups of nodes that a view draws together more often than chance would."""

import math
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Literal

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.clustering.eigengap_shortcut import FEWEST_NODES
from gme_core.clustering.methods import Search
from gme_core.clustering.scores import own_pulls
from gme_core.clustering.softmax import Snapshot, pulls
from gme_core.data.dataset import node_frame
from gme_core.runtime.cache import kept_property, reusing_within_call
from gme_core.runtime.errors import InputError, checked_seed, one_of, whole_number
from gme_core.runtime.phrases import counted
from gme_core.runtime.progress import Job, OnStep
from gme_core.samplers.operators.base import Columns
from gme_core.samplers.view import View, checked_view
from gme_core.spectral.embedding import checked_dim

METHODS = ("softmax", "unfold", "normalized")
STARTS = ("spectral", "random", "unfold")
DEFAULT_THETA = 50.0
_MOST_COLUMNS_OF_ONES = 50


@dataclass(frozen=True, eq=False)
class Clustering:
    """`labels` number the clusters from 0, largest first, and index the columns of `memberships`.

    `objective` has one value a sweep or step, and never falls. `margins` say how much more a node is drawn to
    its own cluster than to the runner-up, from 0 (torn) to 1.
    """

    ids: np.ndarray = field(repr=False)
    labels: np.ndarray = field(repr=False)
    margins: np.ndarray = field(repr=False)
    method: str
    modularity: float
    objective: np.ndarray = field(repr=False)
    notes: tuple[str, ...]
    _shares: np.ndarray | None = field(repr=False)
    _own_pulls: np.ndarray = field(repr=False)
    _snapshots: list[Snapshot] = field(repr=False)

    @property
    def sizes(self) -> np.ndarray:
        return np.bincount(self.labels)

    @property
    def _normalized(self) -> float:
        """Σ q(S,S)/|S|."""
        return float((self._own_pulls / self.sizes[self.labels]).sum())

    @kept_property
    def memberships(self) -> np.ndarray:
        return _indicators(self.labels) if self._shares is None else self._shares

    def to_frame(self) -> pd.DataFrame:
        if self._shares is None:
            shares = [(self.labels == label).view(np.int8) for label in range(len(self.sizes))[:_MOST_COLUMNS_OF_ONES]]
        else:
            shares = list(self._shares[:, : len(self.sizes)].round(6).T)
        columns = {f"membership_{label}": share for label, share in enumerate(shares)}
        return node_frame(self.ids, {"cluster": self.labels, "margin": self.margins.round(4)} | columns)


@reusing_within_call()
def cluster(
    view: View,
    k: int | Literal["auto"] = "auto",
    *,
    method: str | None = None,
    start: str | None = None,
    theta: float = DEFAULT_THETA,
    dim: int | Literal["auto"] = "auto",
    seed: int = 0,
    on_step: OnStep = None,
) -> Clustering:
    """At most `k` clusters by "softmax" or "unfold", or exactly `k` by "normalized".

    Without a `method`, "auto" unfolds, and a number or any of softmax's own settings means softmax. Those are its
    `start` ("spectral", "random" or "unfold"), the `dim` of a spectral start, and the inverse temperature `theta`.
    """
    job = Job(on_step, list(checked_view(view, "cluster").notes))
    if start is not None:
        one_of(start, STARTS, "start")
    if not isinstance(theta, Real) or not 0 < theta < math.inf:
        raise InputError(f"The softmax θ cannot be {theta!r}; use a positive number such as {DEFAULT_THETA:g}.")
    view = replace(view, rough=view.rough or len(view) >= FEWEST_NODES)  # its eigenvectors only give the start
    search = Search(view, _checked_k(k, view, job), checked_dim(dim, view, job), checked_seed(seed), job)
    steers_softmax = start is not None or theta != DEFAULT_THETA
    leaves_all_open = search.count is None and search.dim is None and not steers_softmax
    method = one_of(method or ("unfold" if leaves_all_open else "softmax"), METHODS, "clustering method")
    if method == "softmax":
        found = search.by_softmax(start, float(theta))
    else:
        found = search.by_unfolding() if method == "unfold" else search.by_normalized_objective()
        if steers_softmax:
            job.note("The start and θ were ignored: they steer the softmax method only.")

    count = found.labels.max() + 1 if found.memberships is None else found.memberships.shape[1]
    order = _largest_first(found.labels, count)
    rank = np.argsort(order)
    labels, shares = rank[found.labels], None if found.memberships is None else found.memberships[:, order]
    _note_oddities(search, method, labels, search.count or count)
    own = own_pulls(view.operator, labels)
    return Clustering(
        ids=view.ids,
        labels=labels,
        margins=_margins(search.columns, shares, labels),
        method=method,
        modularity=float(own.sum()),
        objective=found.objective,
        notes=tuple(job.notes),
        _shares=shares,
        _own_pulls=own,
        _snapshots=[replace(shot, leaders=rank[shot.leaders].astype(shot.leaders.dtype)) for shot in found.snapshots],
    )


def _checked_k(k: object, view: View, job: Job) -> int | None:
    if isinstance(k, str) and k == "auto":
        return None
    count = whole_number(k, "K", 1, ', or "auto"')
    if count > len(view):
        job.note(f"K was lowered from {count:,} to {len(view):,}, the number of nodes.")
    return min(count, len(view))


def _note_oddities(search: Search, method: str, labels: np.ndarray, most: int) -> None:
    view, job = search.view, search.job
    if search.columns.approximation:
        job.note(f"The search and its objective use {search.columns.approximation}; the modularity is exact.")
    if emptied := most - labels.max() - 1:
        job.note(
            f"K is an upper limit: {emptied:,} of the {most:,} clusters stayed empty, as fewer score higher; "
            "the normalized method gives exactly K."
        )
    if view.geometric and not view.has_probabilities and method != "normalized":
        job.note("This view parts the data only by straight cuts, into a few clusters; a walk can find many more.")
    if most > 1 and (share := np.mean(labels == 0)) > 0.9:
        job.note(f"One cluster holds {share:.1%} of the nodes: this view mostly singles out stray ones.")
    if loose := int(np.count_nonzero(view.marginals == 0)):
        job.note(f"Nothing places the {counted(loose, 'isolated node')}; the cluster given is arbitrary.")


def _largest_first(leaders: np.ndarray, count: int) -> np.ndarray:
    first_member = np.full(count, len(leaders))
    np.minimum.at(first_member, leaders, np.arange(len(leaders)))
    return np.lexsort((first_member, -np.bincount(leaders, minlength=count)))


def _indicators(labels: np.ndarray) -> np.ndarray:
    return (labels[:, None] == np.arange(labels.max() + 1)).astype(float)


def _margins(columns: Columns, shares: np.ndarray | None, labels: np.ndarray) -> np.ndarray:
    """Memberships end at 0 or 1, so certainty is read from z."""
    nodes = np.arange(len(labels))
    if labels.max() == 0:
        return np.zeros(len(labels))
    if shares is None and columns.is_sparse:
        lead = _lead_over_neighbours(columns, labels)
    else:
        pull = pulls(columns, _indicators(labels) if shares is None else shares)[:, : labels.max() + 1]
        own = pull[nodes, labels]
        pull[nodes, labels] = -np.inf
        lead = own - pull.max(axis=1)
    return np.clip(np.divide(lead, columns.scale, out=np.zeros(len(labels)), where=columns.scale > 0), 0, 1)


def _lead_over_neighbours(columns: Columns, labels: np.ndarray) -> np.ndarray:
    """Without a column for each of perhaps thousands of clusters: the runner-up is a neighbour's, or being alone."""
    size, masses = len(labels), columns.factor.toarray()
    members = sparse.csr_array((np.ones(size), labels, np.arange(size + 1)))
    links = sparse.coo_array(columns.pairs @ members)
    totals = (members.T @ masses) * columns.signs
    is_own = links.col == labels[links.row]
    own = np.bincount(links.row, links.data * is_own, size) + (masses * totals[labels]).sum(axis=1)
    rival = np.zeros(size)
    np.maximum.at(rival, links.row, (links.data + (masses[links.row] * totals[links.col]).sum(axis=1)) * ~is_own)
    return own - columns.diagonal() - rival
