"""A division of a view's nodes by any method, with its scores and notes."""

import math
from dataclasses import dataclass, replace
from numbers import Real
from typing import Literal

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.clustering.eigengap_shortcut import MIN_NODES
from gme_core.clustering.methods import Found, Search
from gme_core.clustering.scores import own_affinities
from gme_core.clustering.softmax import Snapshot, affinities
from gme_core.data.dataset import node_frame
from gme_core.runtime.cache import cached_property, ensure_cache
from gme_core.runtime.errors import InputError, checked_seed, one_of, whole_number
from gme_core.runtime.phrases import counted, first_few
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.operators.base import Columns
from gme_core.samplers.view import View
from gme_core.spectral.eigensystem import checked_dim

METHODS = ("softmax", "unfold", "normalized")
STARTS = ("spectral", "random", "unfold")
DEFAULT_THETA = 50.0
_MAX_COLUMNS_OF_ONES = 50


@dataclass(frozen=True, eq=False, repr=False)
class Clustering:
    """The result of `cluster`.

    Attributes
    ----------
    ids : ndarray of str
        The nodes, in the order of all rows.
    labels : ndarray of int
        Each node's cluster. They are numbered from 0, largest first until you edit them.
    sizes : ndarray of int
        The nodes in each cluster.
    memberships : ndarray
        Each node's membership probabilities, one column a cluster.
    margins : ndarray
        How much more a node is drawn to its own cluster than to the runner-up, from 0 (torn) to 1.
    method : str
        The one that was used, or "kept" for clusters that you have edited or saved.
    modularity : float
        Σ q(S,S) over the clusters.
    objective : ndarray
        The method's own objective after each iteration, which never falls.
    notes : tuple of str
        What was assumed, merged or left out up to this step.

    Examples
    --------
    >>> gme.cluster(gme.sample(gme.load("karate")))
    <Clustering of 34 nodes by unfold: 4 clusters (12, 11, 6, 5), modularity 0.42>
    """

    ids: np.ndarray
    labels: np.ndarray
    margins: np.ndarray
    method: str
    modularity: float
    objective: np.ndarray
    notes: tuple[str, ...]
    _memberships: np.ndarray | None
    _own_affinities: np.ndarray
    _snapshots: list[Snapshot]
    _strays: int | None = None

    def __repr__(self) -> str:
        found = f"{counted(len(self.sizes), 'cluster')} ({first_few(self.sizes.tolist())})"
        return f"<Clustering of {len(self.ids):,} nodes by {self.method}: {found}, modularity {self.modularity:z.3g}>"

    @property
    def sizes(self) -> np.ndarray:
        return np.bincount(self.labels)

    @property
    def _normalized(self) -> float:
        """Σ q(S,S)/|S|."""
        return float((self._own_affinities / self.sizes[self.labels]).sum())

    @cached_property
    def memberships(self) -> np.ndarray:
        return _indicators(self.labels) if self._memberships is None else self._memberships

    def to_frame(self) -> pd.DataFrame:
        if self._memberships is None:
            memberships = [
                (self.labels == label).view(np.int8) for label in range(len(self.sizes))[:_MAX_COLUMNS_OF_ONES]
            ]
        else:
            memberships = list(self._memberships[:, : len(self.sizes)].round(6).T)
        columns = {f"membership_{label}": share for label, share in enumerate(memberships)}
        return node_frame(self.ids, {"cluster": self.labels, "margin": self.margins.round(4)} | columns)


def as_searched(view: View) -> View:
    """Eigenvectors only give the start."""
    return replace(view, approximate=view.approximate or len(view) >= MIN_NODES)


@ensure_cache()
def searched(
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
    """`cluster`, without the comparison with chance."""
    reporter = Reporter(on_step, list(view.notes))
    if start is not None:
        one_of(start, STARTS, "start")
    theta = checked_theta(theta)
    view = as_searched(view)
    search = Search(view, checked_k(k, view, reporter), checked_dim(dim, view, reporter), checked_seed(seed), reporter)
    steers_softmax = start is not None or theta != DEFAULT_THETA
    leaves_all_open = search.count is None and search.dim is None and not steers_softmax
    method = one_of(method or ("unfold" if leaves_all_open else "softmax"), METHODS, "clustering method")
    if method == "softmax":
        found = search.by_softmax(start, theta)
    else:
        found = search.by_unfolding() if method == "unfold" else search.by_normalized_objective()
        if steers_softmax:
            reporter.note("The start and θ were ignored: they steer the softmax method only.")
    return clustering_from(search, method, found)


def clustering_from(
    search: Search, method: str, found: Found, whole: tuple[View, np.ndarray] | None = None
) -> Clustering:
    """If the search saw only the distinct points, `whole` is the view of all, and where each of them is in its own."""
    view, places = whole or (search.view, slice(None))
    count = found.labels.max() + 1 if found.memberships is None else found.memberships.shape[1]
    order = _largest_first(found.labels[places], count)
    rank = np.argsort(order)
    labels, memberships = rank[found.labels], None if found.memberships is None else found.memberships[:, order]
    _note_oddities(search, method, labels[places], search.count or count)
    margins, labels = _margins(search.columns, memberships, labels)[places], labels[places]
    snapshots = [
        replace(
            shot, leaders=rank[shot.leaders[places]].astype(shot.leaders.dtype), memberships=shot.memberships[places]
        )
        for shot in found.snapshots
    ]
    own = own_affinities(view.operator, labels) if labels.any() else np.zeros(len(labels))  # Q's rows sum to 0
    return Clustering(
        ids=view.ids,
        labels=labels,
        margins=margins,
        method=method,
        modularity=float(own.sum()),
        objective=found.objective,
        notes=tuple(search.reporter.notes),
        _memberships=None if memberships is None else memberships[places],
        _own_affinities=own,
        _snapshots=snapshots,
        _strays=None if found.strays is None else int(rank[found.strays]),
    )


def given_clustering(view: View, labels: np.ndarray, reporter: Reporter) -> Clustering:
    """Clusters that no search has found, in the order given, with their scores."""
    own = own_affinities(view.operator, labels)
    margins = _margins(Search(view, None, None, 0, reporter).columns, None, labels)
    modularity = float(own.sum())
    return Clustering(view.ids, labels, margins, "kept", modularity, np.array([modularity]), view.notes, None, own, [])


def checked_theta(theta: object) -> float:
    if not isinstance(theta, Real) or not 0 < float(theta) < math.inf:
        raise InputError(f"The softmax θ cannot be {theta!r}; use a positive number such as {DEFAULT_THETA:g}.")
    return float(theta)


def checked_k(k: object, view: View, reporter: Reporter) -> int | None:
    if isinstance(k, str) and k == "auto":
        return None
    count = whole_number(k, "K", 1, ', or "auto"')
    if count > len(view):
        reporter.note(f"K was lowered from {count:,} to {len(view):,}, the number of nodes.")
    return min(count, len(view))


def _note_oddities(search: Search, method: str, labels: np.ndarray, most: int) -> None:
    view, reporter = search.view, search.reporter
    if search.columns.approximation:
        reporter.note(f"The search and its objective use {search.columns.approximation}; the modularity is exact.")
    if emptied := most - labels.max() - 1:
        reporter.note(
            f"K is an upper limit: {emptied:,} of the {most:,} clusters stayed empty, as fewer score higher; "
            "the normalized method gives exactly K."
        )
    if view.geometric and not view.has_probabilities and method != "normalized":
        reporter.note("This view parts the data only by straight cuts, into a few clusters; a walk can find many more.")
    if most > 1 and (share := np.mean(labels == 0)) > 0.9:
        reporter.note(f"One cluster holds {share:.1%} of the nodes: this view mostly singles out stray ones.")
    if loose := int(np.count_nonzero(view.marginals == 0)):
        reporter.note(f"Nothing places the {counted(loose, 'isolated node')}; the cluster given is arbitrary.")


def _largest_first(leaders: np.ndarray, count: int) -> np.ndarray:
    first_member = np.full(count, len(leaders))
    np.minimum.at(first_member, leaders, np.arange(len(leaders)))
    return np.lexsort((first_member, -np.bincount(leaders, minlength=count)))


def _indicators(labels: np.ndarray) -> np.ndarray:
    return (labels[:, None] == np.arange(labels.max() + 1)).astype(float)


def _margins(columns: Columns, memberships: np.ndarray | None, labels: np.ndarray) -> np.ndarray:
    """Memberships end at 0 or 1, so certainty is read from z."""
    nodes = np.arange(len(labels))
    if labels.max() == 0:
        return np.zeros(len(labels))
    if memberships is None and columns.is_sparse:
        lead = _lead_over_neighbors(columns, labels)
    else:
        affinity = affinities(columns, _indicators(labels) if memberships is None else memberships)[
            :, : labels.max() + 1
        ]
        own = affinity[nodes, labels]
        affinity[nodes, labels] = -np.inf
        lead = own - affinity.max(axis=1)
    return np.clip(np.divide(lead, columns.scale, out=np.zeros(len(labels)), where=columns.scale > 0), 0, 1)


def _lead_over_neighbors(columns: Columns, labels: np.ndarray) -> np.ndarray:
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
