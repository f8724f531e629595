"""The exponential sampler without all pairs: by landmarks where its kernel is smooth, or else by nearest neighbours."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from gme_core.data.spaces import Space
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import counted
from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import one_blas_thread, over_rows
from gme_core.samplers.operators.low_rank import LowRankQ
from gme_core.samplers.operators.pairs import PairsQ
from gme_core.samplers.sampled import Sampled

_PROBES = 64
_MAX_RANK, _MAX_FACTOR_ENTRIES = 192, 2**25
_MAX_NEIGHBORS, _MAX_NEIGHBOR_ENTRIES = 60, 2**24
_GOOD_ENOUGH = 0.25
_FITTED_ROWS = 8192
_ROWS_AT_ONCE = 256


def from_some_pairs(space: Space, size: int, theta: float, geometric: bool, reporter: Reporter) -> Sampled:
    """Exact rows for a few nodes tell the mean distance, which way to take, and the error of the result."""
    require_memory(3000 * size, f"Approximating the pairs of {size:,} nodes", "choose edge or pca, which need less")
    shuffled = np.random.default_rng(0).permutation(size)
    probes = shuffled[-_PROBES:]
    others = shuffled[: -len(probes)]
    probed = space.to(probes, reporter)(np.arange(size))
    count = int(np.clip(_MAX_NEIGHBOR_ENTRIES // size, 15, _MAX_NEIGHBORS))
    rate = theta / _mean_distance(probed, probes)

    missed = np.inf
    if theta < 0:
        kernel = np.exp(rate * probed)
        missed = 2 * float(np.partition(kernel, -count - 1, axis=0)[: -count - 1].sum() / kernel.sum())
        del kernel

    def error_of(built: Sampled) -> float:
        exact, picks = _exact_columns(probed, rate, built.marginals, probes), np.zeros(probed.shape)
        picks[probes, np.arange(len(probes))] = 1
        wrong = built.operator.times(picks) - exact
        if built.marginals is None:  # the exact columns lack each row's mean distance, so neither side keeps it
            wrong, exact = (each - each.mean(axis=1, keepdims=True) for each in (wrong, exact))
        return float(abs(wrong).sum() / (abs(exact).sum() or 1))

    built, error, way = None, np.inf, ""
    if missed > _GOOD_ENOUGH:
        marks = min(space.most_landmarks, len(others) // 3)
        built, way = _by_landmarks(space, size, others, marks, rate, reporter), counted(marks, "landmark")
        error = error_of(built)
    if built is None or missed < 2 * error:
        near = _by_neighbors(space, size, count, rate, reporter)
        if (near_error := error_of(near)) < error or built is None:
            built, error, way = near, near_error, f"the {count} nearest neighbours of each"
    reporter.note(
        f"The pairs of {size:,} nodes were approximated by {way}. On {len(probes)} rows that were also computed in "
        f"full, the entries of Q are off by {error:.1%}; pairs=all is exact where memory allows."
    )
    return replace(built, geometric=geometric, is_approximate=True)


def _mean_distance(probed: np.ndarray, probes: np.ndarray) -> float:
    """Probes that lie far out overstate it, and among themselves by twice as much, which corrects for them."""
    size, count = probed.shape
    overall = probed.sum() / ((size - 1) * count)
    among = probed[probes].sum() / (count * (count - 1))
    if overall < 1e-100:
        raise InputError("Nearly all the nodes lie at one place under this metric; use another metric.")
    return float(np.clip(2 * overall - among, overall / 2, 2 * overall))


def _exact_columns(distances: np.ndarray, rate: float, marginals: np.ndarray | None, probes: np.ndarray) -> np.ndarray:
    """The probes' columns of Q. What needs all pairs, the other nodes' sums, comes from the approximation."""
    if marginals is None:
        return distances.mean(axis=0) - distances
    kernel = np.exp(rate * distances)
    sums = kernel.sum(axis=0)
    return (kernel - np.outer(marginals, sums)) * (marginals[probes].sum() / sums.sum())


@one_blas_thread()
def _by_landmarks(
    space: Space, size: int, shuffled: np.ndarray, count: int, rate: float, reporter: Reporter
) -> Sampled:
    """The kernel less 1, which keeps its precision near θ = 0, is fitted on each node's likeness to the landmarks.

    Nyström's method would reuse the landmarks for the fit, where each one's likeness to itself shrinks the eigenvalues.
    """

    def excess(distances: np.ndarray) -> np.ndarray:
        return np.expm1(rate * distances, out=distances) if rate else -distances

    marks, columns, rows = shuffled[:count], shuffled[-count:], shuffled[-count - _FITTED_ROWS :][:-count]
    rows = rows[~np.isin(rows, marks)]
    fitted = excess(space.to(columns, reporter)(rows))
    distances = space.to(marks, reporter)
    among = excess(distances(rows[: 4 * count]))
    strengths, directions = np.linalg.eigh(among.T @ among)
    rank = int(np.clip(_MAX_FACTOR_ENTRIES // size, 48, _MAX_RANK))
    rank = max(min(rank, count // 4, int(np.count_nonzero(strengths > 1e-15 * strengths[-1]))), 1)
    is_smooth = strengths[:-rank].sum() < 1e-6 * strengths[-2]
    mixing = directions[:, -rank:] / np.sqrt(strengths[-rank:] + 1e-300)
    left, right = (np.linalg.pinv(excess(distances(nodes)) @ mixing) for nodes in (rows, columns))
    core = left @ fitted @ right.T
    values, rotation = np.linalg.eigh((core + core.T) / 2)
    mixing, signs = mixing @ rotation * np.sqrt(abs(values)), np.r_[1.0, np.sign(values)]
    factor = np.ones((size, len(signs)))

    def fill(first: int, last: int, offset: int) -> None:
        for start in range(offset + first, offset + last, _ROWS_AT_ONCE):
            nodes = np.arange(start, min(start + _ROWS_AT_ONCE, offset + last))
            factor[nodes, 1:] = excess(distances(nodes)) @ mixing

    for offset in range(0, size, 32 * _ROWS_AT_ONCE):
        reporter.step("Measuring from the landmarks", offset / size)
        height = min(32 * _ROWS_AT_ONCE, size - offset)
        over_rows(fill, height, height * mixing.size, offset)
    if not is_smooth:
        # A landmark's likeness to itself would set it apart from its own kind; its nearest other stands in.
        own = distances(marks)
        np.fill_diagonal(own, np.partition(own, 1, axis=1)[:, 1])
        factor[marks, 1:] = excess(own) @ mixing
    if rate == 0:
        factor -= factor.mean(axis=0)
        return Sampled(LowRankQ(factor, signs))
    totals = factor.sum(axis=0)
    sums = np.maximum(factor @ (signs * totals), 1)  # a node is at least drawn with itself
    marginals = sums / sums.sum()
    for start in range(0, size, 32 * _ROWS_AT_ONCE):
        factor[start : start + 32 * _ROWS_AT_ONCE] -= np.outer(marginals[start : start + 32 * _ROWS_AT_ONCE], totals)
    factor /= np.sqrt(sums.sum())
    return Sampled(LowRankQ(factor, signs), marginals)


def _by_neighbors(space: Space, size: int, count: int, rate: float, reporter: Reporter) -> Sampled:
    found, distances = space.nearest(count, reporter)
    starts = np.arange(0, found.size + 1, count, dtype=np.int32)
    near = sparse.csr_array((np.exp(rate * distances).ravel(), found.ravel().astype(np.int32), starts), (size, size))
    near.sort_indices()
    joint = sparse.csr_array(near.maximum(near.T) + sparse.eye_array(size))
    joint /= joint.sum()
    marginals = joint.sum(axis=1)
    return Sampled(PairsQ(joint, marginals[:, None], -np.ones(1)), marginals)
