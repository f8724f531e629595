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


def is_padded(view: View, eigensystem: Eigensystem, dim: int) -> bool:
    """Rows of length 1 in one or two dimensions lie on two points or a circle, which a map would tear up."""
    return not view.geometric and dim < min(3, len(eigensystem.values))


def features(view: View, eigensystem: Eigensystem, dim: int, for_map: bool = False) -> np.ndarray:
    """On a graph a row's length tells its degree and its direction tells its group, so rows get length 1.

    A map that `is_padded` gets further dimensions, at a quarter of their weight.
    """
    coordinates = scaled_coordinates(
        view, eigensystem, _PADDED_DIMENSION if for_map and is_padded(view, eigensystem, dim) else dim
    )
    coordinates[:, dim:] /= 4
    lengths = np.linalg.norm(coordinates, axis=1, keepdims=True)
    if view.geometric:
        return coordinates / np.sqrt(np.mean(lengths**2))
    # A row of rounding noise, such as an isolated node's, has no direction.
    return coordinates / np.maximum(lengths, 1e-7 * lengths.max())
