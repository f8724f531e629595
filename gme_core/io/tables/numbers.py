"""Cells of text to numbers, with decimal commas, thousands separators and marks for missing values."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gme_core.runtime.cache import cached_property

MISSING = ["", "na", "n/a", "#n/a", "n.a.", "nan", "<na>", "null", "none", "?", "-", "–", "—", ".", "..", "\\n"]
MISSING += [
    "#null!",
    "#div/0!",
    "#value!",
    "#ref!",
    "#name?",
    "#num!",
    "#nv",
    "#wert!",
    "#zahl!",
    "#bezug!",
    "#valeur!",
    "#¡valor!",
    "#n/d",
    "#spill!",
    "#calc!",
    "#error!",
]
_GAPS = "[ '’]"


def _pattern(decimal: str, group: str) -> str:
    grouped = rf"[1-9]\d{{0,2}}(?:(?:{group}|{_GAPS})\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    number = rf"[+-]?(?:(?:{grouped}|\d+)(?:{decimal}\d*)?|{decimal}\d+)(?:e[+-]?\d+)?|[+-]?inf(?:inity)?"
    return number.replace(r"\d", "[0-9]")


_PATTERNS = {".": _pattern(r"\.", ","), ",": _pattern(",", r"\.")}
_FEW = 500
_PLAIN = {".": re.compile(r"-?[0-9]+(?:\.[0-9]+)?"), ",": re.compile(r"-?[0-9]+")}
_WORD = re.compile(r"(?![iI][nN][fF])[A-Za-z].*", re.DOTALL)


@dataclass(frozen=True, eq=False)
class Numbers:
    """`values` is NaN where a cell is missing, and where it is one of the `words`."""

    values: np.ndarray
    words: np.ndarray
    unit: str = ""

    @cached_property
    def count(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.values)))

    @cached_property
    def are_numbers(self) -> bool:
        """Mostly numbers: any word among them is a slip, and not a sign that the column is text."""
        return self.count > 0 and bool(self.words.sum() <= max(self.count > 2, self.count / 10))

    @cached_property
    def are_whole(self) -> bool:
        return self.are_numbers and bool(((self.values == self.values.round()) | np.isnan(self.values)).all())


def read_numbers(cells: pd.Series, decimal: str = ".") -> Numbers:
    """`decimal` is the table's decimal mark; a column that only makes sense with the other takes that."""
    if decimal == ".":
        try:
            values = pc.cast(pa.array(cells), pa.float64()).to_numpy(zero_copy_only=False)
            return Numbers(values, np.zeros(len(cells), dtype=bool))
        except pa.ArrowInvalid:
            pass
    if len(cells) <= _FEW and (few := _plain_numbers(cells.tolist(), decimal)) is not None:
        return few
    lowered = cells.str.lower()
    if not pc.all(pc.string_is_ascii(pa.array(lowered))).as_py():
        lowered = lowered.str.normalize("NFKC")  # full-width digits, and every kind of space
    present = ~lowered.isin(MISSING).to_numpy()
    bare = lowered.str.replace("−", "-").str.replace(r"^(-?)[$€£¥] ?| ?[$€£¥%]$", r"\1", regex=True)
    # Accountants write −5 as (5) or 5-.
    bare = bare.str.replace(r"^\([$€£¥]?([0-9][^()]*)\)$|^([0-9][0-9., ]*)-$", r"-\1\2", regex=True)
    fits = {mark: bare.str.fullmatch(pattern).to_numpy(dtype=bool) for mark, pattern in _PATTERNS.items()}
    mark = max(fits, key=lambda mark: (fits[mark].sum(), mark == decimal))
    plain = bare[fits[mark]].str.replace(f"{_GAPS}|[{',' if mark == '.' else '.'}]", "", regex=True)
    values = np.full(len(cells), np.nan)
    values[fits[mark]] = pc.cast(pa.array(plain.str.replace(",", ".")), pa.float64()).to_numpy(zero_copy_only=False)
    values[lowered.str.endswith("%").to_numpy(dtype=bool)] /= 100
    return Numbers(values, present & ~fits[mark])


def _plain_numbers(cells: list[str], decimal: str) -> Numbers | None:
    """None unless each cell is plainly a number, a word or missing. Arrow compiles every pattern anew on each call."""
    values, words = np.full(len(cells), np.nan), np.zeros(len(cells), dtype=bool)
    for row, cell in enumerate(cells):
        if _PLAIN[decimal].fullmatch(cell):
            values[row] = float(cell)
        elif cell.lower() not in MISSING:
            if not (cell.isascii() and _WORD.fullmatch(cell)):
                return None
            words[row] = True
    return Numbers(values, words)


def decimal_mark(cells: pd.Series) -> tuple[str | None, str | None]:
    """The mark that most cells call for, or else a cell such as 1,234 that would fit either."""
    marked = cells[cells.str.contains(r"\d[.,]\d")].str.normalize("NFKC").str.lower().str.strip("$€£¥% −-()")
    point, comma = (marked.str.fullmatch(_PATTERNS[mark]) for mark in ".,")
    if (point != comma).any():
        return ("." if (point & ~comma).sum() >= (comma & ~point).sum() else ","), None
    return None, marked[point].iloc[0] if point.any() else None


def as_integers(texts: pd.Series) -> pd.Series:
    """Whole numbers that were saved as floats, such as 7.0 or 7.00E+00, as 7. Other texts stay."""
    if not (is_float := texts.str.fullmatch(r"[0-9]{1,15}\.0+|[0-9](\.[0-9]+)?[eE]\+(0?[0-9]|1[0-4])")).any():
        return texts
    values = texts[is_float].astype(float)
    return texts.mask(
        is_float & (values % 1 == 0).reindex(texts.index, fill_value=False), values.astype(int).astype("str")
    )
