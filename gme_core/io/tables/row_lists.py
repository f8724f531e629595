"""Tables whose rows are lists: a node and its neighbours, or the items in a basket."""

from collections.abc import Iterator
from functools import partial
from itertools import dropwhile

import pandas as pd

from gme_core.data.graph import Graph
from gme_core.io.reading import Reading
from gme_core.io.tables.candidates import CERTAIN, CLEAR, Candidate
from gme_core.io.tables.edge_table import read_edges
from gme_core.io.tables.listed_names import BRACKETS, names_in
from gme_core.io.tables.table import Table, is_adjacency_list


def as_neighbor_lists(table: Table, reading: Reading) -> Iterator[Candidate]:
    """The neighbours stand in further cells, or as a list in one."""
    sample, is_declared = table.sample.columns, is_adjacency_list(table.name)
    if table.width < 2 or not (is_declared or (len(table) > 2 and sample[0].is_unique)):
        return
    nodes = table.cells[0].str.removesuffix(":") if sample[0].cells.str.endswith(":").all() else table.cells[0]
    mark = _packing(sample[1].cells) if table.width == 2 else None
    # The columns name the rows' own nodes, and many of them, unlike weights or a survey's answers from 1 to 5.
    if not (is_declared or mark or (table.width > 2 and all(_are_among(each.cells, nodes) for each in sample[1:3]))):
        return
    listed = _listed(
        table.cells[1].map(lambda cell: names_in(cell, mark)).explode() if mark else table.cells.iloc[:, 1:]
    )
    are_nodes = _are_among(listed, nodes) and listed[listed.isin(nodes)].nunique() >= len(table) / 3
    is_plain = mark or not sample[1].is_number or _is_ragged(table.sample.cells)
    if is_declared or (are_nodes and (is_plain or _are_mutual(nodes, listed))):
        read = partial(_read_lists, table, nodes, listed, False, reading)
        yield Candidate(
            CERTAIN, "lists of neighbours", "rows name other rows", {"kind": "graph", "two_mode": False}, read
        )


def as_baskets(table: Table, reading: Reading) -> Iterator[Candidate]:
    """An item may stand in any column, but seldom twice in a row. An id, a date or a count may come first."""
    sample = [column for column in table.sample.columns[:8] if column.cells.ne("").any()]
    items = list(
        dropwhile(lambda each: each.is_unique or each.is_date or each.is_number > sample[-1].is_number, sample)
    )
    if len(items) < 3 or not all(each.is_whole if items[0].is_number else not each.is_number for each in items):
        return
    start, third = items[0].position, items[2].position
    cells, stems = table.cells.iloc[:1000, start:200], {(each.title or "").strip("0123456789") for each in items[1:]}
    are_names, is_ragged = not items[0].is_number, _is_ragged(cells)
    if not (are_names and is_ragged) and (len(stems - {""}) > 1 or not (is_ragged or (are_names and len(items) > 3))):
        return
    repeats = _listed(cells).reset_index().duplicated().mean()
    if repeats < (0.2 if are_names and is_ragged else 0.02) and _are_among(
        cells[third], _listed(cells.drop(columns=third))
    ):
        names = next((own.cells for own in table.columns[:start] if own.is_unique and not own.is_date), None)
        names = (
            "basket " + pd.Series(range(1, len(table) + 1), table.cells.index).astype("str") if names is None else names
        )
        read = partial(_read_lists, table, names, table.cells.iloc[:, start:], True, reading)
        reason = "each row lists names from one stock"
        yield Candidate(CLEAR + 1, "baskets and their items", reason, {"kind": "graph", "two_mode": True}, read)


def _read_lists(
    table: Table, nodes: pd.Series, cells: pd.DataFrame | pd.Series, is_basket: bool, reading: Reading
) -> Graph:
    listed, titles = _listed(cells), ("basket", "item") if is_basket else ("source", "target")
    alone = nodes[~nodes.index.isin(listed.index) & (is_basket | ~nodes.isin(listed))]
    targets = pd.concat([listed, pd.Series("", alone.index)]).astype("str")
    reading.note(f"Each row was read as {'a basket of items' if is_basket else 'a node followed by its neighbours'}.")
    cells = pd.DataFrame({0: nodes.loc[targets.index].array, 1: targets.array}, index=targets.index)
    graph = read_edges(Table(table.name, cells, titles, table.comments), (0, 1), is_basket, {}, reading)
    reading.found.roles = {}  # they are the reshaped table's, not the file's
    return graph


def _listed(cells: pd.DataFrame | pd.Series) -> pd.Series:
    """Every name, indexed by its line."""
    names = (cells.stack().droplevel(1) if cells.ndim == 2 else cells).fillna("").astype("str")
    return names[~names.isin(["", "NA", "nan"] if cells.ndim == 2 and cells.iloc[:, -1].ne("").all() else [""])]


def _are_among(names: pd.Series, stock: pd.Series) -> bool:
    return not names[names != ""].isin(stock).mean() < 0.7


def _is_ragged(cells: pd.DataFrame) -> bool:
    filled = ~cells.isin(["", "NA", "nan"]).to_numpy()
    return len(set(filled.sum(axis=1))) > 2 and (filled[:, 1:] & ~filled[:, :-1]).any(axis=1).mean() < 0.05


def _packing(cells: pd.Series) -> str | None:
    """What parts the names, if many cells hold several."""
    if cells.str.fullmatch(r"\[.*\]").mean() > 0.5:
        return BRACKETS
    return next((mark for mark in ";|" if cells.str.contains(mark, regex=False).mean() > 0.2), None)


def _are_mutual(nodes: pd.Series, listed: pd.Series) -> bool:
    """Every link is listed once from each end, which weights and coordinates do not manage by chance."""
    pairs = set(zip(nodes.loc[listed.index], listed, strict=True))
    return len(pairs) == len(listed) and all(one != other and (other, one) in pairs for one, other in pairs)
