"""Nudging nodes apart where they would hide each other, so that a group's area shows its size."""

import numba
import numpy as np

from gme_core.runtime.progress import Reporter

_COVERED_SHARES = 0.04, 0.2  # on large and on small maps, whose markers and names need more room
_WIDEST_SPACING = 1 / 7  # of the map's width
_ROUNDS_PER_REPORT = 10
_MAX_PARTNERS_PER_CELL = 8


def node_spacing(coordinates: np.ndarray) -> float:
    extent = np.ptp(coordinates, axis=0).max() or 1.0
    covered = np.clip(200 / len(coordinates), *_COVERED_SHARES)
    return float(extent * min(np.sqrt(covered / len(coordinates)), _WIDEST_SPACING))


def spread(coordinates: np.ndarray, seed: int, reporter: Reporter) -> np.ndarray:
    spacing = node_spacing(coordinates)
    # In units of the spacing, with a little noise to give coinciding nodes a direction.
    units = coordinates / spacing + np.random.default_rng(seed).normal(scale=0.05, size=coordinates.shape)
    reports = int(np.clip(80_000 // len(coordinates), 1, 8))
    for done in range(reports):
        reporter.step("Spreading the nodes", done / reports)
        _push_apart(units, _ROUNDS_PER_REPORT)
    return units * spacing


@numba.njit(cache=True, nogil=True, fastmath=True)
def _push_apart(coordinates: np.ndarray, rounds: int) -> None:
    """Move every pair nearer than 1 apart. Each node meets the earlier ones in the cells around it."""
    earlier = np.empty(len(coordinates), np.int32)
    for _ in range(rounds):
        left, bottom = coordinates[:, 0].min() - 1, coordinates[:, 1].min() - 1
        newest = np.full(
            (int(coordinates[:, 0].max() - left) + 2, int(coordinates[:, 1].max() - bottom) + 2), -1, np.int32
        )
        for node in range(len(coordinates)):
            column, row = max(1, int(coordinates[node, 0] - left)), max(1, int(coordinates[node, 1] - bottom))
            for cell in range(9):
                other, met = newest[column + cell // 3 - 1, row + cell % 3 - 1], 0
                while other >= 0 and met < _MAX_PARTNERS_PER_CELL:
                    dx, dy = coordinates[node, 0] - coordinates[other, 0], coordinates[node, 1] - coordinates[other, 1]
                    distance = np.sqrt(dx * dx + dy * dy) + 1e-9
                    if distance < 1:
                        push = 0.4 * (1 - distance) / distance
                        coordinates[node, 0] += push * dx
                        coordinates[node, 1] += push * dy
                        coordinates[other, 0] -= push * dx
                        coordinates[other, 1] -= push * dy
                    other, met = earlier[other], met + 1
            earlier[node], newest[column, row] = newest[column, row], node
