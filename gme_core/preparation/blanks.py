"""Values for blank cells. One value for all of them, such as the mean, would make a group of the rows that lack it."""

import numpy as np
import pandas as pd

from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import one_blas_thread

_MAX_DONORS, _TRIED, _ROWS_AT_ONCE = 2000, 12, 1024


@one_blas_thread()
def filled(points: np.ndarray, reporter: Reporter, others: np.ndarray | None = None) -> np.ndarray:
    """Each NaN becomes the value of the most similar row that has one, judged by the columns that both have.

    That row is one of `others`, if they are given.
    """
    is_known, others = ~np.isnan(points), points if others is None else others
    keys = pd.util.hash_pandas_object(pd.DataFrame(others), index=False).to_numpy()
    donors = others[np.unique(keys, return_index=True)[1][:_MAX_DONORS]]  # whatever the order of the rows
    medians = np.nanmedian(others, axis=0)
    theirs, they_have = np.nan_to_num(donors - medians), ~np.isnan(donors) * 1.0
    result, incomplete = points.copy(), np.flatnonzero(~is_known.all(axis=1))
    for start in range(0, len(incomplete), _ROWS_AT_ONCE):
        reporter.step("Filling blanks", start / len(incomplete))
        rows = incomplete[start : start + _ROWS_AT_ONCE]
        own, have, block = np.nan_to_num(points[rows] - medians), is_known[rows] * 1.0, points[rows]
        squares = own**2 @ they_have.T + have @ (theirs**2).T - 2 * own @ theirs.T
        shared = have @ they_have.T
        gaps = np.divide(squares, shared, out=np.full(squares.shape, np.inf), where=shared > 0).astype(np.float32)
        gaps[(1 - have) @ they_have.T == 0] = np.inf  # they have nothing to give
        for _ in range(_TRIED):
            nearest = gaps.argmin(axis=1)
            block, gaps[np.arange(len(rows)), nearest] = np.where(np.isnan(block), donors[nearest], block), np.inf
            if not np.isnan(block).any():
                break
        result[rows] = np.where(np.isnan(block), medians, block)
    return result
