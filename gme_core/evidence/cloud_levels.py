"""The groupings of a point cloud that leak less than one smooth cloud would.

Near points are linked whatever the cloud is like, so its eigenvalues tell its shape as much as its groups.
A view therefore only proposes groupings, and the neighbour graph judges them.
"""

from functools import partial

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset
from gme_core.data.distances import Distances
from gme_core.data.neighbors import nearest
from gme_core.data.points import Points
from gme_core.evidence.evidence import Evidence, thinned
from gme_core.evidence.leaks import tight_groupings
from gme_core.evidence.noise_floor import STAGE, judged_part, null_runs, null_view
from gme_core.runtime.cache import cached
from gme_core.runtime.parallel import each_of
from gme_core.runtime.progress import Reporter
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.inputs import adjacency_of
from gme_core.samplers.spec import parse_spec
from gme_core.samplers.view import Recipe, View, resampled
from gme_core.spectral.eigensystem import WINDOW, solved, working_eigensystem

_NULL_CLOUDS, _NULL_GROUPS = 3, 6
_WELL_BEYOND, _BEYOND_CHANCE, _MAX_LEAK = 0.35, 0.65, 1.25  # as shares of the leak of one cloud cut in two
_CLEAR_JUMP = 3.5
_NARROW = 2.5
_MAX_THIN_DIMENSION = 3
_MIN_POINTS_A_GROUP = 8


def cloud_levels(view: View, seed: int, reporter: Reporter) -> Evidence:
    part, standardize = judged_part(view, seed, reporter), view.is_standardized
    judge = _judge(part, reporter)
    chance = cached(("chance leak", judge.key, seed), lambda: _chance(judge, seed, reporter))
    bounds = np.maximum(1 - working_eigensystem(judge, reporter).values, 0)  # K groups leak at least entry K − 2
    most = min(int(np.count_nonzero(bounds <= chance)) + 1, WINDOW, len(part) // _MIN_POINTS_A_GROUP)
    if most < 2 or bounds[0] > _BEYOND_CHANCE * chance:
        return Evidence()
    links = _links(judge, reporter)[part.nodes][:, part.nodes]
    found = tight_groupings(part, working_eigensystem(part, reporter), 2, most + 1, links, reporter)
    leaks = {count: leak for count, (leak, _) in found.items()}
    finer = {count: min((leaks[more] for more in leaks if more > count), default=1.0) for count in leaks}
    counts = [count for count in leaks if count <= most and leaks[count] <= _MAX_LEAK * chance]
    one_link = 10 / links.sum()
    clear = [count for count in counts if finer[count] >= _CLEAR_JUMP * (leaks[count] + one_link)]
    if _local_dimension(part.data, standardize, reporter) <= _MAX_THIN_DIMENSION:
        # Any cut across a sheet or a line leaks little, but far more than the bound, as there is no bottleneck.
        counts = [count for count in counts if count in clear or leaks[count] <= _NARROW * bounds[count - 2] + one_link]
    if all(leaks[count] > _BEYOND_CHANCE * chance for count in counts):
        return Evidence()

    def support(count: int) -> float:
        """The rise in leak that one more group brings. It counts less where one group holds nearly all."""
        shares = np.bincount(found[count][1]) / len(part)
        return float((finer[count] - leaks[count]) * (1 - shares @ shares))

    best, *others = sorted(counts, key=support, reverse=True)
    chosen = thinned([best, *clear, *(count for count in others[:2] if support(count) >= support(best) / 3)])
    starts = tuple(_extended(found[count][1], part, view, reporter) for count in chosen)
    return Evidence(
        starts, chosen.index(best), best in clear, min(map(leaks.__getitem__, counts)) <= _WELL_BEYOND * chance
    )


def cloud_grouping(view: View, count: int, seed: int, reporter: Reporter) -> np.ndarray | None:
    """The tightest `count` groups, supported or not. None if the view does not have so many."""
    part = judged_part(view, seed, reporter)
    links = _links(_judge(part, reporter), reporter)[part.nodes][:, part.nodes]
    eigensystem = working_eigensystem(part, reporter)
    found = tight_groupings(
        part, eigensystem, count, min(count + _NULL_GROUPS, len(eigensystem.values) + 1), links, reporter
    )
    return _extended(found[count][1], part, view, reporter) if count in found else None


def _judge(view: View, reporter: Reporter) -> View:
    spec = advised_spec("edge", view.data, standardize=view.is_standardized)
    return resampled(Recipe(spec, regularized=False), view.data, reporter)


def _links(judge: View, reporter: Reporter) -> sparse.csr_array:
    return adjacency_of(judge.data, parse_spec(judge.spec, judge.data.kind, Reporter())[1], Reporter(reporter.on_step))


def _chance(judge: View, seed: int, reporter: Reporter) -> float:
    work = partial(_null_leak, judge.data, judge.recipe, seed)
    return float(np.median(each_of(work, range(min(null_runs(judge), _NULL_CLOUDS)), STAGE, reporter)))


def _null_leak(data: Dataset, recipe: Recipe, seed: int, run: int, reporter: Reporter) -> float:
    null = null_view(data, recipe, True, seed, run, reporter)
    eigensystem, links = solved(null, _NULL_GROUPS - 1, True, run, reporter), _links(null, reporter)
    found = tight_groupings(null, eigensystem, 2, min(_NULL_GROUPS, len(null)), links, reporter)
    return min((leak for leak, _ in found.values()), default=0.0)


def _local_dimension(data: Dataset, standardize: bool, reporter: Reporter) -> float:
    """Levina and Bickel's estimate, from how the distance grows over the ten nearest neighbours."""
    if isinstance(data, Points):
        points = np.unique(data.centered(standardize), axis=0)
        distances = nearest(points, points[:: 1 + len(points) // 500], min(11, len(points)), reporter)[0][:, 1:]
    else:
        assert isinstance(data, Distances)
        distances = np.sort(data.matrix[:: 1 + len(data) // 500], axis=1)[:, 1:11]
    distances = distances[distances[:, 0] > 0]
    growth = np.log(distances[:, -1:] / distances[:, :-1])
    return float(growth.size / growth.sum()) if growth.sum() > 0 else 0.0


def _extended(groups: np.ndarray, part: View, view: View, reporter: Reporter) -> np.ndarray:
    """Each point of the whole joins the group of the nearest point of the part."""
    if part is view:
        return groups
    data = view.data
    rows = pd.Index(data.ids).get_indexer(pd.Index(part.ids))

    def closest() -> np.ndarray:
        if not isinstance(data, Points):
            assert isinstance(data, Distances)
            return data.matrix[:, rows].argmin(axis=1)
        points = data.centered(view.is_standardized)
        return nearest(points[rows], points, 1, reporter)[1][:, 0]

    return np.unique(groups[cached(("closest", view.key, part.key), closest)][view.nodes], return_inverse=True)[1]
