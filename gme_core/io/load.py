"""`load`: a file, a sample's name or a Python object as a data set."""

import os
import re
import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset
from gme_core.errors import InputError, one_of
from gme_core.io.catalog import dataset_folder, samples
from gme_core.io.decoding import decode
from gme_core.io.delimited import read_delimited
from gme_core.io.json_points import read_json_table
from gme_core.io.node_table import with_attributes, with_labels
from gme_core.io.objects import from_array, from_networkx, from_sparse
from gme_core.io.recognition import read_table
from gme_core.io.source import Source
from gme_core.io.table import Table, table_from_frame
from gme_core.phrases import quoted
from gme_core.progress import Job, OnStep

KINDS = ("graph", "points", "distances")


def load(
    source: Any,
    labels: Any = None,
    *,
    kind: str | None = None,
    attributes: Any = None,
    on_step: OnStep = None,
) -> Dataset:
    """Read a path, a sample's name, a networkx graph, a sparse matrix, a DataFrame or an array.

    `kind` is "graph", "points" or "distances"; without it the content decides. `labels` and `attributes`
    are tables about the nodes: a path or a DataFrame, or a Series, dict or list of labels.
    """
    if kind is not None:
        one_of(kind, KINDS, "kind of data")
    job = Job(on_step)
    job.step("Reading the data")
    name = None
    if isinstance(source, str | os.PathLike):
        name, source = Path(source).name, _located(source)
        if source.is_dir():
            if (folder := dataset_folder(source)) is None:
                raise InputError(f"The folder {quoted(source, 200)} holds no edges.csv; name a file in it.")
            source = folder.edges
            labels = folder.labels if labels is None else labels
            attributes = folder.attributes if attributes is None else attributes

    data = _read(source, kind, job)
    if kind not in (None, data.kind):
        raise InputError(f"This {data.kind} data cannot be read as {kind}; leave the kind out.")
    job.notes.extend(data.notes)
    if labels is not None:
        job.step("Reading the labels")
        data = with_labels(data, _node_table(labels, "labels", data, job), job)
    if attributes is not None:
        job.step("Reading the attributes")
        data = with_attributes(data, _node_table(attributes, "attributes", data, job), job)
    return replace(data, name=source.name if isinstance(source, Source) else name or data.name, notes=tuple(job.notes))


def _located(name: str | os.PathLike[str]) -> Path:
    path = Path(name).expanduser()
    if str(name) in samples() and not path.is_file() and not dataset_folder(path):
        return samples()[str(name)].path
    if not os.path.exists(path) or not str(name):  # noqa: PTH110  (Path.exists raises on overlong names)
        raise InputError(
            f"There is no file {quoted(name, 200)}; check the path, or name a sample: {', '.join(samples())}."
        )
    return path


def _read(source: Any, kind: str | None, job: Job) -> Dataset:
    if isinstance(source, Dataset):
        return source
    if isinstance(source, Path | Source):
        return read_table(_file_table(source, job), kind, job)
    if isinstance(source, pd.DataFrame):
        return read_table(table_from_frame(source, "the DataFrame"), kind, job)
    if sparse.issparse(source):
        return from_sparse(source, kind, job)
    # Whoever passes a networkx graph has imported networkx; nobody else should wait for it.
    if "networkx" in sys.modules and isinstance(source, sys.modules["networkx"].Graph):
        return from_networkx(source)
    return from_array(source, kind, job)


def _file_table(file: Path | Source, job: Job) -> Table:
    source = (file if isinstance(file, Source) else Source.from_path(file)).unpacked()
    text = decode(source, job)
    if re.match(r"\s*<(!doctype html|html|head|body)", text, re.IGNORECASE):
        raise InputError(f"{quoted(source.name)} is a web page (HTML), not data; download the raw file instead.")
    if re.match(
        r"\s*<(\?xml|graphml|gexf)|\s*(strict\s+)?(di)?graph\b[^\n,;]*\s*[{\[]|\s*\*vertices|%%MatrixMarket|Creator \"",
        text,
        re.IGNORECASE,
    ):
        raise InputError(f"{quoted(source.name)} is in a graph format that is not supported; export its edges as CSV.")
    if re.match(r'\s*(\[\s*([\[\]{]|$)|\{\s*["}])', text) or (source.name.lower().endswith(".json") and text.strip()):
        return read_json_table(text, source.name)
    return read_delimited(text, source.name, job)


def _node_table(source: Any, name: str, data: Dataset, job: Job) -> Table:
    if isinstance(source, str | os.PathLike | Source):
        return _file_table(source if isinstance(source, Source) else Path(source).expanduser(), job)
    if isinstance(source, pd.DataFrame):
        return table_from_frame(source, name)
    if isinstance(source, Mapping | pd.Series):
        series = pd.Series(source)
        return table_from_frame(pd.DataFrame({"id": series.index, series.name or "label": series.array}), name)
    if not pd.api.types.is_list_like(source) or len(source) != len(data):
        raise InputError(f"The {name} do not fit the {len(data):,} nodes; pass a path, a table, or one value a node.")
    if data.kind == "graph" and data.ids.tolist() != [str(row) for row in range(len(data))]:
        raise InputError(f"A list cannot say which node gets which of the {name}; pass a dict from id to value.")
    columns = pd.DataFrame(source).rename(columns=lambda title: "label" if title == 0 else title)
    return table_from_frame(columns.set_axis(pd.Index(data.ids, name="id")), name)
