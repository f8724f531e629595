"""What a table holds: whether it has a header, and whether its rows are edges, a matrix or points."""

from itertools import pairwise

import numpy as np
import pandas as pd

from gme_core.data.dataset import Dataset
from gme_core.errors import InputError
from gme_core.io.column_names import are_twins, columns_meaning, is_saved_index, means, names_both_ends, words_of
from gme_core.io.edge_table import read_edges
from gme_core.io.matrix_table import as_matrix, as_two_mode_matrix, read_matrix
from gme_core.io.numbers import read_numbers
from gme_core.io.point_table import read_points
from gme_core.io.reading import Doubt, Reading, kind_doubt
from gme_core.io.table import Table
from gme_core.phrases import counted, quoted

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 5, 40
_SAMPLED_ROWS = 2000


def read_table(table: Table, reading: Reading) -> Dataset:
    wishes = reading.wishes
    roles = set(wishes.columns.values())
    by_roles = "graph" if roles & {"source", "target", "weight"} else "points" if roles - {"ignore"} else None
    kind = wishes.kind or by_roles or table.kind
    table = _without_size_line(table, reading)
    _show(table, reading)

    if kind != "points" and by_roles is None and table.kind is None:
        if (matrix := as_matrix(table, kind, reading)) is not None:
            return read_matrix(*matrix, kind, reading)
        if kind == "graph" and (graph := as_two_mode_matrix(table, reading)) is not None:
            return graph
    if kind == "distances":
        raise InputError(
            f"{quoted(table.name)} is not a square table of numbers with the same names down and across; "
            "correct it, or read it as a graph or as points."
        )

    if table.header is None:
        table = table.with_header(_has_header(table, kind, reading) if wishes.header is None else wishes.header)
        reading.found.header = bool(table.header)
        _show(table, reading)
    if len(table) == 0:
        raise InputError(f"{quoted(table.name)} has a header and is otherwise empty; add rows of data.")
    _refuse_overlong_rows(table)
    wished = table.positions(wishes.columns)
    ends = None if kind == "points" else _edge_ends(table, wished, kind == "graph", reading)
    reading.found.kind = "points" if ends is None else "graph"
    return read_points(table, wished, reading) if ends is None else read_edges(table, ends, wished, reading)


def _show(table: Table, reading: Reading) -> None:
    head = table.cells.iloc[:_PREVIEW_ROWS].set_axis(table.titles, axis=1)
    reading.found.head = head.iloc[:, :_PREVIEW_COLUMNS].astype(object)


def _without_size_line(table: Table, reading: Reading) -> Table:
    """Some edge lists begin "nodes nodes edges" over two columns, and PHYLIP's matrices begin with their size."""
    if table.header is not None or len(table) < 3:
        return table
    first, rows = [cell for cell in table.first_row if cell], str(len(table) - 1)
    over_pairs = len(first) == 3 == table.width and first[0].isdigit() and table.cells[2].iloc[1:].eq("").all()
    if first[-1] != rows or not (over_pairs or (len(first) == 1 and table.width >= len(table) - 1 > 2)):
        return table
    reading.note(f"The first line, {quoted(' '.join(first))}, was read as the table's size.")
    return table.without_first_row(columns=2 if over_pairs else table.width)


def _has_header(table: Table, kind: str | None, reading: Reading) -> bool:
    first = table.first_row
    if names_both_ends(first[:50]) or any(name in first and not name.isdigit() for name in reading.wishes.columns):
        return True
    top = read_numbers(pd.Series(first, dtype="str"), table.decimal)
    if len(table) == 1:
        return bool(top.words.all()) and table.width > 2
    body = table.cells.iloc[1:_SAMPLED_ROWS, :100]
    samples = [read_numbers(body[column], table.decimal) for column in body]
    numeric = np.array([sample.are_numbers for sample in samples])
    # A word among the numbers of a first row that is otherwise data is a slip, and no name.
    named = top.words[: len(samples)] & numeric
    recurs = table.width > 1 and bool(body[[0, 1]].isin([cell for cell in first[:2] if cell]).any(axis=None))
    if named.any() and not (recurs and top.count == 0 and not numeric[:2].any() and _are_all_used(table)):
        return True
    # pandas names unnamed columns 0, 1, 2, …
    numbered = [cell for cell in first if cell]
    if numbered == [str(number) for number in range(len(numbered))] and len(numbered) > 1:
        return first[0] == "" or not (samples[0].are_whole and samples[1].are_whole)
    if first[0] == "" and all(first[1:]) and body[0].ne("").all():
        return True
    if numeric.any() or table.width < 2 or (recurs and kind != "points"):
        return False
    return _pair_is_header(table, reading)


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
    initials = all(len(cell) == 1 for cell in (*first[:2], *table.cells.iloc[1, :2]))
    is_header = bool(lone.sum() == 1) and not initials and not any(letter.isdigit() for letter in "".join(first[:2]))
    taken, other = ("the header", "data") if is_header else ("data", "the header")
    row = quoted(", ".join(first))
    reading.doubt(
        Doubt(
            f"What is the first row, {row}?",
            f"The first row, {row}, was read as {taken}; if it is {other}, use --{'no-' * is_header}header.",
            taken.capitalize(),
            {other.capitalize(): {"header": not is_header}},
        )
    )
    return is_header


def _refuse_overlong_rows(table: Table) -> None:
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


def _edge_ends(table: Table, wished: dict[int, str], insist: bool, reading: Reading) -> tuple[int, int] | None:
    """The source and target columns, or None if the rows are not edges."""
    titles = table.header or ()
    given = {role: column for column, role in wished.items() if role in ("source", "target")}
    free = [column for column in range(table.width) if column not in wished]
    free = [column for column in free if not (column == 0 and titles and is_saved_index(titles[0]))]
    named = {
        role: next((column for column in columns_meaning(titles, role) if column in free), None)
        for role in ("source", "target")
    } | given
    source, target = named["source"], named["target"]
    if source is not None and target is not None:
        # `start` and `end`, or `head` and `tail`, may well be measurements.
        is_plain = bool(titles) and titles[source].lower().startswith(("source", "src", "from"))
        fits = is_plain or len(free) <= 4 or _look_like_ends(table, (source, target), len(free))
        if insist or (fits and _could_be_ids(table, source) and _could_be_ids(table, target)):
            return source, target
    if len(free) + len(given) < 2 and insist:
        raise InputError(
            f"{quoted(table.name)} has {counted(len(free) + len(given), 'usable column')}; "
            "an edge list needs two, the source and the target."
        )
    if given:
        return given.get("source", free[0]), given.get("target", free[0])

    pairs = list(pairwise(free[:8]))
    likely = [ends for ends in (pairs if titles else pairs[:1]) if _look_like_ends(table, ends, len(free))]
    if not likely and not (pairs and (insist or not any(table.numbers(column).are_numbers for column in free))):
        return None
    # Of several pairs, the one whose columns name the same nodes.
    ends = max(likely, key=lambda ends: _shared_names(table, ends)) if len(likely) > 1 else (likely or pairs)[0]
    if not insist and table.sample_numbers(ends[0]).are_numbers and not (titles and means(titles[ends[0]], "id")):
        reading.doubt(kind_doubt("edges between numbered nodes", "points", "the coordinates of points"))
    if titles:
        reading.note(f"Edges run from the column {quoted(titles[ends[0]])} to {quoted(titles[ends[1]])}.")
    return ends


def _could_be_ids(table: Table, column: int) -> bool:
    numbers = table.sample_numbers(column)
    return numbers.are_whole or not numbers.are_numbers or table.cells[column].iloc[:_SAMPLED_ROWS].duplicated().any()


def _shared_names(table: Table, ends: tuple[int, int]) -> int:
    left, right = (table.cells[end].iloc[: 10 * _SAMPLED_ROWS] for end in ends)
    return int(left[left.isin(right) & left.ne("")].nunique())


def _look_like_ends(table: Table, ends: tuple[int, int], width: int) -> bool:
    numbers = [table.sample_numbers(end) for end in ends]
    numeric = sum(column.are_numbers for column in numbers)
    pairs = table.cells[list(ends)].iloc[: 10 * _SAMPLED_ROWS]
    shared, distinct = _shared_names(table, ends), pairs[ends[0]].nunique()
    if numeric == 0 or (numeric == 1 and shared):
        # Names. Beside several other columns they must share many, unlike two yes-or-no answers.
        return width <= 3 or (shared >= distinct / 5 and shared > np.clip(len(table) / 20, 2, 20))
    if not all(column.are_whole and np.nanmin(column.values) >= 0 for column in numbers):
        return False
    titles = [table.header[end] for end in ends] if table.header else ["0", "1"]
    if titles == ["0", "1"]:
        return width <= 4
    if all(means(title, "id") or means(title, "side") for title in titles):
        return distinct < len(pairs)  # else the first is the id of a point
    if not are_twins(*titles):
        return False
    # score_1 and score_2 are twins too, but they repeat a few pairs or share few values.
    is_about_nodes = len(titles[0]) == 1 or means(" ".join(words_of(titles[0])[:-1]), "id")
    return is_about_nodes or (width <= 3 and shared > max(10, distinct / 2) and pairs.duplicated().mean() < 0.02)
