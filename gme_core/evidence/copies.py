"""The data as it is judged, and copies of it with a random part left out."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset, row_numbers
from gme_core.data.distances import Distances
from gme_core.data.graph import Graph
from gme_core.data.neighbors import neighbor_graph
from gme_core.data.points import Points
from gme_core.data.subsets import subset
from gme_core.evidence import rule
from gme_core.runtime.cache import cached, memoized
from gme_core.runtime.progress import Reporter
from gme_core.samplers.inputs import NEIGHBORS
from gme_core.samplers.view import View, resampled

_MIN_DISTINCT = 3  # no sampler takes fewer points


@memoized
def distinct_view(view: View, *, reporter: Reporter) -> tuple[View, np.ndarray]:
    """The view of the distinct points in an order of their own, and where in it each node of `view` is.

    So copies of a row count once, and the order of the rows decides nothing. A graph's nodes are sorted already.
    """
    if isinstance(view.data, Graph):
        return view, np.arange(len(view))
    data, rows = cached(("distinct", view.data.digest), lambda: _distinct(view.data))
    distinct = replace(resampled(view.recipe, data, reporter), approximate=view.approximate)
    places = np.zeros(len(data), int)
    places[distinct.nodes] = np.arange(len(distinct))
    return distinct, places[rows[view.nodes]]


def _distinct(data: Dataset) -> tuple[Dataset, np.ndarray]:
    if isinstance(data, Points):
        keys = pd.util.hash_pandas_object(pd.DataFrame(data.coordinates + 0.0), index=False).to_numpy()  # −0 is 0
        _, firsts, rows = np.unique(keys, return_index=True, return_inverse=True)
        centered = data.coordinates[firsts] - data.coordinates[firsts].mean(axis=0)
        remoteness = np.einsum("ij,ij->i", centered, centered)
    else:
        assert isinstance(data, Distances)
        firsts, rows = np.unique((data.matrix == 0).argmax(axis=1), return_inverse=True)
        remoteness = (np.sort(data.matrix[firsts], axis=1) * np.sqrt(np.arange(len(data)))).sum(axis=1)
    if len(firsts) < _MIN_DISTINCT:
        return data, np.arange(len(data))
    # Unlike a hash, this order survives rounding errors.
    order = np.random.default_rng(0).permutation(np.argsort(remoteness, kind="stable"))
    kept, ids, rows = firsts[order], row_numbers(len(firsts)), np.argsort(order)[rows]
    if isinstance(data, Distances):
        return Distances(ids=ids, matrix=data.matrix[np.ix_(kept, kept)]), rows
    names = tuple(map(str, range(len(data.features))))
    return Points(ids=ids, coordinates=data.coordinates[kept], features=names), rows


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
        return subset(data, kept), kept
    arcs = data.arcs.tocoo()
    kept = random.permutation(arcs.nnz)[int(left_out * arcs.nnz) :]
    fewer = sparse.csr_array((arcs.data[kept], (arcs.row[kept], arcs.col[kept])), shape=arcs.shape)
    listed = None if data.listed is None else sparse.csr_array(data.listed * ((fewer + fewer.T) != 0))
    linked = np.union1d(arcs.row[kept], arcs.col[kept])
    return subset(replace(data, arcs=fewer, listed=listed), linked), linked
