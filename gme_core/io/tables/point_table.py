"""A table with one point a row: numeric columns are features, the others labels, and an id column neither."""

import numpy as np

from gme_core.data.points import Points, points_from_array
from gme_core.io.reading import POINT_ROLES, Ambiguity, Reading
from gme_core.io.tables.column_names import columns_meaning, is_saved_index, means
from gme_core.io.tables.table import Table
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples, quoted


def read_points(table: Table, requested: dict[int, str], reading: Reading) -> Points:
    titles = table.titles
    roles = _roles(table, {column: role for column, role in requested.items() if role in POINT_ROLES}, reading)
    reading.found.roles = dict(zip(titles, roles, strict=True))
    ids, features, labels = (
        [column for column, role in enumerate(roles) if role == wanted] for wanted in ("id", "feature", "label")
    )
    if not features:
        raise InputError(
            f"{quoted(table.name)} has no column of numbers and no pair of columns that name nodes; "
            "bring an edge list, a table of points or a distance matrix."
        )
    if ids and (empty := table.cells[ids[0]].eq("").to_numpy()).any():
        raise InputError(f"{table.place(int(empty.argmax()))} has no id; fill it in or choose another id column.")
    if labels:
        reading.note(f"Labels, not features: {examples((titles[column] for column in labels), 6)}.")
    values = [table.strict_numbers(column, f"a value of {quoted(titles[column])}") for column in features]
    return points_from_array(
        np.column_stack(values),
        ids=table.cells[ids[0]] if ids else None,
        features=[titles[column] for column in features],
        labels=table.label_frame(labels) if labels else None,
    )


def _roles(table: Table, requested: dict[int, str], reading: Reading) -> list[str]:
    saved_index = table.width > 1 and bool(table.header) and is_saved_index((table.header or ())[0])
    id_column = None if "id" in requested.values() else _id_column(table, requested, saved_index)
    predictions = {0: "ignore"} if saved_index else {}
    if id_column is not None:
        predictions[id_column] = "id"
    return [
        requested.get(column) or predictions.get(column) or _feature_or_label(table, column, reading)
        for column in range(table.width)
    ]


def _id_column(table: Table, requested: dict[int, str], saved_index: bool) -> int | None:
    """A column named like an id, else one of text, else one that counts the rows; in each case without repeats."""
    first = table.numbers(0)
    texts = [column for column in range(table.width) if not table.numbers(column).are_numbers]
    counts_rows = (
        table.width > 2 and len(table) > 3 and first.values[0] in (0, 1) and (np.diff(first.values) == 1).all()
    )
    is_axis = means(table.titles[0], "time") or table.titles[0].lower() in ("x", "t")
    leads = saved_index or (counts_rows and not is_axis) or table.cells[0].str.fullmatch(r"0\d+|\d{16,}").any()
    for column in [*columns_meaning(table.header or (), "id"), *texts, *[0] * bool(leads)]:
        cells = table.cells[column]
        measured = table.numbers(column).are_numbers and not table.numbers(column).are_whole
        if column not in requested and cells.is_unique and cells.ne("").all() and not measured:
            return column
    return None


def _feature_or_label(table: Table, column: int, reading: Reading) -> str:
    numbers, title = table.numbers(column), table.titles[column]
    if not numbers.are_numbers:
        if numbers.count > numbers.words.sum():
            word = table.cells[column].iloc[int(numbers.words.argmax())]
            reading.note(f"The column {quoted(title)} is mostly numbers but has text such as {quoted(word)}.")
        return "label"
    # Whole numbers under a name such as `class` or `site_id` are codes, not measurements.
    if numbers.are_whole and (means(title, "label") or means(title, "id")):
        return "label"
    if numbers.are_whole and means(title, "time") and table.width > 2:
        reading.ambiguity(
            Ambiguity(
                f"Should {quoted(title)} shape the map?",
                f"The column {quoted(title)} counts as a feature; --as-label makes it a label.",
                "Yes, it is a feature",
                {"No, it is a label": {"columns": {title: "label"}}},
            )
        )
    return "feature"
