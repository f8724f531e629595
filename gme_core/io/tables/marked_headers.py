"""Tables whose headers say what each column is: Orange's, in one row or three, and VOSviewer's map files."""

import csv
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

import pandas as pd

from gme_core.io.graph_formats.weights import as_number
from gme_core.io.reading import Reading
from gme_core.io.tables.column_names import means, names_both_ends
from gme_core.io.tables.declared_categories import with_category_roles
from gme_core.io.tables.delimited import grid
from gme_core.io.tables.table import Table
from gme_core.io.tables.tidying import choose_decimal
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples, quoted

Rows = Sequence[Sequence[str]]

HEAD_ROWS = 8
_TYPES = {"c": "c", "continuous": "c", "numeric": "c", "n": "c", "d": "d", "discrete": "d", "categorical": "d"}
_TYPES |= {"s": "s", "string": "s", "text": "s", "t": "t", "time": "t", "": ""}
_FLAGS = re.compile(r"(?:(?:class|meta|ignore|weight|[cmiw]|[^\s=]++=(?:\\ |\S)*+)(?: ++|\Z))*+")
_PREFIX = re.compile(r"([cmiw]?[CDST]|[CDST][cmiw]|[cmiw])#(?=\S)(.+)")
_VOSVIEWER_MEASURE = re.compile(r"(?:weight|score)<.+>", re.IGNORECASE)


def read_orange_text(text: str, name: str, reading: Reading) -> Table | None:
    """None unless it has Orange's three header rows, which tidying would take for clutter or for data."""
    blanks = len(text[:1000]) - len(text[:1000].lstrip("\n"))
    lines = text[blanks : 2**22].split("\n", HEAD_ROWS)[:HEAD_ROWS]
    separator = reading.read_options.separator or max("\t;,", key=lines[0].count)
    if len(separator) != 1:
        return None
    try:
        rows = [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=separator)]
    except csv.Error:
        return None
    if not has_orange_rows(rows):
        return None
    table = orange_table(grid(text, name, separator, len(rows[0])).iloc[blanks:], name, reading)
    if separator == "," and '"' not in text:
        return table
    return replace(table, decimal=choose_decimal(table.cells, separator == ";", reading))


def orange_table(cells: pd.DataFrame, name: str, reading: Reading) -> Table:
    """For cells that `has_orange_rows`."""
    filled = cells.ne("")
    cells = cells.loc[filled.any(axis=1), filled.any()]
    cells = cells.set_axis(range(cells.shape[1]), axis=1)
    titles, kinds, third = cells.iloc[:3].to_numpy().tolist()
    has_flags = _are_flags(third)
    flags = [
        "".join(flag[0] for flag in re.split(r"(?<!\\) ", cell) if flag and "=" not in flag) if has_flags else ""
        for cell in third
    ]
    table = Table(name, cells.iloc[2 + has_flags :], tuple(titles), kind="points")
    return _from_orange(table, [_TYPES.get(kind.lower(), "d") for kind in kinds], flags, reading)


def with_marked_roles(table: Table, reading: Reading) -> Table:
    """The same table, unless its one row of titles is Orange's or VOSviewer's."""
    titles = table.header or (table.first_row if table.header is None else ())
    if reading.read_options.header is False or not (is_vosviewer_map(titles) or _has_prefixes(titles)):
        return table
    table = replace(table.with_header(True), kind="points")
    if is_vosviewer_map(titles):
        return _from_vosviewer(table, reading)
    marks = [(mark[1], mark[2]) if (mark := _PREFIX.fullmatch(title)) else ("", title) for title in titles]
    kinds = ["".join(filter(str.isupper, letters)).lower() for letters, _ in marks]
    flags = ["".join(filter(str.islower, letters)) for letters, _ in marks]
    return _from_orange(replace(table, header=tuple(title for _, title in marks)), kinds, flags, reading)


def is_vosviewer_map(titles: Sequence[str]) -> bool:
    plain = {title.lower() for title in titles if title and not _VOSVIEWER_MEASURE.fullmatch(title)}
    return any(map(_VOSVIEWER_MEASURE.fullmatch, titles)) and bool(plain & {"id", "label"})


def has_orange_rows(rows: Rows) -> bool:
    """Whether the first `HEAD_ROWS`, blank ones included, begin with names, types and flags.

    Letters such as c and d may also be data, so something more must speak for it.
    """
    filled = [row for row in rows if any(row)]
    if len(filled) > 2 and not _are_flags(filled[2]) and not all(map(any, rows[1:3])):
        filled.insert(2, [])
    if len(filled) < 4 or len(filled[0]) < 2 or not _are_flags(filled[2]):
        return False
    columns = [column for column in zip_longest(*filled[:3], fillvalue="") if any(column)]
    kinds = [kind.lower() for _, kind, _ in columns]
    if not all(kind in _TYPES or " " in kind for kind in kinds):
        return False
    is_spelled_out = any(len(kind) > 1 and kind in _TYPES for kind in kinds)
    has_flag = any(flags.split()[0] in ("class", "meta", "ignore") for *_, flags in columns if flags)
    measured = [
        cell for kind, cell in zip(filled[1], filled[3], strict=False) if kind == "c" and cell not in ("?", "~")
    ]
    has_numbers = bool(measured) and all(as_number(cell) is not None for cell in measured)
    is_all_discrete = set(kinds) == {"d"} and len(kinds) > 2
    return is_spelled_out or has_flag or (all(kinds) and (has_numbers or is_all_discrete))


def _are_flags(cells: Sequence[str]) -> bool:
    return all(map(_FLAGS.fullmatch, cells))


def _has_prefixes(titles: Sequence[str]) -> bool:
    """A lone C#skill may be about the language."""
    letters = [mark[1] for title in titles if (mark := _PREFIX.fullmatch(title))]
    return (
        len(titles) > 1
        and len(letters) > 0
        and letters != ["C"]
        and not any("#" in title for title in titles if not _PREFIX.fullmatch(title))
    )


def _from_orange(table: Table, kinds: list[str], flags: list[str], reading: Reading) -> Table:
    reading.found.format = "Orange table"
    roles: dict[int, str] = {}
    for column, (kind, letters) in enumerate(zip(kinds, flags, strict=True)):
        cells = table.cells[column]
        if "i" in letters or "w" in letters:
            roles[column] = "ignore"
        elif "c" in letters or "m" in letters or kind in ("s", "t"):
            could_be_id = "c" not in letters and (kind == "s" or means(table.titles[column], "id"))
            is_id = could_be_id and "id" not in roles.values() and cells.is_unique and not cells.isin(["", "?"]).any()
            roles[column] = "id" if is_id and cells.str.len().max() < 60 else "label"
        elif kind == "c":
            roles[column] = "feature"
    discrete = [column for column, kind in enumerate(kinds) if kind == "d" and column not in roles]
    # A column of sentences may be all that there is to go by.
    if "feature" not in roles.values() and len(roles) == len(kinds):
        roles = {column: role for column, role in roles.items() if kinds[column] != "s" or role != "label"}
    if ignored := [table.titles[column] for column, role in roles.items() if role == "ignore"]:
        reading.note(f"Columns marked as ignored or as weights were left out: {examples(ignored, 6)}.")
    table = replace(table, cells=table.cells.replace(["?", "~"], ""))
    if len(kinds) < 5 and names_both_ends(table.titles):
        return replace(table, kind=None)
    return with_category_roles(replace(table, roles=roles), discrete, reading)


def _from_vosviewer(table: Table, reading: Reading) -> Table:
    reading.found.format = "VOSviewer map"
    header = tuple("name" if title.lower() == "label" else title for title in table.header or ())
    known = {"id": "id", "x": "feature", "y": "feature"}
    roles = {column: known.get(title.lower(), "label") for column, title in enumerate(header)}
    if "id" not in roles.values() and table.cells[header.index("name")].is_unique:
        roles[header.index("name")] = "id"
    if not reading.is_node_table and not reading.read_options.columns:
        remedy = "bring the network file as the data and this one as its labels"
        if "feature" not in roles.values():
            raise InputError(f"{quoted(table.name)} is a VOSviewer map file, which has no links; {remedy}.")
        reading.note(f"A VOSviewer map file has no links, so its items are points at x and y; for the graph, {remedy}.")
    return replace(table, header=header, roles=roles)
