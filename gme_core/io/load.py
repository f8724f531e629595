"""`load`: a file, a sample's name or a Python object as a data set."""

import os
import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow
from scipy import sparse

from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.io.catalog import dataset_folder, samples
from gme_core.io.files import Contents, open_file
from gme_core.io.objects import from_array, from_networkx, from_sparse
from gme_core.io.reading import Reading, ReadOptions
from gme_core.io.source import Source
from gme_core.io.tables.attribute_table import with_attributes
from gme_core.io.tables.node_table import with_labels
from gme_core.io.tables.table import Table, table_from_frame
from gme_core.io.tables.table_kind import read_table
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted
from gme_core.runtime.progress import OnStep


def load(
    source: Any,
    labels: Any = None,
    *,
    attributes: Any = None,
    kind: str | None = None,
    columns: Mapping[str, str] | None = None,
    header: bool | None = None,
    directed: bool | None = None,
    two_mode: bool | None = None,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    on_step: OnStep = None,
) -> Dataset:
    """Read a graph, a point cloud or a distance matrix.

    Parameters
    ----------
    source : path, str or object
        A file, a data set's folder, a sample's name, a networkx graph, a sparse matrix, a DataFrame or an array.
    labels : path, DataFrame, Series, dict or list, optional
        Labels of the nodes, joined by id. A list serves where the nodes have an order of their own.
    attributes : path or DataFrame, optional
        Attributes of a graph's nodes, which the samplers `attributed` and `pca` read.
    kind : {"graph", "points", "distances"}, optional
        What the source holds. This and the following arguments correct what is worked out from the content.
    columns : dict, optional
        From a column's name to its role: source, target or weight; id, feature or label; or ignore.
    header : bool, optional
        Whether the first row names the columns.
    directed : bool, optional
        Whether edges have a direction.
    two_mode : bool, optional
        Whether the graph is bipartite, with sources and targets of different kinds.
    sheet : str, optional
        A workbook's sheet, an archive's file or an array's name.
    separator, decimal, encoding : str, optional
        How a text file parts its cells, marks decimals and encodes its letters.
    on_step : callable, optional
        Receives the progress. Raising from it stops the work.

    Returns
    -------
    Dataset

    Examples
    --------
    >>> gme.load("karate")
    <graph 'karate': 34 nodes, 78 edges>
    """
    roles = {str(name): role for name, role in (columns or {}).items()}
    part = None if sheet is None else str(sheet)
    read_options = ReadOptions(kind, roles, header, directed, two_mode, part, separator, decimal, encoding)
    return read(source, labels, attributes, Reading(on_step, read_options=read_options))


def as_dataset(source: Any, on_step: OnStep, **reading: Any) -> Dataset:
    return source if isinstance(source, Dataset) and not reading else load(source, on_step=on_step, **reading)


def read(source: Any, labels: Any, attributes: Any, reading: Reading) -> Dataset:
    """`load`, for callers that also want what `reading` finds out."""
    reading.step("Reading the data")
    name = source.name if isinstance(source, Source | Dataset) else "data"
    if isinstance(source, str | os.PathLike):
        name, source = Path(source).name, _located(source)
        if source.is_dir():
            if (folder := dataset_folder(source)) is None:
                raise InputError(f"The folder {quoted(source, 200)} holds no edges.csv; name a file in it.")
            source = folder.edges
            labels = folder.labels if labels is None else labels
            attributes = folder.attributes if attributes is None else attributes
        source = Source.from_path(source)

    contents = open_file(source, reading) if isinstance(source, Source) else Contents(source)
    data = _dataset(contents.main, reading)
    reading.found.kind = data.kind
    if reading.read_options.kind not in (None, data.kind):
        raise InputError(f"{quoted(name)} holds {data.kind} data and cannot be read otherwise; leave the kind out.")
    reading.notes.extend(data.notes)
    if isinstance(contents.nodes, pd.DataFrame):
        data = _with_columns(data, contents.nodes)
    elif contents.nodes is not None and labels is None:
        try:
            data = with_labels(data, _node_table(contents.nodes, "labels", data, reading), reading)
        except InputError as error:
            reading.note(f"The table of nodes in the same file was not used. {error}")
    if isinstance(data, Graph) and not isinstance(source, Dataset) and reading.found.workspace is None:
        data = replace(data, own_columns=tuple(title for title in data.labels if title not in ("name", "id", "side")))
    if labels is not None:
        reading.step("Reading the labels")
        data = with_labels(data, _node_table(labels, "labels", data, reading), reading)
    if attributes is not None:
        reading.step("Reading the attributes")
        data = with_attributes(data, _node_table(attributes, "attributes", data, reading), reading)
    del contents
    pyarrow.default_memory_pool().release_unused()  # it would keep the room of the whole text
    return replace(data, name=name, notes=tuple(reading.notes))


def _located(name: str | os.PathLike[str]) -> Path:
    path = Path(name).expanduser()
    if str(name) in samples() and not path.is_file() and not dataset_folder(path):
        return samples()[str(name)].path
    if not os.path.exists(path) or not str(name):  # noqa: PTH110  (Path.exists raises on overlong names)
        raise InputError(
            f"There is no file {quoted(name, 200)}; check the path, or name a sample: {', '.join(samples())}."
        )
    return path


def _dataset(source: Any, reading: Reading) -> Dataset:
    if isinstance(source, Dataset):
        return source
    if isinstance(source, pd.DataFrame):
        source = table_from_frame(source, "the DataFrame")
    if isinstance(source, Table):
        return read_table(source, reading)
    if sparse.issparse(source):
        return from_sparse(source, reading)
    # Whoever passes a networkx graph has imported networkx; nobody else should wait for it.
    if "networkx" in sys.modules and isinstance(source, sys.modules["networkx"].Graph):
        return from_networkx(source, reading)
    return from_array(source, reading)


def _with_columns(data: Dataset, columns: pd.DataFrame) -> Dataset:
    """Labels with one value for each row of a matrix, if its rows are the nodes."""
    if columns.empty or len(columns) != len(data) or not _is_numbered(data):
        return data
    return replace(data, labels=table_from_frame(columns, "labels").label_frame(list(range(columns.shape[1]))))


def _is_numbered(data: Dataset) -> bool:
    return data.ids.tolist() == [str(row) for row in range(len(data))]


def _node_table(source: Any, name: str, data: Dataset, reading: Reading) -> Table:
    if isinstance(source, str | os.PathLike):
        source = Source.from_path(Path(source).expanduser())
    if isinstance(source, Source):
        file, source = source.name, open_file(source, Reading(reading.on_step, reading.notes, is_node_table=True)).main
        if isinstance(source, Dataset) or sparse.issparse(source):
            raise InputError(f"{quoted(file)} is a graph, not a table of {name}; bring one row a node.")
    if isinstance(source, Table):
        return source
    if isinstance(source, pd.DataFrame):
        return table_from_frame(source, name)
    if isinstance(source, Mapping | pd.Series):
        series = pd.Series(source)
        return table_from_frame(pd.DataFrame({"id": series.index, series.name or "label": series.array}), name)
    if (
        not pd.api.types.is_list_like(source)
        or getattr(source, "ndim", 1) > 2
        or len(source := list(source)) != len(data)
    ):
        raise InputError(f"The {name} do not fit the {len(data):,} nodes; pass a path, a table, or one value a node.")
    if data.kind == "graph" and not _is_numbered(data):
        raise InputError(f"A list cannot say which node gets which of the {name}; give each with its node's id.")
    columns = pd.DataFrame(source).rename(columns=lambda title: "label" if title == 0 else title)
    return table_from_frame(columns.set_axis(pd.Index(data.ids, name="id")), name)
