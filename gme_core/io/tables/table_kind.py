"""What a table holds. Each way to read it scores itself from the profile of the columns, and the best one reads it."""

from collections.abc import Iterator

from gme_core.data.dataset import Dataset
from gme_core.io.reading import Reading
from gme_core.io.tables.candidates import Candidate, choose
from gme_core.io.tables.column_names import has_plain_ends, names_a_vector, names_both_ends
from gme_core.io.tables.edge_ends import as_edges
from gme_core.io.tables.headers import (
    has_header,
    header_question,
    with_remarks_aside,
    with_row_names,
    without_size_line,
)
from gme_core.io.tables.incidence_table import as_incidence
from gme_core.io.tables.listed_names import with_cytoscape_ends
from gme_core.io.tables.matrix_table import as_matrix
from gme_core.io.tables.point_table import as_points
from gme_core.io.tables.row_lists import as_baskets, as_neighbor_lists
from gme_core.io.tables.table import Table
from gme_core.io.tables.vectors import with_vectors_spread
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import quoted


def read_table(table: Table, reading: Reading) -> Dataset:
    options = reading.read_options
    roles = set(options.columns.values())
    by_roles = "graph" if roles & {"source", "target", "weight"} else "points" if roles - {"ignore"} else None
    kind = options.kind or by_roles or table.kind or ("graph" if options.two_mode else None)
    grid = without_size_line(table, reading)
    if kind in (None, "graph") and not names_both_ends(grid.top_names):
        grid = with_cytoscape_ends(grid, reading)
    reading.found.head = grid.head()
    header, is_sure = has_header(grid, reading)
    table = with_remarks_aside(with_row_names(grid.with_header(header), reading))
    if len(table) == 0:
        raise InputError(f"{quoted(table.name)} has a header and is otherwise empty; add rows of data.")
    if kind == "points" or (
        kind is None and (any(map(names_a_vector, table.titles)) or not has_plain_ends(table.titles))
    ):
        table = with_vectors_spread(table, {name for name, role in options.columns.items() if role != "feature"})
    reading.found.head, reading.found.header = table.head(), header if grid.header is None else None
    best = choose(_candidates(grid, table, kind, reading), kind, reading)
    if best is None and kind == "graph":
        raise InputError(f"{quoted(table.name)} has too few usable columns; edges need two, a source and a target.")
    if best is None:
        raise InputError(
            f"{quoted(table.name)} is not a square table of numbers with the same names down and across, nor rows of "
            "from, to and distance; correct it, or read it as a graph or as points."
        )
    if not best.uses_header:
        reading.found.head, reading.found.header = grid.head(), None
    elif not is_sure:
        reading.ambiguity(header_question(grid, header))
    return best.read()


def _candidates(grid: Table, table: Table, kind: str | None, reading: Reading) -> Iterator[Candidate]:
    """A matrix has names on two sides, so it is judged on the `grid`, whose first row is still in place."""
    given = reading.read_options.columns
    requested = {**table.roles, **table.positions(given)}
    if kind != "points":
        if set(given.values()) <= {"ignore"} and not names_both_ends(grid.top_names) and not table.vectors:
            if table.kind is None:
                yield from as_matrix(grid, kind, reading)
            if not given:
                yield from as_neighbor_lists(table, reading)
                yield from as_baskets(table, reading)
            if kind == "graph":
                yield from as_incidence(table, reading)
        yield from as_edges(table, requested, reading)
    if kind in (None, "points"):
        yield as_points(table, requested, reading)
