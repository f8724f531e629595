"""A table of texts as points of length 1, between which the usual distance is the cosine's."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gme_core.data.dataset import row_numbers
from gme_core.data.encoding import Encoding
from gme_core.data.points import Points, points_from_array
from gme_core.io.reading import Reading
from gme_core.io.tables.point_table import id_column
from gme_core.io.tables.table import Table
from gme_core.io.text.models import sentence_vectors
from gme_core.io.text.words import word_vectors, word_weights
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, examples, quoted

_LONGEST_NAME = 60


def read_texts(table: Table, columns: list[int], reading: Reading) -> Points:
    titles, roles = table.titles, _roles(table, columns, reading)
    found = reading.found
    found.kind, found.is_text, found.roles = "points", True, dict(zip(titles, roles, strict=True))
    found.head = table.head()
    ids = table.cells[roles.index("id")].to_numpy() if "id" in roles else row_numbers(len(table))
    if (is_empty := ids == "").any():
        raise InputError(f"{table.place(int(is_empty.argmax()))} has no id; fill it in or choose another id column.")
    texts = joined_texts(table, columns)
    reading.note(f"The points are the texts in {examples((titles[column] for column in columns), 6)}.")
    if not (is_filled := texts.ne("").to_numpy()).all():
        reading.note(f"{counted(int((~is_filled).sum()), 'row')} without text left out: {examples(ids[~is_filled])}.")
    texts = texts[is_filled].reset_index(drop=True)

    # Neither the order of the rows nor a stock answer's many copies should shape the vectors.
    places, distinct = pd.factorize(texts, sort=True)
    weights, words, rarities = word_weights(distinct.tolist(), reading)
    if model := reading.read_options.text_model:
        vectors = sentence_vectors(distinct.tolist(), model, reading)
        width, loadings = vectors.shape[1], None
        reading.note(f"Texts are near when the model {quoted(model, 80)} finds them alike, compared by cosine.")
    else:
        vectors, loadings = word_vectors(weights, reading)
        width, loadings = len(words), loadings * rarities[:, None].astype(np.float32)
    labels = table.label_frame([column for column, role in enumerate(roles) if role in ("label", "feature")])
    points = points_from_array(
        (vectors / np.linalg.norm(vectors, axis=1, keepdims=True))[places],
        ids[is_filled],
        [f"component {number + 1}" for number in range(vectors.shape[1])],
        _named(labels[is_filled].reset_index(drop=True), texts),
    )
    points = replace(points, sources=weights.sign()[places], source_names=tuple(words)) if words else points
    naming = titles[roles.index("id")] if "id" in roles else None
    encoding = Encoding(naming, texts=tuple(titles[column] for column in columns), text_model=model)
    has_own_ids = "id" in roles or not is_filled.all()
    return replace(points, has_own_ids=has_own_ids, source_features=width, loadings=loadings, encoding=encoding)


def joined_texts(table: Table, columns: list[int]) -> pd.Series:
    first, *more = (table.cells[column] for column in columns)
    return (first.str.cat(more, sep=" ") if more else first).str.replace(r"\s+", " ", regex=True).str.strip()


def _roles(table: Table, columns: list[int], reading: Reading) -> list[str]:
    roles = {**table.roles, **table.positions(reading.read_options.columns), **dict.fromkeys(columns, "feature")}
    if "id" not in roles.values():
        first = table.columns[0]
        texts = {column.position: "label" for column in table.columns[1:] if not column.means("id")}
        leads = {0: "ids"} if first.is_whole else {}
        if (found := id_column(table, roles | texts, leads)) is not None and not table.columns[found].means("time"):
            roles[found] = "id"
    return [roles.get(each.position, "ignore" if each.is_saved_index else "label") for each in table.columns]


def _named(labels: pd.DataFrame, texts: pd.Series) -> pd.DataFrame:
    """The map shows each text's beginning, unless the table has names."""
    if "name" in labels:
        return labels
    return labels.assign(name=texts.where(texts.str.len() <= _LONGEST_NAME, texts.str[: _LONGEST_NAME - 1] + "…"))
