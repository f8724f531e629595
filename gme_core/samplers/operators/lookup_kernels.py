"""Products with a symmetric matrix whose entries are `values[codes]`, compiled so that it is never written out."""

import numba
import numpy as np

from gme_core.samplers.operators.simd import add_scaled, load, store

_COLUMNS_IN_CACHE = 2048


@numba.njit(cache=True, nogil=True)
def times_block(
    first: int, last: int, codes: np.ndarray, values: np.ndarray, block: np.ndarray, out: np.ndarray
) -> None:
    """Adds these rows of the product to `out`. The width is `LANES`."""
    is_single = block.itemsize == 4  # then the registers hold the sums of four rows, and otherwise of two
    for start in range(0, len(block), _COLUMNS_IN_CACHE):
        columns = range(np.uint64(start), np.uint64(min(start + _COLUMNS_IN_CACHE, len(block))))
        for top in range(first, last, 4 if is_single else 2):
            rows = top, min(top + 1, last - 1), min(top + 2, last - 1), min(top + 3, last - 1)
            codes0, codes1, codes2, codes3 = codes[rows[0]], codes[rows[1]], codes[rows[2]], codes[rows[3]]
            sum0, sum1 = load(out, rows[0], 0), load(out, rows[1], 0)
            if is_single:
                sum2, sum3 = load(out, rows[2], 0), load(out, rows[3], 0)
                for column in columns:
                    lanes = load(block, column, 0)
                    sum0 = add_scaled(sum0, values[codes0[column]], lanes)
                    sum1 = add_scaled(sum1, values[codes1[column]], lanes)
                    sum2 = add_scaled(sum2, values[codes2[column]], lanes)
                    sum3 = add_scaled(sum3, values[codes3[column]], lanes)
                store(out, rows[2], 0, sum2)
                store(out, rows[3], 0, sum3)
            else:
                for column in columns:
                    lanes = load(block, column, 0)
                    sum0 = add_scaled(sum0, values[codes0[column]], lanes)
                    sum1 = add_scaled(sum1, values[codes1[column]], lanes)
            store(out, rows[0], 0, sum0)
            store(out, rows[1], 0, sum1)


@numba.njit(cache=True, nogil=True, fastmath={"contract"})
def times_vector(codes: np.ndarray, values: np.ndarray, vector: np.ndarray) -> np.ndarray:
    """Looking an entry up is the cost, so each serves its mirror image too."""
    size, out = len(vector), np.zeros(len(vector))
    for top in range(0, size, 4):
        end = min(top + 4, size)
        for row in range(top, end):
            for column in range(top, end):
                out[row] += values[codes[row, column]] * vector[column]
        if end == size:
            break
        x0, x1, x2, x3 = vector[top], vector[top + 1], vector[top + 2], vector[top + 3]
        row0, row1, row2, row3 = codes[top], codes[top + 1], codes[top + 2], codes[top + 3]
        y0, y1, y2, y3 = out[top], out[top + 1], out[top + 2], out[top + 3]
        for column in range(np.uint64(end), np.uint64(size)):
            a0, a1, a2, a3 = values[row0[column]], values[row1[column]], values[row2[column]], values[row3[column]]
            x = vector[column]
            y0, y1, y2, y3 = y0 + a0 * x, y1 + a1 * x, y2 + a2 * x, y3 + a3 * x
            out[column] = out[column] + a0 * x0 + a1 * x1 + a2 * x2 + a3 * x3
        out[top], out[top + 1], out[top + 2], out[top + 3] = y0, y1, y2, y3
    return out


@numba.njit(cache=True, nogil=True)
def sums_within(codes: np.ndarray, values: np.ndarray, members: np.ndarray) -> np.ndarray:
    """Each member's sum over the other members."""
    sums = np.zeros(len(members))
    for place, row in enumerate(members):
        total, line = 0.0, codes[row]
        for other in range(np.uint64(place)):
            value = values[line[np.uint64(members[other])]]
            total += value
            sums[other] += value
        sums[place] += total
    return sums


@numba.njit(cache=True, nogil=True)
def fill(
    codes: np.ndarray, values: np.ndarray, offsets: np.ndarray, left: np.ndarray, right: np.ndarray, out: np.ndarray
) -> None:
    """out ← values[codes] − 1·offsetsᵀ − left·rightᵀ"""
    for row in range(len(codes)):
        for column in range(len(codes)):
            out[row, column] = values[codes[row, column]] - offsets[column] - left[row] * right[column]


@numba.njit(cache=True, nogil=True)
def up_to(codes: np.ndarray, most: int, room: int) -> tuple[np.ndarray, np.ndarray]:
    """The row starts and the columns of the codes up to `most`. Both are empty if there are more than `room`."""
    starts, columns, filled = (
        np.zeros(len(codes) + 1, np.int32),
        np.empty(room + len(codes) + 1, np.int32),
        np.uint64(0),
    )
    for row, line in enumerate(codes):
        for column in range(len(line)):
            columns[filled] = column
            filled += np.uint64(line[column] <= most)
        if filled > room:
            return starts[:0], columns[:0]
        starts[row + 1] = filled
    return starts, columns[:filled].copy()
