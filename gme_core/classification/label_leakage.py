"""Attributes that are the very column being predicted."""

from collections import defaultdict

import numpy as np
import pandas as pd

from gme_core.classification.labeled import LabeledNodes
from gme_core.data.attributes import raw_attributes
from gme_core.data.dataset import Dataset

_SAME = 0.8  # of each class's known nodes; annotations may have changed a few


def leaking_columns(data: Dataset, predicted: str | None, known: LabeledNodes) -> list[str]:
    """Those titled as the `predicted` column is, and those whose values spell the known labels."""
    if (raw := raw_attributes(data)) is None or len(known) == 0:
        return []
    (matrix, names), words = raw, pd.Index([str(name) for name in known.names])
    rows, members = matrix[known.nodes].tocsc(), known.indicators()
    having = (rows != 0).T @ members  # attributes × classes
    numbers = pd.to_numeric(pd.Series(words), errors="coerce").to_numpy(dtype=float, na_value=np.nan)
    spelling: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(len(words)))
    for attribute, (column, category) in enumerate(names):
        if category and category in words:
            spelling[column] += having[attribute] * (words == category)
    if np.isfinite(numbers).all():
        is_label = rows.copy()
        is_label.data = rows.data == numbers[known.codes][rows.indices]
        equal = is_label.T @ members + (numbers == 0) * (known.counts - having)
        for attribute in np.flatnonzero((equal >= _SAME * known.counts).all(axis=1)).tolist():
            if not names[attribute][1]:
                spelling[names[attribute][0]] += equal[attribute]
    titled = {column for column, _ in names if predicted is not None and _bare(column) == _bare(predicted)}
    return sorted(titled | {column for column, hits in spelling.items() if (hits >= _SAME * known.counts).all()})


def _bare(title: str) -> str:
    return title.removesuffix(" (from the data)").strip().lower()
