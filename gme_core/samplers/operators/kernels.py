"""A sparse matrix times several vectors at once, compiled. Fetching entries is the cost, and the vectors share it."""

import numba
import numpy as np

from gme_core.samplers.operators.simd import LANES, add_scaled, load, no_lanes, prefetch, store

Triple = tuple[np.ndarray, np.ndarray, np.ndarray]  # CSR; unsigned columns spare numba its check for negative ones
_ONE, _AHEAD = np.uint64(1), np.uint64(16)
_BEYOND_THE_CACHE = 2**23


@numba.njit(cache=True, nogil=True, fastmath={"contract"})
def times_pair(first: int, last: int, matrix: Triple, packed: np.ndarray, product: np.ndarray) -> None:
    """These rows. The two vectors are the real and imaginary parts of `packed`, and the two rows of `product`."""
    starts, columns, values = matrix
    for row in range(first, last):
        # Two running sums a vector, so that one addition need not wait for the last.
        even_first = even_second = odd_first = odd_second = 0.0
        entry, end = np.uint64(starts[row]), np.uint64(starts[row + 1])
        while entry + _ONE < end:
            even, odd = packed[columns[entry]], packed[columns[entry + _ONE]]
            even_first += values[entry] * even.real
            even_second += values[entry] * even.imag
            odd_first += values[entry + _ONE] * odd.real
            odd_second += values[entry + _ONE] * odd.imag
            entry += _ONE + _ONE
        if entry < end:
            even_first += values[entry] * packed[columns[entry]].real
            even_second += values[entry] * packed[columns[entry]].imag
        product[0, row], product[1, row] = even_first + odd_first, even_second + odd_second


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
