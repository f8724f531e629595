"""A sparse matrix times two vectors at once, compiled. Fetching entries is the cost, and the pair shares it."""

import numba
import numpy as np


@numba.njit(cache=True, nogil=True, fastmath={"contract"})
def times_pair(starts: np.ndarray, columns: np.ndarray, values: np.ndarray, pair: np.ndarray) -> np.ndarray:
    """`pair` is 2 × n, and so is the result. Unsigned indices spare numba its check for negative ones."""
    packed = np.empty(pair.shape[1], np.complex128)
    for column in range(len(packed)):
        packed[column] = complex(pair[0, column], pair[1, column])
    product = np.empty((2, len(starts) - 1))
    one = np.uint64(1)
    for row in range(len(starts) - 1):
        # Two running sums a vector, so that one addition need not wait for the last.
        even_first = even_second = odd_first = odd_second = 0.0
        entry, end = np.uint64(starts[row]), np.uint64(starts[row + 1])
        while entry + one < end:
            even, odd = packed[columns[entry]], packed[columns[entry + one]]
            even_first += values[entry] * even.real
            even_second += values[entry] * even.imag
            odd_first += values[entry + one] * odd.real
            odd_second += values[entry + one] * odd.imag
            entry += one + one
        if entry < end:
            even_first += values[entry] * packed[columns[entry]].real
            even_second += values[entry] * packed[columns[entry]].imag
        product[0, row], product[1, row] = even_first + odd_first, even_second + odd_second
    return product
