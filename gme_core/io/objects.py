"""Graphs, tables, sparse matrices and arrays in memory as data sets."""

import math
import sys
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import pyarrow
from scipy import sparse

from gme_core.data.dataset import Dataset, row_numbers
from gme_core.data.distances import distances_from_matrix
from gme_core.data.graph import Graph, graph_from_edges, graph_from_matrix, two_mode_graph
from gme_core.data.points import Points, points_from_array
from gme_core.io.expression.counts import expression_points, float_type, prepared
from gme_core.io.limits import MAX_NODES, check_count
from gme_core.io.reading import Reading, kind_ambiguity
from gme_core.io.tables.candidates import choose
from gme_core.io.tables.matrix_table import as_weights_or_distances, is_pairwise
from gme_core.io.tables.table import Table, table_from_frame
from gme_core.io.tables.table_kind import read_table
from gme_core.io.text.sentences import text_columns
from gme_core.io.text.text_table import read_texts
from gme_core.io.transposing import ask_about_genes_in_rows, has_points_in_columns, read_columns, transposed_table
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import quoted

_MAX_CELLS_TO_FILL = 10_000_000


def is_from(source: Any, package: str, *classes: str) -> bool:
    """Whoever passes such an object has imported its package; nobody else should need it or wait for it."""
    return any(isinstance(source, getattr(sys.modules.get(package), name, ())) for name in classes)


def as_pandas(source: Any) -> Any:
    """A table of polars or Arrow as a DataFrame, and one of their columns as a list. Anything else is left."""
    if is_from(source, "polars", "LazyFrame"):
        source = source.collect()
    if is_from(source, "polars", "DataFrame"):
        source = source.to_arrow()
    if isinstance(source, pyarrow.Table | pyarrow.RecordBatch):
        frame = source.to_pandas(integer_object_nulls=True)
        for field in source.schema:
            if pyarrow.types.is_nested(field.type):  # numpy would print a long vector cut short
                frame[field.name] = source[field.name].to_pylist()
        return frame
    if is_from(source, "polars", "Series"):
        return source.to_list()
    return source.to_pylist() if isinstance(source, pyarrow.Array | pyarrow.ChunkedArray) else source


def from_table(table: Table, labels: Table | None, reading: Reading) -> Dataset:
    """Before it is read row by row, a table may turn out to run across, or to hold texts."""
    if has_points_in_columns(table, labels, reading):
        if reading.read_options.kind in (None, "points"):
            return read_columns(table, reading)
        reading.found.transposed = True
        return read_table(transposed_table(table), reading)
    if (texts := text_columns(table, reading)) is not None:
        reading.found.header = bool(texts[0].header) if table.header is None else None
        return read_texts(*texts, reading)
    reading.found.transposed = False
    if not isinstance(data := read_table(table, reading), Points):
        return data
    ask_about_genes_in_rows(data, reading)
    return prepared(data, reading)


def from_networkx(graph: Any, reading: Reading) -> Graph:
    """Weights come from the edge attribute `weight`, and node attributes become labels."""
    position = {node: index for index, node in enumerate(graph)}
    edges = graph.edges(data=_weight_attribute(reading), default=1)
    listed = [(position[source], position[target], weight) for source, target, weight in edges]
    return _graph(list(map(str, graph)), graph.nodes.values(), listed, graph.is_directed(), reading)


def from_igraph(graph: Any, reading: Reading) -> Graph:
    """As from networkx. The vertex attribute `name` gives the ids, unless two vertices share one."""
    nodes, attribute = [vertex.attributes() for vertex in graph.vs], _weight_attribute(reading)
    is_named = len({str(node["name"]) for node in nodes if node.get("name") is not None}) == len(nodes)
    ids = [str(node.pop("name") if is_named else number) for number, node in enumerate(nodes)]
    weights = graph.es[attribute] if attribute in graph.es.attributes() else [None] * graph.ecount()
    ends = graph.get_edgelist()
    listed = [(one, other, 1 if weight is None else weight) for (one, other), weight in zip(ends, weights, strict=True)]
    return _graph(ids, nodes, listed, graph.is_directed(), reading)


def _weight_attribute(reading: Reading) -> str | None:
    roles = {"weight": "weight"} | dict(reading.read_options.columns)
    return next((name for name in reversed(roles) if roles[name] == "weight"), None)


def _graph(
    ids: list[str], nodes: Iterable[dict[Any, Any]], edges: list[tuple[int, int, Any]], directed: bool, reading: Reading
) -> Graph:
    weights = np.empty(len(edges))
    for index, (source, target, weight) in enumerate(edges):
        try:
            weights[index] = weight
        except (TypeError, ValueError):
            raise InputError(
                f"The edge from {quoted(ids[source])} to {quoted(ids[target])} has {quoted(weight)} as a weight; "
                "use a number."
            ) from None
    ends = np.array([edge[:2] for edge in edges], dtype=int).reshape(-1, 2)
    rows = [{str(key): value for key, value in values.items() if np.isscalar(value)} for values in nodes]
    return graph_from_edges(
        ids,
        ends[:, 0],
        ends[:, 1],
        weights,
        directed=directed if reading.read_options.directed is None else reading.read_options.directed,
        labels=pd.DataFrame(rows, dtype=object).astype("str"),
    )


def from_sparse(matrix: Any, reading: Reading) -> Dataset:
    """Square, it is a graph; otherwise its rows and columns are the two sides of one."""
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputError("This sparse array is not a matrix of real numbers; bring one that is.")
    check_count("the matrix", max(matrix.shape), MAX_NODES, "nodes")
    read_options = reading.read_options
    is_cloud = read_options.kind == "points" or (read_options.kind is None and bool(read_options.normalize))
    if read_options.kind == "distances" or (is_cloud and math.prod(matrix.shape) <= _MAX_CELLS_TO_FILL):
        require_memory(24.0 * math.prod(matrix.shape), "This sparse matrix, filled in,", "read it as a graph")
        return from_array(matrix.toarray(), reading)
    rows, columns = (matrix := _as_asked(matrix, reading)).shape
    if is_cloud:
        own = sparse.csr_array(matrix.astype(float_type(matrix.nnz)))
        return expression_points(own, None, [f"column {i + 1}" for i in range(columns)], pd.DataFrame(), reading)
    if rows == columns and not read_options.two_mode:
        return graph_from_matrix(range(rows), matrix, read_options.directed)
    entries = sparse.coo_array(matrix, dtype=float)
    if read_options.kind is None and not read_options.two_mode:
        reading.ambiguity(kind_ambiguity("edges from the rows to the columns", "points", "one point a row"))
    sides = {"row": row_numbers(rows), "column": row_numbers(columns)}
    return two_mode_graph(sides, entries.row, entries.col, entries.data, directed=bool(read_options.directed))


def from_array(source: Any, reading: Reading) -> Dataset:
    try:
        array = np.asarray(source)
    except ValueError:
        raise InputError("The rows differ in length; give every point the same number of values.") from None
    if (
        array.ndim == 1
        and array.dtype.names
        and not any(array.dtype[name].shape or array.dtype[name].names for name in array.dtype.names)
    ):
        return from_table(
            table_from_frame(pd.DataFrame(array.tolist(), columns=array.dtype.names), "the array"), None, reading
        )
    if array.ndim not in (1, 2) or array.size == 0 or array.dtype.kind not in "biufUO":
        raise InputError(
            f"This {type(source).__name__} is not a table of real numbers; bring a file, a networkx graph, "
            "a sparse matrix, a DataFrame or an array of rows and columns."
        )
    array, kind = array.reshape(len(array), -1), reading.read_options.kind
    if array.dtype.kind in "UO" and kind != "graph":
        return from_table(table_from_frame(pd.DataFrame(array.tolist()), "the array"), None, reading)
    array = _as_asked(array, reading)
    square = array.shape[0] == array.shape[1] > 1
    if kind == "graph" and not square and len(array) == 2 < array.shape[1]:
        array = array.T  # PyTorch Geometric keeps the sources in one row and the targets in another
    if (
        array.dtype.kind in "UO"
        or reading.read_options.columns
        or (kind == "graph" and not square and array.shape[1] <= 4)
    ):
        return read_table(table_from_frame(pd.DataFrame(array.tolist()), "the array"), reading)
    with np.errstate(invalid="ignore", over="ignore"):
        values = array.astype(float, copy=False)
    if kind == "graph" and not square:
        return from_sparse(sparse.coo_array(values), reading)
    if kind == "distances" and not square:
        return distances_from_matrix(values)  # which says what is wrong
    if kind in ("graph", "distances") or (kind is None and square and is_pairwise(values)):
        best = choose(as_weights_or_distances(values, None, [], reading), kind, reading)
        return best.read() if best else from_sparse(sparse.coo_array(values), reading)
    if kind is None and array.dtype.kind in "iu" and array.shape[1] == 2 and array.min() >= 0:
        reading.ambiguity(kind_ambiguity("the coordinates of points", "graph", "edges between numbered nodes"))
    return prepared(points_from_array(values), reading)


def _as_asked(matrix: Any, reading: Reading) -> Any:
    """Transposed if that was asked for and is not yet done."""
    is_due = bool(reading.read_options.transpose) and not reading.found.transposed
    reading.found.transposed = bool(reading.read_options.transpose)
    return matrix.T if is_due else matrix
