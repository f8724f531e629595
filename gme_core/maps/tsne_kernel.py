"""Exact t-SNE, compiled. For up to about 1,500 points it is quicker than the tree-based libraries."""

import numba
import numpy as np


@numba.njit(cache=True, nogil=True, fastmath=True)
def descend(
    affinities: np.ndarray,
    places: np.ndarray,
    velocity: np.ndarray,
    exaggeration: float,
    rate: float,
    steps: int,
) -> None:
    """Gradient steps with momentum, in place. `places` and `velocity` are 2 × n; all arrays are float32."""
    size = places.shape[1]
    xs, ys = places[0], places[1]
    forces = np.empty((4, size), np.float32)
    one, zero = np.float32(1), np.float32(0)
    for _ in range(steps):
        total = 0.0
        for point in range(size):
            x, y, row = xs[point], ys[point], affinities[point]
            pull_x = pull_y = push_x = push_y = mass = zero
            for other in range(size):
                dx, dy = x - xs[other], y - ys[other]
                kernel = np.divide(one, one + dx * dx + dy * dy)
                mass += kernel
                pull_x += row[other] * kernel * dx
                pull_y += row[other] * kernel * dy
                push_x += kernel * kernel * dx
                push_y += kernel * kernel * dy
            forces[0, point], forces[1, point] = pull_x, pull_y
            forces[2, point], forces[3, point] = push_x, push_y
            total += float(mass) - 1
        for axis in range(2):
            for point in range(size):
                gradient = exaggeration * forces[axis, point] - forces[2 + axis, point] / total
                velocity[axis, point] = 0.85 * velocity[axis, point] - rate * gradient
                places[axis, point] += velocity[axis, point]
