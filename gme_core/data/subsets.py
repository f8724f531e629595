"""Some of a data set's nodes as a data set of their own."""

from dataclasses import replace

import numpy as np

from gme_core.data.dataset import Dataset
from gme_core.data.distances import Distances
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.runtime.errors import InputError


def subset(data: Dataset, nodes: np.ndarray) -> Dataset:
    """`nodes` are positions in ascending order."""
    ids, labels = data.ids[nodes], data.labels.reindex(nodes).reset_index(drop=True)
    if isinstance(data, Points):
        coordinates = data.coordinates[nodes]
        if len(nodes) < 2 or ((coordinates[0] == coordinates[-1]).all() and not np.ptp(coordinates, axis=0).any()):
            raise InputError("All the points are identical; bring at least two that differ.")
        blanks = data.blanks[nodes] if data.blanks is not None and data.blanks[nodes].any() else None
        sources = None if data.sources is None else data.sources[nodes]
        return replace(data, ids=ids, labels=labels, coordinates=coordinates, blanks=blanks, sources=sources, notes=())
    if isinstance(data, Distances):
        if not (matrix := data.matrix[np.ix_(nodes, nodes)]).any():
            raise InputError("All the distances are 0; bring at least two points that differ.")
        return replace(data, ids=ids, labels=labels, matrix=matrix, notes=())
    assert isinstance(data, Graph)
    arcs = data.arcs[nodes][:, nodes]
    if arcs.nnz == 0 or len(nodes) < 2:
        raise InputError("The selected nodes have no edges among them; select a larger group.")
    attributes = None if data.attributes is None else data.attributes[nodes]
    listed = arcs if data.listed is data.arcs else None if data.listed is None else data.listed[nodes][:, nodes]
    return replace(data, ids=ids, labels=labels, arcs=arcs, listed=listed, attributes=attributes, notes=())
