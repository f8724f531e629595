"""Cells that name several nodes: a list such as `Ada; Ben`, or both ends of an edge as Cytoscape writes them."""

import re
from dataclasses import replace

import pandas as pd

from gme_core.io.limits import MAX_EDGES, check_count
from gme_core.io.reading import Reading
from gme_core.io.tables.table import Table
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import counted, quoted

LIST_SIGNS = r"[;|,]| and |^\[.*\]$"
_QUOTED_NAME = re.compile(r"""'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|([^\s,'"][^,]*)""")
BRACKETS = "[]"
_CYTOSCAPE_EDGE = re.compile(r"(.+?)\s\(([^()]*)\)\s(.+)")


def names_in(cell: str, mark: str) -> list[str]:
    if mark != BRACKETS:
        return [name.strip() for name in cell.split(mark) if name.strip()]
    if not re.fullmatch(r"\[.*\]", cell):
        return [cell]
    return [re.sub(r"\\(['\"\\])", r"\1", "".join(name)).strip() for name in _QUOTED_NAME.findall(cell[1:-1])]


def near_twins(names: pd.Index) -> list[str]:
    """The first names that differ only in case, in the width of their letters or in a full stop."""
    plain = (names if names.str.isascii().all() else names.str.normalize("NFKC")).str.lower().str.rstrip(".")
    return [] if plain.equals(names) or plain.is_unique else list(names[plain == plain[plain.duplicated()][0]])


def list_mark(cells: pd.Series, others: pd.Series, is_expected: bool) -> str | None:
    """What stands between the names, if the cells list several. `others` are the nodes at the other end.

    `Bath, UK`, `sp|P69905|HBA` and `Fungi;Ascomycota` are one name each: their parts do not stand alone, and keep
    their places.
    """
    distinct = pd.Series(cells[cells != ""].unique(), dtype="str")
    for mark in (BRACKETS, ";", "|", " and ", ",") if is_expected else (BRACKETS, ";", "|", ","):
        pattern = r"^\[(?:['\"].*|[0-9, ]*|.*,.*)\]$" if mark == BRACKETS else re.escape(mark)
        is_list = distinct.str.contains(pattern) & ~distinct.str.contains(r"&#?\w+;")
        if not is_list.any() or distinct[is_list].isin(others).mean() > 0.2:
            continue
        if mark == BRACKETS:
            if is_list.mean() > 0.5:
                return mark
            continue
        lists = [names for cell in distinct[is_list].iloc[:2000] if len(names := names_in(cell, mark)) > 1]
        if not lists:
            continue
        names = pd.Series([name for names in lists for name in names], dtype="str")
        known = (names.isin(distinct) | names.isin(others)).mean()
        move = not {names[0] for names in lists}.isdisjoint(name for names in lists for name in names[1:])
        vary = not is_list.all() or len(set(map(len, lists))) > 1
        if mark in (",", " and "):
            is_split = known > 0.7 or (move and (is_expected or max(map(len, lists)) > 2) and vary)
        else:
            is_spaced = distinct[is_list].str.contains("; ").all()
            is_split = known > 0.5 or move or (vary and is_expected) or (is_spaced and (is_expected or names.is_unique))
        if is_split:
            return mark
    return None


def with_lists_split(table: Table, ends: tuple[int, int], reading: Reading) -> Table:
    """One row for each name in a list, with the rest of its row."""
    for end, other in (ends[::-1], ends):
        cells, title = table.cells[end], table.titles[end]
        is_plural = bool(table.header) and re.search(r"[^su]s$|list$", title.lower()) is not None
        if (mark := list_mark(cells, table.cells[other], is_plural or bool(reading.read_options.two_mode))) is None:
            continue
        known = {cell: names_in(cell, mark) or [""] for cell in cells.unique()}
        lists = pd.Series([known[cell] for cell in cells])
        lengths = lists.map(len)
        check_count(table.name, lengths.sum(), MAX_EDGES, "edges")
        # Each edge gets a copy of its row, with the list at the other end.
        copies = sum(
            float(table.cells[column].str.len().to_numpy() @ lengths) for column in table.cells if column != end
        )
        require_memory(copies + 100 * lengths.sum(), f"Reading {quoted(table.name)}", "bring a smaller part")
        names, is_several = lists.explode(), lengths > 1
        if is_several.any():
            reading.note(
                f"{counted(int(is_several.sum()), 'cell')} of {quoted(title)} with several names, such as "
                f"{quoted(cells.iloc[int(is_several.argmax())])}, gave one edge for each name."
            )
        rows = table.cells.drop(columns=end).iloc[names.index]
        rows.insert(end, end, pd.array(names, dtype="str"))
        table = replace(table, cells=rows)
    return table


def with_cytoscape_ends(table: Table, reading: Reading) -> Table:
    """Cytoscape's edge table names each edge `Ada (interacts with) Ben`, and has no columns for the ends."""
    titles = [title.lower() for title in (table.first_row if table.header is None else table.header)]
    column = next((titles.index(title) for title in ("shared name", "name") if title in titles), None)
    if column is None:
        return table
    headed = table.with_header(True)
    tried = [_CYTOSCAPE_EDGE.fullmatch(cell) for cell in headed.cells[column].iloc[:50]]
    kinds = next((titles.index(title) for title in ("shared interaction", "interaction") if title in titles), None)
    if sum(map(bool, tried)) <= len(tried) / 2 or (
        kinds is None and not {"shared name", "suid", "selected"} & set(titles)
    ):
        return table
    cells, ends = headed.cells, []
    for row, name in enumerate(cells[column]):
        # A node's own name may hold brackets, so the interaction's name goes first.
        parts = name.partition(f" ({cells[kinds].iat[row]}) ") if kinds is not None else ("", "", "")
        if not parts[1] and not (match := _CYTOSCAPE_EDGE.fullmatch(name)):
            raise InputError(
                f"{headed.place(row)} names an edge {quoted(name)}, not 'source (interaction) target'; "
                "correct it, or export the network as GraphML."
            )
        ends.append(parts[::2] if parts[1] else match.groups()[::2] if match else ())
    reading.note(f"The ends of each edge were read from {quoted(headed.titles[column])}.")
    added = pd.DataFrame(ends, index=cells.index, columns=[table.width, table.width + 1], dtype="str")
    own = ("suid", "selected", "name", "shared name", "interaction", "shared interaction", "edgebetweenness")
    return replace(
        headed,
        cells=pd.concat([cells, added], axis=1),
        header=(*(headed.header or ()), "source", "target"),
        roles={place: "ignore" for place, title in enumerate(titles) if title in own},
    )
