"""A graph's node attributes as a sampler reads them: nothing negative, and each with a name."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.runtime.cache import cached

_LEVELS = ("low", "middle", "high")
_LARGEST_USUAL_COUNT = 10

Name = tuple[str, str]  # the column that an attribute came from, and its category there, if any


@dataclass(frozen=True, eq=False)
class Attributes:
    """`matrix` is nodes × attributes. `graded` are the columns of measurements, which became three levels each."""

    matrix: sparse.csr_array
    names: list[Name]
    graded: list[str]

    def in_words(self, attribute: int) -> str:
        return name_in_words(self.names[attribute])


def name_in_words(name: Name) -> str:
    column, category = name
    return f"{column}: {category}" if category else column


def has_attributes(data: Dataset) -> bool:
    return raw_attributes(data) is not None


def raw_attributes(data: Dataset) -> tuple[sparse.csr_array, tuple[Name, ...]] | None:
    """Those of a table of attributes, or else the node columns that the graph's own file held."""
    if not isinstance(data, Graph):
        return None
    if data.attributes is not None:
        return data.attributes, data.attribute_names
    if not data.own_columns:
        return None
    return cached(("own attributes", data.digest), lambda: _from_columns(data.labels[list(data.own_columns)]))


def _from_columns(columns: pd.DataFrame) -> tuple[sparse.csr_array, tuple[Name, ...]] | None:
    parts, names = [], []
    for title, cells in columns.items():
        numbers = pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
        codes, categories = pd.factorize(cells, sort=True)
        is_serial = np.array_equal(np.diff(np.sort(numbers)), np.ones(len(numbers) - 1))
        # A few whole numbers are codes rather than amounts.
        is_coded = len(categories) <= len(cells) / 4 and len(categories) <= 12 and not np.nansum(numbers % 1)
        if np.isfinite(numbers).sum() == cells.count() > 0 and not is_coded and not is_serial:
            parts.append(sparse.csr_array(np.nan_to_num(numbers)[:, None]))
            names.append((title, ""))
        elif 2 <= len(categories) <= 0.7 * cells.count():
            rows = np.flatnonzero(codes >= 0)
            parts.append(sparse.csr_array((np.ones(len(rows)), (rows, codes[rows])), (len(cells), len(categories))))
            names += [(title, category) for category in categories]
    return (sparse.hstack(parts, format="csr"), tuple(names)) if any(part.nnz for part in parts) else None


def node_attributes(data: Dataset) -> Attributes | None:
    if (raw := raw_attributes(data)) is None or raw[0].nnz == 0:
        return None
    matrix, names = sparse.csc_array(raw[0]), raw[1]
    is_common = np.diff(matrix.indptr) > 0.9 * len(data)
    is_measured = matrix.min(axis=0).toarray() < 0
    # Beside a salary every other attribute would vanish, and on its own every row would point the same way.
    is_measured |= is_common & ((matrix.mean(axis=0) > _LARGEST_USUAL_COUNT) | (len(names) == 1))
    measured, counted = np.flatnonzero(is_measured), np.flatnonzero(~is_measured)
    parts = [matrix[:, counted], *(_levels(matrix[:, [column]].toarray().ravel()) for column in measured)]
    graded = [names[column][0] for column in measured]
    kept = [*(names[column] for column in counted), *((title, level) for title in graded for level in _LEVELS)]
    return Attributes(sparse.hstack(parts, format="csr"), kept, graded)


def _levels(values: np.ndarray) -> sparse.csc_array:
    """Each value is shared between the two levels nearest to its rank."""
    ranks = (pd.Series(values).rank().to_numpy() - 1) / (len(values) - 1)
    return sparse.csc_array(np.maximum(1 - abs(2 * ranks[:, None] - np.arange(3)), 0))


def without_columns(graph: Graph, columns: set[str]) -> Graph:
    own = tuple(title for title in graph.own_columns if title not in columns)
    if graph.attributes is None:
        return replace(graph, own_columns=own)
    kept = [place for place, (column, _) in enumerate(graph.attribute_names) if column not in columns]
    names = tuple(graph.attribute_names[place] for place in kept)
    return replace(graph, attributes=graph.attributes[:, kept] if kept else None, attribute_names=names, own_columns=())
