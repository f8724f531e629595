"""The three ways to clusters: the softmax iteration, fast unfolding, and exactly K by the normalized modularity."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy import sparse

from gme_core.clustering.eigengap_shortcut import clear_groups
from gme_core.clustering.scores import own_affinities
from gme_core.clustering.shifting import shifted
from gme_core.clustering.softmax import MAX_ITERATIONS, Snapshot, SoftmaxRun, run_softmax
from gme_core.clustering.starts import (
    cheap_operator,
    follows_gap,
    leaning_start,
    low_rank_approximation,
    merged,
    random_start,
    start_groups,
)
from gme_core.clustering.unfolding import Network, unfold
from gme_core.runtime.cache import cached, cached_property
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import counted
from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.base import SMALL_ENOUGH_TO_FORM, Columns
from gme_core.samplers.view import View
from gme_core.spectral.coordinates import features, scaled_coordinates
from gme_core.spectral.eigensystem import WINDOW, eigensystem_of, working_eigensystem
from gme_core.spectral.kmeans import kmeans

# A gap after one or two eigenvalues sets K unless other groups score this many times higher.
_GAP_ALLOWANCE = 1.05
_GROUPS_TO_UNFOLD = 200
_COLUMN_BYTES_A_NODE = 600
_CERTAIN = 100.0  # as the logarithm of a membership


@dataclass(frozen=True, eq=False)
class Found:
    """`memberships` are None where each node is wholly in its cluster. `strays` is the cluster of loose pieces."""

    labels: np.ndarray
    objective: np.ndarray
    memberships: np.ndarray | None = None
    snapshots: list[Snapshot] = field(default_factory=list)
    strays: int | None = None


@dataclass
class Search:
    """`count` is K and `dim` the dimension of a start; None leaves either to the method.

    With `unfolds_once`, a large graph unfolds once instead of by a vote of several runs.
    `resolution` is the γ of the modularity that softmax raises.
    """

    view: View
    count: int | None
    dim: int | None
    seed: int
    reporter: Reporter
    unfolds_once: bool = False
    resolution: float = 1.0

    @cached_property
    def columns(self) -> Columns:
        def built() -> Columns:
            require_memory(_COLUMN_BYTES_A_NODE * len(self.view), f"Clustering {len(self.view):,} nodes", "use edge")
            if (columns := self.view.operator.columns(self.reporter)) is not None:
                return columns
            top = low_rank_approximation(self.view, self.reporter)
            factor = sparse.csr_array(top.factor)
            return Columns.of_factor(factor, top.signs, f"the top {len(top.signs)} eigenvectors of Q")

        columns = cached(("columns", self.view.key), built)
        if self.resolution == 1:
            return columns
        factor = sparse.hstack([columns.factor, sparse.csr_array(self.view.marginals[:, None])], format="csr")
        return replace(columns, factor=factor, signs=np.r_[columns.signs, 1 - self.resolution])

    def by_unfolding(self) -> Found:
        found = self._unfolded()
        if self.count is None or found.labels.max() < self.count:
            return found
        self.reporter.note(
            f"Unfolding found {found.labels.max() + 1:,} clusters, which were merged down to {self.count:,}."
        )
        return self._shifted(
            merged(cheap_operator(self.view, self.reporter), found.labels, self.count), normalized=False
        )

    def by_normalized_objective(self) -> Found:
        count = self.count or self._own_count()
        width = self.dim or max(count - 1, 1)
        # This objective is that of k-means on the plain eigenvectors, were they all of Q.
        points = scaled_coordinates(self.view, eigensystem_of(self.view, False, self.reporter, width), width)
        starts = [
            kmeans(points / (abs(points).max() or 1), count, self.seed + turn, self.reporter)[1] for turn in range(3)
        ]
        starts.append(start_groups(self.view, count, self.dim, self.seed, self.reporter))
        results = [self._shifted(_filled(groups, count), normalized=True) for groups in starts]
        return max(results, key=lambda found: found.objective[-1])

    def by_softmax(self, start: str | None, theta: float) -> Found:
        count = self.count
        if start == "unfold":
            groups = self.by_unfolding().labels
            run = self._iterated(count or int(groups.max()) + 1, groups, theta)
        elif count is None:
            run = self._iterated_with_own_k(theta)
            if start == "random":
                run = self._iterated(run.memberships.shape[1], None, theta)
        else:
            run = self._iterated(count, None if start == "random" else self._start(count, start is None), theta)
        return self._found(run)

    def from_groups(
        self, groups: np.ndarray, theta: float, keeps_groups: bool, fixed: np.ndarray | None = None
    ) -> Found:
        """The nodes that `fixed` marks stay wholly where they are."""
        count, columns = self.count or int(groups.max()) + 1, self.columns
        self._require_room(count)
        logs = leaning_start(groups, count, self.seed)
        if fixed is not None:
            logs[fixed, groups[fixed]] = _CERTAIN
            columns = replace(columns, scale=columns.scale * ~fixed)
        return self._found(run_softmax(columns, logs, theta, self.reporter, keeps_groups))

    def _found(self, run: SoftmaxRun) -> Found:
        if run.was_held:
            self.reporter.note("Softmax was stopped early, before it merged any of the groups.")
        if not run.settled:
            self.reporter.note(f"The iterations had not settled after {MAX_ITERATIONS}; a higher θ settles sooner.")
        return Found(run.memberships.argmax(axis=1), run.objective, run.memberships, run.snapshots)

    def _own_count(self) -> int:
        """The normalized modularity rises with almost every further cluster, so it cannot choose K itself."""
        gap = working_eigensystem(self.view, self.reporter).gap
        count = gap.dim + 1 if gap.clear else min(int(self._unfolded().labels.max()) + 1, WINDOW)
        self.reporter.note(f"K = {count} follows from {'the clear gap' if gap.clear else 'unfolding'}.")
        return count

    def _unfolded(self) -> Found:
        def compute() -> Found:
            columns, size = self.columns, len(self.view)
            if columns.is_sparse:
                network = Network.of(columns.pairs, columns.factor.toarray(), columns.signs)
            elif size <= SMALL_ENOUGH_TO_FORM:
                network = Network.of_array(self.view.operator.to_array())
            else:
                return self._unfolded_coarsely()
            # A vote would gain less than an approximation of Q loses.
            by_vote = not columns.approximation and not (self.unfolds_once and size > SMALL_ENOUGH_TO_FORM)
            clear = None if self.unfolds_once else clear_groups(self.view, None, self.seed, self.reporter)
            labels, scores = unfold(network, self.seed, self.reporter, clear, by_vote)
            return Found(labels, scores + columns.diagonal().sum())

        return cached(("unfolded", self.view.key, self.seed, self.unfolds_once), compute)

    def _unfolded_coarsely(self) -> Found:
        """Where every pair counts, small groups of the embedding unfold, and single nodes move afterwards."""
        points = features(self.view, working_eigensystem(self.view, self.reporter), WINDOW)
        groups = kmeans(points, _GROUPS_TO_UNFOLD, self.seed, self.reporter)[1]
        members = (groups[:, None] == np.arange(groups.max() + 1)).astype(float)
        network = Network.of_array(members.T @ self.columns.times(members))
        return self._shifted(unfold(network, self.seed, self.reporter)[0][groups], normalized=False)

    def _shifted(self, labels: np.ndarray, normalized: bool) -> Found:
        self._require_room(labels.max() + 1)
        return Found(*shifted(self.columns, labels, normalized, self.reporter))

    def _require_room(self, count: int) -> None:
        size = len(self.view)
        require_memory(48 * size * count, f"Keeping {count:,} memberships for {size:,} nodes", "lower K")

    def _iterated(self, count: int, groups: np.ndarray | None, theta: float) -> SoftmaxRun:
        self._require_room(count)
        size = len(self.view)
        logs = random_start(size, count, self.seed) if groups is None else leaning_start(groups, count, self.seed)
        return run_softmax(self.columns, logs, theta, self.reporter)

    def _start(self, count: int, may_unfold: bool) -> np.ndarray:
        """Groups of the embedding; or those of unfolding, if it finds as many and they score higher."""
        view = self.view
        if self.dim is None and (groups := clear_groups(view, count, self.seed, self.reporter)) is not None:
            return groups
        starts = [start_groups(view, count, self.dim, self.seed, self.reporter)]
        may_unfold = may_unfold and self.dim is None and view.has_probabilities
        if may_unfold and not follows_gap(working_eigensystem(view, self.reporter).gap, count, None):
            unfolded = self._unfolded().labels
            if unfolded.max() + 1 >= count:
                starts.append(merged(view.operator, unfolded, count))
        return (
            starts[0]
            if len(starts) == 1
            else max(starts, key=lambda groups: own_affinities(view.operator, groups).sum())
        )

    def _iterated_with_own_k(self, theta: float) -> SoftmaxRun:
        view, dim, reporter = self.view, self.dim, self.reporter
        gap = working_eigensystem(view, reporter, dim or 0).gap
        by_the_gap = f"K = {gap.dim + 1} follows from the clear gap after eigenvalue {gap.dim}."
        by_gap = None
        if gap.clear and dim in (None, gap.dim):
            by_gap = self._iterated(gap.dim + 1, start_groups(view, gap.dim + 1, gap.dim, self.seed, reporter), theta)
            # One or two eigenvalues often stand out over finer groups that matter more.
            if gap.dim > 2:
                reporter.note(by_the_gap)
                return by_gap
        groups = start_groups(view, None, dim, self.seed, reporter)
        count = int(groups.max()) + 1
        freely = self._iterated(count, groups, theta)
        if by_gap is None:
            where = f" in {counted(dim, 'dimension')}" if dim else ""
            reporter.note(f"K = {count} gave the highest modularity{where}.")
        elif by_gap.objective[-1] * _GAP_ALLOWANCE >= freely.objective[-1]:
            reporter.note(by_the_gap)
            return by_gap
        else:
            reporter.note(f"The gap suggests K = {gap.dim + 1}, but {count} clusters score clearly higher.")
        return freely


def _filled(groups: np.ndarray, count: int) -> np.ndarray:
    """Exactly `count` groups: k-means finds fewer where points coincide."""
    groups = groups.copy()
    for label in range(groups.max() + 1, count):
        groups[np.argmax(groups == np.bincount(groups).argmax())] = label
    return groups
