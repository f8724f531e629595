"""A table of a graph's node attributes, wide or long."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.attributes import name_in_words
from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.io.tables.listed_names import near_twins
from gme_core.io.tables.node_table import joined, other_columns
from gme_core.io.tables.table import Table
from gme_core.io.tables.vectors import with_vectors_spread
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples, quoted
from gme_core.runtime.progress import Reporter

_APART = "\x1f"
_LONG_TITLES = {"attribute", "value"}


def with_attributes(data: Dataset, table: Table, reporter: Reporter) -> Dataset:
    """From the long form node,attribute,value, or from a wide table of numbers and categories."""
    if not isinstance(data, Graph):
        raise InputError("Attributes belong to a graph's nodes; for points, add them as columns of the data.")
    table, id_column, nodes = joined(data, table, reporter)
    if table.header and id_column is not None:
        id_title = table.titles[id_column]
        table = with_vectors_spread(table, kept_whole={id_title})
        id_column = table.titles.index(id_title)
    columns = other_columns(table, id_column)
    matched = nodes >= 0

    def spread(keys: pd.Series, values: np.ndarray) -> tuple[sparse.csr_array, list[str]]:
        rows = matched & keys.ne("").to_numpy()
        codes, distinct = pd.factorize(keys[rows], sort=True)
        return sparse.csr_array((values[rows], (nodes[rows], codes)), shape=(len(data), len(distinct))), list(distinct)

    # A key is a column's title, then for a category _APART and the category.
    repeats = pd.Index(nodes[matched]).has_duplicates and not _repeats_whole_rows(table, nodes)
    titled = {table.titles[column].lower(): column for column in columns}
    if repeats and len(columns) > 2 and titled.keys() >= _LONG_TITLES:
        kept = [titled["attribute"], titled["value"]]
        reporter.note(
            f"Left out of the attributes: {examples(table.titles[each] for each in columns if each not in kept)}."
        )
        columns = kept
    if len(columns) <= 2 and (repeats or titled.get("attribute") == columns[0] or titled.keys() == _LONG_TITLES):
        parts = [spread(*_long_form(table, sorted(columns, key=lambda column: column != titled.get("attribute"))))]
    elif repeats:
        raise InputError(f"{quoted(table.name)} lists a node twice; keep one row a node, or use node,attribute,value.")
    else:
        matched &= ~pd.Index(nodes).duplicated()
        parts = [spread(*_wide_column(table, column, reporter)) for column in columns]
    attributes = sparse.hstack([part for part, _ in parts], format="csr")
    attributes.eliminate_zeros()
    if attributes.nnz == 0 or not np.isfinite(attributes.data).all():
        raise InputError(f"The attributes in {quoted(table.name)} are all zero, or some are infinite; correct them.")
    names = tuple(key.partition(_APART)[::2] for _, keys in parts for key in keys)
    # Categories are seldom looked at, so a slip in one would pass unseen.
    if alike := near_twins(pd.Index(map(name_in_words, names), dtype="str").unique()):
        reporter.note(
            f"{quoted(alike[0])} and {quoted(alike[1])} count as two attributes; if they are one, spell them alike."
        )
    return replace(data, attributes=attributes, attribute_names=names)


def _repeats_whole_rows(table: Table, nodes: np.ndarray) -> bool:
    return not pd.Index(nodes[(nodes >= 0) & ~table.cells.duplicated().to_numpy()]).has_duplicates


def _long_form(table: Table, columns: list[int]) -> tuple[pd.Series, np.ndarray]:
    """An attribute whose values are mostly words is a category; among numbers, a word is a slip."""
    keys = table.cells[columns[0]]
    if len(columns) == 1:
        return keys, np.ones(len(table))
    numbers = table.numbers(columns[1])
    is_category = pd.Series(numbers.words).groupby(keys.to_numpy()).transform("mean").to_numpy() > 0.5
    if (numbers.words & ~is_category).any():
        row = int((numbers.words & ~is_category).argmax())
        raise InputError(
            f"{table.place(row)} has {quoted(table.cells[columns[1]].iloc[row])} as the value of "
            f"{quoted(keys.iloc[row])}, whose other values are numbers; correct it."
        )
    values = np.where(is_category | np.isnan(numbers.values), 1, numbers.values)
    return keys.where(~is_category, keys + _APART + table.cells[columns[1]]) if is_category.any() else keys, values


def _wide_column(table: Table, column: int, reporter: Reporter) -> tuple[pd.Series, np.ndarray]:
    cells, title = table.cells[column], table.titles[column]
    if not table.numbers(column).are_numbers:
        return cells.where(cells == "", title + _APART + cells), np.ones(len(table))
    values = table.strict_numbers(column, "an attribute's value")
    if np.isnan(values).any():
        reporter.note("Missing attribute values count as 0.")
    return pd.Series(title, index=cells.index), np.where(np.isnan(values), 0, values)
