"""Colours for many clusters, such that those which lie side by side on the map differ."""

import numpy as np
from scipy.spatial import KDTree

from gme_core.figures.style import PALETTE

CLEAREST = 10  # the first colours differ well in any arrangement
_MAX_CLUSTERS, _PROBES = 1000, 4000
_CHANNELS = np.array([list(bytes.fromhex(color[1:])) for color in PALETTE]) * np.sqrt([2, 4, 3]) / 765
_APART = np.linalg.norm(_CHANNELS[:, None] - _CHANNELS, axis=2)
_FAR_ENOUGH = 0.2


def touching(coordinates: np.ndarray, labels: np.ndarray) -> list[list[int]]:
    """For each of the largest clusters, those whose nodes or middles lie next to its own."""
    count = min(int(labels.max()) + 1, _MAX_CLUSTERS)
    middles = np.column_stack([np.bincount(labels, axis) / np.bincount(labels) for axis in coordinates.T])[:count]
    probes = np.flatnonzero(labels < count)
    probes = probes[:: 1 + len(probes) // _PROBES]
    meetings = np.zeros((count, count))
    for spots, owners, weight in ((middles, np.arange(count), 3), (coordinates[probes], labels[probes], 1)):
        near = KDTree(spots).query(spots, min(5, len(spots)))[1]
        np.add.at(meetings, (owners[:, None], owners[near]), weight)
    np.fill_diagonal(meetings, 0)
    # A stray node or two makes no border.
    return [np.flatnonzero(row >= 3).tolist() for row in meetings + meetings.T]


def set_apart(palette_indices: np.ndarray, neighbors: list[list[int]], first: int = 0) -> np.ndarray:
    """From `first` on, a cluster that looks like a larger neighbour takes a free index that does not."""
    indices, colors = palette_indices.copy(), len(PALETTE)
    taken = set(indices.tolist())
    for cluster in range(first, min(len(indices), len(neighbors))):
        others = [other for other in neighbors[cluster] if other < cluster]
        apart = _APART[indices[others] % colors].min(axis=0, initial=_FAR_ENOUGH)
        if apart[indices[cluster] % colors] >= _FAR_ENOUGH or max(indices[[cluster, *others]]) < CLEAREST:
            continue
        taken.remove(indices[cluster])
        # While there are colours for all, none is used twice.
        rounds = 1 if len(indices) <= colors else len(indices)
        free = [
            next((index for index in range(color, rounds * colors, colors) if index not in taken), -1)
            for color in range(colors)
        ]
        indices[cluster] = max((index for index in free if index >= 0), key=lambda i: (apart[i % colors], -i))
        taken.add(indices[cluster])
    return indices
