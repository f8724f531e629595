"""The apostrophe that keeps a spreadsheet from running text in a CSV file, put on and taken off."""

import pandas as pd

# Text that already begins with apostrophes gets one more, so that reading it back is exact.
_RUNNABLE = r"'*[\s]*[=+\-@]|'*[\t\r]"
_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"


def guarded(texts: pd.Series) -> pd.Series:
    runnable = texts.str.match(f"(?:{_RUNNABLE})") & ~texts.str.fullmatch(_NUMBER)
    return texts.mask(runnable, "'" + texts)


def unguarded(texts: pd.Series) -> pd.Series:
    return texts.mask(texts.str.match(f"'(?:{_RUNNABLE})"), texts.str[1:])
