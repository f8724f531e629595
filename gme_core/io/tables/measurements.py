"""Telling measurements from the other numbers in a table: ids, codes, ranks, years, times and classes."""

import re

import numpy as np

from gme_core.io.tables.column_names import words_of
from gme_core.io.tables.columns import Column

# By the last word of a name, which says what the column is: `zip code` is a code, and `rank gap` is a gap.
_LAST_WORDS = {
    "ids": "id identifier uid number no nr nummer numero serial account invoice sku isbn ean barcode",
    "codes": "code zip zipcode postcode postal postalcode plz fips phone telephone",
    "ranks": "rank ranking rang",
    "classes": "class label category cluster group type batch wave cohort",
    "times": "date datetime timestamp unixtime",
}
_LAST_IN_CALENDAR = {"month": 12, "quarter": 4, "week": 53, "weekday": 7, "day": 366, "hour": 24, "year": 99}
_YEAR_WORDS = {"year", "yr", "jahr", "annee", "ano", "anno", "vintage", "season", "born", "built", "founded"}
_STAMP = r"(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:[0-3]\d(?:\d{4}|\d{6})?)?|1\d{9}(?:\d{3}|\.\d+)?"
_MISSING_CODE = re.compile(r"-(?:1|9+(?:\.9+|\.25)?)|-?(?:9+[6-9]|88+|77+)|99+\.9+")
_ENOUGH_ROWS = 20  # for a pattern in the values to be no accident


def named_as(column: Column) -> str:
    """What the name says that a column of numbers holds, if its values agree and it is no measurement."""
    words, values = words_of(column.title or ""), column.values
    if not words or not column.is_number or column.numbers.unit or "per" in words or not len(values):
        return ""
    said = next((what for what, last in _LAST_WORDS.items() if words[-1] in last.split()), "")
    if said in ("times", "ranks"):  # tied ranks are halves
        return said
    if not column.is_whole:
        return ""
    if said and (words[-1] != "no" or len(column.distinct) > 2):
        return said
    if column.means("id") or (words[-1].endswith("id") and len(values) >= _ENOUGH_ROWS and column.is_unique):
        return "ids"
    if column.means("label"):
        return "classes"
    if _YEAR_WORDS.intersection(words) and values.min() >= 1000 and values.max() <= 2200:
        return "years"
    return (
        "times" if len(words) < 3 and 0 <= values.min() <= values.max() <= _LAST_IN_CALENDAR.get(words[-1], -1) else ""
    )


def look_like(column: Column) -> str:
    """The same, by the values alone."""
    values, top = column.values, column.cells.iloc[:200]
    if len(values) < _ENOUGH_ROWS or column.numbers.unit or not column.is_number:
        return ""
    if values.min() > 190_000 and top[top != ""].str.fullmatch(_STAMP).all():
        return "times"
    if not column.is_whole or values.min() < 0:
        return ""
    if values.min() >= 1900 and values.max() <= 2040:
        return "years"
    if top.str.fullmatch(r"0\d{3,}").any() or (values.min() >= 1e8 and values.max() < 10 * values.min()):
        return "codes" if top[top != ""].str.len().nunique() == 1 else ""
    # So many measurements in so narrow a range would have given ten ties or more.
    is_crowded = len(values) ** 2 > 40 * np.ptp(np.percentile(values, [25, 75]))
    if not is_crowded or len(np.unique(values)) < len(values) or column.title in ("x", "t"):
        return ""
    return "times" if column.means("time") else "ids"


def not_measured(columns: list[Column], chosen: int) -> dict[int, str]:
    """Which columns of numbers hold something else, and what. With the `chosen` features, some are left."""
    named = {column.position: what for column in columns if (what := named_as(column))}
    rest = [column for column in columns if column.position not in named]
    # In a wide table some column fits a pattern by chance, and what is not measured stands at either end.
    guessed = {column.position: what for column in rest[:10] + rest[10:][-10:] if (what := look_like(column))}
    if len(rest) > 2:
        guessed |= {column.position: "ids" for column in rest[:1] if _is_serial(column, rest[1:100])}
        guessed |= {column.position: "classes" for column in (rest[0], rest[-1]) if _is_class(column, rest[:100])}
    if len(rest) + chosen - len(guessed) >= max(2, len(guessed) / 2):
        return dict(sorted((named | guessed).items()))
    return (
        named
        if rest or chosen
        else {each.position: named[each.position] for each in columns if each.means("id", "label")}
    )


def _is_serial(first: Column, others: list[Column]) -> bool:
    """Whole numbers in first place that count the rows, or that hardly repeat and dwarf the others."""
    values = first.values
    if first.position or first.title in ("x", "t") or not first.is_whole or len(values) < 4 or values.min() < 0:
        return False
    is_long = len(values) >= _ENOUGH_ROWS and 5 < len(str(int(values.min()))) == len(str(int(values.max())))
    dwarfs = others[-1].position > 2 and values.max() >= 100 * max(abs(each.values).max(initial=1) for each in others)
    is_key = (first.is_unnamed or is_long) and dwarfs and len(first.distinct) >= 0.9 * len(values)
    return is_key or (first.counts_rows and (first.is_unnamed or values[0] in (0, 1)))


def _is_class(column: Column, columns: list[Column]) -> bool:
    """A few whole numbers by which the rows are sorted, or that end rows of decimals without a header."""
    count, rows = len(np.unique(column.values)), len(column.values)
    if not column.is_whole or rows < _ENOUGH_ROWS or not 1 < count <= min(50, rows / 5):
        return False
    runs = np.diff(np.flatnonzero(np.diff(column.values, prepend=np.nan, append=np.nan)))
    decimals = sum(not other.is_whole for other in columns)
    if len(runs) == count and np.median(runs) >= 5 and runs.min() > 1:
        return decimals > 0 or (column.is_unnamed and len(columns) > 3)
    is_last = column.is_unnamed and column.position >= columns[-1].position
    return is_last and decimals >= 0.75 * (len(columns) - 1) and np.ptp(column.values) <= 2 * count


def missing_codes(values: np.ndarray) -> list[float]:
    """Numbers such as −999, or 99 on a scale of 1 to 5, that stand far from the others and say "not known"."""
    distinct, counts = np.unique(values[np.isfinite(values)], return_counts=True)
    ends = dict.fromkeys([*range(len(distinct))[:3], *range(len(distinct))[-4:]])
    suspects = [place for place in ends if _MISSING_CODE.fullmatch(f"{distinct[place]:.10g}")]
    rest, uses = np.delete(distinct, suspects), np.delete(counts, suspects)
    if not suspects or len(rest) < 2 or uses.sum() < 8:
        return []
    low, high = rest[0], rest[-1]
    is_scale = len(rest) <= 11 and high <= 10 and not (rest % 1).any()
    is_sparse_count = len(rest) > 2 and low == 0 and uses[0] > uses.sum() / 2  # whose tail may reach anywhere

    def is_code(value: float, count: int) -> bool:
        if value < 0 <= low and len(rest) > 2 and (value <= -99 or (count > 1 and (value < -1 or low >= 1))):
            return True
        is_telling = count > 1 or is_scale or value <= -99 or (value >= 999 and value > 10 * high)
        return (
            is_telling and max(low - value, value - high) > 2 * (high - low) and abs(value) > 9 and not is_sparse_count
        )

    return [float(distinct[place]) for place in suspects if is_code(distinct[place], counts[place])]
