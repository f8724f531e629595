"""Cells that hold a whole vector, as Python, numpy, PyTorch, R and databases print one."""

import base64
import re
from dataclasses import replace
from itertools import groupby

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gme_core.io.limits import MAX_COLUMNS, check_count
from gme_core.io.reading import Reading
from gme_core.io.tables.column_names import names_a_vector
from gme_core.io.tables.numbers import MISSING, read_numbers
from gme_core.io.tables.table import Table
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import counted, examples, quoted

_NUMBER = r"(?:[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|nan|NaN|None|null|NULL|NA)"
_WRAPPING = r"(?:\b(?:np|numpy|torch)\.)?\b(?:u?int\d+|float\d+|array|tensor|list|c)\(|\b[a-z_]+=(?:\([^()]*\)|[^,)]+)"
_PUNCTUATION = r"[\[\](){}'\";|]"
_OPENS = re.compile(rf"(?:{_WRAPPING}|[\[({{'\s])*+{_NUMBER}[)']?[,;|\s]++(?:{_WRAPPING}|')?(?:{_NUMBER}|\.\.\.|…)")
_ONLY_NUMBERS = rf"(?:{_NUMBER}(?:\s+|$))*"
_BASE64 = re.compile(r"[A-Za-z0-9+/]{10,}={0,2}")
_PRINTED_ARRAY = re.compile(r"\s*+(?:(?:np\.)?array\(|tensor\()?\[\s*+(\[[-+.…\deEna,\s\[\]]*)\](?:[^\[\]]*\))?\s*")
_TRIED_ROWS = 20
# Fewer numbers under another name may be a place or a box, which is one fact among the others.
_SHORTEST_EMBEDDING = 8


def is_vector(cell: str) -> bool:
    """Whole or cut short. Without brackets it takes three numbers, since two may be one with a decimal comma."""
    if not _OPENS.match(cell) or re.fullmatch(r"\([^,]*,[^,]*\]|\[[^,]*,[^,]*\)", cell):  # an interval
        return False
    items = re.sub(f"{_WRAPPING}|{_PUNCTUATION}|,|…|\\.\\.\\.", " ", cell).split()
    if not all(re.fullmatch(_NUMBER, item) for item in items[:-1][:50]):
        return False
    if re.match(r"[-+.\d]", cell) is None:
        return "..." in cell or len(items) > 2 or cell.endswith(("]", ")", "}"))
    return len(items) > 2 and cell.count(".") > 1 and not read_numbers(pd.Series([cell], dtype="str")).count


def with_vectors_spread(table: Table, kept_whole: set[str]) -> Table:
    """Each column of vectors becomes one column a position, unless its title or number is in `kept_whole`."""
    found = {}
    for column in _candidates(table):
        is_kept = {table.titles[column].casefold(), str(column + 1)} & {title.casefold() for title in kept_whole}
        if not is_kept and (parts := _parts(table, column)):
            found[column] = parts
    if not found:
        return table if table.vectors else _with_numbered_vector(table)
    titles: list[str] = []
    columns: list[pd.Series] = []
    starts, vectors = [], {}
    for column, title in enumerate(table.titles):
        starts.append(len(columns))
        if column in found:
            vectors[title] = range(len(columns), len(columns) + len(found[column]))
            titles += [f"{title} {axis + 1}" for axis in range(len(found[column]))]
        else:
            titles.append(table.header[column] if table.header else "")
        columns += found.get(column, [table.cells[column]])
    vectors |= {title: range(starts[span[0]], starts[span[-1]] + 1) for title, span in table.vectors.items()}
    return replace(
        table,
        cells=pd.concat(columns, axis=1, ignore_index=True),
        header=tuple(titles) if table.header else (),
        roles={starts[column]: role for column, role in table.roles.items() if column not in found},
        vectors=vectors,
    )


def _candidates(table: Table) -> list[int]:
    spread = {column for span in table.vectors.values() for column in span}
    # A table of thousands of columns has no vectors in its cells, and is not searched to the end.
    others = [column for column in range(table.width) if column not in spread][:200]
    return [column for column in others if _holds_vectors(table, column)]


def _holds_vectors(table: Table, column: int) -> bool:
    cells = table.cells[column].iloc[: 50 * _TRIED_ROWS]
    tried = cells[~cells.isin(["", "[]", "None", "nan", "NULL"])].iloc[:_TRIED_ROWS].tolist()
    return sum(map(is_vector, tried)) > len(tried) / 2 or _is_base64(table.titles[column], tried)


def _is_base64(title: str, cells: list[str]) -> bool:
    """How services send single-precision numbers when asked to save room."""
    return (
        names_a_vector(title)
        and "emb" in title.lower()
        and len({len(cell) for cell in cells}) == 1
        and all(_BASE64.fullmatch(cell) and len(cell) % 4 == 0 for cell in cells)
        and len(content := base64.b64decode(cells[0])) % 4 == 0
        and bool(np.all(abs(np.frombuffer(content, "<f4")) < 1e3))
    )


def _parts(table: Table, column: int) -> list[pd.Series]:
    """No parts where the cells are lists of whole numbers of any length, such as tokens or neighbours."""
    cells, title = table.cells[column], table.titles[column]
    cells = cells.mask(cells.str[:5].str.lower().isin(MISSING), "")
    if _is_base64(title, cells[cells != ""].tolist()):
        cells = cells.map(lambda cell: str(np.frombuffer(base64.b64decode(cell), "<f4").tolist()))
    is_cut = cells.str.contains(r"\.\.\.|…") | (cells.str.contains(r"^[\[({]") & ~cells.str.contains(r"[\])}]$"))
    if is_cut.any():
        raise InputError(
            f"{table.place(int(is_cut.argmax()))} has a vector in {quoted(title)} that was cut short, as with '...', "
            "so numbers are lost; save the vectors whole (with .tolist(), or as Parquet), or ignore that column."
        )
    if cells.str.contains("(", regex=False).any():
        cells = cells.str.replace(_WRAPPING, " ", regex=True)
    plain = cells.str.replace(",", " ").str.replace(_PUNCTUATION, " ", regex=True).str.strip()
    if not (is_whole := plain.str.fullmatch(_ONLY_NUMBERS)).all():
        row = int(is_whole.argmin())
        raise InputError(
            f"{table.place(row)} has {quoted(table.cells[column].iloc[row])} among the vectors of {quoted(title)}; "
            "correct it, leave it empty, or ignore that column."
        )
    lists = pc.ascii_split_whitespace(pa.array(plain.mask(plain == "")))
    are_measured = plain.str.contains(".", regex=False).any()
    return spread_lists(lists, title, table.name, table.cells.index, bool(are_measured))


def spread_lists(lists: pa.Array, title: str, name: str, lines: pd.Index, are_measured: bool) -> list[pd.Series]:
    """One column of text a position. An empty list is a missing one."""
    lengths = pc.list_value_length(lists).fill_null(0).to_numpy()
    if not lengths.any():
        return []
    length = int(np.bincount(lengths[lengths > 0]).argmax())
    if (uneven := (lengths > 0) & (lengths != length)).any():
        if not (names_a_vector(title) or (are_measured and uneven.mean() < 0.5)):
            return []
        row = uneven.argmax()
        raise InputError(
            f"Line {lines[row]} of {quoted(name)} has {counted(lengths[row], 'number')} in {quoted(title)} where "
            f"most have {length:,}; give every vector the same length, or ignore that column."
        )
    check_count(name, length, MAX_COLUMNS, "columns")
    require_memory(40 * length * len(lines), f"Reading {quoted(name)}", "bring a smaller part")
    items, starts = pc.list_flatten(lists), np.cumsum(lengths) - lengths
    items = items.combine_chunks() if isinstance(items, pa.ChunkedArray) else items
    parts = (items.take(pa.array(starts + axis, mask=lengths == 0)) for axis in range(length))
    return [pd.Series(pc.cast(part, pa.large_string()).fill_null(""), lines, dtype="str") for part in parts]


def _with_numbered_vector(table: Table) -> Table:
    """`embedding_0`, `embedding_1`, … are a vector that was spread before it was saved."""
    stems = [re.sub(r"[ _.]?\d+$", "", title) for title in table.header or ()]
    for stem, run in groupby(range(len(stems)), stems.__getitem__):
        if len(columns := list(run)) >= _SHORTEST_EMBEDDING and names_a_vector(stem):
            return replace(table, vectors={stem: range(columns[0], columns[-1] + 1)})
    return table


def embedding_roles(table: Table, requested: dict[int, str], reading: Reading) -> dict[int, str]:
    """The likeliest embeddings are features and other vectors are left out. Empty if there is no embedding."""
    vectors = {title: span for title, span in table.vectors.items() if requested.get(span[0], "feature") == "feature"}
    if not vectors:
        return {}
    ranks = {
        title: (names_a_vector(title), not table.columns[span[0]].is_whole, len(span))
        for title, span in vectors.items()
    }
    is_named, _, length = best = max(ranks.values())
    if not is_named and length < _SHORTEST_EMBEDDING:
        spread = {column for span in table.vectors.values() for column in span}
        others = sum(table.numbers(column).are_numbers for column in range(table.width) if column not in spread)
        if others >= length or len(vectors) > 1 or length == 2:
            return {}
    used = [title for title, span in vectors.items() if ranks[title] == best or span[0] in requested]
    if unused := [title for title in vectors if title not in used]:
        reading.note(f"Vectors not used: {examples(unused)}; --as-feature adds one.")
    reading.note(
        f"The features are the vectors in {examples(used)}. Embeddings are usually compared by their angle, "
        "as the sampler exponential:metric=cosine does."
    )
    return {column: "feature" if title in used else "ignore" for title, span in vectors.items() for column in span}


def read_printed_array(text: str, name: str) -> Table | None:
    """A whole matrix as `print` shows it, one row in each pair of brackets."""
    if not (printed := _PRINTED_ARRAY.fullmatch(text)):
        return None
    if "..." in text or "…" in text:
        raise InputError(
            f"{quoted(name)} is an array that was cut short with '...' when it was printed; "
            "save it with numpy.save or numpy.savetxt."
        )
    if re.search(r"\[\s*\[", printed[1]) or not (rows := re.findall(r"\[[^\[\]]*\]", printed[1])):
        return None
    cells = pd.DataFrame({0: rows}, index=range(1, len(rows) + 1), dtype="str")
    parts = _parts(Table(name, cells, ("vector",)), 0)
    return Table(name, pd.concat(parts, axis=1, ignore_index=True), ()) if parts else None
