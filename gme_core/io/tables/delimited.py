"""Text to a table: the separator, comments and quotes."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from gme_core.io.limits import MAX_COLUMNS, MAX_EDGES, check_count
from gme_core.io.reading import Reading
from gme_core.io.tables.column_names import names_both_ends
from gme_core.io.tables.formulas import unguarded
from gme_core.io.tables.table import Table, is_adjacency_list
from gme_core.io.tables.tidying import choose_decimal, tidy_table
from gme_core.io.tables.vectors import read_printed_array
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import quoted

_SAMPLED_LINES = 200
_NO_SEPARATOR = "\x1f"
_DOUBLE_COLON = "\x01"  # stands in for ::, since the parsers take one character
_QUOTED_CELL = r'(?<![^,;\t\n])"(?:[^"]|"")*+"(?![^,;\t\n])'
_BARE_VECTOR = re.compile(rf"{_QUOTED_CELL}|(?<![^,\n]) ?(\[ *+[-+]?\.?\d[-+.\deE ]*+,[-+.…\deEna, ]*+\])(?![^,\n])")
_MAYBE_COMMENT = re.compile(r"^(?:[#%]|```).*", re.MULTILINE)
_NETWORKX_DATA = re.compile(r"[ \t,]\{(?:'[^\n]{0,2000})?\}[ \t]*$", re.MULTILINE)
_BARE_QUOTE = re.compile(r'(?:^|\t)"[^"\n]*$', re.MULTILINE)
_SPACED_DECIMAL_COMMAS = re.compile(r"(?: *+(?:-?\d++,\d++|[^\s,;|]++)(?= |$))++ *")
_NAME_AND_LIST = re.compile(r"[^,;\t]++,[^\W\d][^,;\t]*+(?:; [^,;\t]++)*+")
_GRAPH_SIGNS = re.compile(r"^[#%]\s*((un)?directed|a?sym|bip)\b|FromNodeId", re.IGNORECASE | re.MULTILINE)
_GRAPH_ENDINGS = (".edges", ".edgelist", ".ncol", ".konect", ".el")


def read_delimited(text: str, name: str, reading: Reading) -> Table:
    separator = reading.read_options.separator
    if declared := re.match(r'"?sep=([ -~\t])"?[,;\t]*(?=\n)', text):
        separator, text = separator or declared[1].strip('"'), text[declared.end() :]
    if _NETWORKX_DATA.search(text, 0, 4096):
        text = _NETWORKX_DATA.sub(_weight_only, text)
    if (printed := read_printed_array(text, name)) is not None:
        return printed
    head = text[:1_000_000]
    if separator in (None, ",") and "[" in head and any(match[1] for match in _BARE_VECTOR.finditer(head)):
        text = _BARE_VECTOR.sub(lambda match: f'"{match[1]}"' if match[1] else match[0], text)
    lines, has_long_cells = _sampled_lines(text)
    if separator == "::" or (separator is None and _has_double_colons(lines)):
        separator, text = _DOUBLE_COLON, text.replace("::", _DOUBLE_COLON)
        lines = [line.replace("::", _DOUBLE_COLON) for line in lines]
    is_adjacency = is_adjacency_list(name)
    separator = separator or _separator(lines, reading.is_node_table)
    if separator == _NO_SEPARATOR and (is_adjacency or (has_long_cells and not reading.is_node_table)):
        separator = " " if is_adjacency else ","
    widths = [len(_fields(line, separator)) for line in lines] or [1]
    usual = 0 if is_adjacency else Counter(widths).most_common(1)[0][0]
    text, comments = _without_comments(text, separator, usual, has_long_cells)

    cells = grid(text, name, separator, max(widths))
    if "'" in text:
        cells = cells.apply(unguarded)
    table = tidy_table(cells, name, reading)
    if "\\" in text and "\\N" in text:  # a database's null
        table = replace(table, cells=table.cells.replace("\\N", ""))
    # Unless a comma can be inside a cell, or a spreadsheet with decimal commas wrote it, numbers are plain.
    if separator == ";" or ('"' if separator == "," else ",") in text or reading.read_options.decimal:
        table = replace(table, decimal=choose_decimal(table.cells, separator == ";", reading))
    is_graph = name.lower().endswith(_GRAPH_ENDINGS) or _GRAPH_SIGNS.search("\n".join(comments))
    return replace(table, comments=comments, kind="graph" if is_graph else None, is_uneven=usual < table.width)


def _sampled_lines(text: str) -> tuple[list[str], bool]:
    """The first rows, each on one line, and whether some had a quoted cell of several lines."""
    head = whole = text[:1_000_000]
    if '"' in head and not ("\t" in head and _has_bare_quote(head, "\t")):
        head = re.sub(_QUOTED_CELL, lambda cell: cell[0].replace("\n", " "), head)
    lines = [line for line in head.split("\n", _SAMPLED_LINES)[:_SAMPLED_LINES] if line.strip()]
    return [line for line in lines if not _MAYBE_COMMENT.match(line)] or lines, head != whole


def _has_double_colons(lines: list[str]) -> bool:
    """As MovieLens has them, and unlike `std::map,std::pair`."""
    counts = {line.count("::") for line in lines}
    if len(counts) != 1 or counts == {0}:
        return False
    if all(re.match(r"\d+::[^:]", line) for line in lines[1:]) and counts != {1}:
        return True
    marks = "\t;|," if counts == {1} else "\t;|, "
    return not any(all(mark in line for line in lines) for mark in marks)


def _weight_only(match: re.Match[str]) -> str:
    """networkx writes an edge's data as a Python dictionary."""
    weight = re.search(r"'weight': (?:np\.\w+\()?([^,})]+)", match[0])
    return match[0][0] + weight[1] if weight else ""


def _fields(line: str, separator: str) -> list[str]:
    line = line.strip().replace("\t", " ") if separator == " " else line
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return line.split(separator)


def _separator(lines: list[str], may_be_one_column: bool) -> str:
    """The one that splits most lines, and splits them alike. Commas come last, being decimal marks too."""
    for separator in "\t;|,":
        if any(names_both_ends(_fields(line, separator)[:50]) for line in lines[:15] if separator in line):
            return separator

    def widths(separator: str) -> list[int]:
        counts = (line.count("\t") + 1 if separator == "\t" else len(_fields(line, separator)) for line in lines)
        return [count for count in counts if count > 1]

    def fit(separator: str) -> float:
        split = widths(separator)
        return (len(split) + max(Counter(split).values(), default=0)) / 2 / max(len(lines), 1)

    fits = {separator: fit(separator) for separator in "\t;|,"}
    best, spaces = max(fits.values()), fit(" ")
    if may_be_one_column and best < 0.75:
        return " " if spaces > 0.95 else _NO_SEPARATOR
    if best < 0.4:
        return " " if len(widths(" ")) > len(lines) / 10 else _NO_SEPARATOR
    mixes_tabs_and_spaces = fits["\t"] == best < 0.8 and spaces > best + 0.15
    has_decimal_commas = spaces == 1 and all(_SPACED_DECIMAL_COMMAS.fullmatch(line) for line in lines)
    has_spaced_header = spaces == 1 and not set(lines[0]) & set(fits) and names_both_ends(lines[0].split()[:50])
    if mixes_tabs_and_spaces or has_decimal_commas or has_spaced_header:
        return " "
    if fits[","] == 1 and (not set(lines[0]) & set("\t;|") or all(map(_NAME_AND_LIST.fullmatch, lines))):
        return ","  # the others are inside cells
    return next(separator for separator in fits if fits[separator] >= best - 0.05)


def _without_comments(text: str, separator: str, width: int, has_long_cells: bool) -> tuple[str, tuple[str, ...]]:
    """A row such as `#python,#rust` is data. Comments become blank lines, which keeps the line numbers."""
    comments: list[str] = []

    def blank(match: re.Match[str]) -> str:
        if (line := match[0]).startswith('"'):
            return line
        fields = _fields(line, separator)
        is_header = separator != " " and len(fields) == width and names_both_ends(fields[:50]) and not comments
        if is_header:
            return line.lstrip("#% ") if fields[0].strip("#% ") else line
        is_row = len(fields) == width or (separator not in " \t" and len(fields) > 1 and " " not in fields[0])
        if (is_row and not re.match(r"[#%]+( |$)|```", line)) or (width == 1 and line in ("#", "%")):
            return line
        comments.append(line)
        return ""

    if "#" in text or "%" in text or "```" in text:
        pattern = f"{_QUOTED_CELL}|{_MAYBE_COMMENT.pattern}" if has_long_cells else _MAYBE_COMMENT.pattern
        text = re.sub(pattern, blank, text, flags=re.MULTILINE)
    return text, tuple(comments[:100])


def grid(text: str, name: str, separator: str, width: int) -> pd.DataFrame:
    """Every cell as trimmed text, indexed by line. `width` is a first guess at the longest row."""
    content = text.encode(errors="replace")
    lines = content.count(b"\n") + 1
    check_count(name, lines - 1, MAX_EDGES, "lines")
    # Tab-separated files often hold a bare quote mark, which would swallow the lines after it.
    has_quotes = '"' in text and not (separator == _DOUBLE_COLON and f'"{separator}' not in text[:10_000])
    has_quotes = has_quotes and not (separator in ("\t", _NO_SEPARATOR) and _has_bare_quote(text, separator))
    while True:
        check_count(name, width, MAX_COLUMNS, "columns")
        require_memory(24 * (width + 1) * lines, f"Reading {quoted(name)}", "bring a smaller part")
        try:
            cells = _parsed(content, separator, width, has_quotes)
            break
        except pd.errors.ParserError as error:
            if not (longer := re.search(r"saw (\d+)", str(error))):
                line = re.search(r"row (\d+)", str(error))
                where = f"Line {line[1]} of {quoted(name)}" if line else quoted(name)
                raise InputError(f'{where} opens a quote (") that never closes; close or remove it.') from None
            width = max(int(longer[1]), min(2 * width, MAX_COLUMNS))
    cells = cells.set_axis(range(1, len(cells) + 1)).set_axis(range(width), axis=1)
    if not text.isascii() or any(blank in text for blank in " \t" if blank != separator) or has_quotes:
        cells = cells.apply(lambda column: column.str.strip())
    return cells


def _has_bare_quote(text: str, separator: str) -> bool:
    """Whether quotes fail to pair up as a spreadsheet would write them."""
    if not _BARE_QUOTE.search(text):
        return False
    unquoted = re.sub(r'(?:^|(?<=\t))"(?:[^"\t]|"")++"(?=\t|$)', "", text, flags=re.MULTILINE)
    return separator == _NO_SEPARATOR or _BARE_QUOTE.search(unquoted) is not None


def _parsed(content: bytes, separator: str, width: int, has_quotes: bool) -> pd.DataFrame:
    """Arrow is several times quicker than pandas, but takes only rows of equal length."""
    names = [str(column) for column in range(width)]
    if not has_quotes and (separator != " " or not re.search(rb"\t|  |^ | \n|\n ", content)):
        with suppress(pa.ArrowInvalid):
            return pyarrow.csv.read_csv(
                pa.BufferReader(content),
                pyarrow.csv.ReadOptions(column_names=names, block_size=2**22),
                pyarrow.csv.ParseOptions(delimiter=separator, quote_char=False, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
            ).to_pandas()
    # A first line of full width keeps pandas from taking extra cells for an index.
    cells = pd.read_csv(
        io.BytesIO(separator.join("_" * width).encode() + b"\n" + content),
        sep=r"\s+" if separator == " " else separator,
        header=None,
        dtype="str",
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
        quoting=csv.QUOTE_MINIMAL if has_quotes else csv.QUOTE_NONE,
    )
    return cells.iloc[1:].fillna("")
