"""One row a node, as CSV, TSV, Parquet or xlsx. `raw` leaves out the guard against formulas, where there is one."""

import io
import math

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gme_core.export.cell_types import typed
from gme_core.io.tables.formulas import guarded
from gme_core.runtime.errors import InputError

_MAX_ROWS_FOR_PANDAS = 50_000
_EXCEL_ROWS, _EXCEL_COLUMNS, _EXCEL_LETTERS = 1_048_575, 16_384, 32_767


def _delimited(frame: pd.DataFrame, separator: str, raw: bool) -> bytes:
    if not raw:
        frame = frame.apply(lambda column: guarded(column) if pd.api.types.is_string_dtype(column) else column)
        frame = frame.set_axis(guarded(pd.Series(frame.columns, dtype="str")), axis=1)
    # With this ending Python quotes a cell that holds a lone carriage return, where a spreadsheet starts a row.
    is_long = len(frame) > _MAX_ROWS_FOR_PANDAS and all(kind != np.dtype(object) for kind in frame.dtypes)
    start = (frame.head(0) if is_long else frame).to_csv(index=False, sep=separator, lineterminator="\r\n").encode()
    return start + _rows_by_arrow(frame, separator) if is_long else start


def _rows_by_arrow(frame: pd.DataFrame, separator: str) -> bytes:
    """Several times quicker than pandas. Arrow's own writer would quote every text."""
    columns = []
    for _, column in frame.items():
        cells = pc.fill_null(pc.cast(pa.array(column, from_pandas=True), pa.string()), "")
        if column.dtype == "str":
            quoted = pc.binary_join_element_wise('"', pc.replace_substring(cells, '"', '""'), '"', "")
            cells = pc.if_else(pc.match_substring_regex(cells, f'["\r\n{separator}]'), quoted, cells)
        columns.append(cells)
    return "\r\n".join([*pc.binary_join_element_wise(*columns, separator).to_pylist(), ""]).encode()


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
            is_label = values.dtype == "str" and title not in ("node", "cluster_name")
            for row, value in enumerate([title, *(typed(str(title), values) if is_label else values.tolist())]):
                if isinstance(value, str):
                    if len(value) > _EXCEL_LETTERS:
                        raise InputError(f"A text in row {row} is too long for an Excel cell; choose CSV or Parquet.")
                    sheet.write_string(row, column, value)
                elif isinstance(value, bool):
                    sheet.write_boolean(row, column, value)
                elif value is not None and math.isfinite(value):
                    sheet.write_number(row, column, value)
    return file.getvalue()
