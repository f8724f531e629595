"""How tightly groups of points hold together in their neighbour graph, and the tightest that a view proposes."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from gme_core.runtime.cache import cached_property
from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import one_blas_thread, over_rows
from gme_core.samplers.view import View
from gme_core.spectral.coordinates import features
from gme_core.spectral.eigensystem import Eigensystem
from gme_core.spectral.kmeans import kmeans


@dataclass(frozen=True, eq=False)
class _Grouping:
    groups: np.ndarray
    between: np.ndarray  # the weight of the links from each group to each

    @classmethod
    def of(cls, links: sparse.csr_array, groups: np.ndarray) -> "_Grouping":
        from gme_core.evidence.leaks_kernel import weights_between

        return cls(groups, weights_between(links.indptr, links.indices, links.data, groups))

    @cached_property
    def normalized(self) -> np.ndarray:
        scale = np.maximum(self.between.sum(axis=1), 1) ** -0.5
        return np.asarray(scale[:, None] * self.between * scale)

    @cached_property
    def leak(self) -> float:
        """The top eigenvalue of the normalized Laplacian between the groups.

        For two groups that is their normalized cut. For more it is about the share of links that the leakiest loses.
        """
        return 1.0 if len(self.between) == 1 else max(1 - float(np.linalg.eigvalsh(self.normalized)[0]), 0.0)

    def with_closest_merged(self) -> "_Grouping":
        count = len(self.between)
        kept, gone = divmod(int(np.triu(self.normalized + 1, 1).argmax()), count)
        renamed = np.r_[:gone, kept, gone : count - 1]
        members = np.eye(count - 1)[renamed]
        return _Grouping(renamed[self.groups], members.T @ self.between @ members)


@one_blas_thread()
def tight_groupings(
    view: View, eigensystem: Eigensystem, fewest: int, most: int, links: sparse.csr_array, reporter: Reporter
) -> dict[int, tuple[float, np.ndarray]]:
    """The leak and the groups for each count from `fewest` to `most`, where the view has so many.

    Eigenvectors would sooner cut a long group across than find a slight gap along it. So the groups of the embedding
    compete with the next finer ones, two of which are merged. A view of the shape is taken at its word.
    """
    found: dict[int, _Grouping] = {}
    counts = range(min(most, len(eigensystem.values) + 1), fewest - 1, -1)
    for count, proposed in zip(counts, _proposals(view, eigensystem, counts, reporter), strict=True):
        rivals = [_Grouping.of(links, proposed)] if np.count_nonzero(np.bincount(proposed)) == count else []
        if count + 1 in found and not view.geometric:
            rivals.append(found[count + 1].with_closest_merged())
        if rivals:
            found[count] = min(rivals, key=lambda each: each.leak)
    return {count: (each.leak, each.groups) for count, each in sorted(found.items())}


def _proposals(view: View, eigensystem: Eigensystem, counts: range, reporter: Reporter) -> list[np.ndarray]:
    if view.geometric:
        return [kmeans(features(view, eigensystem, count - 1), count, 0, reporter)[1] for count in counts]
    from gme_core.evidence.leaks_kernel import propose

    reporter.step("Grouping the embedding")
    axes = np.ascontiguousarray(np.c_[eigensystem.problem.null, eigensystem.vectors].T, np.float32)
    groups = np.zeros((len(counts), len(view)), np.int32)
    over_rows(propose, len(counts), len(view) * sum(count**2 for count in counts), axes, np.array(counts, int), groups)
    return list(groups.astype(int))
