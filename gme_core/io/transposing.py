"""Tables with one column a point, as genes by samples are."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from gme_core.data.points import Points, points_from_array
from gme_core.io import limits
from gme_core.io.expression.counts import are_counts, are_genes, prepared
from gme_core.io.reading import Ambiguity, Reading
from gme_core.io.tables.column_names import is_saved_index, means, words_of
from gme_core.io.tables.headers import has_header, with_row_names
from gme_core.io.tables.numbers import Numbers, read_numbers
from gme_core.io.tables.table import Table
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, examples, quoted

_GENE_WORDS = {
    "gene",
    "genes",
    "symbol",
    "geneid",
    "ensembl",
    "entrez",
    "entrezid",
    "transcript",
    "otu",
    "asv",
    "taxon",
}
# What featureCounts and its like say about each gene beside the counts.
_ABOUT_GENES = {"chr", "chrom", "chromosome", "start", "end", "strand", "length", "width", "gene length"}
_SEARCHED_COLUMNS = 20
_GENES_IN_ROWS = Ambiguity(
    "Which are the points?",
    "Each row, which seems to be a gene, is a point; --transpose makes the columns the points.",
    "The rows (genes)",
    {"The columns (samples)": {"transpose": True}},
)


def _name_the_columns(labels: Table | None, titles: Iterable[str], row_names: Iterable[pd.Series]) -> bool:
    """Whether a column of `labels` lists most of the `titles` once each, and none lists the rows."""
    if labels is None:
        return False
    columns = [labels.cells[column] for column in range(min(labels.width, _SEARCHED_COLUMNS))]
    names = set(titles) - {""}
    for cells in columns:
        found = cells[cells.isin(names)]
        if len(found) > 1 and found.is_unique and 2 * len(found) >= min(len(names), len(cells) - 1):
            return not any(
                rows[rows.isin(other) & rows.ne("")].nunique() >= min(len(found), len(rows)) / 2
                for rows in row_names
                for other in columns
            )
    return False


def has_points_in_features(points: Points, labels: Table | None, reading: Reading) -> bool:
    if (wanted := reading.read_options.transpose) is not None or points.source_features:
        return bool(wanted)
    row_names = [pd.Series(points.ids, dtype="str")] if points.has_own_ids else []
    return _name_the_columns(labels, points.features, row_names)


def has_points_in_columns(table: Table, labels: Table | None, reading: Reading) -> bool:
    options = reading.read_options
    if options.transpose is not None:
        return options.transpose
    if labels is None or options.kind not in (None, "points") or options.two_mode or options.header is False:
        return False
    titles, body = table.header or table.first_row, table.with_header(table.header is None)
    if table.header == () or table.kind == "graph" or len(body) == 0 or len(set(titles)) < len(titles):
        return False
    first = range(min(table.width, _SEARCHED_COLUMNS))
    named = [column for column in first if not body.sample.columns[column].is_number]
    # Counts match numbered samples by chance, so numbers name the rows only as ids or as the sources of edges.
    if table.width <= 4 or len(labels) > table.width + 1 or body.cells[0].is_unique:
        named = sorted({0, *named})
    has_numbers = body.sample.columns[first[-1]].is_number or len(named) < len(first)
    return has_numbers and _name_the_columns(labels, titles, (body.cells[column] for column in named))


def transposed_table(table: Table) -> Table:
    """Cell for cell, for edges or distances that run across."""
    limits.check_count(table.name, len(table), limits.MAX_COLUMNS, "rows to turn into columns")
    cells = table.cells.to_numpy(dtype=object)
    cells = np.vstack([table.header, cells]) if table.header else cells
    frame = pd.DataFrame(cells.T, index=range(1, table.width + 1), dtype="str")
    return replace(table, cells=frame, header=None, roles={})


def read_columns(table: Table, reading: Reading) -> Points:
    """The header names the points, a column of text names the features, and a row of text labels the points."""
    table = _with_header(table, reading)
    is_text = _rows_of_text(table)
    text, table = table.cells[is_text], replace(table, cells=table.cells[~is_text]) if is_text.any() else table
    titles, roles = table.titles, _roles(table, reading)
    reading.found.kind, reading.found.transposed = "points", True
    reading.found.roles = dict(zip(titles, roles, strict=True))
    reading.found.head = table.head()
    naming, points, ignored = (
        [column for column, role in enumerate(roles) if role == wanted] for wanted in ("id", "point", "ignore")
    )
    if len(points) < 2:
        raise InputError(f"{quoted(table.name)} has fewer than two columns of numbers; leave out --transpose.")
    if ignored:
        reading.note(f"Not points, and left out: {examples((titles[column] for column in ignored), 6)}.")
    names = table.cells[naming[0]] if naming else pd.Series([f"row {row + 1}" for row in range(len(table))])
    labels = text[points].set_axis(text[naming[0]].tolist() if naming else [f"line {line}" for line in text.index]).T
    if is_text.any():
        reading.note(f"Labels, not features: {examples(labels.columns, 6)}.")
    values = np.vstack([table.strict_numbers(column, f"a value of {quoted(titles[column])}") for column in points])
    found = points_from_array(
        values,
        [titles[column] for column in points] if table.header else None,
        names.tolist(),
        labels.mask(labels == "").loc[:, ~labels.columns.duplicated()].astype("str") if is_text.any() else None,
    )
    return _announced(found, bool(naming) and _is_about_genes(titles[naming[0]]), reading)


def transposed_points(points: Points, reading: Reading) -> Points:
    """For points that were read before their labels came."""
    if points.source_features:
        raise InputError("These points were computed from the file and cannot be turned; load it with transpose=True.")
    kept = [column for column, title in enumerate(points.features) if not _describes_genes(title)]
    ids = [points.features[column] for column in kept]
    reading.note(*(note for note in points.notes if note != _GENES_IN_ROWS.note))
    if others := [title for title in points.features if _describes_genes(title)]:
        reading.note(f"Not points, and left out: {examples(others, 6)}.")
    turned = points_from_array(points.coordinates[:, kept].T, ids, points.ids.tolist())
    return _announced(turned, _GENES_IN_ROWS.note in points.notes, reading)


def ask_about_genes_in_rows(points: Points, reading: Reading) -> None:
    naming = [title for title, role in reading.found.roles.items() if role == "id"]
    if reading.read_options.transpose is None and (any(map(_is_about_genes, naming)) or are_genes(points.ids)):
        reading.ambiguity(_GENES_IN_ROWS)


def _announced(points: Points, holds_genes: bool, reading: Reading) -> Points:
    read = f"the {counted(len(points), 'column')} are the points, and the rows their features"
    if reading.read_options.transpose:
        reading.note(f"Transposed: {read}.")
    else:
        reading.found.is_turned_by_labels = True
        reading.note(f"The labels name the columns, so the table was transposed: {read}; --no-transpose prevents it.")
    if are_counts(values := points.coordinates):
        reading.found.normalized = False  # the app offers it
        # Whatever their names, sequenced counts span orders of magnitude, as ratings and tallies do not.
        holds_genes |= bool(values.shape[1] >= 50 and values.max() > 10 * np.median(values[values > 0]))
    return prepared(points, reading, holds_genes)


def _with_header(table: Table, reading: Reading) -> Table:
    if table.header is None:
        header, corner = reading.read_options.header, table.first_row[0]
        if header is None:
            are_words = read_numbers(pd.Series(table.first_row, dtype="str"), table.decimal).count == 0
            is_titled = are_words or is_saved_index(corner) or means(corner, "id") or _is_about_genes(corner)
            header = reading.read_options.transpose is None or is_titled or has_header(table, reading)[0]
        reading.found.header, table = header, table.with_header(header)
    if len(table) == 0:
        raise InputError(f"{quoted(table.name)} has a header and is otherwise empty; add rows of data.")
    return with_row_names(table, reading)


def _rows_of_text(table: Table) -> np.ndarray:
    """Those with more words than any row of numbers has, and next to no numbers."""
    columns = [table.numbers(column) for column in range(table.width)]
    words = np.sum([column.words for column in columns], axis=0)
    numbers = np.sum([~np.isnan(column.values) for column in columns], axis=0)
    return np.asarray((words > words.min() + 1) & (numbers <= table.width // 10))


def _roles(table: Table, reading: Reading) -> list[str]:
    titles, requested = table.titles, table.positions(reading.read_options.columns)
    roles = ["ignore" if _is_text(table.numbers(column)) else "point" for column in range(table.width)]
    for column, title in enumerate(table.header or ()):
        names_rows = column == 0 and (is_saved_index(title) or words_of(title)[-1:] in (["id"], ["index"]))
        if names_rows or _describes_genes(title):
            roles[column] = "ignore"
    if "id" not in requested.values():
        free = [column for column, role in enumerate(roles) if role == "ignore" and column not in requested]
        if free and (free[0] == 0 or not _describes_genes(titles[free[0]])):
            roles[free[0]] = "id"
    given = {"id": "id", "feature": "point"}
    return [
        given.get(requested[column], "ignore") if column in requested else role for column, role in enumerate(roles)
    ]


def _is_text(numbers: Numbers) -> bool:
    return bool(numbers.words.sum() >= numbers.count)


def _is_about_genes(title: str) -> bool:
    words = words_of(title)
    return bool(words) and words[0] in _GENE_WORDS and not any(word.isdigit() for word in words)


def _describes_genes(title: str) -> bool:
    return _is_about_genes(title) or " ".join(words_of(title)) in _ABOUT_GENES
