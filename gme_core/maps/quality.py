"""How far to trust a map."""

import numpy as np

from gme_core.data.neighbors import nearest_others
from gme_core.runtime.progress import Reporter

NEIGHBORS = 10
_MAX_PROBES = 2000


def shared_share(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """For each row of two lists of neighbours, the share that is in both."""
    return (first[:, :, None] == second[:, None, :]).any(axis=2).mean(axis=1)


def kept_by_node(
    points: np.ndarray, coordinates: np.ndarray, reporter: Reporter, rows: np.ndarray | None = None
) -> np.ndarray:
    """The share of a node's ten nearest neighbours in the embedding that are its ten nearest on the map."""
    count = min(NEIGHBORS, len(points) - 1)
    return shared_share(*(nearest_others(space, count, reporter, rows) for space in (points, coordinates)))


def neighbors_kept(points: np.ndarray, coordinates: np.ndarray, reporter: Reporter) -> float:
    """The mean of `kept_by_node`, over an even sample of a large map."""
    probes = np.linspace(0, len(points) - 1, min(len(points), _MAX_PROBES)).astype(int)
    return float(kept_by_node(points, coordinates, reporter, probes).mean())
