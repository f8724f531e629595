"""A separate table about the nodes, joined to the data by id."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.io.tables.column_names import columns_meaning, is_saved_index, means
from gme_core.io.tables.table import Table
from gme_core.io.tables.two_sides import named_side, prefixed_sides
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, examples, quoted
from gme_core.runtime.progress import Reporter


def with_labels(data: Dataset, table: Table, reporter: Reporter) -> Dataset:
    table, id_column, nodes = joined(data, table, reporter)
    columns = other_columns(table, id_column)
    matched = nodes >= 0
    labels = table.label_frame(columns)[matched].set_axis(nodes[matched])
    if not table.header and len(columns) == 1:
        labels.columns = ["label"]
    distinct = labels[~labels.reset_index(names="\0node").duplicated().to_numpy()]
    if distinct.index.has_duplicates:
        node = distinct.index[distinct.index.duplicated()][0]
        raise InputError(f"{quoted(table.name)} has differing rows for {quoted(data.ids[node])}; keep one row a node.")
    labels = distinct.reindex(range(len(data)))
    renamed = {title: f"{title} (from the data)" if title in labels else title for title in data.labels.columns}
    for title, new in renamed.items():
        labels[new] = data.labels[title]
    if isinstance(data, Graph):
        return replace(data, labels=labels, own_columns=tuple(renamed[title] for title in data.own_columns))
    return replace(data, labels=labels)


def with_names(data: Dataset, title: str) -> Dataset:
    """The label `name` becomes a copy of another, or of the ids if `title` is empty."""
    titles = {own.casefold(): own for own in data.labels} | {own: own for own in data.labels}
    if title and (found := titles.get(title) or titles.get(title.casefold())) is None:
        remedy = f"use one of {examples(data.labels, 8)}" if titles else "add a table of labels"
        raise InputError(f"No label {quoted(title)} is there to name the nodes; {remedy}.")
    if title and found == data.name_column:
        return data
    names = data.labels[found] if title else pd.Series(data.ids, dtype="str")
    return replace(data, labels=data.labels.rename(columns={"name": "name (from the data)"}).assign(name=names))


def other_columns(table: Table, id_column: int | None) -> list[int]:
    saved_index = bool(table.header) and is_saved_index((table.header or ())[0])
    columns = [column for column in range(saved_index, table.width) if column != id_column]
    if not columns:
        raise InputError(f"{quoted(table.name)} has only ids; add a column that says something about each node.")
    return columns


def joined(data: Dataset, table: Table, reporter: Reporter) -> tuple[Table, int | None, np.ndarray]:
    """The table with its header settled, its id column, and each row's node (−1 for a stranger)."""
    has_ids = getattr(data, "has_own_ids", True)
    named = columns_meaning(table.header or table.first_row, "id")
    candidates = dict.fromkeys([*named, *(range(min(table.width, 20)) if has_ids else [])]) if table.width > 1 else {}
    best, nodes, found = None, np.empty(0, dtype=int), 0
    for column in candidates:
        positions = _positions(data, table.cells[column])
        # A column of small whole numbers matches a few ids by chance, so a later one must do much better.
        if (count := len(np.unique(positions[positions >= 0]))) > 2 * found:
            best, nodes, found = column, positions, count
        if 2 * found >= len(data):
            break
    among, scope = np.ones(len(data), dtype=bool), ""
    if found == 0 and candidates and (sides := prefixed_sides(data)):
        best, side, nodes = _on_one_side(data, table, sides, next(iter(candidates)), reporter)
        found = len(np.unique(nodes[nodes >= 0]))
        if side is not None:
            among, scope = data.labels["side"].eq(side).to_numpy(copy=True), f" of the side {quoted(side)}"
    # Points without ids are numbered from 0; ids from 1, or of any other kind, say nothing about their rows.
    if best is None or found == 0 or (not has_ids and (nodes[1:] < 0).any()):
        if isinstance(data, Graph):
            raise InputError(
                f"No id in {quoted(table.name)} matches a node such as {examples(data.ids, 2)}; "
                "give it a column of ids spelled as in the data, and a column of labels."
            )
        return _by_position(data, table, reporter), None, np.arange(len(data))

    if table.header is None:
        has_header = nodes[0] < 0 and not table.first_row[best].isdigit()
        table, nodes = table.with_header(bool(has_header)), nodes[int(has_header) :]
    report = f"{quoted(table.name)} matches {found:,} of {counted(int(among.sum()), 'node')}{scope}"
    among[nodes[nodes >= 0]] = False
    if among.any():
        report += f"; it has no row for {examples(data.ids[among])}"
    if (strangers := table.cells[best][nodes < 0].unique()).size:
        report += f"; {counted(len(strangers), 'id')} not in the data ignored ({examples(strangers)})"
    reporter.note(report + ".")
    return table, best, nodes


def _on_one_side(
    data: Dataset, table: Table, sides: list[str], column: int, reporter: Reporter
) -> tuple[int, str | None, np.ndarray]:
    """Ids as the file of edges wrote them: their column, their side unless a column gives it, and their nodes."""
    titles = (table.header or table.first_row)[:20]
    own = [place for place, title in enumerate(titles) if named_side(sides, title) and table.cells[place].is_unique]
    column = own[0] if own else column
    cells = table.cells[column].str.replace(r"^(\d+)\.0$", r"\1", regex=True)
    for other in range(len(titles)):
        if other != column and table.cells[other].iloc[1:].isin(sides).all() and len(table) > 1:
            return column, None, _positions(data, table.cells[other] + " " + cells)
    nodes = {side: _positions(data, f"{side} " + cells) for side in sides}
    if (side := named_side(sides, titles[column], table.name)) is None:
        sizes = data.labels["side"].value_counts()
        matches = {side: np.count_nonzero(nodes[side] >= 0) for side in sides}
        side, rival = sorted(sides, key=lambda side: -matches[side] / (sizes[side] + len(table) - matches[side]))
        if matches[rival]:
            reporter.note(
                f"The ids in {quoted(table.name)} were taken for those of {quoted(side)}; "
                f"if they are of the other side, call their column {quoted(rival)}."
            )
    return column, side, nodes[side]


def _positions(data: Dataset, cells: pd.Series) -> np.ndarray:
    """A cell that is no id is tried as a spreadsheet may have changed it (7 to 7.0), then as a display name."""
    codes, distinct = pd.factorize(cells)
    ids = pd.Index(data.ids, dtype="str")
    positions = ids.get_indexer(distinct)
    if (positions < 0).any() and (composed := ids.str.normalize("NFC")).is_unique:
        loose = distinct[positions < 0].str.normalize("NFC").str.replace(r"^(-?\d+)[.,]0+$", r"\1", regex=True)
        positions[positions < 0] = composed.get_indexer(loose)
    for title in (data.name_column, "id"):
        if title in data.labels and (aliases := pd.Index(data.labels[title].fillna(""))).is_unique:
            positions = max(positions, aliases.get_indexer(distinct), key=lambda found: (found >= 0).sum())
    return positions[codes]


def _by_position(data: Dataset, table: Table, reporter: Reporter) -> Table:
    titled = table.width > 1 and any(means(cell, role) for cell in table.first_row for role in ("id", "label"))
    table = table.with_header(titled or len(table) == len(data) + 1)
    if len(table) != len(data):
        raise InputError(
            f"{quoted(table.name)} has {counted(len(table), 'row')} for {counted(len(data), 'point')} and no "
            "matching ids; give it one row a point, in the same order."
        )
    reporter.note(f"{quoted(table.name)} was matched to the points by row order.")
    return table
