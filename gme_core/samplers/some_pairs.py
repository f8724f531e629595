"""The exponential sampler without all pairs.

The kernel is cut at a radius. What rises above the cut is sparse, and what stays below is smooth, so of low rank.
Wider radii are tried until exact rows confirm the top eigenvalues.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from gme_core.data.spaces import Rows, Space, node_blocks
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import require_memory
from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import one_blas_thread
from gme_core.samplers.cut_kernel import CutKernel
from gme_core.samplers.far_field import far_field
from gme_core.samplers.operators.base import QOperator
from gme_core.samplers.operators.low_rank import LowRankQ
from gme_core.samplers.operators.near_and_far import NearAndFarQ
from gme_core.samplers.operators.pairs import PairsQ
from gme_core.samplers.sampled import Sampled
from gme_core.samplers.spot_check import CHECKED, eigenvalue_error

_LANDMARKS = 1024
_WIDE_SHARE = 0.05  # of all pairs; the landmarks then have dozens inside each node's radius
_NEGLIGIBLE = 0.002
_MAX_DRAWN, _MIN_DRAWN, _MAX_DRAWN_IN_ALL = 128, 16, 2**23
_GOOD_ERROR, _MAX_ERROR = 0.025, 0.05  # the estimate has an error of its own


@one_blas_thread()
def from_some_pairs(
    space: Space, judge: Space, theta: float, can_fall_back: bool, reporter: Reporter
) -> Sampled | None:
    """None if it is not clearly good and the caller `can_fall_back` on all pairs. `judge` gives the exact rows."""
    size = space.size
    require_memory(6000 * size, f"Approximating the pairs of {size:,} nodes", "choose edge or pca, which need less")
    shuffled = np.random.default_rng(0).permutation(size)
    marks = shuffled[: min(_LANDMARKS, size // 2, max(2**29 // size, 256))]
    landmarks = space.to(marks, reporter)
    if (mean := space.mean_distance(marks, landmarks)) <= 1e-12 * (landmarks(marks).max() or 1):
        raise InputError("Nearly all the nodes lie at one place under this metric; use another metric.")
    kernel, count = CutKernel(theta, mean), int(np.clip(_MAX_DRAWN_IN_ALL // size, _MIN_DRAWN, _MAX_DRAWN))
    sample = np.sort(landmarks(shuffled[len(marks) :][-2048:]), axis=None).astype(float)
    best, least = None, np.inf
    for radius in _radii(sample, kernel.rate, count / size, space.is_graph):
        built, total = _approximated(space, replace(kernel, radius=radius), landmarks, sample, count, reporter)
        error = eigenvalue_error(built, total, judge, kernel, reporter)
        if error < least:
            best, least, alone = built, error, size / total
        if least <= _GOOD_ERROR:
            break
    if can_fall_back and least > _GOOD_ERROR:
        return None
    if best is None or least > _MAX_ERROR:
        raise InputError(
            f"At this θ the pairs of {size:,} nodes cannot be approximated, as the top eigenvalues would be off by "
            f"{least:.0%}; choose walk or another θ, or set pairs=all if memory allows."
        )
    reporter.note(
        f"The pairs of {size:,} nodes were approximated. Rows that were also computed in full put the top {CHECKED} "
        f"eigenvalues within about {max(least, 0.001):.1%}; pairs=all is exact where memory allows."
    )
    if theta:
        note_self_pairs(alone, reporter)
    return replace(best, is_approximate=True)


def note_self_pairs(share: float, reporter: Reporter) -> None:
    if share > 0.5:
        reporter.note(
            f"At this θ, {share:.0%} of the pairs drawn are a node and itself, which inflates the modularity "
            "and hides the groups; bring θ closer to 0."
        )


def _radii(ordered: np.ndarray, rate: float, exact_share: float, is_graph: bool) -> list[float]:
    """No close pairs, as many as can be kept whole, or enough to leave a flat kernel; the most promising first."""
    narrow, wide = (float(ordered[int(min(share, _WIDE_SHARE) * len(ordered))]) for share in (exact_share, 1))
    kernel = np.exp(rate * ordered)
    if kernel[ordered < wide].sum() >= kernel.sum() / 2:
        return list(dict.fromkeys((wide, narrow)))
    return list(dict.fromkeys((narrow, wide) if is_graph else (0.0, narrow, wide)))


def _approximated(
    space: Space, kernel: CutKernel, landmarks: Rows, sample: np.ndarray, count: int, reporter: Reporter
) -> tuple[Sampled, float]:
    """Also the sum of the kernel over all pairs, by which Q is divided. `sample` holds random distances."""
    size, near, near_sums, rate, radius = space.size, None, np.zeros(space.size), kernel.rate, kernel.radius
    if radius:
        peak = -np.expm1(rate * radius) if rate else radius
        near = space.close_pairs(radius, rate, count, reporter) + peak * sparse.eye_array(size, format="csr")
        near_sums = near.sum(axis=1)
        if rate and size * np.exp(rate * np.maximum(sample, radius)).mean() < _NEGLIGIBLE * near_sums.mean():
            total = float(near_sums.sum())
            marginals = near_sums / total
            return Sampled(PairsQ(near / total, marginals[:, None], -np.ones(1)), marginals), total
    factor, values = far_field(space, kernel, landmarks, near, reporter)
    marginals, total = np.full(size, 1 / size), 1.0
    if rate:
        factor, values = np.c_[factor, np.full(size, size**-0.5)], np.r_[values, size * kernel.level]
        # A node is at least drawn with itself and its close pairs.
        sums = np.maximum(near_sums + np.maximum(factor @ (values * factor.sum(axis=0)), 0), 1)
        marginals, total = sums / sums.sum(), float(sums.sum())
    # Q = (I − p1ᵀ)·kernel·(I − 1pᵀ)/total, whose rows sum to 0 even if p is a little off.
    totals, lengths = factor.sum(axis=0), np.sqrt(abs(values) / total)
    for nodes in node_blocks(size):
        factor[nodes] = (factor[nodes] - np.outer(marginals[nodes], totals)) * lengths
    operator: QOperator = (far := LowRankQ(factor, np.sign(values)))
    if near is not None:
        share = near_sums.sum() / total
        vectors = np.c_[near_sums, near_sums - near_sums.sum() * marginals] / near_sums.sum()
        operator = NearAndFarQ(PairsQ(near / total, vectors, np.array([-share, share])), far)
    return Sampled(operator, marginals if rate else None), total
