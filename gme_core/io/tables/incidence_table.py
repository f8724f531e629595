"""Names down the side, other names across, and numbers or ticks between: who attended which event, say."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import sparse

from gme_core.data.dataset import row_numbers
from gme_core.data.graph import Graph, two_mode_graph
from gme_core.io.reading import Reading
from gme_core.io.tables.candidates import CERTAIN, WEAK, Candidate
from gme_core.io.tables.categories import entries_of
from gme_core.io.tables.table import Table
from gme_core.runtime.phrases import examples


def as_incidence(table: Table, reading: Reading) -> Iterator[Candidate]:
    """It is a table of points too, so it is read as a graph only on request."""
    has_names, is_asked = table.sample.columns[0].is_unique, bool(reading.read_options.two_mode)
    if table.width < 3 or not (table.columns[0].is_unique if has_names else len(table.sample.columns[0].distinct) < 3):
        return
    # Among numbers, one word all the way down is a remark, even if it could be a tick.
    columns, has_numbers = table.columns[has_names:], 2 * sum(each.is_number for each in table.columns) > table.width
    kept = [each for each in columns if each.is_number or each.cells.nunique() > 1 or not has_numbers]
    entries = {each.position: values for each in kept if (values := entries_of(each)) is not None}
    if len(entries) < 2:
        return
    values = np.nan_to_num(np.column_stack(list(entries.values())), posinf=np.inf)
    are_ticks = is_asked and bool(np.isin(values, (0, 1)).all()) and len(entries) > len(columns) / 2
    are_facts = any(each.means("side", "id", "weight", "time") or each.title == "rating" for each in columns[:3])
    if are_ticks or (len(entries) == len(columns) > 2 and has_names and not columns[0].is_unnamed and not are_facts):
        score, options = CERTAIN if are_ticks else WEAK, {"kind": "graph", "two_mode": True}
        read = partial(_read_incidence, table, has_names, list(entries), values, reading)
        yield Candidate(score, "edges from the rows to the columns", "a graph was asked for", options, read)


def _read_incidence(table: Table, has_names: bool, columns: list[int], values: np.ndarray, reading: Reading) -> Graph:
    if unused := sorted(set(range(has_names, table.width)) - set(columns)):
        reading.note(f"Columns not used: {examples(table.titles[column] for column in unused)}.")
    rows, links = table.cells[0] if has_names else row_numbers(len(table)), sparse.coo_array(values)
    sides = {"row": rows, "column": [table.titles[column] for column in columns]}
    return two_mode_graph(sides, links.row, links.col, links.data, directed=bool(reading.read_options.directed))
