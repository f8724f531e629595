"""A JSON array of points, each a list of numbers or an object."""

import json

import pandas as pd

from gme_core.errors import InputError
from gme_core.io.table import Table, table_from_frame
from gme_core.phrases import quoted


def read_json_table(text: str, name: str) -> Table:
    try:
        # Numbers stay text until their column's role is known, so that long ids keep every digit.
        rows = json.loads(text, parse_int=str, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{quoted(name)} is not valid JSON at line {error.lineno}, column {error.colno}; correct it."
        ) from None
    except RecursionError:
        raise InputError(f"{quoted(name)} is nested too deeply; bring a flat array of points.") from None
    if not isinstance(rows, list) or not any(all(isinstance(row, shape) for row in rows) for shape in (list, dict)):
        raise InputError(f"{quoted(name)} is not a JSON array of points; write it as [[1, 2], [3, 4], …].")
    if rows and isinstance(rows[0], dict):
        return table_from_frame(pd.DataFrame([_flattened(row) for row in rows], dtype=object), name)
    for number, row in enumerate(rows, start=1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"Point {number} of {quoted(name)} has {len(row)} values and the first has {len(rows[0])}; "
                "give every point the same number."
            )
    return table_from_frame(pd.DataFrame(rows, dtype=object), name)


def _flattened(row: dict[str, object]) -> dict[str, object]:
    """{"vector": [1, 2]} becomes the columns "vector 1" and "vector 2"."""
    flat: dict[str, object] = {}
    for key, value in row.items():
        if isinstance(value, list):
            flat |= {f"{key} {position}": item for position, item in enumerate(value, start=1)}
        else:
            flat[key] = value
    return flat
