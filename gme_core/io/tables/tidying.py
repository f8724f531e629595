"""Taking away what people leave around a table: titles, empty rows and columns, units, totals."""

import re

import numpy as np
import pandas as pd

from gme_core.io.limits import MAX_COLUMNS, check_count
from gme_core.io.reading import Ambiguity, Reading
from gme_core.io.tables.column_names import names_both_ends
from gme_core.io.tables.header_rows import with_one_header_row
from gme_core.io.tables.numbers import MISSING, decimal_mark, read_numbers
from gme_core.io.tables.table import Table
from gme_core.io.tables.vectors import is_vector
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, quoted

_MAX_TITLE_ROWS = 15
_SAMPLED_ROWS = 200
_TOTAL = re.compile(r"(grand )?(totals?|sum|mean|average|summe|gesamt|totale|totaal|итого|合计|合計):?", re.IGNORECASE)
_RULE = re.compile(r"[-=_:*─ ]*")


def tidy_table(cells: pd.DataFrame, name: str, reading: Reading) -> Table:
    """`cells` is text indexed by line."""
    filled = cells.ne("").to_numpy()
    if not (used := filled.any(axis=1)).all():
        cells, filled = cells[used], filled[used]
    if cells.empty:
        raise InputError(f"{quoted(name)} is empty; bring a file with at least one row of data.")
    if titles := _title_rows(cells, filled):
        reading.note(f"{counted(titles, 'line')} above the table skipped: {_shown(cells, 0)}.")
    if not (is_used := filled[titles:].any(axis=0)).all() or titles:
        cells = cells.iloc[titles:, is_used]
    check_count(name, cells.shape[1], MAX_COLUMNS, "columns")
    cells = cells.set_axis(range(cells.shape[1]), axis=1)
    if cells.shape[1] > 1:
        cells = _without_footer(_without_second_header(cells, reading), reading)
    return Table(name, cells)


def _shown(cells: pd.DataFrame, row: int) -> str:
    return quoted(" ".join(cells.iloc[row]))


def _numbers_in(cells: pd.DataFrame, row: int) -> int:
    return read_numbers(cells.iloc[row].astype("str")).count


def _title_rows(cells: pd.DataFrame, filled: np.ndarray) -> int:
    """How many rows come before the table proper."""
    top = min(len(cells) - 1, _MAX_TITLE_ROWS)
    counts = filled[:_SAMPLED_ROWS].sum(axis=1)
    usual = np.median(counts)
    short = next((row for row in range(top) if counts[row] >= usual), top)
    for row in range(min(top, short + 4)):
        if names_both_ends(tuple(cells.iloc[row, :50])) and not _recurs(cells, row):
            return row
    titles = max((row + 1 for row in range(short) if cells.index[row + 1] > cells.index[row] + 1), default=0)
    if len(counts) > 2 and (np.diff(counts[-3:]) == 1).all() and len(set(counts)) > len(counts) / 2:
        return titles  # a triangle, whose short first rows are data
    while titles < short:
        lone = counts[titles] == 1 and (filled[titles, 0] or usual > 2) and not _recurs(cells, titles)
        # Names for groups of columns, or a line such as "Date:, 2024", above a full row of names.
        over_header = counts[titles] < usual - (not filled[titles, 0]) and _numbers_in(cells, short) == 0 < _numbers_in(
            cells, -1
        )
        if not ((lone and _numbers_in(cells, titles) == 0) or over_header):
            break
        titles += 1
    return titles


def _recurs(cells: pd.DataFrame, row: int) -> bool:
    """Whether the row's first word is also data below, and not merely in a repeat of the whole row."""
    below, own = cells.iloc[row + 1 : row + 5000, :10], cells.iloc[row, :10]
    if not own.ne("").any():
        return False
    return bool(below[below.ne(own).any(axis=1)].eq(own[own != ""].iloc[0]).any(axis=None))


def _without_second_header(cells: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """A row of units or dashes under the names, and the names again where files were joined."""
    if len(cells) < 3 or _numbers_in(cells, 0):
        return cells
    if len(cells := with_one_header_row(cells, reading)) < 3:
        return cells
    second = cells.iloc[1]
    is_rule = all(_RULE.fullmatch(cell) for cell in second)
    bracketed = all(re.fullmatch(r"|-|\(.*\)|\[.*\]", cell) and not is_vector(cell) for cell in second)
    has_words = sum(cell.lower() not in MISSING for cell in second) > 0
    units = second.iloc[0] == "" and has_words and _numbers_in(cells, 1) == 0 and _numbers_in(cells, 2) > 1
    if is_rule or bracketed or units:
        reading.note(f"Line {cells.index[1]}, {_shown(cells, 1)}, was skipped as part of the header.")
        cells = cells.drop(cells.index[1])
    if names_both_ends(tuple(cells.iloc[0, :50])) or _numbers_in(cells, 1):
        alike = np.flatnonzero(cells[0] == cells.iloc[0, 0])[1:]
        if len(alike) and len(again := cells.index[alike[cells.iloc[alike].eq(cells.iloc[0]).all(axis=1)]]):
            reading.note(f"The header is repeated on line {again[0]}; {counted(len(again), 'repeat')} skipped.")
            cells = cells.drop(again)
    return cells


def _without_footer(cells: pd.DataFrame, reading: Reading) -> pd.DataFrame:
    """A remark after a blank line, and a row of totals."""
    for row in (np.flatnonzero(np.diff(cells.index[-6:])[1:] > 1) + 2).tolist():
        counts = (tail := cells.iloc[-6:]).ne("").sum(axis=1).to_numpy()
        if counts[row - 1] > 1 and (counts[row:] == 1).all() and re.search("[ :]", "".join(tail.iloc[row])):
            reading.note(f"{counted(len(tail) - row, 'line')} below the table skipped: {_shown(tail, row)}.")
            cells = cells.iloc[: row - len(tail)]
            break
    if len(cells) > 3 and _TOTAL.fullmatch(word := next((cell for cell in cells.iloc[-1] if cell), "")):
        above = cells.iloc[1:-1]
        if not above.iloc[:, :2].eq(word).any(axis=None) and (_numbers_in(cells, -1) or cells.iloc[-1, 1] == ""):
            reading.note(f"The last row, {_shown(cells, -1)}, was skipped as a total.")
            cells = cells.iloc[:-1]
    return cells


def choose_decimal(cells: pd.DataFrame, comma_is_likely: bool, reading: Reading) -> str:
    """The decimal mark that the cells call for. Where 1,234 is all there is to go by, the user is asked."""
    if reading.read_options.decimal:
        return reading.read_options.decimal
    sample = cells.iloc[:: 1 + cells.size // 200_000]
    mark, doubtful = decimal_mark(pd.concat([column for _, column in sample.items()], ignore_index=True))
    if mark is None and doubtful is not None:
        # Among whole numbers in the hundreds, 1,412 is one of them.
        column = sample.loc[:, sample.eq(doubtful).any()].iloc[:, 0]
        whole = read_numbers(column[column.str.fullmatch(r"-?[0-9]+")]).values
        parts_thousands = len(whole) > 1 and (np.median(abs(whole)) > 30 or len(whole) > 0.9 * len(column))
        is_comma = "," not in doubtful if parts_thousands else comma_is_likely and "," in doubtful
        mark, other = ",." if is_comma else ".,"
        taken, rival = (
            f"{read_numbers(pd.Series([doubtful], dtype='str'), sign).values[0]:.10g}" for sign in (mark, other)
        )
        reading.ambiguity(
            Ambiguity(
                f"Which number is {doubtful}?",
                f"{doubtful} was read as {taken}; if it is {rival}, use --decimal '{other}'.",
                taken,
                {rival: {"decimal": other}},
            )
        )
    return mark or "."
