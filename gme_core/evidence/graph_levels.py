"""The groupings of a graph that its eigenvalues above the noise floor support."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from scipy.sparse.csgraph import connected_components

from gme_core.clustering.methods import Search
from gme_core.clustering.scores import own_affinities
from gme_core.clustering.starts import cheap_operator, embedded_groups
from gme_core.data.graph import Graph
from gme_core.evidence.evidence import Evidence, thinned
from gme_core.evidence.noise_floor import null_view
from gme_core.evidence.rewiring import rewired
from gme_core.runtime.cache import ensure_cache, use_cache
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View
from gme_core.spectral.eigensystem import WINDOW, Eigensystem, working_eigensystem

_SLACK = 0.07  # the share of the best modularity that finer groups may cost
_NEARLY_FLOOR, _WELL_ABOVE = 0.85, 1.2
_CLEARLY_MORE = 1.05
_MIN_TO_COMPARE_ONCE = 60  # below this many nodes, one null model says too little
_HEAVY = 5  # times the median weight
_A_DOZEN = 12
_CLEAR_WIDTH, _STANDS_OUT, _WIDE = 0.04, 4, 0.2
_RUNG = 1.3
_UNFOLDED = 0  # in place of a K


def shows_groups(eigensystem: Eigensystem, floor: float) -> bool:
    """One or two eigenvectors can also pass the floor by sitting on a few stray nodes."""
    signal = np.count_nonzero(eigensystem.values > floor)
    if signal >= 3:
        return True
    spreads = 1 / (eigensystem.vectors[:, :signal] ** 4).sum(axis=0)
    return bool((spreads >= np.clip(len(eigensystem.vectors) / 50, 4, 30)).any())


def graph_levels(view: View, floor: float, seed: int, reporter: Reporter) -> Evidence:
    """K groups lift K − 1 eigenvalues, so those above the floor set a ceiling. Gaps and modularity choose below it."""
    eigensystem = working_eigensystem(view, reporter)
    groupings = _Groupings(view, eigensystem, floor, seed, reporter)
    if not shows_groups(eigensystem, floor):
        is_hidden = _falls_apart(view, seed) or (_has_traps(view) and groupings.unfolding_beats_chance())
        return groupings.evidence(_UNFOLDED, [], []) if is_hidden else Evidence()
    score = groupings.modularity

    def count_above(share: float) -> int:
        return int(np.count_nonzero(eigensystem.values > share * floor)) + 1

    is_open, ceiling = count_above(1) > WINDOW + 1, min(count_above(1), WINDOW + 1)
    # Groups use up some of the edges, so what is left of the noise lies a little under the floor.
    widths, clear = _gaps(eigensystem.values, min(count_above(_NEARLY_FLOOR) - 1, WINDOW))
    # There, a gap must at least be wider than the next.
    drops = np.r_[-np.diff(eigensystem.values), 0]
    clear = [count for count in clear if count <= ceiling or drops[count - 2] > 1.5 * drops[count - 1]]
    last = max(clear, default=0)
    if not is_open and last >= ceiling and widths[last] >= widths[clear[0]] / 2:
        return groupings.evidence(_UNFOLDED if groupings.unfolding_finds_more(last, score(last)) else last, clear, [])
    clear = [count for count in clear if count <= ceiling]
    if is_open and view.has_probabilities:
        # A clear gap may cost as much of the modularity as it is wide.
        worthy = (count for count in clear if score(count) >= (1 - widths[count]) * score(_UNFOLDED))
        return groupings.evidence(next(worthy, _UNFOLDED), clear, [_UNFOLDED])

    # Large graphs have a long tail of eigenvalues just above the floor, each for a few nodes.
    most = min(ceiling, max(count_above(_WELL_ABOVE), _A_DOZEN))
    rungs = sorted({*_rungs(widths, most), most})
    top = max(map(score, rungs))
    best = max(count for count in rungs if score(count) >= top - _SLACK * abs(top))
    if groupings.unfolding_finds_more(best, top):
        best = _UNFOLDED
    elif clear and widths[clear[0]] >= _WIDE and score(clear[0]) >= (1 - widths[clear[0]]) * top:
        best = clear[0]
    return groupings.evidence(best, clear, [ceiling, max(rungs, key=lambda count: widths.get(count, 0) * count)])


@dataclass
class _Groupings:
    """k-means in K − 1 dimensions for any K, each computed once."""

    view: View
    eigensystem: Eigensystem
    floor: float
    seed: int
    reporter: Reporter
    _found: dict[int, tuple[np.ndarray, float]] = field(default_factory=dict)

    def _of(self, count: int) -> tuple[np.ndarray, float]:
        if count not in self._found:
            view, seed, reporter = self.view, self.seed, self.reporter
            if count == _UNFOLDED:
                groups = Search(view, None, None, seed, reporter).by_unfolding().labels
            else:
                groups = embedded_groups(view, self.eigensystem, count, count - 1, seed, reporter)
            self._found[count] = groups, float(own_affinities(cheap_operator(view, reporter), groups).sum())
        return self._found[count]

    def modularity(self, count: int) -> float:
        return self._of(count)[1]

    def unfolding_finds_more(self, count: int, modularity: float) -> bool:
        """Whether traps hide groups beyond the `count` that the spectrum shows."""
        if not _has_traps(self.view) or self._of(_UNFOLDED)[0].max() < count:
            return False
        return self.modularity(_UNFOLDED) > _CLEARLY_MORE * modularity and self.unfolding_beats_chance()

    def unfolding_beats_chance(self) -> bool:
        view, seed, reporter = self.view, self.seed, self.reporter
        null = null_view(view.data, view.recipe, True, seed, 0, reporter)
        with use_cache(None), ensure_cache():
            groups = Search(null, None, None, seed, reporter, unfolds_once=True).by_unfolding().labels
        return bool(self.modularity(_UNFOLDED) > _WELL_ABOVE * own_affinities(null.operator, groups).sum())

    def evidence(self, best: int, clear: list[int], others: list[int]) -> Evidence:
        """A level beside `best` must reach a third of its modularity; otherwise it only splits off a few nodes."""
        kept = [best, *(count for count in (*clear, *others) if self.modularity(count) >= self.modularity(best) / 3)]
        sizes = [int(self._of(count)[0].max()) + 1 for count in kept]
        if sizes[0] == 1:
            return Evidence()
        counts = [kept[sizes.index(size)] for size in thinned(sizes) if size > 1]
        unfolded = counts.index(_UNFOLDED) if _UNFOLDED in counts else None
        starts, is_strong = (
            [self._of(count)[0] for count in counts],
            self.eigensystem.values[0] > _WELL_ABOVE * self.floor,
        )
        return Evidence(tuple(starts), counts.index(best), best in clear, bool(is_strong), unfolded)


def _gaps(values: np.ndarray, most: int) -> tuple[dict[int, float], list[int]]:
    """For each K, the relative drop after eigenvalue K − 1; and, widest first, the K whose drop is clear."""
    drops = -np.diff(values)
    # Any spectrum's ratios explode where it crosses zero; adding a tenth of the top value tames them.
    widths = dict(enumerate((drops / (np.maximum(values[1:], 0) + values[0] / 10))[:most].tolist(), start=2))

    def is_clear(count: int) -> bool:
        later = drops[count - 1 : count + 7]
        stands_out = not len(later) or drops[count - 2] >= _STANDS_OUT * later.mean()
        return widths[count] >= _WIDE or (widths[count] >= _CLEAR_WIDTH and stands_out)

    return widths, sorted(filter(is_clear, widths), key=lambda count: -widths[count])


def _rungs(widths: dict[int, float], ceiling: int) -> Iterator[int]:
    """The K with the widest gap in each of a dozen ever longer stretches, as trying all would take too long."""
    low = 2
    while low < ceiling:
        high = min(int(low * _RUNG), ceiling)
        yield max(range(low, high + 1), key=lambda count: widths.get(count, 0))
        low = high + 1


def _falls_apart(view: View, seed: int) -> bool:
    """Separate triangles rewire into long rings, whose eigenvalues are as high. Only the components differ."""

    def largest(graph: Graph) -> int:
        return int(np.bincount(connected_components(graph.arcs, directed=False)[1]).max())

    graph = view.data
    assert isinstance(graph, Graph)
    if not view.has_probabilities or view.is_signed or (own := largest(graph)) > len(graph) / 2:
        return False
    return largest(rewired(graph, np.random.default_rng(seed))) > 2 * own


def _has_traps(view: View) -> bool:
    """A heavy edge or a dead end holds a walker, in the null models too, which can lift the floor over real groups."""
    assert isinstance(view.data, Graph)
    weights = abs(view.data.arcs.data)
    is_uneven = view.arcs is not None or bool(weights.max() > _HEAVY * np.median(weights))
    return is_uneven and view.has_probabilities and len(view) >= _MIN_TO_COMPARE_ONCE
