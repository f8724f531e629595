"""How far to trust a map."""

import numpy as np

from gme_core.data.neighbors import nearest_others
from gme_core.progress import Job

_MOST_PROBES = 2000


def neighbors_kept(points: np.ndarray, places: np.ndarray, job: Job) -> float:
    """The share of a node's ten nearest neighbours in the embedding that are its ten nearest on the map."""
    count = min(10, len(points) - 1)
    probes = np.linspace(0, len(points) - 1, min(len(points), _MOST_PROBES)).astype(int)
    before, after = (nearest_others(space, count, job, probes) for space in (points, places))
    return float((before[:, :, None] == after[:, None, :]).any(axis=2).mean())
