"""Nearest neighbours, and the graph that they make of points or distances."""

from functools import partial

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset
from gme_core.data.distances import Distances
from gme_core.data.distinct import distinct
from gme_core.data.points import Points
from gme_core.runtime.cache import cached
from gme_core.runtime.memory import require_memory
from gme_core.runtime.progress import Reporter

MAX_FOR_EXACT = 30_000
_MAX_PRODUCTS = 3e10  # of coordinates, in an analysis's exact search
_MIN_TO_SHARE = 4000  # fewer points are searched in a moment
_MAX_FEATURES_FOR_A_TREE = 8
_PROBES = 200
_ROWS_PER_STEP = 4096


def nearest(
    points: np.ndarray, queries: np.ndarray, count: int, reporter: Reporter, metric: str = "euclidean"
) -> tuple[np.ndarray, np.ndarray]:
    """Distances to, and positions of, the `count` nearest `points` of each query."""
    from sklearn.neighbors import KDTree, NearestNeighbors

    # NearestNeighbors would choose this tree too, but its wrapper resets the warning filters, which threads share.
    if metric == "euclidean" and points.shape[1] <= 15:
        search = partial(KDTree(points, leaf_size=30).query, k=count)
    else:
        search = NearestNeighbors(n_neighbors=count, metric=metric).fit(points).kneighbors
    found = []
    for start in range(0, len(queries), _ROWS_PER_STEP):
        reporter.step("Finding nearest neighbours", start / len(queries))
        found.append(search(queries[start : start + _ROWS_PER_STEP]))
    return np.vstack([part[0] for part in found]), np.vstack([part[1] for part in found])


def nearest_others(
    points: np.ndarray, count: int, reporter: Reporter, rows: np.ndarray | None = None, metric: str = "euclidean"
) -> np.ndarray:
    """For each point (or each of `rows`), the positions of its `count` nearest other points."""
    rows = np.arange(len(points)) if rows is None else rows
    if metric == "euclidean" and points.shape[1] > _MAX_FEATURES_FOR_A_TREE:
        from gme_core.data.cells import nearest_by_products

        return nearest_by_products(points, rows, count, reporter)
    return _without_own(nearest(points, points[rows], count + 1, reporter, metric)[1], rows)


def nearest_at_scale(points: np.ndarray, count: int, reporter: Reporter, may_hurry: bool = False) -> np.ndarray:
    """`nearest_others`, but approximate with too many points for all pairs and too many features for a tree."""
    is_many = len(points) > MAX_FOR_EXACT or (may_hurry and len(points) * points.size > _MAX_PRODUCTS)
    if not is_many or len(points) < _MIN_TO_SHARE or points.shape[1] <= _MAX_FEATURES_FOR_A_TREE:
        return nearest_others(points, count, reporter)
    from gme_core.data.cells import around_zero, nearest_by_cells

    points = around_zero(points, np.float32)
    probes = np.random.default_rng(0).choice(len(points), 2 * _PROBES, replace=False)
    (choosing, checking), (hints, truth) = (
        np.split(probes, 2),
        np.split(nearest_others(points, count, reporter, probes), 2),
    )
    found = nearest_by_cells(points, choosing, hints, reporter)
    if len(short := np.flatnonzero(found[:, -1] < 0)):
        found[short] = nearest_others(points, count, reporter, short)
    recall = (found[checking][:, :, None] == truth[:, None]).any(axis=1).mean()
    reporter.note(
        f"The nearest neighbours are approximate: for {_PROBES} points checked, {recall:.0%} were the true ones."
    )
    return found


def neighbor_lists(data: Points | Distances, count: int, standardize: bool, reporter: Reporter) -> np.ndarray:
    """For each point the positions of its nearest others, nearest first."""

    def search() -> tuple[np.ndarray, list[str]]:
        own = Reporter(reporter.on_step)
        require_memory(60 * len(data) * count, f"Linking {len(data):,} points to {count} neighbours", "ask for fewer")
        handed = handed_down(data).get(standardize)
        if handed is not None and handed.shape[1] >= _with_spares(count):
            return _completed(data, handed, count, standardize, own), own.notes
        if len(data) < _MIN_TO_SHARE or len((found := distinct(data))[0]) <= 2 * _with_spares(count):
            return _searched(data, count, standardize, own), own.notes
        return _of_all_rows(spare_lists(found[0], count, standardize, own), found[1], count), own.notes

    found, notes = cached(("neighbours", data.digest, count, standardize), search)
    reporter.note(*notes)
    return found


def _with_spares(count: int) -> int:
    """So many that a point nearly always keeps `count` of them when a fifth of the points is left out."""
    return count + count // 2 + 3


def spare_lists(data: Points | Distances, count: int, standardize: bool, reporter: Reporter) -> np.ndarray:
    """The one search among distinct points, from which their own lists and those of every part are taken."""

    def search() -> tuple[np.ndarray, list[str]]:
        own = Reporter(reporter.on_step)
        return _searched(data, min(_with_spares(count), len(data) - 1), standardize, own), own.notes

    found, notes = cached(("spare neighbours", data.digest, count, standardize), search)
    reporter.note(*notes)
    return found


def lists_to_hand_down(data: Dataset, count: int, standardize: bool, reporter: Reporter) -> dict[bool, np.ndarray]:
    """`data` has distinct points. Nothing, where a search costs next to nothing."""
    if not isinstance(data, Points | Distances) or len(data) < _MIN_TO_SHARE:
        return {}
    return {standardize: spare_lists(data, count, standardize, Reporter(reporter.on_step))}


def handed_down(data: Dataset) -> dict[bool, np.ndarray]:
    """Lists with spares, and −1 for a neighbour that is gone, by whether the columns were standardized."""
    return vars(data).setdefault("handed_down", {})  # not a field, since a copy with other coordinates must not have it


def hand_down(part: Dataset, rows: np.ndarray, lists: dict[bool, np.ndarray]) -> None:
    """Spares `part`, which has these `rows` of the points that the `spare_lists` are of, a search of its own."""
    for standardize, found in lists.items():
        places = np.full(len(found), -1, np.int32)
        places[rows] = np.arange(len(rows))
        handed_down(part)[standardize] = places[found[rows]]


def _searched(
    data: Points | Distances, count: int, standardize: bool, reporter: Reporter, rows: np.ndarray | None = None
) -> np.ndarray:
    if isinstance(data, Distances):
        found = nearest_others(data.matrix, count, reporter, rows, "precomputed")
    elif rows is None:
        is_centered_later = not standardize and len(data.features) > _MAX_FEATURES_FOR_A_TREE
        points = data.coordinates if is_centered_later else data.centered(standardize)
        found = nearest_at_scale(points, count, reporter, data.is_prepared)
    else:
        found = nearest_others(data.centered(standardize), count, reporter, rows)
    return found.astype(np.int32)


def _completed(
    data: Points | Distances, handed: np.ndarray, count: int, standardize: bool, reporter: Reporter
) -> np.ndarray:
    """The first that remain. The rare point with too few takes the nearest of its first neighbour as well."""
    found = np.take_along_axis(handed, np.argsort(handed < 0, axis=1, kind="stable")[:, :count], axis=1)
    lacking = []
    for row in np.flatnonzero(found[:, -1] < 0):
        own = found[row][found[row] >= 0]
        further = pd.unique(np.r_[row, -1, own, handed[own].ravel()])[2 : count + 2]
        if len(further) == count:
            found[row] = further
        else:
            lacking.append(row)
    if lacking:
        found[lacking] = _searched(data, count, standardize, reporter, np.array(lacking))
    return found


def _of_all_rows(lists: np.ndarray, places: np.ndarray, count: int) -> np.ndarray:
    """From the lists of the distinct points, at `places`, to those of the rows: first a row's copies, then others'."""
    rows, sizes = np.argsort(places, kind="stable").astype(np.int32), np.bincount(places)
    if sizes.max() == 1:
        return np.asarray(rows[lists[places, :count]])
    near = np.c_[np.arange(len(lists)), lists[:, :count]]
    starts, ends, each = np.cumsum(sizes) - sizes, np.cumsum(sizes[near], axis=1), np.arange(len(lists))
    found = np.empty((len(lists), count + 1), np.int32)
    for slot in range(count + 1):
        whose = (ends <= slot).sum(axis=1)
        found[:, slot] = rows[starts[near[each, whose]] + sizes[near[each, whose]] - (ends[each, whose] - slot)]
    return _without_own(found[places], np.arange(len(places)))


def _without_own(found: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Among equal points, a point need not come first in its own list, or be in it at all."""
    own_last = np.argsort(found == rows[:, None], axis=1, kind="stable")
    return np.take_along_axis(found, own_last[:, :-1], axis=1)


def distances_to(data: Points | Distances, others: np.ndarray, standardize: bool) -> np.ndarray:
    """From each point to its own among `others`."""
    if isinstance(data, Distances):
        return np.asarray(data.matrix[np.arange(len(data)), others])
    points = data.centered(True) if standardize else data.coordinates
    blocks = (slice(start, start + 512) for start in range(0, len(points), 512))
    return np.concatenate([np.linalg.norm(points[rows] - points[others[rows]], axis=1) for rows in blocks])


def neighbor_graph(data: Points | Distances, count: int, standardize: bool, reporter: Reporter) -> sparse.csr_array:
    """Weight 1 where one point is among the other's nearest, and 2 where that is mutual."""
    found = np.sort(neighbor_lists(data, count, standardize, reporter), axis=1)
    starts = np.arange(0, found.size + 1, count, dtype=np.int32)
    arcs = sparse.csr_array((np.ones(found.size), found.ravel(), starts), shape=(len(data),) * 2)
    return sparse.csr_array(arcs + arcs.T)
