"""A slow run of softmax, for the eye. The run that makes the clusters starts from groups, and so shows little."""

from itertools import islice

import numpy as np
from scipy.special import softmax

from gme_core.clustering.methods import Search
from gme_core.clustering.resolutions import fitted_resolution
from gme_core.clustering.softmax import Snapshot, affinities, iterations, snapshot
from gme_core.runtime.cache import memoized
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View

_HINT = 0.35  # as a share of the noise in the start
_FEWEST, _MOST = 4, 8  # iterations
_PACE = 4.5  # θ/K summed over the iterations, which takes a node from undecided to firm
_USUAL_WORK, _MAX_WORK, _WORK_OF_AN_EXPONENTIAL = 1.5e7, 1.5e8, 20  # in multiplications


@memoized
def slow_run(view: View, labels: np.ndarray, *, reporter: Reporter) -> list[Snapshot]:
    """From random memberships that lean a little towards `labels`. Empty where it would keep a map waiting."""
    size, count = len(labels), int(labels.max()) + 1
    columns = Search(view, count, None, 0, reporter, resolution=fitted_resolution(view, labels)).columns
    work = count * (columns.pairs.size + columns.factor.size + _WORK_OF_AN_EXPONENTIAL * size)
    rounds = int(np.clip(_USUAL_WORK / work, _FEWEST, _MOST))
    if rounds * work > _MAX_WORK:
        return []
    logs = np.random.default_rng(0).random((size, count))
    logs[np.arange(size), labels] += _HINT
    memberships = softmax(logs, axis=1)
    shots = [snapshot(0, float(np.vdot(memberships, affinities(columns, memberships))), memberships)]
    for rise, _ in islice(iterations(columns, logs, memberships, _PACE * count / rounds, reporter), rounds):
        shots.append(snapshot(len(shots), shots[-1].objective + rise, memberships))
    return shots
