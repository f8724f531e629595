"""All that can be said of a node in the user's own terms: measurements, categories, words, genes and attributes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.clustering.scores import forms_groups
from gme_core.data.attributes import name_in_words, raw_attributes
from gme_core.data.dataset import Dataset
from gme_core.data.points import Points
from gme_core.io.tables.label_values import label_values
from gme_core.preparation.columns import ordinary_range
from gme_core.preparation.tables import sorted_columns
from gme_core.runtime.cache import memoized


@dataclass(frozen=True, eq=False)
class Traits:
    """`matrix` is nodes × traits, and dense with NaN for blanks if they are measurements.

    A category has its label's title among `columns`, and itself among `values`.
    """

    kind: Literal["measurement", "category", "term"]
    matrix: np.ndarray | sparse.csr_array
    columns: list[str]
    values: list[str] | None = None


@memoized
def traits_of(data: Dataset) -> list[Traits]:
    return [each for each in _traits(data) if each.columns]


def terms_of(data: Dataset) -> Traits | None:
    """The many sparse columns behind the data: its words or genes, or a graph's table of attributes."""
    if isinstance(data, Points) and data.sources is not None:
        return Traits("term", data.sources, list(data.source_names))
    if getattr(data, "attributes", None) is not None and (attributes := raw_attributes(data)) is not None:
        return Traits("term", attributes[0], list(map(name_in_words, attributes[1])))
    return None


def _traits(data: Dataset) -> Iterator[Traits]:
    measured: dict[str, np.ndarray] = {}
    features = data.features if isinstance(data, Points) and not data.is_condensed else ()
    for title, column in data.labels.items():
        if title == data.name_column:
            continue
        values, are_amounts = label_values(str(title), column)
        if values is not None and are_amounts:
            measured |= {} if title in features else {str(title): values}
        elif forms_groups(column):
            codes, names = pd.factorize(column, sort=True)
            rows = np.flatnonzero(codes >= 0)
            having = sparse.csr_array((np.ones(len(rows)), (rows, codes[rows])), (len(data), len(names)))
            yield Traits("category", having, [str(title)] * len(names), list(map(str, names)))
    if features and isinstance(data, Points):
        ranges = np.array([ordinary_range(values) for _, values in sorted_columns(data)])
        matrix = data.measured
        is_tame = (ranges[:, 0] <= np.nanmin(matrix, axis=0)).all() and (
            np.nanmax(matrix, axis=0) <= ranges[:, 1]
        ).all()
        yield Traits("measurement", matrix if is_tame else np.clip(matrix, *ranges.T), list(features))
    if measured:
        tamed = [np.clip(values, *ordinary_range(values[np.isfinite(values)])) for values in measured.values()]
        yield Traits("measurement", np.column_stack(tamed), list(measured))
    if (terms := terms_of(data)) is not None:
        yield terms
