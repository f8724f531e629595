"""k-means on an embedding, for the start of a clustering and for the landmarks of a map."""

import numpy as np

from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import one_blas_thread, over_rows

_ROWS_PER_BLOCK = 512


@one_blas_thread()
def kmeans(
    points: np.ndarray, count: int, seed: int, reporter: Reporter, rounds: int = 30
) -> tuple[np.ndarray, np.ndarray]:
    """Centres and each point's centre. There are fewer than `count` if there are fewer distinct points.

    scikit-learn's KMeans cannot be stopped midway, and its seeding is slow for a thousand centres.
    """
    points = np.ascontiguousarray(points, dtype=np.float32)
    return lloyd(points, _spread_centers(points, count, np.random.default_rng(seed)), reporter, rounds)


def lloyd(
    points: np.ndarray, centers: np.ndarray, reporter: Reporter, rounds: int = 30
) -> tuple[np.ndarray, np.ndarray]:
    """k-means from the given centres."""
    from gme_core.spectral.kmeans_kernel import sums_by_group

    groups = np.full(len(points), -1)
    for _ in range(rounds):
        reporter.step("Grouping the embedding")
        closest = _closest(points, centers)
        sizes = np.bincount(closest)
        previous, groups = groups, (np.cumsum(sizes > 0) - 1)[closest]
        centers = sums_by_group(points, groups, int(np.count_nonzero(sizes))) / sizes[sizes > 0, None].astype(
            np.float32
        )
        if np.count_nonzero(previous != groups) <= len(points) // 1000:
            break
    return centers, groups


def _closest(points: np.ndarray, centers: np.ndarray) -> np.ndarray:
    half_squares = (centers**2).sum(axis=1) / 2
    closest = np.empty(len(points), int)

    def find(first: int, last: int) -> None:
        for start in range(first, last, _ROWS_PER_BLOCK):
            rows = slice(start, min(start + _ROWS_PER_BLOCK, last))
            closest[rows] = (points[rows] @ centers.T - half_squares).argmax(axis=1)

    over_rows(find, len(points), len(points) * len(centers) // 4)
    return closest


def _spread_centers(points: np.ndarray, count: int, random: np.random.Generator) -> np.ndarray:
    """Greedy k-means++ for a few centres; for many, a random draw is as good and far quicker."""
    if count > 200:
        return points[random.choice(len(points), min(count, len(points)), replace=False)]
    if len(points) > 20_000:
        points = points[random.choice(len(points), 20_000, replace=False)]
    squares = (points**2).sum(axis=1)
    negligible = 1e-5 * squares.max()
    chosen = [int(random.integers(len(points)))]
    gaps = ((points - points[chosen[0]]) ** 2).sum(axis=1)
    while len(chosen) < count and gaps.max() > negligible:
        reach = gaps.cumsum(dtype=float)  # `random.choice` would spend most of its time checking them
        trials = reach.searchsorted(random.random(6) * reach[-1], "right")
        outcomes = np.minimum(np.maximum(squares[trials, None] + squares - 2 * points[trials] @ points.T, 0), gaps)
        best = outcomes.sum(axis=1).argmin()
        chosen.append(int(trials[best]))
        gaps = outcomes[best]
    return points[chosen]
