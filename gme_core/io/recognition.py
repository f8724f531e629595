"""What a table holds: whether it has a header, and whether its rows are edges, a matrix or points."""

from itertools import pairwise

import numpy as np
import pandas as pd

from gme_core.data.dataset import Dataset
from gme_core.errors import InputError
from gme_core.io.column_names import are_twins, columns_meaning, is_saved_index, means, names_both_ends
from gme_core.io.edge_table import read_edges
from gme_core.io.matrix_table import as_matrix, read_matrix
from gme_core.io.numbers import read_numbers
from gme_core.io.point_table import read_points
from gme_core.io.table import Table
from gme_core.phrases import counted, quoted
from gme_core.progress import Job


def read_table(table: Table, kind: str | None, job: Job) -> Dataset:
    if kind != "points" and (matrix := as_matrix(table, kind)) is not None:
        return read_matrix(*matrix, kind, job)
    if kind == "distances":
        raise InputError(
            f"{quoted(table.name)} is not a square table of numbers with the same names down and across; "
            "correct it, or read it as a graph or as points."
        )
    table = table.with_header(table.header is None and _has_header(table, kind, job))
    if len(table) == 0:
        raise InputError(f"{quoted(table.name)} has a header and is otherwise empty; add rows of data.")
    _refuse_overlong_rows(table)
    ends = None if kind == "points" else _edge_ends(table, kind == "graph", job)
    return read_points(table, job) if ends is None else read_edges(table, ends, job)


def _has_header(table: Table, kind: str | None, job: Job) -> bool:
    first = table.first_row
    if names_both_ends(first):
        return True
    if len(table) == 1:
        return False
    body = table.cells.iloc[1:]
    top = read_numbers(pd.Series(first, dtype="str"), table.decimal)
    numeric = np.array([read_numbers(body[column].iloc[:200], table.decimal).are_numbers for column in body])
    if (top.words & numeric).any():
        return True
    # pandas names unnamed columns 0, 1, 2, …
    numbered = [cell for cell in first if cell]
    if numbered == [str(number) for number in range(len(numbered))] and len(numbered) > 1:
        return first[0] == "" or not read_numbers(body[table.width - 1].iloc[:200]).are_whole
    if numeric.any() or table.width < 2:
        return first[0] == "" and all(first[1:]) and bool(body[0].ne("").all())
    if kind == "points" or not body[[0, 1]].isin(first[:2]).any(axis=None):
        return _pair_is_header(table, job)
    return False


def _pair_is_header(table: Table, job: Job) -> bool:
    """Two words that occur nowhere else name the columns, unless such lone pairs are common."""
    first = table.first_row
    uses = pd.concat([table.cells[0], table.cells[1]]).value_counts()
    lone_pairs = (table.cells[0].map(uses).eq(1) & table.cells[1].map(uses).eq(1)).sum()
    initials = all(len(cell) == 1 for cell in (*first[:2], *table.cells.iloc[1, :2]))
    is_header = bool(lone_pairs == 1 and not initials) or any(means(cell, "id") for cell in first[:2])
    reading = "the header; if it is an edge" if is_header else "an edge; if it is the header"
    job.note(f"The first row, {quoted(', '.join(first))}, was read as {reading}, make the top row source,target.")
    return is_header


def _refuse_overlong_rows(table: Table) -> None:
    """A few cells to the right of the header come from a stray separator, which shifts the row."""
    if not table.header or table.header[-1]:
        return
    named = max(column for column, title in enumerate(table.header) if title) + 1
    overlong = table.cells.iloc[:, named:].ne("").any(axis=1).to_numpy()
    if 0 < overlong.sum() <= len(table) / 2:
        raise InputError(
            f"{table.place(int(overlong.argmax()))} has more cells than the header's {named}; "
            "put quotes around a value that holds the separator, or name the extra column."
        )


def _edge_ends(table: Table, insist: bool, job: Job) -> tuple[int, int] | None:
    """The source and target columns, or None if the rows are not edges."""
    titles = table.header or ()
    if names_both_ends(titles):
        ends = columns_meaning(titles, "source")[0], columns_meaning(titles, "target")[0]
        plainly_named = means(titles[ends[0]], "source") and titles[ends[0]].lower() in ("source", "from")
        if insist or (all(_could_be_ids(table, end) for end in ends) and (plainly_named or table.width <= 4)):
            return ends
    candidates = [column for column in range(table.width) if not (titles and is_saved_index(titles[column]))]
    pairs = list(pairwise(candidates[:8]))
    if insist and not pairs:
        raise InputError(
            f"{quoted(table.name)} has {counted(len(candidates), 'column')}; "
            "an edge list needs two, the source and the target."
        )
    for ends in pairs[: 1 if not titles else None]:
        if _look_like_ends(table, ends, len(candidates)):
            break
    else:
        no_numbers = not any(table.numbers(column).are_numbers for column in candidates)
        if not (pairs and (insist or no_numbers)):
            return None
        ends = pairs[0]
    if not insist and table.numbers(ends[0]).are_numbers:
        job.note("The rows were read as edges between numbered nodes; if they are points, set the kind to points.")
    if titles:
        job.note(f"Edges run from the column {quoted(titles[ends[0]])} to {quoted(titles[ends[1]])}.")
    return ends


def _could_be_ids(table: Table, column: int) -> bool:
    numbers = read_numbers(table.cells[column].iloc[:1000], table.decimal)
    return numbers.are_whole or not numbers.are_numbers or table.cells[column].iloc[:1000].duplicated().any()


def _look_like_ends(table: Table, ends: tuple[int, int], width: int) -> bool:
    left, right = (table.cells[end] for end in ends)
    numbers = [table.numbers(end) for end in ends]
    if not any(column.are_numbers for column in numbers):
        # Names: the columns share some, and are not two yes-or-no answers beside the features.
        shared = left[left.isin(right)].nunique()
        return width <= 3 or (shared >= left.nunique() / 5 and shared > min(len(table) / 20, 20))
    if not all(column.are_whole and np.nanmin(column.values) >= 0 for column in numbers) or width > 4:
        return False
    if not table.header:
        return True
    first, second = (table.header[end] for end in ends)
    twins = are_twins(first, second) and first[0].lower() not in "xyfv"
    return twins or (means(first, "id") and means(second, "id"))
