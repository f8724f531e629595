"""Small components, which no kept eigenvector speaks of, set out as discs around the rest of the map."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from gme_core.data.graph import Graph
from gme_core.samplers.view import View

_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))
_MOAT = 0.9  # around each disc, in units of the spacing between nodes


def find_small_components(view: View, vectors: np.ndarray) -> np.ndarray:
    """Each node's small component, or −1 in the main part. The embedding would pile them all on one spot."""
    data = view.data
    if not isinstance(data, Graph) or len(view) < len(data) or view.beyond_edges:
        return np.full(len(view), -1)
    component = connected_components(data.arcs, directed=False)[1]
    sizes, spoken_of = np.bincount(component), np.bincount(component, (vectors**2).sum(axis=1))
    is_small = (spoken_of < 0.5) & (sizes < sizes.max()) & (sizes < len(view) / 10)
    return np.where(is_small[component], component, -1)


def with_small_components(main_part: np.ndarray, components: np.ndarray) -> np.ndarray:
    """`main_part` has the coordinates of the other nodes. Larger components lie on inner rings."""
    from gme_core.maps.spreading import node_spacing

    if len(main_part) == len(components):
        return main_part
    spacing = node_spacing(main_part)
    coordinates = np.empty((len(components), 2))
    coordinates[components < 0] = main_part - (main_part.min(axis=0) + main_part.max(axis=0)) / 2
    order = np.argsort(components, kind="stable")[np.count_nonzero(components < 0) :]
    groups = sorted(np.split(order, np.flatnonzero(np.diff(components[order])) + 1), key=len, reverse=True)

    shore = np.linalg.norm(coordinates[components < 0], axis=1).max() + spacing
    angle, ring = 2 * np.pi, shore
    for members in groups:
        # A sunflower's spiral fills a disc evenly.
        turns = np.arange(len(members))
        radii = 0.55 * spacing * np.sqrt(turns + 0.5)
        room = radii[-1] + _MOAT * spacing
        if angle + 2 * np.arcsin(min(room / ring, 1)) > 2 * np.pi:
            angle, ring, shore = 0.0, shore + room, shore + 2 * room
        half = np.arcsin(room / ring)
        spots = ring * np.exp(1j * (angle + half)) + radii * np.exp(1j * _GOLDEN_ANGLE * turns)
        coordinates[members], angle = np.c_[spots.real, spots.imag], angle + 2 * half
    return coordinates
