"""The distinct points in an order of their own, so that copies count once and the order of the rows decides nothing."""

import numpy as np

from gme_core.data.dataset import row_numbers
from gme_core.data.distances import Distances
from gme_core.data.points import Points
from gme_core.runtime.cache import memoized

_MIN_DISTINCT = 3  # no sampler takes fewer points
_ROWS_AT_ONCE = 512


@memoized
def distinct(data: Points | Distances) -> tuple[Points | Distances, np.ndarray]:
    """They, and where among them each row is."""
    if isinstance(data, Points):
        _, firsts, rows = np.unique(_hashes(data.coordinates), return_index=True, return_inverse=True)
        is_first = np.bincount(firsts, minlength=len(data))
        middle = np.einsum("i,ij->j", is_first / len(firsts), data.coordinates)
        remoteness = np.concatenate([((part - middle) ** 2).sum(axis=1) for part in _blocks(data.coordinates)])[firsts]
    else:
        firsts, rows = np.unique((data.matrix == 0).argmax(axis=1), return_inverse=True)
        ranks = np.sqrt(np.arange(len(data)))
        remoteness = np.concatenate([(np.sort(part, axis=1) * ranks).sum(axis=1) for part in _blocks(data.matrix)])[
            firsts
        ]
    if len(firsts) < _MIN_DISTINCT:
        return data, np.arange(len(data))
    # Unlike a hash, this order survives rounding errors.
    order = np.random.default_rng(0).permutation(np.argsort(remoteness, kind="stable"))
    kept, ids, rows = firsts[order], row_numbers(len(firsts)), np.argsort(order)[rows]
    if isinstance(data, Distances):
        return Distances(ids=ids, matrix=data.matrix[np.ix_(kept, kept)]), rows
    names = tuple(map(str, range(len(data.features))))
    return Points(ids=ids, coordinates=data.coordinates[kept], features=names, is_prepared=data.is_prepared), rows


def _blocks(matrix: np.ndarray) -> list[np.ndarray]:
    """Small enough for the processor's cache."""
    return [matrix[start : start + _ROWS_AT_ONCE] for start in range(0, len(matrix), _ROWS_AT_ONCE)]


def _hashes(points: np.ndarray) -> np.ndarray:
    """Of each row's bits. Whole numbers differ only in their high bits, so those are folded down first."""
    odd = np.random.default_rng(0).integers(2**63, size=(2, points.shape[1]), dtype=np.uint64) * 2 + 1

    def hashed(part: np.ndarray) -> np.ndarray:
        bits = (part + 0.0).view(np.uint64)  # −0 is 0
        bits = (bits ^ (bits >> 32)) * odd[0]
        return np.asarray(((bits ^ (bits >> 29)) * odd[1]).sum(axis=1))

    return np.concatenate(list(map(hashed, _blocks(points))))
