"""One step of the Chebyshev recurrence, compiled so that it reads each array once."""

import numba
import numpy as np

from gme_core.samplers.operators.simd import LANES, add_scaled, load, no_lanes, store


@numba.njit(cache=True, nogil=True)
def recur(
    first: int,
    last: int,
    factors: tuple[float, float, float],
    scale: np.ndarray,
    image: np.ndarray,
    current: np.ndarray,
    previous: np.ndarray,
) -> None:
    """For these rows, previous ← a·scale·image + b·current + c·previous."""
    a, b, c = factors
    for row in range(first, last):
        for lane in range(0, image.shape[1], LANES):
            total = add_scaled(no_lanes(image), a * scale[row], load(image, row, lane))
            total = add_scaled(total, b, load(current, row, lane))
            store(previous, row, lane, add_scaled(total, c, load(previous, row, lane)))
