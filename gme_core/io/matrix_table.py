"""A square table: an adjacency matrix, or distances in full or as one triangle."""

import numpy as np
import pandas as pd

from gme_core.data.dataset import Dataset, row_numbers
from gme_core.data.distances import distances_from_matrix
from gme_core.data.graph import graph_from_matrix
from gme_core.errors import InputError
from gme_core.io.column_names import names_both_ends
from gme_core.io.numbers import read_numbers
from gme_core.io.table import Table
from gme_core.phrases import quoted
from gme_core.progress import Job


def as_matrix(table: Table, kind: str | None) -> tuple[np.ndarray, list[str] | None] | None:
    """The values (NaN where empty) and the names, if the table is a square matrix."""
    if abs(len(table) - table.width) > 2 or names_both_ends(table.header or table.first_row):
        return None
    headed = table.with_header(True)
    across, down = list(headed.header or ()), list(headed.cells[0])
    size = len(down)
    if size > 1 and len(set(down)) == size:
        # R leaves the corner cell out, so its header begins one cell early.
        for names in (across[1:], across[:-1] if across[-1:] == [""] else []):
            if sorted(names) == sorted(down) and table.width == size + 1:
                values = _values(headed, 1)
                return values[:, pd.Index(names).get_indexer(down)], down

    plain = table.with_header(False)
    candidates = [(plain, 0, None), (headed, 0, across), (plain, 1, list(plain.cells[0]))]
    if kind == "distances":
        candidates.append((headed, 1, down))
    for body, skipped, ids in candidates:
        size = len(body)
        if (
            size != body.width - skipped
            or size < 2
            or any(body.numbers(c).words.any() for c in range(skipped, body.width))
        ):
            continue
        if ids is not None and (
            len(set(ids)) < size or (kind is None and read_numbers(pd.Series(ids, dtype="str")).count and body is plain)
        ):
            continue
        values = _values(body, skipped)
        if kind == "distances" or is_pairwise(values, insist=kind == "graph"):
            return values, ids
    return None


def _values(table: Table, skipped: int) -> np.ndarray:
    return np.column_stack([table.strict_numbers(column, "a matrix entry") for column in range(skipped, table.width)])


def is_pairwise(values: np.ndarray, insist: bool = False) -> bool:
    """Whether a square array without matching names relates its rows to each other, or is square by chance."""
    filled = np.nan_to_num(values)
    if len(values) <= 3 and filled.diagonal().any():
        return False  # a very short edge list
    triangular = np.isnan(values[np.triu_indices(len(values), 1)]).all()
    return bool(insist or triangular or not filled.diagonal().any() or np.allclose(filled, filled.T))


def read_matrix(values: np.ndarray, ids: list[str] | None, kind: str | None, job: Job) -> Dataset:
    if kind is None:
        kind = "distances" if _are_distances(values) else "graph"
        if kind == "distances":
            job.note("The matrix was read as distances; if large numbers mean close ties, set the kind to graph.")
        else:
            job.note("The matrix was read as edge weights; if it holds distances, set the kind to distances.")
    if kind == "distances":
        return distances_from_matrix(values, ids)
    names = row_numbers(len(values)) if ids is None else ids
    if np.isinf(values).any():
        row = np.isinf(values).any(axis=1).argmax()
        raise InputError(f"The row of {quoted(names[row])} has an infinite weight; use a finite number.")
    one_triangle = any(np.isnan(side[np.triu_indices(len(values), 1)]).all() for side in (values, values.T))
    return graph_from_matrix(names, np.nan_to_num(values), directed=False if one_triangle else None)


def _are_distances(values: np.ndarray) -> bool:
    """Zero on the diagonal, positive nearly everywhere else, and not merely 0 or 1."""
    filled = np.nan_to_num(values)
    apart = np.maximum(filled, filled.T)[np.triu_indices(len(values), 1)]
    no_diagonal = abs(filled.diagonal()).max() <= 1e-6 * apart.max()
    return bool(no_diagonal and filled.min() >= 0 and (apart > 0).mean() > 0.9 and np.ptp(apart[apart > 0]) > 0)
