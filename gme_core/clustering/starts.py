"""Where the softmax iteration begins, which decides where it ends."""

import numpy as np

from gme_core.clustering.scores import between_clusters
from gme_core.runtime.cache import cached
from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.base import QOperator
from gme_core.samplers.operators.low_rank import LowRankQ
from gme_core.samplers.view import View
from gme_core.spectral.coordinates import features
from gme_core.spectral.eigengap import Eigengap, working_dimension
from gme_core.spectral.eigensystem import Eigensystem, eigensystem_of, working_eigensystem
from gme_core.spectral.kmeans import kmeans, lloyd

_FINE_GROUPS = 48
_MAX_CLUSTERS_TO_MERGE = 200
_MAX_GROUPS_TO_PAIR = 600
_MAX_TO_FIT = 20_000


def random_start(size: int, count: int, seed: int) -> np.ndarray:
    return np.log(np.random.default_rng(seed).uniform(0.5, 1, (size, count)))


def leaning_start(groups: np.ndarray, count: int, seed: int) -> np.ndarray:
    """About two thirds of each node in its group: a firm lead that the iterations can still overturn."""
    logs = random_start(len(groups), count, seed) / 10
    logs[np.arange(len(groups)), groups] += np.log(2 * count)
    return logs


def low_rank_approximation(view: View, reporter: Reporter) -> LowRankQ:
    eigensystem = eigensystem_of(view, False, reporter)
    return LowRankQ(eigensystem.vectors * np.sqrt(abs(eigensystem.values)), np.sign(eigensystem.values))


def cheap_operator(view: View, reporter: Reporter) -> QOperator:
    return low_rank_approximation(view, reporter) if view.operator.is_costly else view.operator


def follows_gap(gap: Eigengap, count: int, dim: int | None) -> bool:
    return gap.clear and gap.dim > 2 and count == gap.dim + 1 and dim in (None, gap.dim)


def start_groups(view: View, count: int | None, dim: int | None, seed: int, reporter: Reporter) -> np.ndarray:
    """Groups of the embedding in `dim` dimensions, or in whichever likely dimension scores best."""
    eigensystem = working_eigensystem(view, reporter, dim or 0)
    gap = eigensystem.gap
    if count is not None and follows_gap(gap, count, dim):
        # These are the groups that the gap speaks of, even where merging some of them would score higher.
        return embedded_groups(view, eigensystem, count, gap.dim, seed, reporter)
    widths = {max(gap.dim, working_dimension(eigensystem.values))}
    if count is not None:
        # K groups need K − 1 dimensions to lie apart.
        widths |= {gap.dim, min(max(count - 1, 1), len(eigensystem.values))}

    def grouped(width: int) -> tuple[float, np.ndarray]:
        return cached(
            ("start", eigensystem.key, width, count, seed),
            lambda: _best_groups(
                cheap_operator(view, reporter), features(view, eigensystem, width), count, seed, reporter
            ),
        )

    return max(map(grouped, [dim] if dim else sorted(widths)), key=lambda start: start[0])[1]


def embedded_groups(
    view: View, eigensystem: Eigensystem, count: int, dim: int, seed: int, reporter: Reporter
) -> np.ndarray:
    return tightest_kmeans(features(view, eigensystem, dim), count, seed, reporter)


def tightest_kmeans(
    points: np.ndarray, count: int, seed: int, reporter: Reporter, most: int = _MAX_TO_FIT
) -> np.ndarray:
    """The best of three runs. They see `most` of the nodes, and all join at the end."""
    is_large = len(points) > most
    part = points[np.random.default_rng(seed).choice(len(points), most, replace=False)] if is_large else points
    tries = [kmeans(part, count, seed + turn, reporter) for turn in range(3)]
    centers, groups = min(tries, key=lambda found: ((part - found[0][found[1]]) ** 2).sum())
    return lloyd(points.astype(np.float32), centers, reporter, rounds=1)[1] if is_large else groups


def _best_groups(
    operator: QOperator, points: np.ndarray, count: int | None, seed: int, reporter: Reporter
) -> tuple[float, np.ndarray]:
    """The modularity and the labels of at most `count` groups of `points`, or of as many as score best.

    Plain k-means competes with a finer k-means whose groups are merged while that pays.
    """
    candidates = [] if count is None else [kmeans(points, count, seed, reporter)[1]]
    if count is None or count <= _MAX_CLUSTERS_TO_MERGE:
        fine = kmeans(points, min(max(_FINE_GROUPS, 2 * (count or 0)), len(points)), seed, reporter)[1]
        candidates.append(merged(operator, fine, count))
    scores = [float(np.trace(between_clusters(operator, groups))) for groups in candidates]
    return max(scores), candidates[np.argmax(scores)]


def merged(operator: QOperator, groups: np.ndarray, count: int | None) -> np.ndarray:
    """Merges the two groups with the largest q(S,T), until `count` are left or, without one, while that pays."""
    # Crumbs beyond this many would make the table of pairs too large, so they start as one.
    by_size = np.argsort(np.argsort(-np.bincount(groups), kind="stable"))
    groups = np.minimum(by_size[groups], max(_MAX_GROUPS_TO_PAIR, count or 0))
    gains = between_clusters(operator, groups)
    np.fill_diagonal(gains, -np.inf)
    owner = np.arange(len(gains))
    for _ in range(len(gains) - (count or 1)):
        kept, gone = np.unravel_index(gains.argmax(), gains.shape)
        if count is None and gains[kept, gone] <= 0:
            break
        gains[kept] = gains[:, kept] = gains[kept] + gains[gone]
        gains[gone] = gains[:, gone] = -np.inf
        owner[owner == gone] = kept
    return np.unique(owner, return_inverse=True)[1][groups]
