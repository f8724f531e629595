"""A table with one point a row: numeric columns are features, the others labels, and an id column neither."""

import numpy as np

from gme_core.data.points import Points, points_from_array
from gme_core.errors import InputError
from gme_core.io.column_names import columns_meaning, is_saved_index, means
from gme_core.io.table import Table
from gme_core.phrases import examples, quoted
from gme_core.progress import Job


def read_points(table: Table, job: Job) -> Points:
    titles = table.titles
    saved_index = bool(table.header) and table.width > 1 and is_saved_index((table.header or ())[0])
    id_column = _id_column(table, saved_index)
    others = [column for column in range(saved_index, table.width) if column != id_column]
    features = [column for column in others if _is_feature(table, column)]
    labels = [column for column in others if column not in features]
    if not features:
        raise InputError(
            f"{quoted(table.name)} has no column of numbers and no pair of columns that name nodes; "
            "bring an edge list, a table of points or a distance matrix."
        )
    if labels:
        job.note(f"Labels, not features: {examples((titles[column] for column in labels), 6)}.")
    values = [table.strict_numbers(column, f"a value of {quoted(titles[column])}") for column in features]
    return points_from_array(
        np.column_stack(values),
        ids=None if id_column is None else table.cells[id_column],
        features=[titles[column] for column in features],
        labels=table.label_frame(labels) if labels else None,
    )


def _id_column(table: Table, saved_index: bool) -> int | None:
    """A column named like an id, else one of text, else a saved index; in each case without repeats."""
    texts = [column for column in range(table.width) if not table.numbers(column).are_numbers]
    padded = [0] if table.cells[0].str.fullmatch(r"0\d+").any() else []
    for column in [*columns_meaning(table.header or (), "id"), *texts, *padded, *[0] * saved_index]:
        cells = table.cells[column]
        measured = table.numbers(column).are_numbers and not table.numbers(column).are_whole
        if cells.is_unique and cells.ne("").all() and not measured:
            return column
    return None


def _is_feature(table: Table, column: int) -> bool:
    """Whole numbers under a name such as `class` or `site_id` are codes, not measurements."""
    numbers, title = table.numbers(column), table.titles[column]
    return numbers.are_numbers and not (numbers.are_whole and (means(title, "label") or means(title, "id")))
