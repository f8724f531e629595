"""Clusters and coordinates into the user's own graph, table or AnnData, by each one's conventions."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from gme_core.analysis.analysis import Analysis
from gme_core.data.dataset import row_numbers
from gme_core.export.anndata_strings import let_anndata_save_strings
from gme_core.io.expression.tenx import distinct
from gme_core.io.objects import is_from
from gme_core.io.tables.column_names import means
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples


def write_back(analysis: Analysis, target: Any, key: str) -> None:
    if isinstance(target, pd.DataFrame):
        _into_frame(analysis, target, key)
    elif is_from(target, "networkx", "Graph"):
        _into_networkx(analysis, target, key)
    elif is_from(target, "anndata", "AnnData"):
        _into_anndata(analysis, target, key)
    else:
        raise InputError(
            f"The result cannot be written into a {type(target).__name__}; pass a networkx graph, a pandas DataFrame "
            "or an AnnData, or join to_frame() yourself."
        )


def _rows(analysis: Analysis, candidates: Iterable[Iterable[object]]) -> np.ndarray:
    """Each entry's row in the view, or −1, by the first of `candidates` that names every node or only nodes."""
    known = pd.Index(analysis.data.ids)
    for ids in candidates:
        texts = pd.Index(map(str, ids), dtype=object)
        if texts.is_unique and texts.isin(known).sum() == min(len(texts), len(known)) > 0:
            return pd.Index(analysis.view.ids).get_indexer(texts)
    raise InputError(
        f"This object does not name the nodes of the result ({examples(known)}), each once; pass the object that was "
        "analysed, or a table with one row a node and its id as the index or in a column."
    )


def _by_row(analysis: Analysis, rows: np.ndarray) -> tuple[pd.Series, np.ndarray]:
    clusters = pd.Series(analysis.clusters.labels[rows], dtype="Int64").mask(rows < 0)
    return clusters, _spread(analysis.layout.coordinates, rows)


def _spread(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
    return np.where(rows[:, None] < 0, np.nan, values[rows])


def _into_frame(analysis: Analysis, frame: pd.DataFrame, key: str) -> None:
    data, is_named = analysis.data, frame.index.name is not None or not pd.api.types.is_integer_dtype(frame.index)
    columns = [column for _, column in frame.items() if not pd.api.types.is_float_dtype(column)]
    columns.sort(key=lambda column: not means(str(column.name), "id"))
    # As when a table is read, an unnamed index of whole numbers is no id, and points without ids go by position.
    named: list[Iterable[object]] = [frame.index] if is_named else []
    if data.kind != "graph" and np.array_equal(data.ids, row_numbers(len(frame))):
        named += [*(each for each in columns if means(str(each.name), "id")), data.ids]
    else:
        named += [*columns, frame.index] if len(frame) == len(data) else columns
    clusters, spots = _by_row(analysis, _rows(analysis, named))
    frame[f"{key}_cluster"] = clusters.array
    if analysis._grouping is not None:
        frame[f"{key}_cluster_name"] = clusters.map(dict(enumerate(analysis.names))).array
    for axis, values in zip("xyz", spots.T, strict=False):
        frame[f"{key}_{axis}"] = values


def _into_networkx(analysis: Analysis, graph: Any, key: str) -> None:
    """A pair under one name is what networkx draws by."""
    for values, row in zip(graph.nodes.values(), _rows(analysis, [graph]), strict=True):
        for name in (f"{key}_cluster", f"{key}_cluster_name", f"{key}_pos"):
            values.pop(name, None)
        if row >= 0:
            values[f"{key}_cluster"] = int(analysis.clusters.labels[row])
            values[f"{key}_pos"] = tuple(analysis.layout.coordinates[row].tolist())
            if analysis._grouping is not None:
                values[f"{key}_cluster_name"] = analysis.names[analysis.clusters.labels[row]]


def _into_anndata(analysis: Analysis, cells: Any, key: str) -> None:
    """As Scanpy stores its own clusters and maps."""
    ids, numbered = analysis.data.ids, pd.Index(distinct(pd.Series(cells.obs_names)))
    # Reading numbered the names that repeat, and only their order tells which cell got which number.
    named = [numbered if np.array_equal(numbered[numbered.isin(ids)], ids) else cells.obs_names]
    if np.array_equal(ids, row_numbers(cells.n_obs)):
        named.append(ids)
    rows = _rows(analysis, named)
    clusters, cells.obsm[f"X_{key}"] = _by_row(analysis, rows)
    names = pd.Index(row_numbers(len(analysis.names)) if analysis._grouping is None else analysis.names, dtype=object)
    cells.obs[key] = pd.Categorical.from_codes(clusters.fillna(-1).to_numpy(int), names)
    cells.obsm[f"X_{key}_embedding"] = _spread(analysis.embedding.vectors, rows)
    settings = {
        name: list(value) if isinstance(value, tuple) else value for name, value in analysis.settings.to_dict().items()
    }
    cells.uns[key] = {"params": settings, "verdict": analysis.verdict}
    let_anndata_save_strings()
