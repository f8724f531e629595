"""Making each new map resemble the one before it: turned the same way, with clusters in the same colours."""

from dataclasses import dataclass, field

import numpy as np

from gme_core.analysis.analysis import Analysis
from gme_core.figures.coloring import NO_COLOR, inherited_colors
from gme_core.maps.alignment import rotation_towards, unit_sized
from gme_core.samplers.view import View
from gme_core.viewer.frame import spread
from gme_core.viewer.palette import CLEAREST, set_apart, touching

MAX_INHERITING = 60  # matching all of many thousands of clusters would not fit in memory, or in a link
_MAX_REMEMBERED = 200
Rotation = tuple[int, bool]  # whole degrees anticlockwise, and whether the map is first mirrored top to bottom


@dataclass(frozen=True, eq=False)
class Appearance:
    """How an analysis is shown. `coordinates` and `node_colors` have a row for every node of the data."""

    ids_digest: str
    rotation: Rotation
    palette_indices: np.ndarray
    coordinates: np.ndarray
    node_colors: np.ndarray

    @property
    def leading_colors(self) -> np.ndarray:
        """With the rotation, these give the same appearance again."""
        return self.palette_indices[:MAX_INHERITING]


@dataclass(eq=False)
class Appearances:
    """Those of one map, each like the `last`, or like the `leader`'s last.

    `by_key` keeps how frames were sent, since the browser shows them again without asking.
    """

    last: Appearance | None = None
    leader: "Appearances | None" = None
    by_key: dict[str, tuple[Rotation | None, np.ndarray | None]] = field(default_factory=dict)

    @property
    def model(self) -> Appearance | None:
        return (self.leader or self).last

    def known(self, key: str) -> tuple[Rotation | None, np.ndarray | None]:
        return (None, None) if self.leader else self.by_key.get(key, (None, None))

    def of(self, key: str, analysis: Analysis, earlier: Appearance | None = None) -> Appearance:
        found = appearance_after(earlier or self.model, analysis, *self.known(key))
        self.by_key[key] = found.rotation, found.leading_colors
        for oldest in list(self.by_key)[:-_MAX_REMEMBERED]:
            self.by_key.pop(oldest, None)
        return found


def appearance_after(
    earlier: Appearance | None,
    analysis: Analysis,
    rotation: Rotation | None = None,
    leading_colors: np.ndarray | None = None,
    picture: np.ndarray | None = None,
) -> Appearance:
    """`picture` stands in for the finished map."""
    view, labels = analysis.view, analysis.clusters.labels
    earlier = earlier if earlier is not None and earlier.ids_digest == view.data.ids_digest else None
    own = analysis.layout.coordinates if picture is None else picture
    coordinates, rotation = turned(own, view, earlier, rotation, keeps_axes=analysis.map == "axes")

    count, neighbors = int(labels.max()) + 1, list[list[int]]()
    if count > CLEAREST and picture is None:
        neighbors = analysis.remembered("touching", lambda: touching(own, labels))
    elif count > CLEAREST:
        neighbors = touching(own, labels)
    if leading_colors is None:
        large = labels < MAX_INHERITING
        before = np.full(len(view), NO_COLOR) if earlier is None else earlier.node_colors[view.nodes]
        leading_colors = set_apart(inherited_colors(labels[large], before[large]), neighbors)
    indices = np.r_[leading_colors, np.setdiff1d(np.arange(count), leading_colors)][:count]
    indices = set_apart(indices, neighbors, len(leading_colors))

    size = len(view.data)
    everyone = (
        spread(coordinates, view.nodes, size, np.nan, float),
        spread(indices[labels], view.nodes, size, NO_COLOR, int),
    )
    return Appearance(view.data.ids_digest, rotation, indices, *everyone)


def turned(
    coordinates: np.ndarray, view: View, earlier: Appearance | None, rotation: Rotation | None, keeps_axes: bool = False
) -> tuple[np.ndarray, Rotation]:
    own = unit_sized(coordinates)
    if own.shape[1] == 3:
        return own, (0, False)
    if rotation is None:
        is_related = earlier is not None and earlier.ids_digest == view.data.ids_digest
        procrustes = rotation_towards(
            own, earlier.coordinates[view.nodes] if earlier and is_related else None, keeps_axes
        )
        rotation = round(np.degrees(np.arctan2(*procrustes[0, ::-1]))) % 360, bool(np.linalg.det(procrustes) < 0)
    spots = (own[:, 0] + (-1j if rotation[1] else 1j) * own[:, 1]) * np.exp(1j * np.radians(rotation[0]))
    return np.c_[spots.real, spots.imag], rotation
