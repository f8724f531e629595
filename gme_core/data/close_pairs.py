"""The pairs within a radius as a sparse matrix: heavy pairs as they are, and light ones drawn by their weight."""

from typing import TYPE_CHECKING

import numba
import numpy as np
from scipy import sparse

from gme_core.data.neighbors import nearest_at_scale
from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import over_rows

if TYPE_CHECKING:
    from gme_core.data.spaces import PointSpace

_MAX_PAIRS_TO_MEASURE, _MIN_CANDIDATES = 5e8, 2000
_NEAREST = 30
_ROWS_PER_STEP, _ROWS_AT_ONCE = 4096, 128
_STAGE = "Drawing close pairs"


def close_points(space: "PointSpace", radius: float, rate: float, count: int, reporter: Reporter) -> sparse.csr_array:
    """Each point draws from a random part of the others. A part would miss its nearest, so those are looked up."""
    size, random = space.size, np.random.default_rng(0)
    width = int(min(max(_MAX_PAIRS_TO_MEASURE / size, _MIN_CANDIDATES), size))
    nearest = (
        np.empty((size, 0), int)
        if width == size
        else nearest_at_scale(space.points, _NEAREST, Reporter(reporter.on_step))
    )
    found, weights, offsets = np.zeros((size, count), np.int32), np.zeros((size, count)), random.random(size)
    gaps = np.empty(nearest.shape)
    # Groups of random points take turns through the candidates, so that each is one equally often.
    order, candidates = random.permutation(size), random.permutation(size)

    def draw(first: int, last: int, nodes: np.ndarray, done: int) -> None:
        for start in range(first, last, _ROWS_AT_ONCE):
            some, turn = nodes[start : min(start + _ROWS_AT_ONCE, last)], (done + start) // _ROWS_AT_ONCE
            others = candidates[(turn * width + np.arange(width)) % size]
            distances = space.to(others, reporter)(some)
            _draw_from_rows(distances, some, others, nearest, radius, rate, offsets, found, weights)
            gaps[some] = space.between(some, nearest[some])

    for done in range(0, size, _ROWS_PER_STEP):
        reporter.step(_STAGE, done / size)
        nodes = order[done : done + _ROWS_PER_STEP]
        over_rows(draw, len(nodes), len(nodes) * width // 4, nodes, done)
    drawn = _as_matrix(found, weights * (size / width))
    drawn = (drawn + drawn.T) / 2
    if width == size:
        return sparse.csr_array(drawn)
    exact = _as_matrix(nearest, _weights(np.minimum(gaps, radius).ravel(), radius, rate))
    exact = exact.maximum(exact.T)
    return sparse.csr_array(drawn - drawn * (exact > 0) + exact)


def close_nodes(
    adjacency: sparse.csr_array, radius: float, rate: float, count: int, reporter: Reporter
) -> sparse.csr_array:
    """Each node draws from all that a search within the radius finds."""
    size, by_hops = adjacency.shape[0], _weights(np.arange(np.ceil(radius)), radius, rate)
    if len(by_hops) == 2:  # the edges are few enough to keep whole, even a hub's
        return sparse.csr_array((adjacency - sparse.diags_array(adjacency.diagonal()) > 0) * by_hops[1])
    found, weights = np.zeros((size, count), np.int32), np.zeros((size, count))
    edges, offsets = (adjacency.indptr, adjacency.indices.astype(np.uint32)), np.random.default_rng(0).random(size)
    for done in range(0, size, _ROWS_PER_STEP):
        reporter.step(_STAGE, done / size)
        height = min(_ROWS_PER_STEP, size - done)
        over_rows(_draw_from_balls, height, height * 2000, done, *edges, by_hops, offsets, found, weights)
    drawn = _as_matrix(found, weights)
    return sparse.csr_array((drawn + drawn.T) / 2)


def _as_matrix(found: np.ndarray, weights: np.ndarray) -> sparse.csr_array:
    starts = np.arange(0, found.size + 1, found.shape[1], dtype=np.int32)
    matrix = sparse.csr_array((weights.ravel(), found.ravel().astype(np.int32), starts), (len(found),) * 2)
    matrix.eliminate_zeros()
    matrix.sort_indices()
    return matrix


@numba.njit(cache=True, nogil=True)
def _weights(distances: np.ndarray, radius: float, rate: float) -> np.ndarray:
    return np.exp(rate * distances) - np.exp(rate * radius) if rate else radius - distances


@numba.njit(cache=True, nogil=True)
def _thin(others: np.ndarray, weights: np.ndarray, offset: float, kept: np.ndarray, kept_weights: np.ndarray) -> None:
    """Systematic sampling: a pair lighter than the threshold is kept by chance, and then weighs as much as that."""
    room, threshold = len(kept) - 1, 0.0
    if len(weights) > room:
        threshold = weights.sum() / room
        for _ in range(3):  # heavy pairs take one place each, which leaves more for the others
            light, places = 0.0, room
            for weight in weights:
                light += weight * (weight < threshold)
                places -= weight >= threshold
            if places in (0, room):
                break
            threshold = light / places
    filled, owed = 0, offset * threshold
    for index, weight in enumerate(weights):
        if weight < threshold:
            owed += weight
            if owed < threshold:
                continue
            owed -= threshold
        if filled <= room:
            kept[filled], kept_weights[filled] = others[index], max(weight, threshold)
            filled += 1


@numba.njit(cache=True, nogil=True)
def _draw_from_rows(
    distances: np.ndarray,
    nodes: np.ndarray,
    others: np.ndarray,
    nearest: np.ndarray,
    radius: float,
    rate: float,
    offsets: np.ndarray,
    found: np.ndarray,
    weights: np.ndarray,
) -> None:
    close, is_known = np.empty(len(others), np.int64), np.zeros(len(found), np.bool_)
    for row, node in enumerate(nodes):
        filled = 0
        for column in range(len(others)):
            close[filled] = column
            filled += distances[row, column] < radius
        is_known[nearest[node]] = is_known[node] = True
        columns = close[:filled][~is_known[others[close[:filled]]]]
        is_known[nearest[node]] = is_known[node] = False
        _thin(
            others[columns], _weights(distances[row][columns], radius, rate), offsets[node], found[node], weights[node]
        )


@numba.njit(cache=True, nogil=True)
def _draw_from_balls(
    first: int,
    last: int,
    done: int,
    starts: np.ndarray,
    neighbors: np.ndarray,
    by_hops: np.ndarray,
    offsets: np.ndarray,
    found: np.ndarray,
    weights: np.ndarray,
) -> None:
    size = len(found)
    ball, heft, is_new = np.empty(size + 1, np.uint32), np.empty(size), np.ones(size, np.uint8)
    for source in range(done + first, done + last):
        ball[0], is_new[source], head, filled = source, 0, 0, 1
        for weight in by_hops[1:]:
            shell = filled
            for node in ball[head:shell]:
                for entry in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
                    other = ball[filled] = neighbors[entry]
                    filled += is_new[other]
                    is_new[other] = 0
            heft[shell:filled], head = weight, shell
        for node in ball[:filled]:
            is_new[node] = 1
        _thin(ball[1:filled], heft[1:filled], offsets[source], found[source], weights[source])
