"""networkx graphs, sparse matrices and arrays as data sets."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset, row_numbers
from gme_core.data.graph import Graph, graph_from_edges, graph_from_matrix
from gme_core.data.points import points_from_array
from gme_core.errors import InputError
from gme_core.io.matrix_table import is_pairwise, read_matrix
from gme_core.io.recognition import read_table
from gme_core.io.table import table_from_frame
from gme_core.memory import require_memory
from gme_core.phrases import quoted
from gme_core.progress import Job


def from_networkx(graph: Any) -> Graph:
    """Weights come from the edge attribute `weight`, and node attributes become labels."""
    position = {node: index for index, node in enumerate(graph)}
    edges = list(graph.edges(data="weight", default=1))
    weights = np.empty(len(edges))
    for index, (source, target, weight) in enumerate(edges):
        try:
            weights[index] = weight
        except (TypeError, ValueError):
            raise InputError(
                f"The edge from {quoted(source)} to {quoted(target)} has {quoted(weight)} as a weight; use a number."
            ) from None
    ends = np.array([(position[source], position[target]) for source, target, _ in edges], dtype=int).reshape(-1, 2)
    rows = [{str(key): value for key, value in values.items() if np.isscalar(value)} for values in graph.nodes.values()]
    return graph_from_edges(
        [str(node) for node in graph],
        ends[:, 0],
        ends[:, 1],
        weights,
        directed=graph.is_directed(),
        labels=pd.DataFrame(rows, dtype=object).astype("str"),
    )


def from_sparse(matrix: Any, kind: str | None, job: Job) -> Dataset:
    if matrix.ndim == 2 and matrix.shape[0] == matrix.shape[1] and kind in (None, "graph"):
        return graph_from_matrix(row_numbers(matrix.shape[0]), sparse.coo_array(matrix))
    if kind == "graph":
        raise InputError(f"An adjacency matrix is square, but this one is {matrix.shape}; read it as points.")
    require_memory(24 * np.prod(matrix.shape, dtype=float), "This matrix as points", "reduce its columns first")
    return from_array(matrix.toarray(), kind or "points", job)


def from_array(source: Any, kind: str | None, job: Job) -> Dataset:
    try:
        array = np.asarray(source)
    except ValueError:
        raise InputError("The rows differ in length; give every point the same number of values.") from None
    if array.ndim not in (1, 2) or array.size == 0 or array.dtype.kind == "c":
        raise InputError(
            f"This {type(source).__name__} is not a table of real numbers; pass a file's path, a sample's name, "
            "a networkx graph, a sparse matrix, a DataFrame or a 2D array."
        )
    array = array.reshape(len(array), -1)
    square = array.shape[0] == array.shape[1]
    if array.dtype.kind not in "biuf" or (kind == "graph" and not square):
        return read_table(table_from_frame(pd.DataFrame(array), "array"), kind, job)
    values = array.astype(float)
    if kind in ("graph", "distances") or (kind is None and square and is_pairwise(values)):
        return read_matrix(values, None, kind, job)
    return points_from_array(values)
