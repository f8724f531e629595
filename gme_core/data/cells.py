"""Nearest neighbours by matrix products: among all points, or approximately among those of the nearest cells."""

import numba
import numpy as np
from scipy import sparse

from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import one_blas_thread, over_rows

_WANTED_RECALL = 0.9
_MAX_PAIRS = 2e9
_ROWS_AT_ONCE, _COLUMNS_AT_ONCE = 512, 1024
_CELLS_AT_ONCE, _STRETCHES = 32, 4
_MAX_FOR_DOUBLES = 5000


def around_zero(points: np.ndarray, precision: type) -> np.ndarray:
    """Within ±1, so that products lose few digits. Block by block, it takes no memory beside the result."""
    middle = np.median(points[:: 1 + len(points) // 1000], axis=0)
    reach = max((points.max(axis=0) - middle).max(), (middle - points.min(axis=0)).max()) or 1
    result: np.ndarray = np.empty(points.shape, precision)
    for start in range(0, len(points), _ROWS_AT_ONCE):
        result[start : start + _ROWS_AT_ONCE] = (points[start : start + _ROWS_AT_ONCE] - middle) / reach
    return result


@one_blas_thread()
def nearest_by_products(points: np.ndarray, rows: np.ndarray, count: int, reporter: Reporter) -> np.ndarray:
    """For each of `rows`. Of equally near points the first is taken, so the number of threads decides nothing."""
    if points.dtype != np.float32 or len(points) <= _MAX_FOR_DOUBLES:
        points = around_zero(points, float if len(points) <= _MAX_FOR_DOUBLES else np.float32)
    halves, everyone = np.einsum("ij,ij->i", points, points) / 2, np.arange(len(points))
    found, gaps = np.zeros((len(points), count), np.int32), np.full((len(points), count), np.inf, points.dtype)

    def visit(first: int, last: int, queries: np.ndarray) -> None:
        for start in range(first, last, _ROWS_AT_ONCE):
            own = points[some := queries[start : min(start + _ROWS_AT_ONCE, last)]]
            for left in range(0, len(points), _COLUMNS_AT_ONCE):
                part = slice(left, left + _COLUMNS_AT_ONCE)
                _keep_nearest(own @ points[part].T, halves[part], some, everyone[part], found, gaps)

    distinct = np.unique(rows).astype(np.int32)
    for start in range(0, len(distinct), height := 8 * _ROWS_AT_ONCE):
        reporter.step("Finding nearest neighbours", start / len(distinct))
        queries = distinct[start : start + height]
        over_rows(visit, len(queries), len(queries) * points.size // 10, queries)
    return found[rows]


@one_blas_thread()
def nearest_by_cells(points: np.ndarray, probes: np.ndarray, truth: np.ndarray, reporter: Reporter) -> np.ndarray:
    """`truth` holds the exact neighbours of `probes`, which tell how many cells to search.

    The points are in single precision, and `around_zero`.
    """
    size, count = len(points), truth.shape[1]
    centers = _centers(points, reporter)
    ranks = np.argsort(_nearest_cells(points[probes], centers, len(centers)), axis=1)
    homes = _nearest_cells(points[truth.ravel()], centers, 1).reshape(truth.shape)
    needed = np.quantile(np.take_along_axis(ranks, homes, axis=1), _WANTED_RECALL) + 1
    searched = int(np.clip(min(needed, _MAX_PAIRS * len(centers) / size**2), 4, len(centers)))
    cells = _nearest_cells(points, centers, searched)
    home = cells[:, 0]
    visitors = sparse.csr_array(
        (np.ones(cells.size, bool), cells.ravel(), np.arange(size + 1) * searched), (size, len(centers))
    ).tocsc()

    found, gaps = np.full((size, count), -1, np.int32), np.full((size, count), np.inf, np.float32)

    halves = np.einsum("ij,ij->i", points, points) / 2
    members = np.split(np.argsort(home, kind="stable"), np.cumsum(np.bincount(home, minlength=len(centers)))[:-1])

    def visit(first: int, last: int, some_cells: range) -> None:
        """A thread takes its own stretch of the points through the cells, so no list has two writers."""
        for cell in some_cells:
            queries = visitors.indices[visitors.indptr[cell] : visitors.indptr[cell + 1]]
            queries = queries[slice(*queries.searchsorted([first * size // _STRETCHES, last * size // _STRETCHES]))]
            inside = points[members[cell]]
            for start in range(0, len(queries), _ROWS_AT_ONCE):
                some = queries[start : start + _ROWS_AT_ONCE]
                _keep_nearest(points[some] @ inside.T, halves[members[cell]], some, members[cell], found, gaps)

    for start in range(0, len(centers), _CELLS_AT_ONCE):
        reporter.step("Finding nearest neighbours", start / len(centers))
        over_rows(visit, _STRETCHES, points.size * searched, range(start, min(start + _CELLS_AT_ONCE, len(centers))))
    return found


def _centers(points: np.ndarray, reporter: Reporter) -> np.ndarray:
    """A few rounds of k-means on a sample."""
    count = int(1.5 * np.sqrt(len(points)))
    some = points[np.random.default_rng(0).permutation(len(points))[: 20 * count]]
    centers = some[:count]
    for _ in range(4):
        reporter.step("Finding nearest neighbours")
        cells = np.unique(_nearest_cells(some, centers, 1)[:, 0], return_inverse=True)[1]
        members = sparse.csr_array((np.ones(len(some), np.float32), (cells, np.arange(len(some)))))
        centers = members @ some / members.sum(axis=1)[:, None]
    return centers


def _nearest_cells(points: np.ndarray, centers: np.ndarray, count: int) -> np.ndarray:
    """Nearest first."""
    halves, everyone = (centers**2).sum(axis=1) / 2, np.arange(-len(centers), 0)  # none of these is a point
    cells, gaps = np.zeros((len(points), count), np.int32), np.full((len(points), count), np.inf, np.float32)

    def rank(first: int, last: int) -> None:
        for start in range(first, last, _ROWS_AT_ONCE):
            rows = np.arange(start, stop := min(start + _ROWS_AT_ONCE, last), dtype=np.int32)
            _keep_nearest(points[start:stop] @ centers.T, halves, rows, everyone, cells, gaps)

    over_rows(rank, len(points), len(points) * centers.size // 10)
    return cells + len(centers)


@numba.njit(cache=True, nogil=True)
def _keep_nearest(
    products: np.ndarray,
    halves: np.ndarray,
    queries: np.ndarray,
    members: np.ndarray,
    found: np.ndarray,
    gaps: np.ndarray,
) -> None:
    """Each query's list stays sorted. A gap is half the squared distance, less what is the same for all its rivals."""
    last = found.shape[1] - 1
    for row, query in enumerate(queries):
        own, own_gaps = found[query], gaps[query]
        worst = own_gaps[last]
        for column in range(len(members)):
            gap = halves[column] - products[row, column]
            if gap < worst and members[column] != query:
                place = last
                while place > 0 and own_gaps[place - 1] > gap:
                    own[place], own_gaps[place] = own[place - 1], own_gaps[place - 1]
                    place -= 1
                own[place], own_gaps[place] = members[column], gap
                worst = own_gaps[last]
