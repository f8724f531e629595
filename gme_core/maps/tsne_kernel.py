"""Exact t-SNE, compiled. For up to a few thousand points it is quicker than the tree-based libraries."""

import numba
import numpy as np


@numba.njit(cache=True, nogil=True, fastmath=True)
def descend(
    affinities: np.ndarray, coordinates: np.ndarray, velocity: np.ndarray, exaggeration: float, rate: float, steps: int
) -> None:
    """Gradient steps with momentum, in place. All arrays are float32.

    `coordinates` and `velocity` are 3 × n. A flat map has a third row of zeros, which no force ever moves.
    """
    size = coordinates.shape[1]
    xs, ys, zs = coordinates[0], coordinates[1], coordinates[2]
    pulls, pushes = np.empty((3, size), np.float32), np.empty((3, size), np.float32)
    one, zero = np.float32(1), np.float32(0)
    for _ in range(steps):
        total = 0.0
        for point in range(size):
            x, y, z, row = xs[point], ys[point], zs[point], affinities[point]
            pull_x = pull_y = pull_z = push_x = push_y = push_z = mass = zero
            for other in range(size):
                dx, dy, dz = x - xs[other], y - ys[other], z - zs[other]
                kernel = np.divide(one, one + dx * dx + dy * dy + dz * dz)
                pull, push = row[other] * kernel, kernel * kernel
                mass += kernel
                pull_x += pull * dx
                pull_y += pull * dy
                pull_z += pull * dz
                push_x += push * dx
                push_y += push * dy
                push_z += push * dz
            pulls[0, point], pulls[1, point], pulls[2, point] = pull_x, pull_y, pull_z
            pushes[0, point], pushes[1, point], pushes[2, point] = push_x, push_y, push_z
            total += float(mass) - 1
        for axis in range(3):
            for point in range(size):
                gradient = exaggeration * pulls[axis, point] - pushes[axis, point] / total
                velocity[axis, point] = 0.85 * velocity[axis, point] - rate * gradient
                coordinates[axis, point] += velocity[axis, point]
