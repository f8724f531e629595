"""A smooth kernel as a low-rank matrix: a basis from landmarks, and the kernel's action on it from other nodes."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from gme_core.data.spaces import Rows, Space, node_blocks
from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import over_rows
from gme_core.samplers.cut_kernel import CutKernel
from gme_core.samplers.operators.products import sparse_times

_MAX_RANK, _MIN_RANK, _MAX_BASIS_ENTRIES = 192, 64, 2**23 + 2**22
_FITTED_ROWS, _OUTLIERS, _HUBS = 1024, 16, 32
_SMOOTH_VECTORS, _SMOOTHING_STEPS = 32, 48
_ROWS_PER_STEP = 8192


def far_field(
    space: Space, kernel: CutKernel, landmarks: Rows, near: sparse.csr_array | None, reporter: Reporter
) -> tuple[np.ndarray, np.ndarray]:
    """Orthonormal columns V and their eigenvalues, such that V·diag(values)·Vᵀ is the kernel projected on them.

    Nyström's method would reuse the landmarks for the fit, where each one's likeness to itself shrinks the values.
    """
    size, random = space.size, np.random.default_rng(1)
    some = kernel(landmarks(random.choice(size, min(size, 4096), replace=False)))
    precision, center = some.dtype, some.mean(axis=0)
    some = (some - center).astype(float)
    strengths, directions = np.linalg.eigh(some.T @ some)
    rank = min(int(np.clip(_MAX_BASIS_ENTRIES // size, _MIN_RANK, _MAX_RANK)), len(center) // 3)
    rank = max(min(rank, int(np.count_nonzero(strengths > 1e-13 * strengths[-1]))), 1)
    mixing = directions[:, -rank:].astype(precision)
    features = np.empty((size, rank), precision)

    def fill(first: int, last: int, done: int) -> None:
        for nodes in node_blocks(last - first):
            features[done + first + nodes] = (kernel(landmarks(done + first + nodes)) - center) @ mixing

    for done in range(0, size, _ROWS_PER_STEP):
        reporter.step("Measuring from the landmarks", done / size)
        height = min(_ROWS_PER_STEP, size - done)
        over_rows(fill, height, height * len(center), done)
    of_graph = []
    if near is not None and space.is_graph:
        of_graph = [_smooth_vectors(near, random), _around_hubs(space, kernel, near, reporter)]
    # A node far from all others is an eigenvector of its own, which no landmark sees.
    outliers = np.zeros((size, _OUTLIERS), precision)
    outliers[np.argsort(np.einsum("ij,ij->i", features, features))[-_OUTLIERS:], range(_OUTLIERS)] = 1
    basis = orthonormal(np.hstack([np.ones((size, 1)), features, outliers, *of_graph]))
    rows, weights = drawn_by_leverage(basis, _FITTED_ROWS, random)
    images = rows_times(space, kernel, rows, basis, reporter)
    roots = np.sqrt(weights)[:, None]
    core = np.linalg.lstsq(roots * basis[rows], roots * images, rcond=1e-6)[0]
    values, rotation = np.linalg.eigh((core + core.T) / 2)
    return basis @ rotation, values


def rows_times(space: Space, kernel: CutKernel, rows: np.ndarray, block: np.ndarray, reporter: Reporter) -> np.ndarray:
    """These rows of kernel·block, exactly."""
    distances, total, parts = space.to(rows, reporter), np.zeros((len(rows), block.shape[1])), {}

    def multiply(first: int, last: int, done: int) -> None:
        blocks = (done + first + nodes for nodes in node_blocks(last - first))
        weighed = ((kernel(distances(nodes)), block[nodes]) for nodes in blocks)
        parts[first] = sum(weights.T @ some.astype(weights.dtype) for weights, some in weighed)

    for done in range(0, space.size, _ROWS_PER_STEP):
        reporter.step("Measuring some rows in full", done / space.size)
        height = min(_ROWS_PER_STEP, space.size - done)
        over_rows(multiply, height, height * len(rows), done)
        total += sum(parts.pop(first) for first in sorted(parts))
    return total


def drawn_by_leverage(basis: np.ndarray, count: int, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """About `count` rows, and weights that make their sums unbiased. A row that carries a column is sure to be one."""
    leverages = np.einsum("ij,ij->i", basis, basis)
    leverages += leverages.mean() / 4
    chances = np.minimum(count * leverages / leverages.sum(), 1)
    rows = np.flatnonzero(random.random(len(basis)) < chances)
    return rows, 1 / chances[rows]


def orthonormal(block: np.ndarray) -> np.ndarray:
    """A basis of the columns, which may have fewer."""
    for _ in range(2):  # the second round removes the rounding error of the first
        gram = block.T @ block
        lengths = np.sqrt(gram.diagonal()) + 1e-150
        strengths, directions = np.linalg.eigh(gram / lengths / lengths[:, None])
        used = strengths > 1e-12
        block = block @ (directions[:, used] / lengths[:, None] / np.sqrt(strengths[used]))
        if strengths[0] > 1e-3:
            break
    return block


def _smooth_vectors(near: sparse.csr_array, random: np.random.Generator) -> np.ndarray:
    """What varies least between close pairs. On a graph the top eigenvectors lie there, and landmarks miss them."""
    sums = near.sum(axis=1)
    inverse, shares = 1 / (sums + sums.mean()), (sums / sums.sum()).astype(np.float32)
    block = random.standard_normal((len(sums), _SMOOTH_VECTORS), np.float32)
    for _ in range(_SMOOTHING_STEPS):
        block = sparse_times(near, block, inverse)
        block -= shares @ block
        block /= abs(block[::16]).max() or 1
    return block


def _around_hubs(space: Space, kernel: CutKernel, near: sparse.csr_array, reporter: Reporter) -> np.ndarray:
    """The hubs' own columns, and short walks from them. Many shortest paths pass a hub, so each lifts an eigenvalue."""
    steps = sparse.csr_array(near - sparse.diags_array(near.diagonal()))
    sums = steps.sum(axis=1)
    hubs, scale = np.argsort(sums)[-_HUBS:], np.maximum(sums, sums.mean() / 100 + 1e-20) ** -0.5
    walks = [np.zeros((space.size, _HUBS), np.float32)]
    walks[0][hubs, range(_HUBS)] = 1
    for _ in range(3):
        step = sparse_times(steps, walks[-1], scale)
        walks.append(step / (step.max(axis=0) + 1e-30))
    return np.hstack([replace(kernel, radius=0.0)(space.to(hubs, reporter)(np.arange(space.size))), *walks[2:]])
