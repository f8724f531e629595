"""Some of a data set's nodes as a data set of their own."""

from dataclasses import replace
from typing import Any

import numpy as np

from gme_core.data.dataset import Dataset
from gme_core.data.distances import Distances, distances_from_matrix
from gme_core.data.graph import Graph
from gme_core.data.points import Points, points_from_array
from gme_core.runtime.errors import InputError


def subset(data: Dataset, nodes: np.ndarray) -> Dataset:
    """`nodes` are positions in ascending order."""
    ids, labels = data.ids[nodes], data.labels.reindex(nodes).reset_index(drop=True)
    if isinstance(data, Points):
        points = points_from_array(data.coordinates[nodes], ids, data.features, labels)
        blanks = data.blanks[nodes] if data.blanks is not None and data.blanks[nodes].any() else None
        kept: dict[str, Any] = {
            "source_features": data.source_features,
            "is_prepared": data.is_prepared,
            "has_own_ids": data.has_own_ids,
            "encoding": data.encoding,
        }
        if data.sources is not None:
            kept |= {"sources": data.sources[nodes], "source_names": data.source_names, "loadings": data.loadings}
        return replace(points, name=data.name, blanks=blanks, **kept)
    if isinstance(data, Distances):
        return replace(distances_from_matrix(data.matrix[np.ix_(nodes, nodes)], ids), labels=labels, name=data.name)
    assert isinstance(data, Graph)
    arcs = data.arcs[nodes][:, nodes]
    if arcs.nnz == 0 or len(nodes) < 2:
        raise InputError("The selected nodes have no edges among them; select a larger group.")
    attributes = None if data.attributes is None else data.attributes[nodes]
    listed = arcs if data.listed is data.arcs else None if data.listed is None else data.listed[nodes][:, nodes]
    return replace(data, ids=ids, labels=labels, arcs=arcs, listed=listed, attributes=attributes, notes=())
