"""`load`: a file, a sample's name or a Python object as a data set."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow
from scipy import sparse

from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.io.catalog import dataset_folder, samples
from gme_core.io.expression.annotated import from_anndata
from gme_core.io.expression.counts import prepared
from gme_core.io.expression.recognition import read_expression_file, read_tenx_path
from gme_core.io.files import Contents, open_file
from gme_core.io.objects import as_pandas, from_array, from_igraph, from_networkx, from_sparse, from_table, is_from
from gme_core.io.reading import Reading, ReadOptions
from gme_core.io.source import Source
from gme_core.io.tables.attribute_table import with_attributes
from gme_core.io.tables.node_table import with_labels, with_names
from gme_core.io.tables.table import Table, table_from_frame
from gme_core.io.text.sentences import one_text_a_line
from gme_core.io.transposing import has_points_in_features, transposed_points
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
    transpose: bool | None = None,
    normalize: bool | None = None,
    text_model: str | os.PathLike[str] | None = None,
    name_column: str | None = None,
    on_step: OnStep = None,
) -> Dataset:
    """Read a graph, a point cloud or a distance matrix.

    Parameters
    ----------
    source : path, str or object
        A file, a data set's folder, a sample's name, a networkx or igraph graph, a sparse matrix, an array, an AnnData,
        or a table of pandas, polars or Arrow.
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
    transpose : bool, optional
        Whether the columns are the points. Unasked, they are in 10x files and where the labels name them.
    normalize : bool, optional
        Whether to scale each point to one total and take log(1 + x). Unasked, that is done to raw counts of genes.
    text_model : str or path, optional
        A sentence model on the Hugging Face hub or in a folder, for a table of texts. Without one, TF-IDF serves.
    name_column : str, optional
        The label that names the nodes, or "" for their ids. Unasked, it is one called Name, Label or the like.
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
    model = None if text_model is None else os.fspath(text_model)
    read_options = ReadOptions(
        kind, roles, header, directed, two_mode, part, separator, decimal, encoding, transpose, normalize, model
    )
    read_options = replace(read_options, name_column=name_column)
    return read(source, labels, attributes, Reading(on_step, read_options=read_options))


def as_dataset(source: Any, on_step: OnStep, **reading: Any) -> Dataset:
    return source if isinstance(source, Dataset) and not reading else load(source, on_step=on_step, **reading)


def read(source: Any, labels: Any, attributes: Any, reading: Reading) -> Dataset:
    """`load`, for callers that also want what `reading` finds out."""
    reading.step("Reading the data")
    name = source.name if isinstance(source, Source | Dataset) else "data"
    if isinstance(source, str | os.PathLike):
        name, source = Path(source).name, _located(source)
        if source.is_dir() and (folder := dataset_folder(source)):
            source = folder.main
            labels = folder.labels if labels is None else labels
            attributes = folder.attributes if attributes is None else attributes

    contents = opened(source, reading)
    labels = _as_table(labels, "labels", reading)
    data = _dataset(contents.main, _naming_table(contents, labels), reading)
    reading.found.kind = data.kind
    if reading.read_options.kind not in (None, data.kind):
        raise InputError(f"{quoted(name)} holds {data.kind} data and cannot be read otherwise; leave the kind out.")
    _note_unused_options(reading)
    reading.notes.extend(data.notes)
    if isinstance(contents.nodes, pd.DataFrame):
        data = _with_columns(data, contents.nodes)
    elif contents.nodes is not None and labels is None:
        try:
            data = with_labels(data, _as_table(contents.nodes, "labels", reading), reading)
        except InputError as error:
            reading.note(f"The table of nodes in the same file was not used. {error}")
    if isinstance(data, Graph) and not isinstance(source, Dataset) and reading.found.workspace is None:
        data = replace(data, own_columns=tuple(title for title in data.labels if title not in ("name", "id", "side")))
    if labels is not None:
        data = with_labels(data, _node_table(labels, "labels", data), reading)
    if attributes is not None:
        attributes = _as_table(attributes, "attributes", reading)
        data = with_attributes(data, _node_table(attributes, "attributes", data), reading)
    if reading.read_options.name_column is not None:
        data = with_names(data, reading.read_options.name_column)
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


def opened(source: Any, reading: Reading) -> Contents:
    if isinstance(source, str | os.PathLike):
        source = _located(source)
        if (cells := read_tenx_path(source, reading)) is not None:
            return Contents(cells)
        if source.is_dir():
            raise InputError(
                f"The folder {quoted(source, 200)} holds no edges.csv, points.csv or 10x matrix; name a file in it."
            )
        source = Source.from_path(source)
    if not isinstance(source, Source):
        return Contents(as_pandas(source))
    found = read_expression_file(source, reading) or one_text_a_line(source, reading)
    return open_file(source, reading) if found is None else Contents(found)


def _naming_table(contents: Contents, labels: Any) -> Table | None:
    """The labels that may say whether the rows or the columns are the points."""
    if labels is None and isinstance(contents.nodes, Source | Table):
        with suppress(InputError):  # noted when it is joined
            labels = _as_table(contents.nodes, "labels", Reading())
    return labels if isinstance(labels, Table) else None


def _dataset(source: Any, labels: Table | None, reading: Reading) -> Dataset:
    if isinstance(source, Points) and reading.found.transposed is None:  # a data set or a workspace
        if has_points_in_features(source, labels, reading):
            return transposed_points(source, reading)
        return prepared(source, reading) if reading.read_options.normalize else source
    if isinstance(source, Dataset):
        return source
    if is_from(source, "anndata", "AnnData"):
        return from_anndata(source, reading)
    if is_from(source, "networkx", "Graph"):
        return from_networkx(source, reading)
    if is_from(source, "igraph", "Graph"):
        return from_igraph(source, reading)
    if isinstance(source, pd.DataFrame):
        source = table_from_frame(source, "the DataFrame")
    if isinstance(source, Table):
        return from_table(source, labels, reading)
    return (from_sparse if sparse.issparse(source) else from_array)(source, reading)


def _note_unused_options(reading: Reading) -> None:
    options, found = reading.read_options, reading.found
    for flag, is_asked, is_used, wanted in (
        ("--transpose", options.transpose, found.transposed, "a table or a matrix"),
        ("--normalize", options.normalize, found.normalized, "points with counts"),
        ("--text-model", options.text_model, found.is_text, "a table with a column of sentences"),
    ):
        if is_asked and not is_used:
            reading.note(f"{flag} was not used, as it needs {wanted}.")


def _with_columns(data: Dataset, columns: pd.DataFrame) -> Dataset:
    """Labels with one value for each row of a matrix, if its rows are the nodes."""
    if columns.empty or len(columns) != len(data) or not _is_numbered(data):
        return data
    return replace(data, labels=table_from_frame(columns, "labels").label_frame(list(range(columns.shape[1]))))


def _is_numbered(data: Dataset) -> bool:
    return data.ids.tolist() == [str(row) for row in range(len(data))]


def _as_table(source: Any, name: str, reading: Reading) -> Any:
    """A table about the nodes, unless it is None, or a list that needs the nodes' order."""
    source = as_pandas(source)
    if isinstance(source, str | os.PathLike):
        source = Source.from_path(Path(source).expanduser())
    if isinstance(source, Source):
        reading.step(f"Reading the {name}")
        file, source = source.name, open_file(source, Reading(reading.on_step, reading.notes, is_node_table=True)).main
        if isinstance(source, Dataset) or sparse.issparse(source):
            raise InputError(f"{quoted(file)} is a graph, not a table of {name}; bring one row a node.")
    if isinstance(source, pd.DataFrame):
        return table_from_frame(source, name)
    if isinstance(source, Mapping | pd.Series):
        series = pd.Series(source)
        return table_from_frame(pd.DataFrame({"id": series.index, series.name or "label": series.array}), name)
    return source


def _node_table(source: Any, name: str, data: Dataset) -> Table:
    if isinstance(source, Table):
        return source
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
