"""What sets groups of nodes apart from the rest. There are no p-values, since the same data made the groups."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.analysis.traits import Traits, traits_of
from gme_core.data.dataset import Dataset
from gme_core.runtime.cache import memoized

COLUMNS = ["cluster", "column", "effect", "inside", "outside", "value", "kind"]
TELLING = 0.25  # the least effect that is put into words
_MAX_LISTED, _MAX_CLUSTERS, _ROWS_AT_ONCE = 50, 500, 2000


@memoized
def profiles_of(data: Dataset, rows: np.ndarray, labels: np.ndarray) -> pd.DataFrame:
    """The strongest traits of the first clusters. `labels` has one for each of `rows`."""
    count = min(int(labels.max()) + 1, _MAX_CLUSTERS)
    # The clusters beyond those are part of everyone's rest.
    members = sparse.csc_array((np.ones(len(rows)), (np.minimum(labels, count), rows)), (count + 1, len(data)))
    parts = [part for traits in traits_of(data) for part in _strongest(traits, members)] if labels.any() else []
    if not parts:
        return pd.DataFrame(columns=COLUMNS).astype(dict.fromkeys(COLUMNS[2:5], float) | {"cluster": int})
    table = pd.DataFrame({title: np.concatenate([part[title] for part in parts]) for title in COLUMNS})
    table = table.iloc[np.lexsort((-table["effect"], -table["effect"].abs().round(9), table["cluster"]))]
    return table.groupby("cluster").head(_MAX_LISTED).reset_index(drop=True)


def _strongest(traits: Traits, members: sparse.csc_array) -> Iterator[dict[str, np.ndarray]]:
    """The effect is the correlation of a trait with being inside, were the inside as large as the rest."""
    inner, shift = _moments(traits.matrix, members)
    outer = inner.sum(axis=1, keepdims=True) - inner
    columns = np.array(traits.columns, object)
    values = np.full(len(columns), None) if traits.values is None else np.array(traits.values, object)
    for cluster in range(members.shape[0] - 1):
        with np.errstate(divide="ignore", invalid="ignore"):
            (inside, square_in), (outside, square_out) = (
                each[1:, cluster] / each[0, cluster] for each in (inner, outer)
            )
            variance = (square_in + square_out) / 2 - ((inside + outside) / 2) ** 2
            effect = np.where(variance > 1e-12 * (square_in + square_out), (inside - outside) / 2 / variance**0.5, 0)
        best = np.argsort(-abs(effect), kind="stable")[: min(_MAX_LISTED, np.count_nonzero(effect))]
        found = (
            np.full(len(best), cluster),
            columns[best],
            effect[best],
            (inside + shift)[best],
            (outside + shift)[best],
        )
        yield dict(zip(COLUMNS, (*found, values[best], np.full(len(best), traits.kind, object)), strict=True))


def _moments(matrix: Any, members: sparse.csc_array) -> tuple[np.ndarray, np.ndarray]:
    """Each cluster's count, sum and sum of squares of each column, less a shift that keeps the squares exact."""
    moments, is_dense = np.zeros((3, members.shape[0], matrix.shape[1])), isinstance(matrix, np.ndarray)
    shift = np.nanmin(matrix, axis=0) if is_dense else np.zeros(matrix.shape[1])
    for start in range(0, matrix.shape[0], height := max(_ROWS_AT_ONCE, matrix.shape[0] // 20)):
        block, some = matrix[start : start + height], members[:, start : start + height]
        if is_dense:
            known, block = ~np.isnan(block), np.nan_to_num(block - shift)
            moments += some @ known.astype(float), some @ block, some @ block**2
        else:
            moments[0] += some.sum(axis=1)[:, None]
            moments[1:] += (some @ block).toarray(), (some @ block.power(2)).toarray()
    return moments, shift


def line_in_words(line: Any) -> str:
    """A row of a profile, as in "Income 76,000 against 44,000"."""
    if line.kind == "category":
        return f"{line.column} {line.value}: {line.inside:.0%} against {line.outside:.0%}"
    return f"{line.column} {_rounded(line.inside)} against {_rounded(line.outside)}"


def _rounded(value: float) -> str:
    return f"{value:z.0f}" if 1000 <= abs(value) < 10_000 else f"{float(f'{round(value, 12):.3g}'):z,.10g}"
