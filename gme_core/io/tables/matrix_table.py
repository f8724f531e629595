"""A table that is a matrix: edge weights, or distances in full or as one triangle."""

import unicodedata
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from gme_core.data.dataset import Dataset, row_numbers
from gme_core.data.distances import distances_from_matrix
from gme_core.data.graph import graph_from_matrix
from gme_core.io.reading import Reading
from gme_core.io.tables.candidates import CERTAIN, WEAK, Candidate
from gme_core.io.tables.categories import entries_of
from gme_core.io.tables.column_names import is_saved_index
from gme_core.io.tables.columns import Column
from gme_core.io.tables.numbers import read_numbers
from gme_core.io.tables.table import Table
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples, quoted

_MAX_JUDGED = 1000  # rows and columns
_NOISE = 1e-6  # of the largest entry; single precision leaves about a tenth of that


def as_matrix(table: Table, kind: str | None, reading: Reading) -> Iterator[Candidate]:
    if not table.width / 3 - 4 <= len(table) <= 3 * table.width + 4:
        return
    if reading.read_options.header is not False and (named := _by_names(table.with_header(True))):
        yield from as_weights_or_distances(*named, reading)
        return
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
        values = _squared(np.column_stack([body.numbers(column).values for column in columns]))
        names = list(body.cells[0]) if skipped else across if body.header else None
        if values is None or (names is not None and not len(names) == len(set(names)) == len(values)):
            continue
        is_symmetric = len(values) > 4 and np.array_equal(values, values.T)
        if skipped and not body.header and kind is None and body.numbers(0).count and not is_symmetric:
            continue
        if kind == "distances" or is_pairwise(values, insist=kind == "graph" and not skipped and len(values) > 4):
            note = "The names across differ from those down the side; rows and columns were paired in order."
            yield from as_weights_or_distances(values, names, [note] if skipped and body.header else [], reading)
            return


def _by_names(table: Table) -> tuple[np.ndarray, list[str], list[str]] | None:
    """The values, names and notes, if the columns name the rows. A triangle or a pivot lacks some on each side."""
    header = table.header or ()
    if len(header) > 2 and header[-1] == "" and header[0] != "" and table.columns[-1].distinct - set(header):
        header = ("", *header[:-1])  # R leaves the corner cell out
    unnamed = [column for column, title in enumerate(header) if not title][:1]
    for id_column in dict.fromkeys([0, 1, table.width - 1, *unnamed] if len(header) > 2 else []):
        if read_numbers(pd.Series([header[id_column]], dtype="str")).count:
            continue  # a symmetric matrix without names also has its first row down its side
        down = list(table.cells[id_column])
        fold = _folded if len(set(map(_folded, down))) == len(down) else str
        rows = {fold(name): name for name in down}
        place = {fold(title): column for column, title in enumerate(header) if column != id_column}
        matched = sum(name in place for name in rows)
        if len(rows) < len(down) or matched < 2 or matched <= max(len(rows), len(place) - 4) / 2:
            continue
        # Unless some row lacks a column too, a further column is a total or a remark, or else sparse like a node's.
        others = {name: table.columns[column] for name, column in place.items() if name not in rows and name}
        extra = {
            name: header[column.position]
            for name, column in others.items()
            if column.is_number
            and not is_saved_index(header[column.position])
            and (matched < len(rows) or _has_gaps(column))
        }
        # The order tells a triangle, whose links are listed once.
        leads = any(place[name] <= id_column + 1 for name in extra)
        names = extra | rows if leads else rows | extra
        names = dict(sorted(names.items())) if extra and len(rows) > 5 and list(rows) == sorted(rows) else names
        values, order = np.full((len(names),) * 2, np.nan), pd.Index(list(names))
        for name in order.intersection(list(place)):
            entries = entries_of(table.columns[place[name]])
            entries = table.strict_numbers(place[name], "a matrix entry") if entries is None else entries
            values[order.get_indexer(list(rows)), order.get_loc(name)] = entries
        # People and questions may both be numbered from 1, but then no cell on the diagonal need be empty.
        if matched < len(names) and table.columns[id_column].is_number and np.nan_to_num(values.diagonal()).any():
            continue
        unused = [header[column.position] for name, column in others.items() if name not in extra]
        return values, list(names.values()), [f"Columns not used: {examples(unused)}."] if unused else []
    return None


def _has_gaps(column: Column) -> bool:
    return int(np.count_nonzero(column.values)) < len(column.cells) / 2 and set(column.values) <= {0, 1}


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _is_triangle(values: np.ndarray) -> bool:
    sides = (side for side in (values, values.T) if np.isnan(side[0, 1:]).all())
    return any(np.isnan(side[np.triu_indices(len(values), 1)]).all() for side in sides)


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


def is_pairwise(values: np.ndarray, insist: bool = False) -> bool:
    """Whether a square array without matching names relates its rows to each other, or is square by chance."""
    if len(values) > 3 and not np.nan_to_num(values.diagonal()).any():
        return True
    filled = np.nan_to_num(values)
    if len(values) <= 3 and abs(filled.diagonal()).max() > _NOISE * abs(filled).max():
        return _are_similarities(values)  # or else a very short edge list
    with np.errstate(over="ignore"):
        return bool(insist or _is_triangle(values) or not filled.diagonal().any() or np.allclose(filled, filled.T))


def as_weights_or_distances(
    values: np.ndarray, ids: list[str] | None, notes: list[str], reading: Reading
) -> Iterator[Candidate]:
    are_distances, is_dense = _are_distances(values), np.mean(values > 0) > 0.6
    far = CERTAIN + 2 if are_distances else CERTAIN if is_dense and not _are_similarities(values) else WEAK
    for score, meaning, reason, options in (
        (CERTAIN + 1, "edge weights (large is close)", "it is a square matrix", {"kind": "graph", "two_mode": False}),
        (far, "distances (large is far)", "it is square, and 0 only on the diagonal", {"kind": "distances"}),
    ):
        read = partial(_read_matrix, values, ids, options["kind"] == "distances", notes, reading)
        yield Candidate(score, meaning, reason, options, read, uses_header=False)


def _read_matrix(
    values: np.ndarray, ids: list[str] | None, are_distances: bool, notes: list[str], reading: Reading
) -> Dataset:
    reading.note(*notes)
    values = without_noise(values, reading)
    if are_distances:
        return distances_from_matrix(values, ids)
    if _are_similarities(values):
        values = _without_diagonal(values, reading)
    names = row_numbers(len(values)) if ids is None else ids
    if np.isinf(values).any():
        row = np.isinf(values).any(axis=1).argmax()
        raise InputError(f"The row of {quoted(names[row])} has an infinite weight; use a finite number.")
    directed = (
        False if reading.read_options.directed is None and _is_triangle(values) else reading.read_options.directed
    )
    return graph_from_matrix(names, np.nan_to_num(values), directed)


def without_noise(values: np.ndarray, reading: Reading) -> np.ndarray:
    """1 − cosine leaves specks such as −2e-16 where it means 0: on the diagonal, and between equal points."""
    if values.ndim != 2 or not len(values) == values.shape[1] > 0:
        return values
    lowest, highest = np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)
    limit, diagonal = _NOISE * max(highest, -lowest), np.nan_to_num(values.diagonal())
    has_specks, dips = 0 < abs(diagonal).max() <= limit, -limit <= lowest < 0
    if not np.isfinite(limit) or not (has_specks or dips):
        return values
    cleaned = np.maximum(values, 0) if dips else values.copy()
    if has_specks:
        np.fill_diagonal(cleaned, 0)
    speck = lowest if dips else diagonal[abs(diagonal).argmax()]
    reading.note(f"Rounding noise such as {speck:.1e} was read as 0.")
    return cleaned


def _are_similarities(values: np.ndarray) -> bool:
    """Symmetric, with every row most like itself, at 1 or 100 %. Only 0 and 1 are a graph with loops."""
    if values.shape[0] != values.shape[1]:
        return False
    own = values.diagonal()[~np.isnan(values.diagonal())]  # a constant has no correlation, even with itself
    top = next((top for top in (1, 100) if own.size > len(values) / 2 and np.allclose(own, top, atol=1e-4)), None)
    if top is None:
        return False
    filled = _mirrored(values) / top
    is_graded = bool(((abs(filled) > 1e-4) & (abs(filled - 1) > 1e-4)).any())
    return is_graded and abs(filled).max() < 1.001 and np.allclose(filled, filled.T, atol=1e-4)


def _mirrored(values: np.ndarray) -> np.ndarray:
    """An empty cell takes the value across the diagonal, as does a whole triangle of zeros."""
    filled = np.nan_to_num(np.where(np.isnan(values), values.T, values))
    is_half = not np.triu(filled, 1).any() or not np.tril(filled, -1).any()
    return np.where(filled == 0, filled.T, filled) if is_half else filled


def _without_diagonal(values: np.ndarray, reading: Reading) -> np.ndarray:
    filled = _mirrored(values)
    filled = (filled + filled.T) / 2
    np.fill_diagonal(filled, 0)
    reading.note(
        "The matrix was read as correlations or similarities, without its diagonal."
        + (" Some are negative, which takes the sampler signed." if filled.min() < 0 else "")
    )
    return filled


def _are_distances(values: np.ndarray) -> bool:
    """Zero on the diagonal, positive nearly everywhere else, and not merely 0 or 1."""
    step = 1 + len(values) // _MAX_JUDGED
    filled = np.nan_to_num(values[::step, ::step])
    apart = np.maximum(filled, filled.T)[np.triu_indices(len(filled), 1)]
    if apart.size == 0 or abs(np.nan_to_num(values.diagonal())).max() > _NOISE * apart.max():
        return False
    return bool(
        np.fmin.reduce(values, axis=None) >= -_NOISE * apart.max()
        and (apart > 0).mean() > 0.9
        and np.ptp(apart[apart > _NOISE * apart.max()]) > 0
    )
