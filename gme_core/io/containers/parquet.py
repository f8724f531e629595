"""Parquet files as tables."""

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gme_core.io.limits import MAX_CELLS, MAX_COLUMNS, check_count
from gme_core.io.source import Source, refusing_damage
from gme_core.io.tables.table import Table
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import quoted
from gme_core.runtime.progress import Reporter


def read_parquet(source: Source, reporter: Reporter) -> Table:
    import pyarrow.parquet as pq

    with refusing_damage(source.name, "Parquet file"):
        file = pq.ParquetFile(pa.BufferReader(source.content))
        groups = [file.metadata.row_group(group) for group in range(file.num_row_groups)]
        cells = sum(group.column(column).num_values for group in groups for column in range(group.num_columns))
        cells = max(cells, file.metadata.num_rows * file.metadata.num_columns)
        check_count(source.name, cells, MAX_CELLS, "cells")
        unpacked = sum(group.total_byte_size for group in groups)
        require_memory(40 * cells + 3 * unpacked, f"Reading {quoted(source.name)}", "bring a smaller part")
        table = file.read()
        table.validate(full=True)

        columns: list[tuple[str, pa.ChunkedArray]] = []
        for title, column in zip(table.column_names, table.columns, strict=True):
            if title == "__index_level_0__":  # how pandas saves an index without a name
                columns.insert(0, ("", column))
            elif pa.types.is_nested(column.type) or pa.types.is_binary(column.type):
                columns += _spread(title, column, source.name, reporter)
            else:
                columns.append((title, column))
        texts = [pd.Series(pc.cast(column, pa.large_string()).fill_null(""), dtype="str") for _, column in columns]
    if not texts or len(texts[0]) == 0:
        raise InputError(f"{quoted(source.name)} is empty; bring a table with at least one row.")
    frame = pd.concat(texts, axis=1, ignore_index=True).set_axis(range(1, len(texts[0]) + 1))
    return Table(source.name, frame, tuple(title for title, _ in columns))


def _spread(title: str, column: pa.ChunkedArray, name: str, reporter: Reporter) -> list[tuple[str, pa.ChunkedArray]]:
    """A column of equally long lists, such as an embedding, becomes one column a position."""
    item = getattr(column.type, "value_type", None)
    if item is not None and (pa.types.is_floating(item) or pa.types.is_integer(item)):
        lengths = pc.unique(pc.list_value_length(column)).drop_null().to_pylist()
        if len(lengths) == 1:
            check_count(name, lengths[0], MAX_COLUMNS, "columns")
            return [(f"{title} {place + 1}", pc.list_element(column, place)) for place in range(lengths[0])]
    reporter.note(f"The column {quoted(title)} was left out: it holds neither plain values nor vectors of one length.")
    return []
