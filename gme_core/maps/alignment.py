"""Turning a map so that it lies as the one before it did."""

import numpy as np


def aligned(places: np.ndarray, earlier: np.ndarray | None, keep_axes: bool = False) -> np.ndarray:
    """Centred and scaled to unit size, then rotated or mirrored towards `earlier`, whose NaN rows are ignored.

    With `keep_axes`, where each axis is an eigenvector, only their signs may change.
    """
    centred = places - places.mean(axis=0)
    centred /= np.sqrt((centred**2).sum(axis=1).mean()) or 1
    if earlier is None or earlier.shape != places.shape:
        return centred
    known = np.isfinite(earlier).all(axis=1)
    if known.sum() < 2:
        return centred
    covariance = centred[known].T @ (earlier[known] - earlier[known].mean(axis=0))
    if keep_axes:
        return centred * np.where(covariance.diagonal() < 0, -1, 1)
    left, _, right = np.linalg.svd(covariance)
    return centred @ (left @ right)
