"""A view's map, by any method."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from gme_core.data.dataset import node_frame
from gme_core.data.points import Points
from gme_core.maps.libraries import tsne_map, umap_map
from gme_core.maps.links import links_of
from gme_core.maps.overview import embedding_overview
from gme_core.maps.quality import neighbors_kept
from gme_core.maps.quick import quick_pictures
from gme_core.maps.small_components import find_small_components, with_small_components
from gme_core.runtime.errors import InputError, checked_seed, one_of, whole_number
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import counted
from gme_core.runtime.progress import OnStep, Reporter
from gme_core.samplers.view import View, checked_view
from gme_core.spectral.coordinates import features, padded_dim, scaled_coordinates
from gme_core.spectral.eigensystem import Eigensystem, checked_dim, working_eigensystem

METHODS = ("quick", "axes", "tsne", "umap")
_BYTES_A_NODE = {"axes": 0, "quick": 1200, "tsne": 6000, "umap": 4000}
_LIBRARIES = {"tsne": tsne_map, "umap": umap_map}


@dataclass(frozen=True, eq=False, repr=False)
class Layout:
    """The result of `layout`.

    Attributes
    ----------
    ids : ndarray of str
        The nodes, in the order of all rows.
    coordinates : ndarray
        One row a node. `places` is another name for it.
    method : str
        The one that was used.
    dim : int
        How many eigenvectors were flattened.
    axes : tuple of int or None
        The eigenvectors shown, counted from 1, if the map shows them as they are.
    neighbors_kept : float
        The kNN preservation: the share of a node's ten nearest in the embedding that are its ten nearest on the map.
    notes : tuple of str
        What was assumed, merged or left out up to this step.

    Examples
    --------
    >>> gme.layout(gme.sample(gme.load("two_moons")), 2)
    <Layout of 600 nodes by axes from 2 dimensions; keeps 100% of nearest neighbours>
    """

    ids: np.ndarray
    coordinates: np.ndarray
    method: str
    dim: int
    axes: tuple[int, ...] | None
    neighbors_kept: float
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        made = f"{len(self.ids):,} nodes by {self.method} from {counted(self.dim, 'dimension')}"
        return f"<Layout of {made}; keeps {self.neighbors_kept:.0%} of nearest neighbours>"

    @property
    def places(self) -> np.ndarray:
        """Another name for `coordinates`."""
        return self.coordinates

    def to_frame(self) -> pd.DataFrame:
        return node_frame(self.ids, {"x": self.coordinates[:, 0], "y": self.coordinates[:, 1]})


def default_method(view: View, dim: int) -> str:
    """Two eigenvectors show a point cloud's shape, but on a graph they are a few spikes."""
    return "axes" if view.geometric and (dim <= 3 or view.spec.startswith("pca")) else "quick"


def layout(
    view: View,
    dim: int | Literal["auto"] = "auto",
    *,
    method: str | None = None,
    axes: tuple[int, int] | None = None,
    seed: int = 0,
    on_step: OnStep = None,
) -> Layout:
    """Place every node on a flat map.

    Parameters
    ----------
    view : View
        The result of `sample`.
    dim : int or "auto"
        How many eigenvectors the map flattens. "auto" reads the eigengap, as `embed` does.
    method : {"quick", "axes", "tsne", "umap"}, optional
        By default "quick", a fast t-SNE of the embedding and the data's own neighbours, or
        "axes" where the embedding keeps a point cloud's shape.
    axes : (int, int), optional
        The two eigenvectors to plot, counted from 1. This implies the method "axes".
    seed : int
        Fixes every random choice.
    on_step : callable, optional
        Receives an object with `stage` and `fraction` as the work goes on. Raising from it stops the work.

    Returns
    -------
    Layout

    Examples
    --------
    >>> view = gme.sample(gme.load("karate"), "edge")
    >>> gme.layout(view).coordinates.shape
    (34, 2)
    """
    reporter = Reporter(on_step, list(checked_view(view, "layout").notes))
    if axes is not None and (method not in (None, "axes") or np.shape(axes) != (2,)):
        raise InputError("axes takes two numbers, and goes with the method 'axes' only; leave one of them out.")
    count = checked_dim(dim, view, reporter)
    eigensystem = working_eigensystem(view, reporter, count or 0)
    shown = tuple(whole_number(axis, "An axis", 1) for axis in axes or (1, 2))
    found = lay_out(
        view,
        eigensystem,
        count or eigensystem.gap.dim,
        reporter,
        method="axes" if axes else method,
        axes=shown,
        seed=seed,
    )
    return replace(found, notes=tuple(dict.fromkeys([*reporter.notes, *found.notes])))


def lay_out(
    view: View,
    eigensystem: Eigensystem,
    dim: int,
    reporter: Reporter,
    *,
    method: str | None = None,
    axes: tuple[int, ...] = (1, 2),
    in_3d: bool = False,
    padded: int | None = None,
    regions: np.ndarray | None = None,
    start: np.ndarray | None = None,
    on_picture: Callable[[np.ndarray], object] | None = None,
    seed: int = 0,
) -> Layout:
    """`in_3d` gives the default method's overview with a third coordinate.

    `padded` is as in `features`, and `regions` and `start` are as in `quick_pictures`. `on_picture` receives
    a flat map each time that it has improved.
    """
    chosen = one_of(method if method and not in_3d else default_method(view, dim), METHODS, "map method")
    shown = None if chosen != "axes" else (1, 2, 3) if in_3d else axes
    seed, own = checked_seed(seed), Reporter(reporter.on_step)
    require_memory(_BYTES_A_NODE[chosen] * len(view), f"This map of {len(view):,} nodes", "choose the axes map")
    points = features(view, eigensystem, dim, padded or padded_dim(view, eigensystem, dim))
    if shown:
        coordinates = _axes(view, eigensystem, shown, own)
    elif in_3d:
        coordinates = embedding_overview(points, seed, own, directions=3)[0]
    else:
        components = find_small_components(view, eigensystem.vectors[:, : points.shape[1]])
        if chosen == "quick":
            pictures = _quick(view, points, np.flatnonzero(components < 0), regions, start, seed, own)
        else:
            pictures = iter([_LIBRARIES[chosen](points[components < 0], seed, own)])
        if count := len(np.unique(components[components >= 0])):
            own.note(f"The map sets {counted(count, 'small component')} around the rest, by size.")
        for coordinates in pictures:
            if on_picture is not None:
                on_picture(with_small_components(coordinates, components))
        coordinates = with_small_components(coordinates, components)
    if not shown and dim < points.shape[1] <= padded_dim(view, eigensystem, dim):
        own.note("So few dimensions would pile the nodes up; the map adds a little of the next eigenvectors.")
    kept = neighbors_kept(points, coordinates, own)
    return Layout(view.ids, coordinates, chosen, dim, shown, kept, (*view.notes, *own.notes))


def _quick(
    view: View,
    points: np.ndarray,
    rows: np.ndarray,
    regions: np.ndarray | None,
    start: np.ndarray | None,
    seed: int,
    reporter: Reporter,
) -> Iterator[np.ndarray]:
    links = links_of(view, points, reporter)
    plane = None
    if start is None and isinstance(view.data, Points) and len(view.data.features) == 2:
        plane = view.data.centered(view.is_standardized)[view.nodes]
    if len(rows) < len(view):
        points, links, start = points[rows], links[rows][:, rows], None if start is None else start[rows]
    if regions is not None:
        regions = np.unique(regions[rows], return_inverse=True)[1]
    return quick_pictures(
        points,
        links,
        seed,
        reporter,
        regions=regions if regions is not None and regions.any() else None,
        start=start,
        plane=plane,
    )


def _axes(view: View, eigensystem: Eigensystem, axes: tuple[int, ...], reporter: Reporter) -> np.ndarray:
    count = len(eigensystem.values)
    if min(axes) < 1 or max(axes) > max(len(axes), count):
        raise InputError(f"There are no axes {' and '.join(map(str, axes))}; use numbers from 1 to {count}.")
    # Two nodes have one eigenvector, and further axes of zeros.
    coordinates = np.pad(scaled_coordinates(view, eigensystem, count), ((0, 0), (0, 2)))[:, np.array(axes) - 1]
    if not coordinates.any(axis=0).all():
        reporter.note("An axis whose eigenvalue is not positive has no length, so the map is flat along it.")
    return coordinates
