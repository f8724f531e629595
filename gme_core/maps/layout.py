"""A view's 2D map, by any method."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from gme_core.data.dataset import node_frame
from gme_core.errors import InputError, checked_seed, one_of
from gme_core.maps.libraries import tsne_map, umap_map
from gme_core.maps.quality import neighbors_kept
from gme_core.maps.quick import quick_map
from gme_core.progress import Job
from gme_core.reuse import remembered
from gme_core.samplers.view import View
from gme_core.spectral.coordinates import features, scaled_coordinates
from gme_core.spectral.embedding import Spectrum

METHODS = ("quick", "axes", "tsne", "umap")
_PROJECTIONS = {"quick": quick_map, "tsne": tsne_map, "umap": umap_map}
# Rows of length 1 in fewer dimensions lie on two points or a circle, which a map would tear into strings.
_FEWEST_DIMENSIONS = 4


@dataclass(frozen=True, eq=False)
class Layout:
    """`axes` are the two eigenvectors shown, counted from 1, if the method is `axes`."""

    ids: np.ndarray
    places: np.ndarray
    method: str
    dim: int
    axes: tuple[int, int] | None
    neighbors_kept: float
    notes: tuple[str, ...]
    key: tuple[object, ...]

    def to_frame(self) -> pd.DataFrame:
        return node_frame(self.ids, {"x": self.places[:, 0], "y": self.places[:, 1]})


def default_method(view: View, dim: int) -> str:
    """Two eigenvectors show a point cloud's shape, but on a graph they are a few spikes."""
    return "axes" if view.geometric and (dim <= 3 or view.spec.startswith("pca")) else "quick"


def lay_out(
    view: View,
    spectrum: Spectrum,
    dim: int,
    method: str | None,
    seed: int,
    job: Job,
    axes: tuple[int, int] = (1, 2),
) -> Layout:
    chosen = one_of(method or default_method(view, dim), METHODS, "map method")
    seed = checked_seed(seed)
    key = ("map", spectrum.key, dim, chosen, axes if chosen == "axes" else seed)

    def compute() -> Layout:
        own = Job(job.on_step)
        if chosen == "axes":
            points, places = features(view, spectrum, dim), _two_axes(view, spectrum, axes, own)
        else:
            points = _map_features(view, spectrum, dim, own)
            places = _PROJECTIONS[chosen](points, seed, own)
        kept = neighbors_kept(points, places, own)
        return Layout(view.ids, places, chosen, dim, axes if chosen == "axes" else None, kept, tuple(own.notes), key)

    return remembered(key, compute)


def _two_axes(view: View, spectrum: Spectrum, axes: tuple[int, int], job: Job) -> np.ndarray:
    # Two nodes have one eigenvector, and a second axis of zeros.
    coordinates = np.pad(scaled_coordinates(view, spectrum, len(spectrum.values)), ((0, 0), (0, 1)))
    if min(axes) < 1 or max(axes) > max(2, len(spectrum.values)):
        raise InputError(f"There are no axes {axes[0]} and {axes[1]}; use numbers from 1 to {len(spectrum.values)}.")
    places = coordinates[:, [axes[0] - 1, axes[1] - 1]]
    if not places.any(axis=0).all():
        job.note("An axis whose eigenvalue is not positive has no length, so the map is flat along it.")
    return places


def _map_features(view: View, spectrum: Spectrum, dim: int, job: Job) -> np.ndarray:
    if view.geometric or dim >= _FEWEST_DIMENSIONS or dim >= len(spectrum.values):
        return features(view, spectrum, dim)
    job.note("So few dimensions would pile the nodes up; the map adds a little of the next eigenvectors.")
    return features(view, spectrum, dim, faint=8)
