"""What a table's first row is: names, a count, or data."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gme_core.io.reading import Ambiguity, Reading
from gme_core.io.tables.column_names import are_twins, means, names_both_ends
from gme_core.io.tables.listed_names import list_mark, names_in
from gme_core.io.tables.numbers import Numbers, read_numbers
from gme_core.io.tables.reshaping import is_adjacency_list
from gme_core.io.tables.table import SAMPLED_ROWS, Table
from gme_core.io.tables.units import read_measures
from gme_core.io.tables.vectors import is_vector
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted


def without_size_line(table: Table, reading: Reading) -> Table:
    """Some edge lists begin with their counts of nodes and edges, and PHYLIP's matrices begin with their size."""
    if table.header is not None or len(table) < 3 or is_adjacency_list(table.name):
        return table
    first, rows = [cell for cell in table.first_row if cell], str(len(table) - 1)
    over_pairs = len(first) == 3 == table.width and first[0].isdigit() and table.cells[2].iloc[1:].eq("").all()
    if first[-1] != rows:
        return table
    over_matrix = len(first) == 1 and table.width >= len(table) - 1 > 2
    ends = table.cells.iloc[1:, :2].stack()
    counts_both = len(first) == 2 and len(table) > 6 and first[0] == str(ends.nunique()) and not ends.eq(rows).any()
    if not (over_pairs or over_matrix or counts_both):
        return table
    reading.note(f"The first line, {quoted(' '.join(first))}, was read as the table's size.")
    return table.without_first_row(columns=2 if over_pairs else table.width)


def has_header(table: Table, kind: str | None, reading: Reading) -> bool:
    first = table.first_row
    if names_both_ends(first[:50]) or any(
        name in first and not name.isdigit() for name in reading.read_options.columns
    ):
        return True
    top = read_numbers(pd.Series(first, dtype="str"), table.decimal)
    if len(table) == 1:
        return bool(top.words.all()) and table.width > 2
    for above, below in zip(first[:20], table.cells.iloc[1], strict=False):
        if is_vector(below):
            return not is_vector(above) and above not in ("", "[]")
    body = table.cells.iloc[1:SAMPLED_ROWS, :100]
    samples = [read_measures(body[column], table.decimal) for column in body]
    numeric = np.array([sample.are_numbers for sample in samples])
    # A word among the numbers of a first row that is otherwise data is a slip, and no name.
    named = top.words[: len(samples)] & numeric
    for column in np.flatnonzero(named):
        named[column] = not samples[column].unit or read_measures(table.cells[column].iloc[:50], table.decimal).words[0]
    recurs = table.width > 1 and bool(body[[0, 1]].isin([cell for cell in first[:2] if cell]).any(axis=None))
    is_edge = table.width == 3 and recurs and first[0].isdigit() and first[1].isdigit() and first[:2] != ("0", "1")
    if (
        named.any()
        and not is_edge
        and not (recurs and top.count == 0 and not numeric[:2].any() and _are_all_used(table))
    ):
        return True
    if _is_a_scale(top.values, np.array([sample.values for sample in samples])):
        return _ambiguous_header(table, True, reading)
    # pandas names unnamed columns 0, 1, 2, …
    numbered = [cell for cell in first if cell]
    if numbered == [str(number) for number in range(len(numbered))] and len(numbered) > 1:
        if first[0] == "" or not (samples[0].are_whole and samples[1].are_whole):
            return True
        return _stand_apart(table, samples) and _ambiguous_header(table, True, reading)
    if first[0] == "" and all(first[1:]) and body[0].ne("").all():
        return True
    if numeric.any() or table.width < 2 or (recurs and kind != "points"):
        return False
    return _pair_is_header(table, reading)


def _stand_apart(table: Table, samples: list[Numbers]) -> bool:
    """Whether 0, 1, … across the top are unlike the rows: nodes numbered from 0 would go on with 2."""
    if len(samples) > 2 and samples[2].count > 3 and not (samples[2].values % 1 == 0).any():
        return True
    if min(np.nanmin(sample.values) for sample in samples[:2]) <= 2:
        return False
    return not table.cells.iloc[1:, :2].isin(["0", "1", "2"]).any(axis=None)


def _is_a_scale(first: np.ndarray, columns: np.ndarray) -> bool:
    """Years, wavelengths or 0, 1, 2, … across the top: even steps, which the rows below do not take."""
    first = first[: len(columns)]
    numeric = np.isfinite(first) & np.isfinite(columns[:, 0])
    top, steps = first[numeric], np.diff(first[numeric])
    if len(top) < 2 or steps[0] == 0 or abs(top).max() > 1e9 or not np.allclose(steps, steps[0], rtol=1e-3):
        return False
    below = columns[numeric]
    if len(top) > 4:
        return not np.allclose(np.diff(below[:, 0]), steps)
    are_years = bool(np.all((top == top.round()) & (top >= 1800) & (top <= 2200)))
    stands_apart = np.all((top > 2 * np.nanmax(below, axis=1)) | (2 * top < np.nanmin(below, axis=1)))
    return bool(stands_apart and (are_years or (len(top) > 2 and top.min() >= 100)))


def _are_all_used(table: Table) -> bool:
    return all(table.cells.iloc[1:, :2].eq(cell).any(axis=None) for cell in table.first_row[:2])


def _pair_is_header(table: Table, reading: Reading) -> bool:
    """Two words that the first rows do not repeat name the columns, unless such lone pairs are common."""
    first = table.first_row
    uses = pd.concat([table.cells[0], table.cells[1]]).value_counts()
    lone = (table.cells[0].map(uses).eq(1) & table.cells[1].map(uses).eq(1)).to_numpy()
    if not lone[0]:
        return False
    if are_twins(*first[:2]) or all(means(cell, "id") for cell in first[:2]):
        return True
    if means(first[0], "side") and reading.read_options.two_mode:
        return _ambiguous_header(table, True, reading)
    below = table.cells.iloc[1:SAMPLED_ROWS]
    for end in (1, 0):
        if mark := list_mark(below[end], below[1 - end], is_expected=True):
            listed = {name for cell in below[end] for name in names_in(cell, mark)}
            is_name = names_in(first[end], mark) == [first[end]] and listed.isdisjoint(first[:2])
            return is_name and not any(map(str.isdigit, first[1 - end])) and _ambiguous_header(table, True, reading)
    initials = all(len(cell) == 1 for cell in (*first[:2], *table.cells.iloc[1, :2]))
    is_header = bool(lone.sum() == 1) and not initials and not any(letter.isdigit() for letter in "".join(first[:2]))
    return _ambiguous_header(table, is_header, reading)


def _ambiguous_header(table: Table, is_header: bool, reading: Reading) -> bool:
    taken, other = ("the header", "data") if is_header else ("data", "the header")
    row, flag = quoted(", ".join(table.first_row)), "--no-header" if is_header else "--header"
    reading.ambiguity(
        Ambiguity(
            f"What is the first row, {row}?",
            f"The first row, {row}, was read as {taken}; if it is {other}, use {flag}.",
            taken.capitalize(),
            {other.capitalize(): {"header": not is_header}},
        )
    )
    return is_header


def with_row_names(table: Table, reading: Reading) -> Table:
    """R writes no name over the row names, so its header is one cell short and begins too far left."""
    header = table.header or ()
    if len(header) < 3 or header[-1] or not all(header[:-1]) or table.cells[table.width - 1].eq("").any():
        return table
    first = table.numbers(0)
    counts_rows = len(table) > 2 and np.array_equal(first.values, np.arange(1, len(table) + 1))
    are_names = not first.count and not names_both_ends(header[:50]) and table.numbers(1).are_numbers
    if means(header[0], "id") or not (counts_rows or (are_names and table.cells[0].is_unique)):
        return table
    reading.note("The header is one name short; the first column was read as the names of the rows.")
    return replace(table, header=("", *header[:-1]))


def refuse_overlong_rows(table: Table) -> None:
    """A few cells to the right of the header come from a stray separator, which shifts the row."""
    if not table.header or table.header[-1] or not any(table.header):
        return
    named = max(column for column, title in enumerate(table.header) if title) + 1
    overlong = table.cells.iloc[:, named:].ne("").any(axis=1).to_numpy()
    if 0 < overlong.sum() <= len(table) / 2:
        raise InputError(
            f"{table.place(int(overlong.argmax()))} has more cells than the header's {named}; "
            "put quotes around a value that holds the separator, or name the extra column."
        )
