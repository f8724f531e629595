"""What a table's first row is: names, a count, or data."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gme_core.io.reading import Ambiguity, Reading
from gme_core.io.tables.categories import categories_of
from gme_core.io.tables.column_names import are_twins, means, names_both_ends
from gme_core.io.tables.columns import Column
from gme_core.io.tables.listed_names import list_mark, names_in
from gme_core.io.tables.numbers import read_numbers
from gme_core.io.tables.table import Table, is_adjacency_list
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
    return replace(table, cells=table.cells.iloc[1:, : 2 if over_pairs else None])


def has_header(table: Table, reading: Reading) -> tuple[bool, bool]:
    """Whether the first row names the columns, and whether that is sure."""
    if (said := reading.read_options.header if table.header is None else bool(table.header)) is not None:
        return said, True
    first, given = table.first_row, reading.read_options.columns
    if names_both_ends(first[:50]) or any(name in first and not name.isdigit() for name in given):
        return True, True
    top = read_numbers(pd.Series(first, dtype="str"), table.decimal)
    if len(table) == 1 or is_adjacency_list(table.name):
        return len(table) == 1 and bool(top.words.all()) and table.width > 2, True
    for above, below in zip(first[:20], table.cells.iloc[1], strict=False):
        if is_vector(below):
            return not is_vector(above) and above not in ("", "[]"), True
    columns = table.with_header(True).sample.columns[:100]
    numeric = np.array([column.is_number for column in columns])
    # A word or a gap among the numbers of a first row that is otherwise data is a slip, and no name.
    fit = [
        each.values.min() <= value <= each.values.max()
        for each, value in zip(columns, top.values, strict=False)
        if np.isfinite(value) and value % 1 and len(each.values)
    ]
    if sum(fit) > max(1, numeric.sum() / 2) and not _is_a_scale(top.values, columns):
        return False, True
    named = top.words[: len(columns)] & numeric
    for column in np.flatnonzero(named):
        named[column] = (
            not columns[column].numbers.unit or read_measures(table.cells[column].iloc[:50], table.decimal).words[0]
        )
    used = [any(cell in column.distinct for column in columns[:2]) for cell in first[:2]]
    recurs = table.width > 1 and any(used)
    is_edge = table.width == 3 and recurs and first[0].isdigit() and first[1].isdigit() and first[:2] != ("0", "1")
    if named.any() and not is_edge and not (all(used) and top.count == 0 and not numeric[:2].any()):
        return True, True
    if _is_a_scale(top.values, columns):
        return True, False
    # pandas names unnamed columns 0, 1, 2, …
    numbered = [cell for cell in first if cell]
    if numbered == [str(number) for number in range(len(numbered))] and len(numbered) > 1:
        if first[0] == "" or not (columns[0].is_whole and columns[1].is_whole):
            return True, True
        # Nodes numbered from 0 would go on with 2.
        stand_apart = min(columns[0].values.min(), columns[1].values.min()) > 2 or any(
            len(third.values) > 3 and (third.values % 1).all() for third in columns[2:3]
        )
        return stand_apart, not stand_apart
    if first[0] == "" and all(first[1:]) and columns[0].cells.ne("").all():
        return True, True
    # The names over columns of ticks or a few answers are none of those answers.
    answers = [
        each for each in columns if (each.distinct <= {"0", "1"} if each.is_number else categories_of(each.cells))
    ]
    known = {"", *(cell.lower() for column in answers for cell in column.distinct)}
    are_unlike = sum(first[column.position].lower() not in known for column in answers) > max(1, len(answers) / 2)
    if are_unlike and not used[0] and numeric.sum() == sum(column.is_number for column in answers):
        return True, table.width > 2 or all((own := categories_of(column.cells)) and own.scale for column in answers)
    if numeric.any() or table.width < 2 or recurs:
        return False, True
    return _pair_is_header(table, reading)


def _is_a_scale(first: np.ndarray, profiles: list[Column]) -> bool:
    """Years, wavelengths or 0, 1, 2, … across the top: even steps, which the rows below do not take."""
    first, columns = first[: len(profiles)], np.array([column.numbers.values for column in profiles])
    numeric = np.isfinite(first) & np.isfinite(columns[:, 0]) & (np.isfinite(columns).mean() > 0.5)
    top, steps = first[numeric], np.diff(first[numeric])
    if len(top) < 2 or steps[0] == 0 or abs(top).max() > 1e9 or not np.allclose(steps, steps[0], rtol=1e-3):
        return False
    below = columns[numeric]
    if len(top) > 4:
        return not np.allclose(np.diff(below[:, 0]), steps)
    are_years = bool(np.all((top == top.round()) & (top >= 1800) & (top <= 2200)))
    stands_apart = np.all((top > 2 * np.nanmax(below, axis=1)) | (2 * top < np.nanmin(below, axis=1)))
    return bool(stands_apart and (are_years or (len(top) > 2 and top.min() >= 100)))


def _pair_is_header(table: Table, reading: Reading) -> tuple[bool, bool]:
    """Two words that the rows do not repeat name the columns, unless such lone pairs are common."""
    first = table.first_row
    uses = pd.concat([table.cells[0], table.cells[1]]).value_counts()
    lone = (table.cells[0].map(uses).eq(1) & table.cells[1].map(uses).eq(1)).to_numpy()
    if not lone[0]:
        return False, True
    if are_twins(*first[:2]) or are_twins(*first[-2:]) or all(means(cell, "id") for cell in first[:2]):
        return True, True
    if any(means(cell, "side") or means(cell, "party") for cell in first[:2]):
        return True, lone.sum() == 1
    below = table.cells.iloc[1:2000]
    for end in (1, 0):
        if mark := list_mark(below[end], below[1 - end], is_expected=True):
            listed = {name for cell in below[end] for name in names_in(cell, mark)}
            is_name = names_in(first[end], mark) == [first[end]] and listed.isdisjoint(first[:2])
            is_header = is_name and not any(map(str.isdigit, first[1 - end]))
            return is_header, not is_header
    initials = all(len(cell) == 1 for cell in (*first[:2], *table.cells.iloc[1, :2]))
    return bool(lone.sum() == 1) and not initials and not any(map(str.isdigit, "".join(first[:2]))), False


def header_question(table: Table, is_header: bool) -> Ambiguity:
    taken, other = ("the header", "data") if is_header else ("data", "the header")
    row, flag = quoted(", ".join(table.first_row)), "--no-header" if is_header else "--header"
    note = f"The first row, {row}, was read as {taken}; if it is {other}, use {flag}."
    answers = {other.capitalize(): {"header": not is_header}}
    return Ambiguity(f"What is the first row, {row}?", note, taken.capitalize(), answers)


def with_row_names(table: Table, reading: Reading) -> Table:
    """R writes no name over the row names, so its header is one cell short and begins too far left."""
    header = table.header or ()
    if len(header) < 3 or header[-1] or not all(header[:-1]) or table.cells[table.width - 1].eq("").any():
        return table
    first, second = table.columns[:2]
    are_names = not first.numbers.count and not names_both_ends(header[:50]) and second.is_number and first.is_unique
    if means(header[0], "id") or not (are_names or (first.counts_rows and first.values[0] == 1)):
        return table
    reading.note("The header is one name short; the first column was read as the names of the rows.")
    return replace(table, header=("", *header[:-1]))


def with_remarks_aside(table: Table) -> Table:
    """A column without a name, in which most rows have nothing, holds remarks."""
    unnamed = [column for column in table.columns[1:] if column.title == ""] if any(table.header or ()) else []
    remarks = {column.position: "label" for column in unnamed if column.cells.ne("").mean() <= 0.5}
    return replace(table, roles=remarks | dict(table.roles)) if remarks else table


def refuse_overlong_rows(table: Table) -> None:
    """A few lines that are longer than the header have a stray separator, unless words follow the last number."""
    if not table.is_uneven or not table.header or table.header[-1] or not any(table.header):
        return
    named = max(column for column, title in enumerate(table.header) if title) + 1
    last, extra = table.columns[named - 1].numbers, table.columns[named]
    overlong = extra.cells.ne("").to_numpy() & ~(extra.numbers.words & ~np.isnan(last.values))
    if 0 < overlong.sum() <= len(table) / 2:
        raise InputError(
            f"{table.place(int(overlong.argmax()))} has more cells than the header's {named}; "
            "put quotes around a value that holds the separator, or name the extra column."
        )
