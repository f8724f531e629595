"""The three steps of fast unfolding, compiled.

Each works on Q = pairs + masses·diag(signs)·massesᵀ, with `pairs` a CSR triple without its diagonal.
"""

import numba
import numpy as np

Triple = tuple[np.ndarray, np.ndarray, np.ndarray]


@numba.njit(cache=True, nogil=True)
def move_nodes(
    pairs: Triple, masses: np.ndarray, signs: np.ndarray, labels: np.ndarray, order: np.ndarray, least: float
) -> float:
    """Move each node to the cluster that draws it most, until none gains `least`. Returns the rise in modularity."""
    starts, ends, weights = pairs
    size, width = masses.shape
    totals, members = np.zeros((size, width)), np.zeros(size, np.int32)
    for node in range(size):
        members[labels[node]] += 1
        for column in range(width):
            totals[labels[node], column] += signs[column] * masses[node, column]
    vacant, vacancies = np.empty(size, np.int32), 0
    for label in range(size):
        if members[label] == 0:
            vacant[vacancies] = label
            vacancies += 1

    links, linked, seen = np.zeros(size), np.empty(size + 1, np.int32), np.zeros(size, np.bool_)
    queue, waiting = order.copy(), np.ones(size, np.bool_)
    head, queued, rise = 0, size, 0.0
    while queued:
        node = queue[head]
        head, queued, waiting[node] = (head + 1) % size, queued - 1, False
        own = labels[node]
        count = 0
        for entry in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            near = np.uint32(labels[ends[entry]])
            linked[count] = near
            count, seen[near] = count + (not seen[near]), True
            links[near] += weights[entry]
        staying = links[own]
        for column in range(width):
            totals[own, column] -= signs[column] * masses[node, column]
            staying += masses[node, column] * totals[own, column]
        best, most = own, staying + least
        if members[own] > 1 and most < 0:
            best, most = vacant[vacancies - 1], 0.0
        for label in linked[:count]:
            affinity, links[label], seen[label] = links[label], 0.0, False
            for column in range(width):
                affinity += masses[node, column] * totals[label, column]
            if affinity > most:
                best, most = label, affinity
        for column in range(width):
            totals[best, column] += signs[column] * masses[node, column]
        if best == own:
            continue
        rise += 2 * (most - staying)
        vacancies -= members[best] == 0
        labels[node] = best
        members[best] += 1
        members[own] -= 1
        if members[own] == 0:
            vacant[vacancies] = own
            vacancies += 1
        for other in ends[starts[node] : starts[node + 1]]:
            if not waiting[other] and labels[other] != best:
                queue[(head + queued) % size] = other
                queued, waiting[other] = queued + 1, True
    return rise


@numba.njit(cache=True, nogil=True)
def refine(pairs: Triple, masses: np.ndarray, signs: np.ndarray, labels: np.ndarray, order: np.ndarray) -> np.ndarray:
    """Split each cluster into connected pieces: every node that is still alone joins its best neighbour's."""
    starts, ends, weights = pairs
    size, width = masses.shape
    pieces, alone = np.empty(size, np.int32), np.ones(size, np.bool_)
    for node in range(size):
        pieces[node] = node
    totals = masses.copy()
    links, linked, seen = np.zeros(size), np.empty(size + 1, np.int32), np.zeros(size, np.bool_)
    for node in order:
        if not alone[node]:
            continue
        count = 0
        for entry in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
            if labels[ends[entry]] == labels[node]:
                piece = np.uint32(pieces[ends[entry]])
                linked[count] = piece
                count, seen[piece] = count + (not seen[piece]), True
                links[piece] += weights[entry]
        best, most = node, 0.0
        for piece in linked[:count]:
            affinity, links[piece], seen[piece] = links[piece], 0.0, False
            for column in range(width):
                affinity += signs[column] * masses[node, column] * totals[piece, column]
            if affinity > most:
                best, most = piece, affinity
        if best != node:
            pieces[node], alone[node], alone[best] = best, False, False
            for column in range(width):
                totals[best, column] += masses[node, column]
    return pieces


@numba.njit(cache=True, nogil=True)
def contract(pairs: Triple, groups: np.ndarray, count: int) -> Triple:
    """The pairs between groups, which are numbered from 0 to `count` − 1."""
    starts, ends, weights = pairs
    first, following = np.full(count, -1, np.int32), np.empty(len(groups), np.int32)
    for node in range(len(groups) - 1, -1, -1):
        following[node], first[groups[node]] = first[groups[node]], node
    new_starts = np.zeros(count + 1, np.int64)
    new_ends, new_weights = np.empty(len(ends), np.uint32), np.empty(len(ends))
    place, filled = np.full(count, -1, np.int64), 0
    for group in range(count):
        node, opening = first[group], filled
        while node >= 0:
            for entry in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
                other = np.uint32(groups[ends[entry]])
                if other == group:
                    continue
                if place[other] < opening:
                    place[other], new_ends[filled], new_weights[filled] = filled, other, weights[entry]
                    filled += 1
                else:
                    new_weights[place[other]] += weights[entry]
            node = following[node]
        new_starts[group + 1] = filled
    return new_starts, new_ends[:filled], new_weights[:filled]
