"""The data as it is judged, and copies of it with a random part left out."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from gme_core.data.dataset import Dataset
from gme_core.data.distances import Distances
from gme_core.data.distinct import distinct
from gme_core.data.graph import Graph
from gme_core.data.neighbors import hand_down, handed_down, lists_to_hand_down, neighbor_graph
from gme_core.data.points import Points
from gme_core.data.subsets import subset
from gme_core.evidence import rule
from gme_core.runtime.cache import memoized
from gme_core.runtime.progress import Reporter
from gme_core.samplers.inputs import NEIGHBORS
from gme_core.samplers.spec import parse_spec
from gme_core.samplers.view import View, resampled


@memoized
def distinct_view(view: View, *, reporter: Reporter) -> tuple[View, np.ndarray]:
    """The view of the distinct points in an order of their own, and where in it each node of `view` is.

    So copies of a row count once, and the order of the rows decides nothing. A graph's nodes are sorted already.
    """
    if isinstance(view.data, Graph):
        return view, np.arange(len(view))
    assert isinstance(view.data, Points | Distances)
    data, rows = distinct(view.data)
    hand_down(data, np.arange(len(data)), spare_neighbors(replace(view, data=data), reporter))
    own = replace(resampled(view.recipe, data, reporter), approximate=view.approximate)
    places = np.zeros(len(data), int)
    places[own.nodes] = np.arange(len(own))
    return own, places[rows[view.nodes]]


def spare_neighbors(view: View, reporter: Reporter) -> dict[bool, np.ndarray]:
    """For a view of distinct points: lists that serve its sampler, its valleys and all its copies."""
    own = parse_spec(view.spec, view.data.kind, Reporter(), view.recipe.sampler)[1].get(NEIGHBORS.name, 0)
    count = max(int(own), int(NEIGHBORS.advised(view.data)))
    return lists_to_hand_down(view.data, count, view.is_standardized, reporter)


def stock_rows(view: View, places: np.ndarray, reporter: Reporter) -> np.ndarray:
    """Which distinct points have enough copies to be a group, but hardly a neighbour that finds them near in turn."""
    assert isinstance(view.data, Points | Distances)
    count = int(NEIGHBORS.advised(view.data))
    if (is_repeated := np.bincount(places, minlength=len(view)) > count).any():
        links = neighbor_graph(view.data, count, view.is_standardized, Reporter(reporter.on_step))
        is_repeated &= ((links == 2).sum(axis=1) <= count / 5)[view.nodes]
    return np.asarray(is_repeated)


def copy_of(data: Dataset, random: np.random.Generator) -> tuple[Dataset, np.ndarray]:
    """The data without some of its edges or points, and the positions of the nodes that remain."""
    left_out = rule.LEFT_OUT[data.kind]
    if not isinstance(data, Graph):
        kept = np.sort(random.permutation(len(data))[int(left_out * len(data)) :])
        hand_down(part := subset(data, kept), kept, handed_down(data))
        return part, kept
    arcs = data.arcs.tocoo()
    kept = random.permutation(arcs.nnz)[int(left_out * arcs.nnz) :]
    fewer = sparse.csr_array((arcs.data[kept], (arcs.row[kept], arcs.col[kept])), shape=arcs.shape)
    listed = None if data.listed is None else sparse.csr_array(data.listed * ((fewer + fewer.T) != 0))
    linked = np.union1d(arcs.row[kept], arcs.col[kept])
    return subset(replace(data, arcs=fewer, listed=listed), linked), linked
