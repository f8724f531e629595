"""Tables whose rows hold several things each, or a matrix one cell a row, brought into the usual shapes."""

import numpy as np
import pandas as pd

from gme_core.data.distances import Distances, distances_from_matrix
from gme_core.io.reading import Reading
from gme_core.io.tables.table import Table
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import quoted

VECTOR = r"[\[(]\s*[-+.\d][-+.\deE]*[,\s][-+.\deE,\s]*[\])]"


def neighbor_lists_as_edges(table: Table, reading: Reading) -> Table | None:
    """One node a row and its neighbours after it, in further cells or in one cell with ; or | between them."""
    if table.width < 2 or len(table) < 3 or not table.cells[0].iloc[:2000].is_unique:
        return None
    rest = table.cells.iloc[:, 1:]
    is_packed = table.width == 2 and rest[1].iloc[:2000].str.contains("[;|]").mean() > 0.2
    if not is_packed:
        filled = rest.iloc[:2000].ne("").to_numpy()
        is_ragged = len(set(filled.sum(axis=1))) > 2 and not (filled[:, 1:] & ~filled[:, :-1]).any()
        if table.width < 3 or not (is_ragged or table.sample_numbers(1).count == 0):
            return None
    listed = rest[1].str.split(r"\s*[;|]\s*", regex=True).explode() if is_packed else rest.stack().droplevel(1)
    known = listed.isin(table.cells[0])
    # The columns name the rows' own nodes, and many of them, unlike weights or a survey's answers from 1 to 5.
    columns = [listed] if is_packed else [rest[column] for column in rest.columns[:2]]
    if any(column[column != ""].isin(table.cells[0]).mean() < 0.7 for column in columns):
        return None
    if listed[known.to_numpy()].nunique() < len(table) / 3:
        return None

    first = table.cells.index[0]
    has_header = table.header is None and (
        not known.loc[[first]].any() and not listed.eq(table.first_row[0]).any() and listed.loc[[first]].ne("").all()
    )
    nodes = table.cells[0].iloc[int(has_header) :]
    listed = listed[listed.ne("") & listed.index.isin(nodes.index)]
    alone = nodes[~nodes.index.isin(listed.index) & ~nodes.isin(listed)]
    targets = pd.concat([listed, pd.Series("", alone.index)]).astype("str")
    reading.note("Each row was read as a node followed by its neighbours.")
    cells = pd.DataFrame({0: nodes.loc[targets.index].array, 1: targets.array}, index=targets.index)
    return Table(table.name, cells, ("source", "target"), table.comments)


def with_vectors_spread(table: Table) -> Table:
    """A column of cells such as "[0.1, 0.2]", all of one length, becomes one column a position."""
    titles, columns = [], []
    for position, title in enumerate(table.titles if table.header else [""] * table.width):
        cells = table.cells[position]
        if cells.iloc[0][:1] in ("[", "(") and cells.str.fullmatch(VECTOR).all():
            parts = cells.str.strip("[]() \n").str.split(r"[,\s]+", regex=True, expand=True)
            if parts.notna().all(axis=None):
                titles += [f"{title} {axis + 1}" for axis in parts]
                columns += [parts[axis].astype("str") for axis in parts]
                continue
        titles.append(table.header[position] if table.header else title)
        columns.append(cells)
    if len(columns) == table.width:
        return table
    header = tuple(titles) if table.header else ()
    return Table(
        table.name, pd.concat(columns, axis=1, ignore_index=True), header, decimal=table.decimal, kind="points"
    )


def lists_every_pair(table: Table, ends: tuple[int, int]) -> bool:
    codes, ids = pd.factorize(pd.concat([table.cells[end] for end in ends]))
    low, high = np.sort(codes.reshape(2, -1).astype(np.int64), axis=0)
    return len(ids) > 3 and len(np.unique((low * len(ids) + high)[low < high])) == len(ids) * (len(ids) - 1) // 2


def distances_from_rows(table: Table, ends: tuple[int, int], column: int) -> Distances:
    """from, to, distance."""
    codes, ids = pd.factorize(pd.concat([table.cells[end] for end in ends]))
    require_memory(40 * len(ids) ** 2, f"{quoted(table.name)} as a distance matrix", "read it as a graph")
    matrix = np.full((len(ids),) * 2, np.nan)
    matrix[tuple(codes.reshape(2, -1))] = table.strict_numbers(column, "a distance")
    return distances_from_matrix(matrix, ids)
