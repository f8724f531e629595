"""The embedding as maps and k-means want it."""

import numpy as np

from gme_core.samplers.view import View
from gme_core.spectral.eigensystem import Eigensystem

_PADDED_DIMENSION = 16


def scaled_coordinates(view: View, eigensystem: Eigensystem, dim: int) -> np.ndarray:
    """Eigenvectors times √λ, so that under `pca` they are the principal components."""
    lengths = np.sqrt(np.maximum(eigensystem.values[:dim], 0))
    # Without a positive eigenvalue the vectors are all there is to show.
    coordinates = eigensystem.vectors[:, :dim] * (lengths if lengths.any() else 1)
    if view.geometric:
        coordinates *= (eigensystem.scale / eigensystem.scale.mean())[:, None]
    return coordinates


def padded_dim(view: View, eigensystem: Eigensystem, dim: int) -> int:
    """Rows of length 1 in one or two dimensions lie on two points or a circle, which a map would tear up."""
    return _PADDED_DIMENSION if not view.geometric and dim < min(3, len(eigensystem.values)) else dim


def features(view: View, eigensystem: Eigensystem, dim: int, padded: int = 0) -> np.ndarray:
    """On a graph a row's length tells its degree and its direction tells its group, so rows get length 1.

    Further dimensions up to `padded` come at a quarter of their weight, or three quarters in a cloud's shape,
    whose eigenvalues fall by themselves.
    """
    coordinates = scaled_coordinates(view, eigensystem, max(dim, padded))
    coordinates[:, dim:] *= 0.75 if view.geometric else 0.25
    lengths = np.linalg.norm(coordinates, axis=1, keepdims=True)
    if view.geometric:
        return coordinates / np.sqrt(np.mean(lengths**2))
    # A row of rounding noise, such as an isolated node's, has no direction.
    return coordinates / np.maximum(lengths, 1e-7 * lengths.max())
