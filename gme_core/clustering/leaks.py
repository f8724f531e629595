"""How tightly groups of points hold together in their neighbour graph, and the tightest that a view proposes."""

import numpy as np
from scipy import linalg, sparse

from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import one_blas_thread
from gme_core.samplers.view import View
from gme_core.spectral.coordinates import features
from gme_core.spectral.eigensystem import Eigensystem
from gme_core.spectral.kmeans import kmeans, lloyd


def leak(links: sparse.csr_array, groups: np.ndarray) -> float:
    """The top eigenvalue of the normalized Laplacian between the groups.

    For two groups that is their normalized cut. For more it is about the share of its links that the leakiest loses.
    """
    between = _between(links, groups)
    return 1.0 if len(between) == 1 else max(1 - float(np.linalg.eigvalsh(between)[0]), 0.0)


@one_blas_thread()
def tight_groupings(
    view: View, eigensystem: Eigensystem, fewest: int, most: int, links: sparse.csr_array, reporter: Reporter
) -> dict[int, tuple[float, np.ndarray]]:
    """The leak and the groups for each count from `fewest` to `most`, where the view has so many.

    Eigenvectors would sooner cut a long group across than find a slight gap along it. So the groups of the embedding
    compete with the next finer ones, two of which are merged. A view of the shape is taken at its word.
    """
    found: dict[int, tuple[float, np.ndarray]] = {}
    for count in range(most, fewest - 1, -1):
        rivals = [_proposed(view, eigensystem, count, reporter)]
        if count + 1 in found and not view.geometric:
            rivals.append(_with_closest_merged(links, found[count + 1][1]))
        if scored := [(leak(links, groups), groups) for groups in rivals if groups.max() + 1 == count]:
            found[count] = min(scored, key=lambda each: each[0])
    return dict(sorted(found.items()))


def _proposed(view: View, eigensystem: Eigensystem, count: int, reporter: Reporter) -> np.ndarray:
    if view.geometric:
        return kmeans(features(view, eigensystem, count - 1), count, 0, reporter)[1]
    # With the constant vector, the groups lie along orthogonal directions, and pivoting finds a point on each.
    points = np.c_[eigensystem.problem.null, eigensystem.vectors[:, : count - 1]]
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    points = points.astype(np.float32)
    pivots = linalg.qr(points.T, mode="r", pivoting=True, check_finite=False)[1][:count]
    return lloyd(points, points[pivots], reporter, rounds=5)[1]


def _between(links: sparse.csr_array, groups: np.ndarray) -> np.ndarray:
    count = groups.max() + 1
    pairs = np.repeat(groups, np.diff(links.indptr)) * count + groups[links.indices]
    between = np.bincount(pairs, links.data, count**2).reshape(count, count)
    scale = np.maximum(between.sum(axis=1), 1) ** -0.5
    return np.asarray(scale[:, None] * between * scale)


def _with_closest_merged(links: sparse.csr_array, groups: np.ndarray) -> np.ndarray:
    between = _between(links, groups)
    np.fill_diagonal(between, -1)
    kept, gone = np.unravel_index(between.argmax(), between.shape)
    return np.unique(np.where(groups == gone, kept, groups), return_inverse=True)[1]
