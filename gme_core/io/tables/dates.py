"""Cells of text to dates."""

import numpy as np
import pandas as pd

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_CLOCK = r"\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?(?: ?(?:z|utc|gmt|[-+]\d\d:?\d\d))?"
_DAY = (
    rf"\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d{{4}}-(?:0\d|1[0-2])|[0-3]?\d[-/.][0-3]?\d[-/.](?:\d{{4}}|\d\d)"
    rf"|(?:\d\d?\.?[- ]?)?{_MONTH}[- ]?(?:\d{{4}}|\d\d)|{_MONTH} \d\d?(?:st|nd|rd|th)?,? \d{{4}}"
)
_DATE = rf"(?i)(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(?:{_DAY})(?:(?:,? |t){_CLOCK})?|{_CLOCK}"
_TRIED_CELLS = 50


def are_dates(cells: pd.Series) -> bool:
    """Dates, times of day or both."""
    given = cells.iloc[: 20 * _TRIED_CELLS].dropna()
    given = given[given != ""].iloc[:_TRIED_CELLS]
    return len(given) > 0 and bool(given.str.fullmatch(_DATE).mean() > 0.9)


def read_years(cells: pd.Series) -> np.ndarray | None:
    """Each date as a year with its fraction. None unless all are dates, and it is clear which number is the day."""
    if not are_dates(cells):
        return None
    codes, distinct = pd.factorize(cells.mask(cells == ""))
    parts = distinct.str.extract(r"^(\d\d?)[-/.](\d\d?)[-/.]").astype(float)
    day_first, month_first = (bool((parts[part] > 12).any()) for part in parts)
    if distinct.str.fullmatch(f"(?i){_CLOCK}").any() or (parts[0].notna().any() and day_first == month_first):
        return None
    dates = pd.to_datetime(distinct, format="mixed", dayfirst=day_first, errors="coerce", utc=True)
    if dates.isna().any():
        return None
    days = dates.day_of_year - 1 + (dates - dates.normalize()) / pd.Timedelta(days=1)
    years = np.asarray(dates.year + days / (365 + dates.is_leap_year))
    return np.where(codes < 0, np.nan, years.round(3 if (dates == dates.normalize()).all() else 6)[codes])
