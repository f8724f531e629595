"""Whether a column of labels holds amounts or classes."""

import numpy as np
import pandas as pd

from gme_core.io.tables.column_names import means
from gme_core.io.tables.dates import read_years
from gme_core.io.tables.numbers import read_numbers


def label_values(title: str, column: pd.Series) -> tuple[np.ndarray | None, bool]:
    """Its numbers or dates, if it has them, and whether they are amounts: many different ones that are no codes."""
    numbers = read_numbers(column.fillna(""))
    values = numbers.values if numbers.count > 0 and not numbers.words.any() else read_years(column)
    return values, values is not None and column.nunique() > 12 and not (
        numbers.are_whole and _are_codes(title, values)
    )


def _are_codes(title: str, values: np.ndarray) -> bool:
    """Whole numbers that often repeat are classes if their title says so, or if they count up from 0 or 1."""
    used = np.unique(values[~np.isnan(values)])
    count_up = abs(used[0]) <= 1 and (len(used) > 0.9 * np.ptp(used) or used[-1] < 50)
    return len(used) <= len(values) / 4 and bool(count_up or means(title, "label") or means(title, "id"))
