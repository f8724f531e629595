"""Thick-restart Lanczos, followed by a search for the repeated eigenvalues that it misses.

ARPACK is the same method, but it does twice the work between products, cannot meet its tolerance at an
eigenvalue of 0, and cannot be told to stop once a search has shown that there is nothing to find.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gme_core.progress import Job
from gme_core.spectral.problem import STAGE, Eigenpairs, Problem, unsettled_error

_MOST_RESTARTS = 20_000


@dataclass(frozen=True, eq=False)
class _Estimate:
    """Ritz values in descending order. `vectors` holds rows, and is overwritten by the next estimate."""

    values: np.ndarray
    residuals: np.ndarray
    vectors: np.ndarray
    norm: float


def lanczos_eigenpairs(problem: Problem, count: int, random: np.random.Generator, job: Job) -> Eigenpairs:
    """One Krylov space holds one copy of each eigenvalue, so keep looking beside the result for more."""
    values, rows = np.empty(0), np.empty((0, problem.size))
    wanted = count
    while True:
        found = _converged(_estimates(problem, rows, wanted, random, job), wanted, job)
        values, rows = np.r_[values, found.values[:wanted]], np.vstack([rows, found.vectors[:wanted]])
        best = np.argsort(-values, kind="stable")[:count]
        values, rows = values[best], rows[best]
        # Another copy of the last value would change nothing; only a copy of a larger one matters.
        larger = values[values > values[-1] + 1e-9 * found.norm]
        if len(larger) == 0 or _stays_below(_estimates(problem, rows, 1, random, job), larger[-1]):
            return values, rows.T
        wanted = max(1, len(larger) // 2)


def _converged(estimates: Iterator[_Estimate], count: int, job: Job) -> _Estimate:
    for estimate in estimates:
        # A vector's error is its residual over the distance to the nearest other eigenvalue.
        drops = -np.diff(estimate.values[: count + 1])
        nearest = np.minimum(drops, np.r_[np.inf, drops[:-1]])
        allowed = np.maximum(
            np.minimum(1e-5 * nearest, 1e-7 * abs(estimate.values[:count])), 1e-11 * estimate.norm
        )
        done = estimate.residuals[:count] <= allowed
        if done.all():
            return estimate
        job.step(STAGE, done.mean())
    raise unsettled_error()


def _stays_below(estimates: Iterator[_Estimate], level: float) -> bool:
    """Whether the top eigenvalue settles clearly under `level`."""
    for estimate in estimates:
        margin = level - estimate.values[0]
        if margin <= 1e-10 * estimate.norm:
            return False
        if estimate.residuals[0] <= max(3e-3 * margin, 1e-12 * estimate.norm):
            return True
    raise unsettled_error()


def _estimates(
    problem: Problem, known: np.ndarray, count: int, random: np.random.Generator, job: Job
) -> Iterator[_Estimate]:
    """Ever better top eigenpairs at right angles to the null vector and to the rows of `known`."""
    excluded = 1 + len(known)
    width, keep = 2 * count + 24, count + count // 4 + 6
    everything = np.empty((excluded + width + 1, problem.size))
    everything[0], everything[1:excluded] = problem.null[:, 0], known
    basis = everything[excluded:]
    projected = np.zeros((width + 1, width + 1))

    def orthogonalize(vector: np.ndarray, filled: int) -> float:
        earlier, length = everything[: excluded + filled], np.linalg.norm(vector)
        for _ in range(3):
            vector -= (earlier @ vector) @ earlier
            before, length = length, np.linalg.norm(vector)
            if length > 0.7 * before:  # little was removed, so little rounding error is left
                break
        return float(length)

    def start_afresh(position: int) -> None:
        vector = random.standard_normal(problem.size)
        basis[position] = vector / orthogonalize(vector, position)

    start_afresh(0)
    first, norm = 0, 0.0
    for _ in range(_MOST_RESTARTS):
        for step in range(first, width):
            if step % 8 == 0:
                job.step(STAGE)
            image = problem.times(basis[step][:, None])[:, 0]
            projected[step, step] = basis[step] @ image
            recent = slice(0 if step == first else step - 1, step + 1)
            image -= projected[step, recent] @ basis[recent]
            length = orthogonalize(image, step + 1)
            norm = max(norm, length, abs(projected[step, step]))
            if length > 1e-13 * norm:
                basis[step + 1], projected[step + 1, step] = image / length, length
            else:
                start_afresh(step + 1)

        values, rotation = np.linalg.eigh(projected[:width, :width], UPLO="L")
        values, rotation = values[::-1][:keep], rotation[:, ::-1][:, :keep]
        couplings = projected[width, width - 1] * rotation[-1]
        basis[:keep], basis[keep] = np.ascontiguousarray(rotation.T) @ basis[:width], basis[width]
        yield _Estimate(values, abs(couplings), basis[:keep], norm)
        projected[:] = 0
        projected[range(keep), range(keep)], projected[keep, :keep] = values, couplings
        first = keep
