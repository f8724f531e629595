"""The sums of k-means, compiled. On small data a sparse product would spend most of its time being set up."""

import numba
import numpy as np


@numba.njit(cache=True, nogil=True)
def sums_by_group(points: np.ndarray, groups: np.ndarray, count: int) -> np.ndarray:
    sums = np.zeros((count, points.shape[1]), points.dtype)
    for point, group in enumerate(groups):
        for axis in range(points.shape[1]):
            sums[group, axis] += points[point, axis]
    return sums
