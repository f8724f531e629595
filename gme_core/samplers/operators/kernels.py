"""A sparse matrix times several vectors at once, compiled. Fetching entries is the cost, and the vectors share it."""

import numba
import numpy as np

from gme_core.samplers.operators.simd import LANES, add_scaled, load, load_pair, no_lanes, prefetch, store

Triple = tuple[np.ndarray, np.ndarray, np.ndarray]  # CSR; unsigned columns spare numba its check for negative ones
_ONE, _TWO, _THREE, _AHEAD = map(np.uint64, (1, 2, 3, 16))
_BEYOND_THE_CACHE = 2**23


@numba.njit(inline="always")  # numba 0.63 on Python 3.14 cannot compile an annotated function inside another
def _value(values: np.ndarray, entry: np.uint64) -> float:
    return values[entry] if len(values) else 1.0


@numba.njit(cache=True, nogil=True)
def times_pair(first: int, last: int, matrix: Triple, rows: np.ndarray, pair: np.ndarray, product: np.ndarray) -> None:
    """These rows of matrix @ pair, into their `rows` of `product`. Without `values`, every entry is 1."""
    starts, columns, values = matrix
    zeros = load_pair(np.zeros((1, 2)), 0, 0)
    for row in range(first, last):
        sum0 = sum1 = sum2 = sum3 = zeros  # several, so that one addition need not wait for the last
        entry, end = np.uint64(starts[row]), np.uint64(starts[row + 1])
        while entry + _THREE < end:
            sum0 = add_scaled(sum0, _value(values, entry), load_pair(pair, columns[entry], 0))
            sum1 = add_scaled(sum1, _value(values, entry + _ONE), load_pair(pair, columns[entry + _ONE], 0))
            sum2 = add_scaled(sum2, _value(values, entry + _TWO), load_pair(pair, columns[entry + _TWO], 0))
            sum3 = add_scaled(sum3, _value(values, entry + _THREE), load_pair(pair, columns[entry + _THREE], 0))
            entry += _TWO + _TWO
        while entry < end:
            sum0 = add_scaled(sum0, _value(values, entry), load_pair(pair, columns[entry], 0))
            entry += _ONE
        store(product, rows[row], 0, add_scaled(add_scaled(sum0, 1.0, sum1), 1.0, add_scaled(sum2, 1.0, sum3)))


@numba.njit(cache=True, nogil=True)
def as_columns(pair: np.ndarray) -> np.ndarray:
    """Two rows as two columns. numpy takes several times as long."""
    result = np.empty((pair.shape[1], 2))
    for row in range(len(result)):
        result[row, 0], result[row, 1] = pair[0, row], pair[1, row]
    return result


@numba.njit(cache=True, nogil=True)
def as_rows(pair: np.ndarray, scale: np.ndarray, weights: np.ndarray, extra: np.ndarray) -> np.ndarray:
    """The two rows of scale·pairᵀ + weights·extra. Each of the three may have one entry a row, which serves for all."""
    result = np.empty((2, len(pair)))
    for row in range(len(pair)):
        factor, weight = scale[row if len(scale) > 1 else 0], weights[row if len(weights) > 1 else 0]
        entry = row if extra.shape[1] > 1 else 0
        result[0, row] = factor * pair[row, 0] + weight * extra[0, entry]
        result[1, row] = factor * pair[row, 1] + weight * extra[1, entry]
    return result


@numba.njit(cache=True, nogil=True)
def times_block(
    first: int,
    last: int,
    matrix: Triple,
    block: np.ndarray,
    scale: np.ndarray,
    weights: np.ndarray,
    extra: np.ndarray,
    subtracts: bool,
    out: np.ndarray,
) -> None:
    """These rows of scale·(matrix @ block) + weights·extra, less `out` if it `subtracts`.

    `extra` may have one row, which serves for all. The width is a multiple of `LANES`.
    """
    starts, columns, values = matrix
    for row in range(first, last):
        start, end, extra_row = np.uint64(starts[row]), np.uint64(starts[row + 1]), row if len(extra) > 1 else 0
        if block.nbytes > _BEYOND_THE_CACHE:
            for ahead in range(start + _AHEAD, min(end + _AHEAD, np.uint64(len(columns)))):
                for lane in range(0, block.shape[1], 64 // block.itemsize):
                    prefetch(block, columns[ahead], lane)
        for lane in range(0, block.shape[1], LANES):
            even = odd = no_lanes(block)  # two running sums, so that one addition need not wait for the last
            entry = start
            while entry + _ONE < end:
                even = add_scaled(even, values[entry], load(block, columns[entry], lane))
                odd = add_scaled(odd, values[entry + _ONE], load(block, columns[entry + _ONE], lane))
                entry += _ONE + _ONE
            if entry < end:
                even = add_scaled(even, values[entry], load(block, columns[entry], lane))
            total = add_scaled(no_lanes(block), weights[row], load(extra, extra_row, lane))
            total = add_scaled(add_scaled(total, scale[row], even), scale[row], odd)
            store(out, row, lane, add_scaled(total, -1.0, load(out, row, lane)) if subtracts else total)
