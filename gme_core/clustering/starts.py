"""Where the softmax iteration begins, which decides where it ends."""

import numpy as np

from gme_core.clustering.scores import between_clusters
from gme_core.runtime.cache import remembered
from gme_core.runtime.progress import Job
from gme_core.samplers.operators.base import QOperator
from gme_core.samplers.operators.low_rank import LowRankQ
from gme_core.samplers.view import View
from gme_core.spectral.coordinates import features
from gme_core.spectral.eigengap import Gap, working_dimension
from gme_core.spectral.embedding import spectrum_of, working_spectrum
from gme_core.spectral.kmeans import kmeans

_FINE_GROUPS = 48
_MOST_CLUSTERS_TO_MERGE = 200
_MOST_GROUPS_TO_PAIR = 600


def random_start(size: int, count: int, seed: int) -> np.ndarray:
    return np.log(np.random.default_rng(seed).uniform(0.5, 1, (size, count)))


def leaning_start(groups: np.ndarray, count: int, seed: int) -> np.ndarray:
    """About two thirds of each node in its group: a firm lead that the sweeps can still overturn."""
    logs = random_start(len(groups), count, seed) / 10
    logs[np.arange(len(groups)), groups] += np.log(2 * count)
    return logs


def stand_in(view: View, job: Job) -> LowRankQ:
    spectrum = spectrum_of(view, False, job)
    return LowRankQ(spectrum.vectors * np.sqrt(abs(spectrum.values)), np.sign(spectrum.values))


def cheap_operator(view: View, job: Job) -> QOperator:
    return stand_in(view, job) if view.operator.is_costly else view.operator


def follows_gap(gap: Gap, count: int, dim: int | None) -> bool:
    return gap.clear and gap.dim > 2 and count == gap.dim + 1 and dim in (None, gap.dim)


def start_groups(view: View, count: int | None, dim: int | None, seed: int, job: Job) -> np.ndarray:
    """Groups of the embedding in `dim` dimensions, or in whichever likely dimension scores best."""
    spectrum = working_spectrum(view, job, dim or 0)
    gap = spectrum.gap
    if count is not None and follows_gap(gap, count, dim):
        # These are the groups that the gap speaks of, even where merging some of them would score higher.
        points = features(view, spectrum, gap.dim)
        tries = [kmeans(points, count, seed + turn, job) for turn in range(3)]
        return min(tries, key=lambda found: ((points - found[0][found[1]]) ** 2).sum())[1]
    widths = {max(gap.dim, working_dimension(spectrum.values))}
    if count is not None:
        # K groups need K − 1 dimensions to lie apart.
        widths |= {gap.dim, min(max(count - 1, 1), len(spectrum.values))}

    def grouped(width: int) -> tuple[float, np.ndarray]:
        return remembered(
            ("start", spectrum.key, width, count, seed),
            lambda: _best_groups(cheap_operator(view, job), features(view, spectrum, width), count, seed, job),
        )

    return max(map(grouped, [dim] if dim else sorted(widths)), key=lambda start: start[0])[1]


def _best_groups(
    operator: QOperator, points: np.ndarray, count: int | None, seed: int, job: Job
) -> tuple[float, np.ndarray]:
    """The modularity and the labels of at most `count` groups of `points`, or of as many as score best.

    Plain k-means competes with a finer k-means whose groups are merged while that pays.
    """
    candidates = [] if count is None else [kmeans(points, count, seed, job)[1]]
    if count is None or count <= _MOST_CLUSTERS_TO_MERGE:
        fine = kmeans(points, min(max(_FINE_GROUPS, 2 * (count or 0)), len(points)), seed, job)[1]
        candidates.append(merged(operator, fine, count))
    scores = [float(np.trace(between_clusters(operator, groups))) for groups in candidates]
    return max(scores), candidates[np.argmax(scores)]


def merged(operator: QOperator, groups: np.ndarray, count: int | None) -> np.ndarray:
    """Merges the two groups with the largest q(S,T), until `count` are left or, without one, while that pays."""
    # Crumbs beyond this many would make the table of pairs too large, so they start as one.
    by_size = np.argsort(np.argsort(-np.bincount(groups), kind="stable"))
    groups = np.minimum(by_size[groups], max(_MOST_GROUPS_TO_PAIR, count or 0))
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
