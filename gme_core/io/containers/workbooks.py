"""Excel workbooks: one sheet as the data, and a sheet of nodes beside it."""

import datetime
import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import pandas as pd

from gme_core.io.containers.archives import member_of
from gme_core.io.containers.parts import choose_part, is_about_nodes
from gme_core.io.limits import MAX_CELLS, check_count
from gme_core.io.reading import Reading
from gme_core.io.source import Source, refusing_damage
from gme_core.io.tables.column_names import names_both_ends
from gme_core.io.tables.marked_headers import HEAD_ROWS, has_orange_rows, orange_table, with_marked_roles
from gme_core.io.tables.table import Table
from gme_core.io.tables.tidying import choose_decimal, tidy_table
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import quoted

OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_MAX_SHEET_CELLS = 50_000_000
_CELL_WITH_CONTENT = re.compile(rb"""<(?:\w+:)?c\b[^<>]{0,200}?\br\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>]{0,200}(?<!/)>""")
_KUMU_TITLES = {"elements": ("label", "name"), "connections": ("direction", "directed")}

Rows = list[list[Any]]


def read_workbook(source: Source, archive: zipfile.ZipFile | None, reading: Reading) -> tuple[Table, Table | None]:
    """`archive` is the opened .xlsx file, or None for an old .xls one."""
    with refusing_damage(source.name, "Excel workbook"):
        sheets = _old_sheets(source) if archive is None else _sheets(source, archive, reading)
        sheets = {name: rows for name, rows in sheets.items() if any(map(any, rows))}

    @cache
    def has_edges(name: str) -> bool:
        return any(names_both_ends([_text(cell) for cell in row[:50]]) for row in sheets[name][:12])

    about_nodes = _kumu_elements(sheets) or [name for name in sheets if is_about_nodes(name) and not has_edges(name)]
    if reading.is_node_table:
        likely = about_nodes or [name for name in sheets if not has_edges(name)]
    else:
        others = [name for name in sheets if name not in about_nodes]
        likely = sorted(others, key=lambda name: (not has_edges(name), -min(len(sheets[name]), 5)))
    chosen = choose_part(source.name, list(sheets), likely, "sheet", reading)

    def table(name: str, title: str) -> Table:
        # Numbers that were typed as text may have decimal commas; true numbers are then spelled to match.
        typed = pd.Series([cell for row in sheets[name][:5000] for cell in row if isinstance(cell, str)], dtype="str")
        decimal = choose_decimal(typed.to_frame(), False, reading)
        cells = pd.DataFrame([[_text(cell, decimal) for cell in row] for row in sheets[name]], dtype="str")
        cells = cells.fillna("").set_axis(range(1, len(cells) + 1))
        tidy = orange_table if has_orange_rows(cells.iloc[:HEAD_ROWS].to_numpy().tolist()) else tidy_table
        return with_marked_roles(replace(tidy(cells, title, reading), decimal=decimal), reading)

    beside = [name for name in about_nodes if name != chosen]
    return table(chosen, source.name), table(beside[0], beside[0]) if beside else None


def _kumu_elements(sheets: dict[str, Rows]) -> list[str]:
    """The sheet of nodes, if this is a workbook for Kumu. Its titles are changed to those that tables go by."""
    names = {name.strip().lower(): name for name in sheets}
    if not names.keys() >= _KUMU_TITLES.keys():
        return []
    for sheet, (kumu, usual) in _KUMU_TITLES.items():
        rows = sheets[names[sheet]]
        top = next(row for row in rows if any(row))
        titles = [_text(cell).lower() for cell in top]
        if kumu in titles and usual not in titles:
            top[titles.index(kumu)] = usual
    return [names["elements"]]


def _sheets(source: Source, archive: zipfile.ZipFile, reading: Reading) -> dict[str, Rows]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    for member in archive.namelist():
        if not member.endswith("/"):
            _check_part(member_of(archive, member, source.name).content, source.name, reading)
    book = CalamineWorkbook.from_filelike(io.BytesIO(source.content))
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}


def _check_part(content: bytes, name: str, reading: Reading) -> None:
    """calamine fills the whole rectangle out to the farthest cell, and shows #DIV/0! as an empty cell."""
    if b"<!ENTITY" in content:
        raise InputError(f"{quoted(name)} declares XML entities, which Excel never does; save it again.")
    columns, last_row = {b"A"}, 0
    for cell in _CELL_WITH_CONTENT.finditer(content):
        columns.add(cell[1])
        last_row = max(last_row, int(cell[2][:12]))
    # Cells may leave their place to their row. Only a row beyond Excel's own last one can matter here.
    last_row = max(last_row, 0, *map(int, re.findall(rb"""row r=["'](\d{8,20})""", content)))
    last = max(columns, key=lambda letters: (len(letters), letters.upper())).upper()
    width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last[:6])))
    declared = max(map(int, re.findall(rb'uniqueCount="(\d{1,20})"', content[:2000])), default=0)
    if max(width * last_row, declared) > _MAX_SHEET_CELLS:
        raise InputError(
            f"A sheet of {quoted(name)} spans more than the limit of {_MAX_SHEET_CELLS:,} cells; "
            "clear stray cells far from the table, or save it as CSV."
        )
    check_count(name, width * last_row, MAX_CELLS, "cells")
    require_memory(100 * width * last_row, f"Reading {quoted(name)}", "clear stray cells, or save it as CSV")
    if b't="e"' in content and (
        error := re.search(rb'<c r="(\w+)"[^<>]*t="e"[^<>]*>(?:<f.{0,2000}?)?<v>(#(?!N/A)[^<]{1,20})<', content)
    ):
        reading.note(
            f"Errors in {quoted(name)}, such as {error[2].decode()} in {error[1].decode()}, were read as blanks."
        )


def _old_sheets(source: Source) -> dict[str, Rows]:
    import xlrd

    book = xlrd.open_workbook(file_contents=source.content, logfile=io.StringIO(), ragged_rows=True)
    convert: dict[int, Callable[[float], object]] = {
        xlrd.XL_CELL_DATE: lambda value: xlrd.xldate_as_datetime(value, book.datemode),
        xlrd.XL_CELL_BOOLEAN: bool,
        xlrd.XL_CELL_ERROR: lambda value: xlrd.error_text_from_code[value],
    }
    return {
        sheet.name: [
            [convert[cell.ctype](cell.value) if cell.ctype in convert else cell.value for cell in row]
            for row in sheet.get_rows()
        ]
        for sheet in book.sheets()
    }


def _text(cell: object, decimal: str = ".") -> str:
    """Excel keeps every number as a float, the id 7 included."""
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e16 else repr(cell).replace(".", decimal)
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return str(cell.date())
    return str(cell).strip()
