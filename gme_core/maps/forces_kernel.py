"""The forces of t-SNE in the plane, compiled. Each node's force is summed on its own, so threads change nothing.

The tree of Barnes and Hut is implicit: the nodes are sorted along a Hilbert curve, `LEAF` in a row make a leaf, and
four boxes in a row make the next larger one. A leaf's nodes share one list of what repels them, which vectorises.
"""

import numba
import numpy as np

LEAF = 16
_OPENING = np.float32(1.3)  # a box counts as one mass once its diagonal is under this many times its distance
_BITS = 15
GRID = 1 << _BITS
_MAX_LISTED = 1024


@numba.njit(cache=True, nogil=True)
def fill_hilbert_keys(cells: np.ndarray, keys: np.ndarray) -> None:
    """`cells` are positions on a grid of `GRID` squares a side. The low half of a key is its node."""
    for node in range(len(keys)):
        x, y, key = cells[node, 0], cells[node, 1], 0
        for bit in range(_BITS - 1, -1, -1):
            is_right, is_up = (x >> bit) & 1, (y >> bit) & 1
            key = 4 * key + ((3 * is_right) ^ is_up)
            # In the lower quadrants the curve is transposed, and in the right one mirrored too.
            mirror = -(is_right & (1 - is_up))
            swap = (x ^ y) & (is_up - 1)
            x, y = x ^ swap ^ mirror, y ^ swap ^ mirror
        keys[node] = (key << 32) | node


@numba.njit(cache=True, nogil=True, fastmath=True)
def fill_boxes(
    positions: np.ndarray, order: np.ndarray, along: np.ndarray, boxes: np.ndarray, starts: np.ndarray
) -> None:
    """`along` gets the positions in `order`. A box is left, right, bottom, top, centre x, centre y and mass."""
    for leaf in range(starts[1]):
        left = bottom = np.float32(1e30)
        right = top = np.float32(-1e30)
        sum_x = sum_y = np.float32(0)
        first, last = leaf * LEAF, min((leaf + 1) * LEAF, len(order))
        for place in range(first, last):
            x, y = positions[order[place], 0], positions[order[place], 1]
            along[0, place], along[1, place] = x, y
            left, right, bottom, top = min(left, x), max(right, x), min(bottom, y), max(top, y)
            sum_x, sum_y = sum_x + x, sum_y + y
        mass = np.float32(last - first)
        boxes[leaf, 0], boxes[leaf, 1], boxes[leaf, 2], boxes[leaf, 3] = left, right, bottom, top
        boxes[leaf, 4], boxes[leaf, 5], boxes[leaf, 6] = sum_x / mass, sum_y / mass, mass
    for level in range(1, len(starts) - 1):
        for box in range(starts[level], starts[level + 1]):
            first = starts[level - 1] + 4 * (box - starts[level])
            own = boxes[box]
            for column in range(7):
                own[column] = boxes[first, column]
            for child in range(first + 1, min(first + 4, starts[level])):
                other = boxes[child]
                own[0], own[1] = min(own[0], other[0]), max(own[1], other[1])
                own[2], own[3] = min(own[2], other[2]), max(own[3], other[3])
                own[6] += other[6]
                own[4] += (other[4] - own[4]) * other[6] / own[6]
                own[5] += (other[5] - own[5]) * other[6] / own[6]


@numba.njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
def repel(
    first: int,
    last: int,
    order: np.ndarray,
    along: np.ndarray,
    boxes: np.ndarray,
    starts: np.ndarray,
    pushes: np.ndarray,
) -> None:
    """For the nodes of these leaves, `pushes` gets Σ k²·(own − other) and Σ k, with k = 1/(1 + distance²)."""
    xs, ys, masses = (
        np.empty(_MAX_LISTED, np.float32),
        np.empty(_MAX_LISTED, np.float32),
        np.empty(_MAX_LISTED, np.float32),
    )
    levels, waiting = np.empty(128, np.int64), np.empty(128, np.int64)
    one, zero, size = np.float32(1), np.float32(0), len(order)
    for leaf in range(first, last):
        left, right, bottom, top = boxes[leaf, 0], boxes[leaf, 1], boxes[leaf, 2], boxes[leaf, 3]
        members = range(leaf * LEAF, min((leaf + 1) * LEAF, size))
        for place in members:
            pushes[order[place], 0], pushes[order[place], 1], pushes[order[place], 2] = 0, 0, -1
        levels[0], waiting[0], depth = len(starts) - 2, starts[-2], 1
        while depth:
            count = 0
            while depth and count <= _MAX_LISTED - LEAF:
                depth -= 1
                level, box = levels[depth], waiting[depth]
                x, y = boxes[box, 4], boxes[box, 5]
                across, up = max(left - x, x - right, zero), max(bottom - y, y - top, zero)
                width, height = boxes[box, 1] - boxes[box, 0], boxes[box, 3] - boxes[box, 2]
                # The kernel is flat within a distance of 1, so a crowd that tight is one mass however near it is.
                if width * width + height * height < _OPENING**2 * (across * across + up * up + np.float32(0.1)):
                    xs[count], ys[count], masses[count] = x, y, boxes[box, 6]
                    count += 1
                elif level == 0:
                    for place in range(box * LEAF, min((box + 1) * LEAF, size)):
                        xs[count], ys[count], masses[count] = along[0, place], along[1, place], one
                        count += 1
                else:
                    child = starts[level - 1] + 4 * (box - starts[level])
                    for other in range(child, min(child + 4, starts[level])):
                        levels[depth], waiting[depth] = level - 1, other
                        depth += 1
            for place in members:
                x, y = along[0, place], along[1, place]
                push_x = push_y = total = zero
                for other in range(count):
                    dx, dy = x - xs[other], y - ys[other]
                    kernel = one / (one + dx * dx + dy * dy)
                    weighted = masses[other] * kernel
                    total += weighted
                    push_x += weighted * kernel * dx
                    push_y += weighted * kernel * dy
                node = order[place]
                pushes[node, 0] += push_x
                pushes[node, 1] += push_y
                pushes[node, 2] += total


@numba.njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
def move(
    first: int,
    last: int,
    affinities: tuple[np.ndarray, np.ndarray, np.ndarray],
    positions: np.ndarray,
    pushes: np.ndarray,
    velocity: np.ndarray,
    moved: np.ndarray,
    exaggeration: np.float32,
    repulsion: np.float32,
    momentum: np.float32,
) -> None:
    """One step into `moved`. Dividing by a node's stiffness lets a hub and a leaf both take the longest safe step."""
    starts, ends, weights = affinities
    one = np.float32(1)
    for node in range(first, last):
        x, y = positions[node, 0], positions[node, 1]
        pull_x = pull_y = stiffness = np.float32(0)
        for entry in range(starts[node], starts[node + 1]):
            dx, dy = x - positions[ends[entry], 0], y - positions[ends[entry], 1]
            pull = weights[entry] / (one + dx * dx + dy * dy)
            pull_x += pull * dx
            pull_y += pull * dy
            stiffness += pull
        rate = one / (exaggeration * (stiffness + np.float32(0.05)))
        velocity[node, 0] = momentum * velocity[node, 0] + rate * (repulsion * pushes[node, 0] - exaggeration * pull_x)
        velocity[node, 1] = momentum * velocity[node, 1] + rate * (repulsion * pushes[node, 1] - exaggeration * pull_y)
        moved[node, 0], moved[node, 1] = x + velocity[node, 0], y + velocity[node, 1]
