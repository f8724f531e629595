"""Labels are read as text. A file with types of its own gets those that are plainly numbers as numbers."""

import math
import re
from typing import Any

import pandas as pd

from gme_core.io.tables.column_names import words_of
from gme_core.io.tables.numbers import MISSING

# No zero or plus sign in front, and no more digits than a program that reads all numbers as doubles keeps.
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,14}")
_DECIMAL = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]+(?:[eE][+-]?[0-9]+)?|[eE][+-][0-9]+)")
_CODE_WORDS = {
    "id",
    "ids",
    "uid",
    "uuid",
    "code",
    "zip",
    "zipcode",
    "postcode",
    "phone",
    "isbn",
    "pmid",
    "doi",
    "version",
}


def typed(title: str, column: pd.Series) -> list[Any]:
    """Numbers if every cell is plainly one and they are no codes, and else text. None stands for an empty cell."""
    cells = [cell if isinstance(cell, str) else None for cell in column]
    present = {cell for cell in cells if cell is not None and cell.lower() not in MISSING}
    if present and _CODE_WORDS.isdisjoint(words_of(title)):
        if all(map(_WHOLE.fullmatch, present)):
            return [int(cell) if cell and cell in present else None for cell in cells]
        if all((_WHOLE.fullmatch(cell) or _DECIMAL.fullmatch(cell)) and math.isfinite(float(cell)) for cell in present):
            return [float(cell) if cell and cell in present else None for cell in cells]
    return list(cells)
