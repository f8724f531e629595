"""The two measures of a valley between groups of points, compiled.

`links` is the CSR triple of their neighbour graph. Group g has the points `members[firsts[g] : firsts[g + 1]]`.
"""

import numba
import numpy as np

Triple = tuple[np.ndarray, np.ndarray, np.ndarray]
_FAST = {"reassoc", "contract", "nsz"}
_FOLDS, _SWEEPS, _MAX_BORDER_POINTS, _MAX_CORRELATED = 4, 3, 3000, 32


@numba.njit(cache=True, nogil=True)
def waists(
    links: Triple, labels: np.ndarray, members: np.ndarray, firsts: np.ndarray, groups: np.ndarray
) -> np.ndarray:
    """For each of `groups`, the weight and the number of the links that are cut when it is halved."""
    starts, ends, weights = links
    cuts, queue = np.zeros((len(groups), 2)), np.empty(len(labels), np.int64)
    visit, is_near = np.zeros(len(labels), np.int8), np.zeros(len(labels), np.bool_)
    for place in range(len(groups)):
        group, count = groups[place], 1
        queue[0] = members[firsts[group]]
        # The second search starts where the first ended, at one end of the group.
        for search in range(1, 3):
            queue[0], head, count = queue[count - 1], 0, 1
            visit[queue[0]] = search
            while head < count:
                for entry in range(starts[queue[head]], starts[queue[head] + 1]):
                    other = ends[entry]
                    if labels[other] == group and visit[other] != search:
                        visit[other], queue[count] = search, other
                        count += 1
                head += 1
        for position in range(count // 2):
            is_near[queue[position]] = True
        # Each point joins the half that most of its links lead to, which straightens the cut.
        for sweep in range(_SWEEPS + 1):
            for position in range(count):
                point, near, far, crossing = queue[position], 0.0, 0.0, 0
                for entry in range(starts[point], starts[point + 1]):
                    if labels[ends[entry]] == group:
                        if is_near[ends[entry]]:
                            near += weights[entry]
                        else:
                            far, crossing = far + weights[entry], crossing + 1
                if sweep < _SWEEPS:
                    is_near[point] = near > far
                elif is_near[point]:
                    cuts[place, 0] += far
                    cuts[place, 1] += crossing
    return cuts


@numba.njit(cache=True, nogil=True, fastmath=_FAST)
def dips(
    links: Triple,
    labels: np.ndarray,
    members: np.ndarray,
    firsts: np.ndarray,
    points: np.ndarray,
    pairs: np.ndarray,
    steps: int,
) -> np.ndarray:
    """For each pair of groups, how far the points near their border thin out between them, in standard errors."""
    starts, ends, _ = links
    depths, queue, visit = np.zeros(len(pairs)), np.empty(len(labels), np.int64), np.zeros(len(labels), np.int64)
    for place in range(len(pairs)):
        one, other, count = pairs[place, 0], pairs[place, 1], 0
        for point in members[firsts[one] : firsts[one + 1]]:
            for entry in range(starts[point], starts[point + 1]):
                if labels[ends[entry]] == other:
                    for end in (point, np.int64(ends[entry])):
                        if visit[end] <= place:
                            visit[end], queue[count] = place + 1, end
                            count += 1
        head = 0
        for _step in range(steps):
            for point in queue[head:count]:
                head += 1
                for entry in range(starts[point], starts[point + 1]):
                    end = ends[entry]
                    if labels[end] == labels[point] and visit[end] <= place:
                        visit[end], queue[count] = place + 1, end
                        count += 1
        near = queue[: count : 1 + count // _MAX_BORDER_POINTS]
        sides = np.empty(len(near), np.int64)
        for position in range(len(near)):
            sides[position] = labels[near[position]] == other
        # The longer two groups are, the more places there were for the border to find a dip by luck.
        total = firsts[one + 1] - firsts[one] + firsts[other + 1] - firsts[other]
        depths[place] = _dip(_projected(points, near, sides)) - 0.75 * np.log(total / count)
    return depths


@numba.njit(cache=True, nogil=True, fastmath=_FAST)
def _projected(points: np.ndarray, rows: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """Each point on the discriminant of the other folds, since one that had seen it could part any two sets.

    Correlations count among the first columns only, as they cost the cube of their number.
    """
    width, full = points.shape[1], min(points.shape[1], _MAX_CORRELATED)
    counts, sums, squares = np.zeros((_FOLDS, 2)), np.zeros((_FOLDS, 2, width)), np.zeros((_FOLDS, width))
    products, folds, dealt = np.zeros((_FOLDS, full, full)), np.empty(len(rows), np.int64), np.zeros(2, np.int64)
    for position in range(len(rows)):
        side, point = sides[position], points[rows[position]]
        folds[position] = fold = dealt[side] % _FOLDS
        dealt[side] += 1
        counts[fold, side] += 1
        for i in range(width):
            sums[fold, side, i] += point[i]
            squares[fold, i] += point[i] * point[i]
        for i in range(full):
            for j in range(full):
                products[fold, i, j] += point[i] * point[j]
    places, means, system = np.zeros(len(rows)), np.empty((2, width)), np.empty((full, full + 1))
    direction, scatter = np.empty(width), np.empty(width)
    for fold in range(_FOLDS if min(dealt[0], dealt[1]) >= _FOLDS else 0):
        first, second, ridge = dealt[0] - counts[fold, 0], dealt[1] - counts[fold, 1], 1e-300
        for i in range(width):
            means[0, i] = (sums[:, 0, i].sum() - sums[fold, 0, i]) / first
            means[1, i] = (sums[:, 1, i].sum() - sums[fold, 1, i]) / second
            scatter[i] = squares[:, i].sum() - squares[fold, i] - first * means[0, i] ** 2 - second * means[1, i] ** 2
        for i in range(full):
            for j in range(full):
                system[i, j] = -products[fold, i, j] - first * means[0, i] * means[0, j]
                system[i, j] -= second * means[1, i] * means[1, j]
                for each in range(_FOLDS):
                    system[i, j] += products[each, i, j]
            system[i, full] = means[1, i] - means[0, i]
            ridge += scatter[i] / full * (5 * full / len(rows) + 0.01)  # the fewer the points, the more shrinkage
        for i in range(full):
            system[i, i] += ridge
        for i in range(full):  # Gauss–Jordan; LAPACK's wrapper would take seconds to compile
            for row in range(full):
                factor = system[row, i] / system[i, i] if row != i else 0.0
                for j in range(full + 1):
                    system[row, j] -= factor * system[i, j]
        span = 1e-300
        for i in range(width):
            gap = means[1, i] - means[0, i]
            direction[i] = system[i, full] / system[i, i] if i < full else gap / (scatter[i] + ridge)
            span += direction[i] * gap
        for position in range(len(rows)):
            if folds[position] == fold:
                for i in range(width):
                    places[position] += direction[i] * (points[rows[position], i] - means[0, i]) / span
    return places


@numba.njit(cache=True, nogil=True)
def _dip(places: np.ndarray) -> float:
    """Counts in a window that slides from the centre of one side, at 0, to that of the other, at 1."""
    counts = np.zeros(9)
    for place in places:
        for step in range(len(counts)):
            counts[step] += abs(place - step / 8) < 1 / 6
    valley, peak = counts[1:-1].min(), np.sqrt(counts[0] * counts[-1])
    if valley >= min(counts[0], counts[-1]):
        return 0.0
    return float((peak - valley) / np.sqrt(peak / 2 + valley + 1))
