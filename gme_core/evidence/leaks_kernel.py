"""The inner loops of the search for tight groups, compiled: it tries dozens of counts."""

import numba
import numpy as np

_ROUNDS = 5


@numba.njit(cache=True, nogil=True, fastmath=True)
def propose(first: int, last: int, axes: np.ndarray, counts: np.ndarray, groups: np.ndarray) -> None:
    """Fills these rows of `groups` by k-means on the directions of the first `counts[row]` of `axes`.

    The groups lie along orthogonal directions, so pivoting finds a point in each to start from.
    """
    for row in range(first, last):
        points = axes[: counts[row]].copy()
        points *= 1 / np.sqrt((points * points).sum(axis=0))
        _lloyd(points, _pivots(points), groups[row])


@numba.njit(cache=True, nogil=True, fastmath=True)
def _pivots(points: np.ndarray) -> np.ndarray:
    """Of the unit columns `points`, each time the one that is furthest from the span of those before."""
    count = len(points)
    chosen, basis = np.empty((count, count), np.float32), np.zeros((count, count), np.float32)
    left = np.ones(points.shape[1], np.float32)
    for step in range(count):
        chosen[step] = points[:, left.argmax()]
        direction = chosen[step] - (basis @ chosen[step]) @ basis
        basis[step] = direction / max(np.sqrt(direction @ direction), np.float32(1e-20))
        left -= (basis[step] @ points) ** 2
    return chosen


@numba.njit(cache=True, nogil=True, fastmath=True)
def _lloyd(points: np.ndarray, centers: np.ndarray, groups: np.ndarray) -> None:
    count, size = points.shape
    rows, sizes = points.T.copy(), np.ones(count)
    for _ in range(_ROUNDS):
        scores, best = centers @ points, np.full(size, -9, np.float32)
        for group in range(count):
            half_square = centers[group] @ centers[group] / np.float32(2) if sizes[group] else np.float32(99)
            for point in range(size):
                score = scores[group, point] - half_square
                groups[point] = group if score > best[point] else groups[point]
                best[point] = max(score, best[point])
        centers[:], sizes[:] = 0, 0
        for point in range(size):
            center = centers[groups[point]]
            sizes[groups[point]] += 1
            for axis in range(count):
                center[axis] += rows[point, axis]
        for group in range(count):
            centers[group] /= max(sizes[group], 1)


@numba.njit(cache=True, nogil=True)
def weights_between(starts: np.ndarray, ends: np.ndarray, weights: np.ndarray, groups: np.ndarray) -> np.ndarray:
    between = np.zeros((groups.max() + 1, groups.max() + 1))
    for node, group in enumerate(groups):
        for entry in range(starts[node], starts[node + 1]):
            between[group, groups[ends[entry]]] += weights[entry]
    return between
