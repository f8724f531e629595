"""A table that is a matrix: edge weights, or distances in full or as one triangle."""

import unicodedata
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset, row_numbers
from gme_core.data.distances import distances_from_matrix
from gme_core.data.graph import Graph, graph_from_matrix, two_mode_graph
from gme_core.io.reading import Reading, kind_ambiguity
from gme_core.io.tables.column_names import is_saved_index
from gme_core.io.tables.numbers import read_numbers
from gme_core.io.tables.table import Table
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples, quoted

Matrix = tuple[np.ndarray, list[str] | None]  # values (NaN where empty), and names
_MAX_OTHER_COLUMNS = 4


def as_matrix(table: Table, kind: str | None, reading: Reading) -> Matrix | None:
    if abs(len(table) - table.width) > _MAX_OTHER_COLUMNS:
        return None
    if reading.read_options.header is not False and (named := _by_names(table.with_header(True), reading)):
        return named
    plain, headed = table.with_header(False), table.with_header(True)
    across = list(headed.header or ())
    for body, skipped in ((plain, 0), (headed, 0), (plain, 1), (headed, 1)):
        if reading.read_options.header not in (None, bool(body.header)) or len(body) < 2:
            continue
        columns = range(skipped, body.width)
        if len(body) - len(columns) not in (0, 1) or not columns:
            continue
        if any(body.numbers(column).words.any() for column in columns):
            continue
        values = _squared(_values(body, columns))
        names = list(body.cells[0]) if skipped else across if body.header else None
        if values is None or (names is not None and not len(names) == len(set(names)) == len(values)):
            continue
        if skipped and not body.header and kind is None and body.numbers(0).count:
            continue
        if kind == "distances" or is_pairwise(values, insist=kind == "graph" and not skipped and len(values) > 4):
            if skipped and body.header:
                reading.note("The names across differ from those down the side; rows and columns were paired in order.")
            return values, names
    return None


def _by_names(table: Table, reading: Reading) -> Matrix | None:
    """The columns whose names are those of the rows, in any order. A triangle may lack one on each side."""
    header = table.header or ()
    if len(header) > 2 and header[-1] == "" and header[0] != "" and table.cells[table.width - 1].ne("").any():
        header = ("", *header[:-1])  # R leaves the corner cell out
    for id_column in dict.fromkeys([0, 1, table.width - 1] if len(header) > 2 else []):
        if read_numbers(pd.Series([header[id_column]], dtype="str")).count:
            continue  # a symmetric matrix without names also has its first row down its side
        down = list(table.cells[id_column])
        exact = len({_folded(name) for name in down}) < len(down)
        rows, titles = ([name if exact else _folded(name) for name in names] for names in (down, header))
        place = {title: column for column, title in enumerate(titles) if column != id_column}
        matched = [name for name in rows if name in place]
        if len(set(rows)) < len(rows) or len(matched) < max(2, len(rows) - 1):
            continue
        names, others = down, [column for column in place.values() if titles[column] not in set(rows)]
        is_triangle = len(matched) < len(rows)
        if is_triangle and len(others) == 1 and table.numbers(others[0]).count:
            # Without its diagonal, a triangle has no row for one name and no column for another.
            first = others.pop()
            position = 0 if first < place[matched[0]] else len(rows)
            names, rows = (
                [*known[:position], new, *known[position:]]
                for known, new in ((down, header[first]), (rows, titles[first]))
            )
        values = np.full((len(rows),) * 2, np.nan)
        own_rows = pd.Index(names).get_indexer(down)
        for column, name in enumerate(rows):
            if name in place:
                values[own_rows, column] = table.strict_numbers(place[name], "a matrix entry")
        if is_triangle and not _is_triangle(values):
            continue
        if unused := [header[column] for column in others if not is_saved_index(header[column])]:
            reading.note(f"Columns not used: {examples(unused)}.")
        return values, names
    return None


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _values(table: Table, columns: Sequence[int]) -> np.ndarray:
    return np.column_stack([table.strict_numbers(column, "a matrix entry") for column in columns])


def _is_triangle(values: np.ndarray) -> bool:
    return any(np.isnan(side[np.triu_indices(len(values), 1)]).all() for side in (values, values.T))


def _squared(values: np.ndarray) -> np.ndarray | None:
    """A lower triangle without its diagonal lacks the last column, and its first row may be gone too."""
    rows, columns = values.shape
    if rows > columns:
        return np.pad(values, ((0, 0), (0, 1)), constant_values=np.nan) if np.isnan(values[0]).all() else None
    if (
        rows > 1
        and np.isnan(values[np.triu_indices(rows, 1)]).all()
        and (values.diagonal() > 0).all()
        and np.ptp(values.diagonal())
    ):
        return np.pad(values, ((1, 0), (0, 1)), constant_values=np.nan)
    return values


def as_two_mode_matrix(table: Table, reading: Reading) -> Graph | None:
    """Names down the side, other names across, and numbers between: who attended which event, say."""
    table = table.with_header(True)
    header, columns = table.header or (), range(1, table.width)
    if len(header) < 4 or not table.cells[0].is_unique or (table.numbers(0).are_numbers and header[0]):
        return None
    if (
        len(set(header[1:])) < len(columns)
        or any(table.numbers(column).words.any() for column in columns)
        or not len(table)
    ):
        return None
    if header[0] and all(title.isdigit() for title in header):
        return None
    entries = sparse.coo_array(np.nan_to_num(_values(table, columns), posinf=np.inf))
    reading.found.kind = "graph"
    sides = {"row": table.cells[0], "column": header[1:]}
    return two_mode_graph(sides, entries.row, entries.col, entries.data, directed=bool(reading.read_options.directed))


def is_pairwise(values: np.ndarray, insist: bool = False) -> bool:
    """Whether a square array without matching names relates its rows to each other, or is square by chance."""
    filled = np.nan_to_num(values)
    if len(values) <= 3 and filled.diagonal().any():
        return False  # a very short edge list
    with np.errstate(over="ignore"):
        return bool(insist or _is_triangle(values) or not filled.diagonal().any() or np.allclose(filled, filled.T))


def read_matrix(values: np.ndarray, ids: list[str] | None, kind: str | None, reading: Reading) -> Dataset:
    if kind is None:
        kind = "distances" if _are_distances(values) else "graph"
        meanings = {"graph": "edge weights (large is close)", "distances": "distances (large is far)"}
        other = "graph" if kind == "distances" else "distances"
        if kind == "distances" or np.mean(np.nan_to_num(values) > 0) > 0.6:
            reading.ambiguity(kind_ambiguity(meanings[kind], other, meanings[other]))
    reading.found.kind = kind
    if kind == "distances":
        return distances_from_matrix(values, ids)
    names = row_numbers(len(values)) if ids is None else ids
    if np.isinf(values).any():
        row = np.isinf(values).any(axis=1).argmax()
        raise InputError(f"The row of {quoted(names[row])} has an infinite weight; use a finite number.")
    directed = (
        False if reading.read_options.directed is None and _is_triangle(values) else reading.read_options.directed
    )
    return graph_from_matrix(names, np.nan_to_num(values), directed)


def _are_distances(values: np.ndarray) -> bool:
    """Zero on the diagonal, positive nearly everywhere else, and not merely 0 or 1."""
    filled = np.nan_to_num(values)
    apart = np.maximum(filled, filled.T)[np.triu_indices(len(values), 1)]
    if apart.size == 0 or abs(filled.diagonal()).max() > 1e-6 * apart.max():
        return False
    return bool(filled.min() >= 0 and (apart > 0).mean() > 0.9 and np.ptp(apart[apart > 0]) > 0)
