"""Further rows for a table that was analysed. Nothing is guessed anew: the columns are found by their names."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset, row_numbers
from gme_core.data.encoding import ColumnEncoding
from gme_core.data.points import Points
from gme_core.io.expression.annotated import from_anndata
from gme_core.io.expression.counts import normalize
from gme_core.io.load import opened
from gme_core.io.objects import is_from
from gme_core.io.reading import Reading
from gme_core.io.tables.categories import features_of
from gme_core.io.tables.headers import has_header, refuse_overlong_rows, with_row_names
from gme_core.io.tables.point_table import id_column
from gme_core.io.tables.table import Table, table_from_frame
from gme_core.io.tables.vectors import with_vectors_spread
from gme_core.io.text.models import sentence_vectors
from gme_core.io.text.text_table import joined_texts
from gme_core.io.text.words import word_frequencies
from gme_core.io.transposing import read_columns
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, examples


def new_points(
    source: Any, like: Points, features: Sequence[str], reading: Reading
) -> tuple[np.ndarray, np.ndarray, pd.Series | None]:
    """The ids, the values of these `features` of `like` with NaN where they are not known, and any texts."""
    encoding, texts = like.encoding, None
    if like.source_features and like.loadings is None and not encoding.texts and like.is_condensed:
        raise InputError("This workspace is from a release that kept no words or genes; analyse its file again.")
    if encoding.texts:
        table = _table(_rows(source, encoding.texts, reading), encoding.texts, reading)
        columns = _positions(table.titles, encoding.texts)
        texts = joined_texts(table, columns)
        ids, values = _ids(table, columns, like, reading), _text_vectors(texts, like, reading)
    elif like.source_features:
        ids, values = _expression(source, like, reading)
    else:
        special = {name: column for column in encoding.columns for name in column.features}
        encodings = list(dict.fromkeys(special.get(name, ColumnEncoding(name)) for name in features))
        ids, values = new_columns(source, like, encodings, reading)
        return ids, values[:, _positions([name for each in encodings for name in each.features], features)], None
    return ids, values[:, _positions(like.features, features)], texts


def new_columns(
    source: Any, like: Dataset, encodings: Sequence[ColumnEncoding], reading: Reading
) -> tuple[np.ndarray, np.ndarray]:
    titles = [each.title for each in encodings]
    table = _table(_rows(source, titles, reading), titles, reading)
    columns = _positions(table.titles, titles)
    values = [features_of(table, column, each) for column, each in zip(columns, encodings, strict=True)]
    for column, each in zip(columns, encodings, strict=True):
        if each.choices and (unseen := _unseen_choices(table.cells[column], each)):
            reading.note(f"The column {examples([each.title])} has new categories: {examples(unseen)}.")
    return _ids(table, columns, like, reading), np.column_stack(values)


def _unseen_choices(cells: pd.Series, encoding: ColumnEncoding) -> list[str]:
    known = {"", *(choice.casefold() for choice in encoding.choices)}
    return sorted({part for cell in cells.unique() for part in cell.split(";") if part.strip().casefold() not in known})


def _rows(source: Any, titles: Sequence[str], reading: Reading) -> Table | Points:
    """Counts stay raw, since they are scaled as the earlier ones were."""
    reading.read_options = replace(reading.read_options, normalize=False)
    found = opened(source, Reading(reading.on_step, read_options=reading.read_options)).main
    is_lone = len(titles) == 1 and not _are_numbered(titles) and not reading.read_options.separator
    if is_lone and isinstance(found, Table) and titles[0].casefold() not in set(found.cells.iloc[0].str.casefold()):
        # A few sentences in one column look like cells between spaces.
        found = opened(source, Reading(reading.on_step, read_options=replace(reading.read_options, separator=","))).main
    if is_from(found, "anndata", "AnnData"):
        return from_anndata(found, Reading(reading.on_step, read_options=reading.read_options))
    if isinstance(found, pd.Series) or (isinstance(found, list) and all(isinstance(each, str) for each in found)):
        found = pd.DataFrame({titles[0]: list(found)}) if len(titles) == 1 else pd.DataFrame([found])
    elif isinstance(found, np.ndarray | list) or sparse.issparse(found):
        found = pd.DataFrame(np.atleast_2d(found.toarray() if sparse.issparse(found) else found))
        if found.shape[1] != len(titles) and not _are_numbered(titles):
            raise InputError(f"The new rows have {counted(found.shape[1], 'value')} each; give them {len(titles):,}.")
        found = found if _are_numbered(titles) else found.set_axis(list(titles), axis=1)
    if isinstance(found, pd.DataFrame):
        return table_from_frame(found, "the new rows")
    if not isinstance(found, Table | Points):
        raise InputError(f"The new rows are not a table; bring one with the columns {examples(titles)}.")
    return found


def _are_numbered(titles: Sequence[str]) -> bool:
    return all(title.removeprefix("column ").isdigit() and title.startswith("column ") for title in titles)


def _table(rows: Table | Points, titles: Sequence[str], reading: Reading) -> Table:
    if isinstance(rows, Points):
        if rows.source_features or any(each.span != 1 or each.low or each.steps for each in rows.encoding.columns):
            raise InputError("Loading has already encoded these rows in a way of their own; pass their file or table.")
        frame = pd.DataFrame(rows.measured, pd.Index(rows.ids, name="id"), list(rows.features))
        return table_from_frame(frame, rows.name)
    table = with_row_names(rows.with_header(not _are_numbered(titles) or has_header(rows, reading)[0]), reading)
    if len(table) == 0:
        raise InputError("The new table has a header and is otherwise empty; add rows of data.")
    refuse_overlong_rows(table)
    return table if set(titles) <= set(table.titles) else with_vectors_spread(table, set())


def _positions(titles: Sequence[str], wanted: Sequence[str]) -> list[int]:
    places = {title.strip().casefold(): place for place, title in enumerate(titles)}
    places |= {title: place for place, title in enumerate(titles)}
    found = [places.get(title, places.get(title.strip().casefold(), -1)) for title in wanted]
    if missing := [title for title, place in zip(wanted, found, strict=True) if place < 0]:
        lacking = "the column" if len(missing) == 1 else f"{len(missing):,} columns:"
        raise InputError(f"The new rows lack {lacking} {examples(missing, 8)}; add what is missing, if only as blanks.")
    return found


def _ids(table: Table, used: list[int], like: Dataset, reading: Reading) -> np.ndarray:
    named = like.encoding.id_column if isinstance(like, Points) else None
    column = next(
        (place for place, title in enumerate(table.titles) if title.casefold() == str(named).casefold()), None
    )
    if column is None and (getattr(like, "has_own_ids", False) or table.columns[0].title == ""):
        column = id_column(table, dict.fromkeys(used, "feature"), {})
    if column is None and (skipped := int(np.ptp(table.cells.index)) + 1 - len(table)) > 0:
        reading.note(f"The new rows are numbered from 0, without {counted(skipped, 'empty line')} among them.")
    return row_numbers(len(table)) if column is None else table.cells[column].to_numpy(dtype=object)


def _text_vectors(texts: pd.Series, like: Points, reading: Reading) -> np.ndarray:
    if model := like.encoding.text_model:
        vectors = sentence_vectors(texts.tolist(), model, reading) * texts.ne("").to_numpy()[:, None]
    else:
        vectors = word_frequencies(texts.tolist(), like.source_names) @ like.loadings
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
    return np.divide(vectors, lengths, out=np.full(vectors.shape, np.nan), where=lengths > 1e-6)


def _expression(source: Any, like: Points, reading: Reading) -> tuple[np.ndarray, np.ndarray]:
    genes = like.source_names or like.features
    rows = _rows(source, genes, reading)
    if isinstance(rows, Table) and rows.cells[0].isin(genes).mean() > 0.5:
        rows = read_columns(rows, Reading(reading.on_step, read_options=reading.read_options))
    if isinstance(rows, Points):
        ids, names = rows.ids, rows.source_names or rows.features
        values = sparse.csr_array(rows.coordinates if rows.sources is None else rows.sources)
        values = values.expm1() if rows.encoding.total else values
    else:
        table = _table(rows, genes, reading)
        names = tuple(sorted(set(genes).intersection(table.titles)))
        ids, dense = new_columns(table, like, [ColumnEncoding(name) for name in names or genes], reading)
        values = sparse.csr_array(np.nan_to_num(dense))
    # Genes that shaped nothing may be absent.
    used = np.arange(len(genes)) if like.loadings is None else np.flatnonzero(like.loadings.any(axis=1))
    columns = _positions(names, [genes[gene] for gene in used])
    counts = sparse.csr_array(values, dtype=float, copy=True)
    if like.encoding.total:
        if counts.nnz and counts.data.min() < 0:
            raise InputError("Some of the new values are negative; bring raw counts, as the earlier rows were.")
        normalize(counts, like.encoding.total)
    if like.loadings is None or like.sources is None:
        return ids, counts[:, columns].toarray()
    origin = (like.sources[:1] @ like.loadings)[0] - like.coordinates[0]
    return ids, counts[:, columns] @ like.loadings[used] - origin
