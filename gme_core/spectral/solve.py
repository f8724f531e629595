"""Choosing a solver by the size and shape of Q."""

from contextlib import nullcontext

import numpy as np

from gme_core.runtime.memory import require_memory
from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import one_blas_thread
from gme_core.samplers.operators.dense import DenseQ
from gme_core.samplers.operators.gram import GramQ
from gme_core.samplers.operators.laplacian import InverseLaplacianQ
from gme_core.samplers.operators.low_rank import LowRankQ
from gme_core.samplers.operators.walks import WalkQ
from gme_core.spectral.accelerated import accelerated_eigenpairs
from gme_core.spectral.chebyshev import chebyshev_eigenpairs
from gme_core.spectral.components import component_eigenpairs
from gme_core.spectral.davidson import davidson_eigenpairs
from gme_core.spectral.direct import dense_eigenpairs, factor_eigenpairs, low_rank_eigenpairs
from gme_core.spectral.lanczos import lanczos_eigenpairs
from gme_core.spectral.problem import STAGE, Eigenpairs, Problem

DENSE_LIMIT = 600
_WIDEST_FACTOR = 500
MIN_TO_FILTER = 20_000
MIN_TO_CUT_SHORT = 2000
_MAX_ENTRIES_A_NODE = 20  # with more, the products cost more than the basis
_WORTH_REORDERING = 2_000_000
_WORTH_MORE_THREADS = 4_000_000


def top_eigenpairs(problem: Problem, count: int, seed: int, reporter: Reporter, tolerance: float = 0.0) -> Eigenpairs:
    """The `count` algebraically largest eigenvalues, and orthonormal eigenvectors with their signs fixed.

    A `tolerance` allows residuals of that share of each eigenvalue.
    """
    reporter.step(STAGE)
    random = np.random.default_rng(seed)
    values, vectors = _solve(problem, count, random, reporter, tolerance)
    # Rounding noise must not pass for structure where the top eigenvalues are all 0, as on a star.
    frobenius = np.linalg.norm(problem.times(random.standard_normal((problem.size, 1))))
    values = np.where(abs(values) > max(1e-13 * frobenius, 1e-13 * values[0], problem.noise), values, 0.0)
    # The largest entry is positive. On a symmetric graph several tie, and the first node decides.
    vectors = np.ascontiguousarray(vectors)
    nearly = (1 - 1e-5) * np.maximum(vectors.max(axis=0), -vectors.min(axis=0))
    deciding = ((vectors >= nearly) | (vectors <= -nearly)).argmax(axis=0)
    vectors *= np.sign(vectors[deciding, np.arange(count)])
    return values, vectors


def _solve(
    problem: Problem,
    count: int,
    random: np.random.Generator,
    reporter: Reporter,
    tolerance: float,
) -> Eigenpairs:
    operator, size = problem.operator, problem.size
    dense = size <= DENSE_LIMIT or size <= 8 * (count + 8)
    require_memory(
        8 * size * (4 * size if dense else (14 if operator.is_costly else 6) * (count + 16)),
        f"Finding {count:,} eigenvectors of {size:,} nodes",
        "ask for fewer dimensions",
    )
    work = size * (size if isinstance(operator, DenseQ) else count)
    with one_blas_thread() if work < _WORTH_MORE_THREADS else nullcontext():
        if isinstance(operator, GramQ) and operator.centered.shape[1] <= _WIDEST_FACTOR:
            return factor_eigenpairs(problem, operator.centered, count, random)
        if isinstance(operator, LowRankQ) and not dense:
            return low_rank_eigenpairs(problem, operator, count, random)
        if size > DENSE_LIMIT and (found := component_eigenpairs(problem, count, reporter)) is not None:
            return found
        if dense:
            return dense_eigenpairs(problem, count)
        if isinstance(operator, DenseQ):
            # Reading an array once for many vectors is several times quicker than once for each.
            return davidson_eigenpairs(problem.times, problem.null, count, random, reporter, tolerance=tolerance)
        if operator.block_width > 2:
            return lanczos_eigenpairs(problem, count, random, reporter, tolerance)
        # A filter needs more products than Lanczos, but they are cheaper, and it can stop early.
        is_large = size >= MIN_TO_FILTER and count >= 8
        suits_filter = is_large or (size > MIN_TO_CUT_SHORT and tolerance > 0)
        if suits_filter and not isinstance(operator, InverseLaplacianQ):
            found = _filtered(problem, count, random, reporter, tolerance)
        if found is None and isinstance(operator, WalkQ) and operator.entries_read <= _MAX_ENTRIES_A_NODE * size:
            found = accelerated_eigenpairs(problem, count, random, reporter)
        return found or lanczos_eigenpairs(problem, count, random, reporter)


@one_blas_thread()  # idle BLAS threads spin, and would take the cores from the sparse products
def _filtered(
    problem: Problem,
    count: int,
    random: np.random.Generator,
    reporter: Reporter,
    tolerance: float,
) -> Eigenpairs | None:
    if problem.size * count < _WORTH_REORDERING or count < 20 or (reordered := problem.operator.reordered()) is None:
        return chebyshev_eigenpairs(problem, count, random, reporter, tolerance)
    operator, order = reordered
    found = chebyshev_eigenpairs(Problem(operator, problem.scale[order]), count, random, reporter, tolerance)
    return found and (found[0], found[1][np.argsort(order)])
