"""Who is next to whom in the user's data: a node's edges, or a point's nearest others."""

import numpy as np
from scipy import sparse

from gme_core.data.distances import Distances
from gme_core.data.graph import Graph
from gme_core.data.neighbors import nearest_at_scale, neighbor_lists
from gme_core.data.points import Points
from gme_core.runtime.progress import Reporter
from gme_core.samplers.view import View

_NEIGHBORS = 15


def edges_among(view: View) -> sparse.csr_array | None:
    """Those that attract, loops aside. None for a cloud, or for one side of a two-mode graph."""
    if not isinstance(view.data, Graph):
        return None
    edges = view.data.adjacency if len(view) == len(view.data) else view.data.adjacency[view.nodes][:, view.nodes]
    if edges.diagonal().any() or view.data.is_signed:
        edges = sparse.csr_array((edges - sparse.diags_array(edges.diagonal())).maximum(0))
        edges.eliminate_zeros()
    return edges if edges.nnz else None


def links_of(view: View, points: np.ndarray, reporter: Reporter) -> sparse.csr_array:
    """Weighted, one row a node. Where the data has none, the embedding `points` supplies them."""
    if (edges := edges_among(view)) is not None:
        return sparse.csr_array(edges.sqrt())  # one heavy edge must not outweigh all the others of a node
    data, own = view.data, Reporter(reporter.on_step)
    if isinstance(data, Points | Distances):
        found = neighbor_lists(data, min(_NEIGHBORS, len(data) - 1), view.is_standardized, own)
    else:
        found = nearest_at_scale(points, min(_NEIGHBORS, len(view) - 1), own)
    size, count = found.shape
    weights, starts = np.tile(1 / (3.0 + np.arange(count)), size), np.arange(0, found.size + 1, count, dtype=np.int32)
    links = sparse.csr_array((weights, found.ravel().astype(np.int32), starts), shape=(size, size))
    return links if size == len(view) else links[view.nodes][:, view.nodes]
