"""Turning a map so that it lies as the one before it did."""

import numpy as np


def unit_sized(coordinates: np.ndarray) -> np.ndarray:
    centered = coordinates - coordinates.mean(axis=0)
    return np.asarray(centered / (np.sqrt((centered**2).sum(axis=1).mean()) or 1))


def rotation_towards(centered: np.ndarray, earlier: np.ndarray | None, keep_axes: bool = False) -> np.ndarray:
    """It may mirror too. NaN rows of `earlier` are ignored. With `keep_axes`, only the axes' signs may change."""
    if earlier is None or earlier.shape != centered.shape or (known := np.isfinite(earlier).all(axis=1)).sum() < 2:
        return np.eye(centered.shape[1])
    covariance = centered[known].T @ (earlier[known] - earlier[known].mean(axis=0))
    if keep_axes:
        return np.diag(np.where(covariance.diagonal() < 0, -1.0, 1.0))
    left, _, right = np.linalg.svd(covariance)
    return np.asarray(left @ right)


def aligned(coordinates: np.ndarray, earlier: np.ndarray | None) -> np.ndarray:
    return np.asarray((centered := unit_sized(coordinates)) @ rotation_towards(centered, earlier))
