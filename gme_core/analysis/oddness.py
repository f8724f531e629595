"""Odd nodes, and the nodes and edges that bridge a graph's clusters."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from gme_core.data.distances import Distances
from gme_core.data.graph import Graph
from gme_core.data.neighbors import distances_to, neighbor_lists
from gme_core.data.points import Points
from gme_core.runtime.progress import Reporter
from gme_core.samplers.inputs import NEIGHBORS
from gme_core.samplers.view import View


def outlier_scores(
    view: View, labels: np.ndarray, features: Callable[[], np.ndarray], reporter: Reporter
) -> np.ndarray:
    """A point's distance to its 15th neighbour, or a graph's node's to its cluster's centre, over the usual one."""
    data = view.data
    if isinstance(data, Points | Distances):
        farthest = neighbor_lists(data, int(NEIGHBORS.advised(data)), view.is_standardized, reporter)[:, -1]
        gaps = distances_to(data, farthest, view.is_standardized)[view.nodes]
    else:
        centers = members_of(labels).T @ features() / np.bincount(labels)[:, None]
        gaps = np.linalg.norm(features() - centers[labels], axis=1)
    # The nodes of a graph's small components all lie at their centres, and may be most of its nodes.
    return np.asarray(gaps / ((0 if isinstance(data, Graph) else np.median(gaps)) or gaps.mean() or 1))


def bridges(view: View, labels: np.ndarray) -> dict[str, np.ndarray]:
    """Each node's degree, the other cluster that it has most weight to (−1 for none), and its share that leaves."""
    if not isinstance(graph := view.as_read, Graph):
        return {}
    edges = abs(sparse.csr_array(graph.adjacency[view.nodes][:, view.nodes]))
    ties = sparse.coo_array(edges @ members_of(labels))
    totals, ties.data = ties.sum(axis=1), ties.data * (ties.col != labels[ties.row])
    leaving = ties.sum(axis=1)
    return {
        "degree": np.diff(edges.indptr),
        "second_cluster": np.where(leaving > 0, ties.argmax(axis=1), -1),
        "share_leaving": np.divide(leaving, totals, out=np.zeros(len(labels)), where=totals > 0).round(4),
    }


def weight_between(view: View, labels: np.ndarray) -> sparse.csr_array:
    """Clusters × clusters: the weight of a graph's edges between two, and on the diagonal of those inside one."""
    graph, members = view.as_read, members_of(labels)
    assert isinstance(graph, Graph)
    twice = sparse.csr_array(members.T @ graph.adjacency[view.nodes][:, view.nodes] @ members)
    return sparse.csr_array(twice - sparse.diags_array(twice.diagonal() / 2))


def members_of(labels: np.ndarray) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(labels)), labels, np.arange(len(labels) + 1)))
