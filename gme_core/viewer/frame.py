"""One map of a data set's nodes, as the viewer takes it."""

from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from gme_core.data.dataset import Dataset
from gme_core.figures.coloring import Classes, Coloring
from gme_core.viewer.nodes import coloring_fields, nodes_message
from gme_core.viewer.packing import id_of, packed

Fields = dict[str, Any]


@dataclass(frozen=True)
class Look:
    """What the browser changes by itself. The fields are spelled as in a link."""

    colour: str = "clusters"
    sized: bool = True
    names: bool = True
    edges: bool = True
    place: str = "map"


@dataclass(frozen=True, eq=False)
class Frame:
    """Every array has an entry for each of `rows`, the positions in `data` of the nodes on the map.

    frontend/scene.js says what the other fields hold.
    """

    data: Dataset
    rows: np.ndarray
    coordinates: np.ndarray
    key: str = ""
    slider_state: Fields | None = None
    draft: int | None = None
    axes: tuple[str, ...] | None = None
    weights: np.ndarray | None = None
    outlined: np.ndarray | None = None
    arrows: bool = False
    clusters: Classes | None = None
    finer: Classes | None = None
    colorings: list[Coloring] = field(default_factory=list)
    told: tuple[str, ...] = ()
    caption: Fields | None = None
    summary: Fields | None = None
    animation: Fields | None = None
    look: Look | None = None

    def message(self, map_id: str) -> bytes:
        size = len(self.data)

        def by_node(values: np.ndarray | None, blank: float, dtype: type) -> np.ndarray | None:
            return None if values is None else spread(values, self.rows, size, blank, dtype)

        def colored(coloring: Coloring | None) -> Fields | None:
            return None if coloring is None else coloring_fields(coloring, self.rows, size)

        plain = ("key", "draft", "axes", "arrows", "told", "caption", "summary", "animation")
        return packed(
            {name: getattr(self, name) for name in plain}
            | {
                "type": "frame",
                "nodes": id_of(nodes_message(self.data)),
                "mapId": map_id,
                "sliderState": self.slider_state,
                "coordinates": by_node(self.coordinates, np.nan, np.float32),
                "dimensions": self.coordinates.shape[1],
                "weights": by_node(self.weights, 0, np.float32),
                "outlined": by_node(self.outlined, 0, np.uint8),
                "clusters": colored(self.clusters),
                "finer": colored(self.finer),
                "colorings": list(map(colored, self.colorings)),
                "look": self.look and asdict(self.look),
            }
        )


def spread(values: np.ndarray, rows: np.ndarray, size: int, blank: float, dtype: type) -> np.ndarray:
    """From an entry for each of `rows` to one for each of `size` nodes."""
    everyone: np.ndarray = np.full((size, *values.shape[1:]), blank, dtype)
    everyone[rows] = values
    return everyone
