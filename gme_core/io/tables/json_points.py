"""A JSON array of points, each a list of numbers or an object; or of edges, as objects."""

from typing import Any

import pandas as pd

from gme_core.io.graph_formats.json_text import parse_json
from gme_core.io.limits import MAX_COLUMNS, check_count
from gme_core.io.tables.table import Table, table_from_frame
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import quoted


def read_json_table(text: str, name: str) -> Table:
    lines = text.strip().split("\n")
    if len(lines) > 1 and all(line.startswith("{") and line.rstrip().endswith("}") for line in lines):
        text = f"[{','.join(lines)}]"  # JSON Lines
    rows = _rows(parse_json(text, name))
    if rows is None:
        raise InputError(
            f"{quoted(name)} is JSON, but neither a graph of nodes and links nor an array of points; "
            "write points as [[1, 2], [3, 4], …]."
        )
    if rows and isinstance(rows[0], dict):
        flat = [_flattened(row) for row in rows]
        titles = {title for row in flat for title in row}
        check_count(name, len(titles), MAX_COLUMNS, "columns")
        require_memory(100 * len(titles) * len(flat), f"Reading {quoted(name)}", "give every point the same keys")
        return table_from_frame(pd.DataFrame(flat, dtype=object), name)
    for number, row in enumerate(rows, start=1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"Point {number} of {quoted(name)} has {len(row)} values and the first has {len(rows[0])}; "
                "give every point the same number."
            )
    return table_from_frame(pd.DataFrame(rows, dtype=object), name)


def _rows(value: Any) -> list[Any] | None:
    """Also finds an array under an object's only key, and takes {"cat": [1, 2], …} as named points."""
    if isinstance(value, dict) and value and all(isinstance(item, list) for item in value.values()):
        if len(value) == 1:
            return _rows(*value.values())
        is_flat = not any(isinstance(cell, list | dict) for item in value.values() for cell in item)
        return [{"id": key, "x": item} for key, item in value.items()] if is_flat else None
    if isinstance(value, dict) and value and all(isinstance(item, dict) for item in value.values()):
        # pandas writes one object a column, keyed by the row.
        keys = dict.fromkeys(key for column in value.values() for key in column)
        if all(column.keys() == keys.keys() for column in value.values()):
            return [{"": key} | {title: column[key] for title, column in value.items()} for key in keys]
    if not isinstance(value, list):
        return None
    if not any(isinstance(row, list | dict) for row in value):
        return [[cell] for cell in value]
    return value if any(all(isinstance(row, shape) for row in value) for shape in (list, dict)) else None


def _flattened(row: dict[str, object]) -> dict[str, object]:
    """{"vector": [1, 2]} becomes the columns "vector 1" and "vector 2"."""
    flat: dict[str, object] = {}
    for key, value in row.items():
        if isinstance(value, list):
            flat |= {f"{key} {position}": item for position, item in enumerate(value, start=1)}
        else:
            flat[key] = value
    return flat
