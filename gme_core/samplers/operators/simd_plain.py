"""What each operation on lanes means, with arrays and numba's public interface alone."""

import numba
import numpy as np

LANES = 16


@numba.njit
def no_lanes(array: np.ndarray) -> np.ndarray:
    """Zeros in the precision of `array`."""
    return np.zeros(LANES, array.dtype)


@numba.njit
def load(array: np.ndarray, row: int, column: int) -> np.ndarray:
    return array[row, column : column + LANES].copy()


@numba.njit
def load_pair(array: np.ndarray, row: int, column: int) -> np.ndarray:
    """Two lanes instead of sixteen."""
    return array[row, column : column + 2].copy()


@numba.njit
def store(array: np.ndarray, row: int, column: int, lanes: np.ndarray) -> None:
    for lane in range(len(lanes)):
        array[row, column + lane] = lanes[lane]


@numba.njit
def add_scaled(total: np.ndarray, factor: float, lanes: np.ndarray) -> np.ndarray:
    """total + factor·lanes"""
    result = np.empty_like(lanes)
    for lane in range(len(lanes)):
        result[lane] = total[lane] + factor * lanes[lane]
    return result


@numba.njit
def prefetch(array: np.ndarray, row: int, column: int) -> None:
    """A hint that a later `load` needs this entry. Plain code has no way to pass it on."""
