"""Text to a table: the separator, comments, quotes, and what people leave around their data."""

import csv
import io
import re
from collections import Counter

import numpy as np
import pandas as pd

from gme_core.errors import InputError
from gme_core.io.column_names import names_both_ends
from gme_core.io.formulas import unguarded
from gme_core.io.numbers import decimal_mark, read_numbers
from gme_core.io.table import Table
from gme_core.memory import require_memory
from gme_core.phrases import counted, quoted
from gme_core.progress import Job

_SAMPLED_LINES = 200
_NO_SEPARATOR = "\x1f"
_MAYBE_COMMENT = re.compile(r"^[#%].*", re.MULTILINE)
_NETWORKX_DATA = re.compile(r"[ \t,]\{(?:'.*)?\}[ \t]*$", re.MULTILINE)


def read_delimited(text: str, name: str, job: Job) -> Table:
    separator = None
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text):
        separator, text = declared[1], text[declared.end() :]
    if _NETWORKX_DATA.search(text, 0, 4096):
        text = _NETWORKX_DATA.sub(_weight_only, text)
    lines = [line for line in text[:1_000_000].split("\n", _SAMPLED_LINES)[:_SAMPLED_LINES] if line.strip()]
    lines = [line for line in lines if line[0] not in "#%"] or lines
    separator = separator or _separator(lines)
    widths = [len(_fields(line, separator)) for line in lines] or [1]
    text, comments = _without_comments(text, separator, Counter(widths).most_common(1)[0][0])

    cells = _grid(text, name, separator, max(widths))
    filled = cells.ne("").to_numpy()
    cells, filled = cells[filled.any(axis=1)], filled[filled.any(axis=1)]
    if cells.empty:
        raise InputError(f"{quoted(name)} is empty; bring a file with at least one row of data.")
    if titles := _title_rows(cells, filled):
        job.note(f"{counted(titles, 'line')} above the table skipped: {quoted(' '.join(cells.iloc[0]))}.")
    cells = cells.iloc[titles:, filled[titles:].any(axis=0)]
    cells = cells.set_axis(range(cells.shape[1]), axis=1)
    if "'" in text:
        cells = cells.apply(unguarded)
    plain_numbers = separator != ";" and ('"' if separator == "," else ",") not in text
    return Table(name, cells, None, comments, "." if plain_numbers else _decimal(cells, separator, job))


def _weight_only(match: re.Match[str]) -> str:
    """networkx writes an edge's data as a Python dictionary."""
    weight = re.search(r"'weight': (?:np\.\w+\()?([^,})]+)", match[0])
    return match[0][0] + weight[1] if weight else ""


def _fields(line: str, separator: str) -> list[str]:
    line = line[:1_000_000].strip().replace("\t", " ") if separator == " " else line[:1_000_000]
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return line.split(separator)


def _separator(lines: list[str]) -> str:
    """The one that splits most lines, and splits them alike. Commas come last, being decimal marks too."""

    def fit(separator: str) -> float:
        widths = [width for line in lines if (width := len(_fields(line, separator))) > 1]
        return (len(widths) + max(Counter(widths).values(), default=0)) / 2 / max(len(lines), 1)

    fits = {separator: fit(separator) for separator in "\t;|,"}
    best = max(fits.values())
    if fit(" ") > max(best + 0.15, 0.5) and (best < 0.4 or fits["\t"] == best):
        return " "
    if best < 0.4:
        return _NO_SEPARATOR
    return next(separator for separator in fits if fits[separator] >= best - 0.05)


def _without_comments(text: str, separator: str, width: int) -> tuple[str, tuple[str, ...]]:
    """A row such as `#python,#rust` is data. Comments become blank lines, which keeps the line numbers."""
    comments = []

    def blank(match: re.Match[str]) -> str:
        line = match[0]
        if len(_fields(line, separator)) == width and not re.match(r"[#%]+( |$)", line):
            return line
        comments.append(line)
        return ""

    if "#" in text or "%" in text:
        text = _MAYBE_COMMENT.sub(blank, text)
    return text, tuple(comments[:100])


def _grid(text: str, name: str, separator: str, width: int) -> pd.DataFrame:
    quoting = csv.QUOTE_MINIMAL
    # Tab-separated files often hold a bare quote mark, which would swallow the lines after it.
    if separator in ("\t", _NO_SEPARATOR) and '"' in text and re.search(r'(?m)(?:^|\t)"[^"\n]*(?:\t[^"\n]*)?$', text):
        quoting = csv.QUOTE_NONE
    content = text.encode(errors="replace")
    while True:
        require_memory(24 * (width + 1) * content.count(b"\n"), f"Reading {quoted(name)}", "bring a smaller part of it")
        try:
            # A first line of full width keeps pandas from taking extra cells for an index.
            cells = pd.read_csv(
                io.BytesIO(separator.join("x" * width).encode() + b"\n" + content),
                sep=r"\s+" if separator == " " else separator,
                header=None,
                dtype="str",
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                quoting=quoting,
            ).iloc[1:]
            break
        except pd.errors.ParserError as error:
            if not (longer := re.search(r"saw (\d+)", str(error))):
                line = re.search(r"row (\d+)", str(error))
                where = f"Line {line[1]} of {quoted(name)}" if line else quoted(name)
                raise InputError(f'{where} opens a quote (") that never closes; close or remove it.') from None
            width = max(int(longer[1]), 2 * width)
    return cells.apply(lambda column: column.fillna("").str.strip())


def _title_rows(cells: pd.DataFrame, filled: np.ndarray) -> int:
    """How many rows come before the table proper."""
    top = min(len(cells) - 1, 12)
    for row in range(top):
        if names_both_ends(tuple(cells.iloc[row])):
            return row
    counts = filled[:_SAMPLED_LINES].sum(axis=1)
    if len(counts) > 2 and (np.diff(counts[-3:]) == 1).all() and len(set(counts)) > len(counts) / 2:
        return 0  # a triangle, whose short first rows are data
    usual = np.median(counts)
    short = next((row for row in range(top) if counts[row] >= usual), top)
    before_blank = [row + 1 for row in range(short) if cells.index[row + 1] > cells.index[row] + 1]
    titles = max(before_blank, default=0)
    while titles < short and counts[titles] == 1:
        lone = cells.iloc[titles][filled[titles]]
        is_header = not filled[titles, 0] and usual == 2
        if is_header or read_numbers(lone).count or (cells.iloc[titles + 1 :] == lone.iloc[0]).any(axis=None):
            break
        titles += 1
    return titles


def _decimal(cells: pd.DataFrame, separator: str, job: Job) -> str:
    sample = cells.iloc[:: 1 + cells.size // 200_000]
    mark, doubtful = decimal_mark(pd.concat([sample[column] for column in sample], ignore_index=True))
    if mark is None and doubtful is not None:
        mark = "," if separator == ";" and "," in doubtful else "."
        value = read_numbers(pd.Series([doubtful], dtype="str"), mark).values[0]
        job.note(f"{doubtful} could have a decimal mark or a thousands separator; it was read as {value:.10g}.")
    return mark or "."
