"""One row a node, as CSV, TSV, Parquet or xlsx. `raw` leaves out the guard against formulas, where there is one."""

import io
import math

import pandas as pd

from gme_core.errors import InputError
from gme_core.io.formulas import guarded

_EXCEL_ROWS, _EXCEL_COLUMNS, _EXCEL_LETTERS = 1_048_575, 16_384, 32_767


def _delimited(frame: pd.DataFrame, separator: str, raw: bool) -> bytes:
    if not raw:
        frame = frame.apply(lambda column: guarded(column) if pd.api.types.is_string_dtype(column) else column)
        frame = frame.set_axis(guarded(pd.Series(frame.columns, dtype="str")), axis=1)
    # With this ending Python quotes a cell that holds a lone carriage return, where a spreadsheet starts a row.
    return frame.to_csv(index=False, sep=separator, lineterminator="\r\n").encode()


def csv(frame: pd.DataFrame, raw: bool) -> bytes:
    return _delimited(frame, ",", raw)


def tsv(frame: pd.DataFrame, raw: bool) -> bytes:
    return _delimited(frame, "\t", raw)


def parquet(frame: pd.DataFrame, raw: bool) -> bytes:
    return bytes(frame.to_parquet(index=False))


def xlsx(frame: pd.DataFrame, raw: bool) -> bytes:
    """Text is written as text, so Excel neither runs =1+1 nor shortens 007."""
    from xlsxwriter import Workbook

    if len(frame) > _EXCEL_ROWS or frame.shape[1] > _EXCEL_COLUMNS:
        raise InputError(
            f"An Excel sheet cannot hold {len(frame):,} rows of {frame.shape[1]:,}; choose CSV or Parquet."
        )
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("results")
        sheet.freeze_panes(1, 1)
        for column, (title, values) in enumerate(frame.items()):
            for row, value in enumerate([title, *values.tolist()]):
                if isinstance(value, str):
                    if len(value) > _EXCEL_LETTERS:
                        raise InputError(f"A text in row {row} is too long for an Excel cell; choose CSV or Parquet.")
                    sheet.write_string(row, column, value)
                elif math.isfinite(value):
                    sheet.write_number(row, column, value)
    return file.getvalue()
