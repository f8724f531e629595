"""The paper's Algorithm 1: h_u ← h_u·exp(θ_u·z_u), normalised, where z_u = Σ_{w≠u} q(w,u)·h_w.

θ_u is θ over the size of row u of Q (p(u) for `edge`), so that one θ suits data of any size.
Any positive θ_u keeps the objective, tr(HᵀQH) without Q's diagonal, from falling.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import softmax

from gme_core.runtime.progress import Reporter
from gme_core.samplers.operators.base import Columns

MAX_ITERATIONS = 200
_SETTLED_RISE = 2e-5
_DENSE_ROWS = 128
_MAX_SNAPSHOTS = 40


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Each node's leading cluster after an iteration, and its membership from 0 to 255. Iteration 0 is the start."""

    iteration: int
    objective: float
    leaders: np.ndarray
    memberships: np.ndarray


@dataclass(frozen=True, eq=False)
class SoftmaxRun:
    memberships: np.ndarray
    objective: np.ndarray
    snapshots: list[Snapshot]
    settled: bool
    was_held: bool = False


def run_softmax(
    columns: Columns, logs: np.ndarray, theta: float, reporter: Reporter, keeps_groups: bool = False
) -> SoftmaxRun:
    """Iterates until nothing moves. `logs` are the logarithms of the starting memberships, up to a constant.

    With `keeps_groups` it stops before any cluster shrinks to half of its start.
    """
    memberships = softmax(logs, axis=1)
    objective = [float(np.vdot(memberships, affinities(columns, memberships)))]
    snapshots = [snapshot(0, objective[0], memberships)]
    settled, before = False, memberships.copy() if keeps_groups else None
    least = np.bincount(snapshots[0].leaders, minlength=logs.shape[1]) / 2
    for rise, unsettled in iterations(columns, logs.copy(), memberships, theta, reporter):
        if before is not None:
            if (np.bincount(memberships.argmax(axis=1), minlength=len(least)) < least).any():
                return SoftmaxRun(before, np.array(objective[1:] or objective), snapshots, True, was_held=True)
            before[:] = memberships
        objective.append(objective[-1] + rise)
        snapshots.append(snapshot(len(objective) - 1, objective[-1], memberships))
        if len(snapshots) > _MAX_SNAPSHOTS:
            # Most happens early, so thin the later half.
            del snapshots[_MAX_SNAPSHOTS // 2 : -1 : 2]
        # A low θ moves slowly, which must not pass for having arrived.
        negligible = _SETTLED_RISE * min(theta / 50, 1) * abs(objective[-1])
        at_rest = unsettled <= len(logs) / 500 and rise <= negligible
        # Where there is little structure, a few nodes go on trading places for next to no gain.
        creeping = len(objective) > 10 and objective[-1] - objective[-11] <= 40 * negligible
        settled = at_rest or creeping
        if settled or len(objective) > MAX_ITERATIONS:
            break
    return SoftmaxRun(memberships, np.array(objective[1:]), snapshots, settled)


def affinities(columns: Columns, memberships: np.ndarray) -> np.ndarray:
    """z for every node at once."""
    return columns.times(memberships) - columns.diagonal()[:, None] * memberships


def iterations(
    columns: Columns, logs: np.ndarray, memberships: np.ndarray, theta: float, reporter: Reporter
) -> Iterator[tuple[float, int]]:
    """Updates `logs` and `memberships` in place; yields each iteration's rise and its count of unsettled nodes."""
    from gme_core.clustering.kernel import iteration

    size, count = memberships.shape
    dense = columns.pairs if isinstance(columns.pairs, np.ndarray) else None
    pairs = _triple(columns.pairs if dense is None else sparse.csr_array((size, size)))
    factor, diagonal = _triple(columns.factor), columns.diagonal()
    rates = np.divide(theta, columns.scale, out=np.zeros(size), where=columns.scale > 1e-12 * columns.scale.max())
    totals = np.ascontiguousarray(columns.factor.T @ memberships)
    height = size if dense is None else _DENSE_ROWS
    for number in range(1, MAX_ITERATIONS + 1):
        reporter.step(f"Softmax iteration {number}")
        rise, unsettled = 0.0, 0
        for first in range(0, size, height):
            rows = slice(first, first + height)
            if dense is None:
                outside, block = np.zeros((size, count)), np.empty((0, 0))
            else:
                outside, block = dense[rows] @ memberships, dense[rows, rows].copy()
            gained, moving = iteration(
                first,
                outside,
                block,
                pairs,
                factor,
                columns.signs,
                totals,
                diagonal,
                rates,
                logs,
                memberships,
            )
            rise, unsettled = rise + gained, unsettled + moving
        yield rise, unsettled


def _triple(matrix: sparse.csr_array) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Always the same types, so that the kernel is compiled once."""
    return matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32, copy=False), matrix.data


def snapshot(iteration: int, objective: float, memberships: np.ndarray) -> Snapshot:
    leaders = memberships.argmax(axis=1).astype(np.min_scalar_type(memberships.shape[1]))
    return Snapshot(iteration, objective, leaders, (memberships.max(axis=1) * 255).round().astype(np.uint8))
