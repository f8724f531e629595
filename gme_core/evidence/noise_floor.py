"""The noise floor: how high a view's top eigenvalue gets when the data has no groups."""

from functools import partial

import numpy as np
from scipy.linalg import eigvalsh_tridiagonal

from gme_core.data.dataset import Dataset
from gme_core.data.distances import Distances
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.data.subsets import subset
from gme_core.evidence.null_clouds import one_cloud, shuffled
from gme_core.evidence.rewiring import rewired
from gme_core.runtime.cache import cached
from gme_core.runtime.errors import InputError
from gme_core.runtime.parallel import each_of
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import Recipe, View, resampled, without_needless_regularization
from gme_core.spectral.eigengap import Eigengap
from gme_core.spectral.eigensystem import narrow_eigensystem, working_eigensystem
from gme_core.spectral.problem import Problem
from gme_core.spectral.solve import MIN_TO_FILTER, top_eigenpairs

STAGE = "Comparing with chance"
MAX_POINTS = 2000  # larger clouds are judged on a random part
_RUNS_BY_SIZE = ((300, 10), (1500, 6), (5000, 3))
MAX_SIDE_BY_SIDE = 500_000
_MAX_STEPS = 400


def noise_floor(view: View, seed: int, reporter: Reporter) -> float:
    """On the scale of `working_eigensystem`."""
    part = judged_part(view, seed, reporter)
    floor = cached(("noise floor", part.key, seed), lambda: _floor(part, seed, reporter))
    if part is view:
        return floor
    # The floor keeps its place among the eigenvalues.
    own, whole = (working_eigensystem(each, reporter).values[::-1] for each in (part, view))
    if own[0] <= floor <= own[-1]:
        return float(np.interp(floor, own, whole))
    end = 0 if floor < own[0] else -1
    return float(floor * whole[end] / own[end]) if own[end] > 0 else float(whole[end])


def judged_part(view: View, seed: int, reporter: Reporter, most: int = MAX_POINTS) -> View:
    if isinstance(view.data, Graph) or len(view.data) <= most:
        return view
    rows = np.sort(np.random.default_rng(seed).choice(len(view.data), most, replace=False))
    return cached(
        ("part", view.key, most, seed),
        lambda: resampled(view.recipe, subset(view.data, rows), reporter),
    )


def null_view(data: Dataset, recipe: Recipe, keeps_correlations: bool, seed: int, run: int, reporter: Reporter) -> View:
    """The sampler on data of the same kind and size, without groups."""
    random = np.random.default_rng([seed, run])
    if isinstance(data, Graph):
        null: Dataset = rewired(data, random)
    else:
        assert isinstance(data, Points | Distances)
        draw = one_cloud if keeps_correlations else shuffled
        null = cached(("null cloud", data.digest, keeps_correlations, seed, run), lambda: draw(data, random))
    try:
        return resampled(recipe, null, reporter)
    except InputError as error:
        raise InputError(f"The sampler fails on shuffled data, which the noise floor needs. {error}") from None


def is_beyond_chance(gap: Eigengap, view: View, seed: int, reporter: Reporter) -> bool:
    """Whether `gap` is clear and above the floor. Where no floor can be had, it is taken at its word."""
    if not gap.clear or not view.can_be_resampled:
        return gap.clear
    try:
        part = judged_part(without_needless_regularization(view), seed, reporter)
        is_cheap = len(part) < MIN_TO_FILTER or not part.has_probabilities
        values = (
            working_eigensystem(part, reporter) if is_cheap else narrow_eigensystem(part, gap.dim, reporter)
        ).values
        return bool(values[min(gap.dim, len(values)) - 1] > noise_floor(part, seed, reporter))
    except InputError:
        return True


def null_runs(view: View) -> int:
    """Larger null models differ less, and clouds less than graphs."""
    runs = next((count for size, count in _RUNS_BY_SIZE if len(view) <= size), 2)
    return runs if isinstance(view.data, Graph) or view.geometric or runs > 3 else 2


def _floor(view: View, seed: int, reporter: Reporter) -> float:
    runs = null_runs(view)
    # A view that shows a cloud's shape is asked how many directions it has; any other, how many groups.
    work = partial(_null_top, view.data, view.recipe, not view.geometric, seed)
    tops = np.array(each_of(work, range(runs), STAGE, reporter, in_turn=len(view) > MAX_SIDE_BY_SIDE))
    # Few runs tell the spread poorly, hence the wider band and the least margin.
    least = 0.25 if not view.has_probabilities else 0.025 if view.spec.startswith("edge") else 0.08
    margin = max((3 + 5 / (runs - 1)) * tops.std(ddof=1), least * abs(tops.mean()))
    if not view.regularized:
        margin = min(margin, abs(1 - tops.mean()) / 2)  # these eigenvalues end at 1
    return float(max(tops.mean() + margin, 0))


def _null_top(
    data: Dataset, recipe: Recipe, keeps_correlations: bool, seed: int, run: int, reporter: Reporter
) -> float:
    view = null_view(data, recipe, keeps_correlations, seed, run, reporter)
    problem = Problem.of(view, view.has_probabilities)
    if view.operator.is_costly or len(view) < 50:
        return float(top_eigenpairs(problem, 1, run, reporter, 0.05)[0][0])
    return _top_eigenvalue(problem, np.random.default_rng(run), reporter)


def _top_eigenvalue(problem: Problem, random: np.random.Generator, reporter: Reporter) -> float:
    """Plain Lanczos. Without the vector, and to three digits, it needs a few dozen products and no basis."""
    vector = random.standard_normal((problem.size, 1))
    vector /= np.linalg.norm(vector)
    previous, diagonal, beside, top = vector, [], [0.0], -np.inf
    for step in range(1, _MAX_STEPS + 1):
        reporter.step(STAGE)
        image = problem.times(vector) - beside[-1] * previous
        diagonal.append(float(np.vdot(vector, image)))
        image -= diagonal[-1] * vector
        length = float(np.linalg.norm(image))
        is_exhausted = length <= 1e-9 * max(*beside, abs(diagonal[0]))
        if is_exhausted or step % 10 == 0:
            before, top = top, float(eigvalsh_tridiagonal(diagonal, beside[1:])[-1])
            if is_exhausted or top - before <= 0.003 * min(abs(top), 5 * abs(1 - top)):
                break
        beside.append(length)
        previous, vector = vector, image / length
    return top
