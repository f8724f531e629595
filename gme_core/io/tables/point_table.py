"""A table with one point a row: numeric columns are features, the others labels, and an id column neither."""

import numpy as np

from gme_core.data.points import Points, points_from_array
from gme_core.io.reading import POINT_ROLES, Ambiguity, Reading
from gme_core.io.tables.categories import (
    Categories,
    categories_of,
    encoded,
    find_categories,
    is_bookkeeping,
    telling_categories,
)
from gme_core.io.tables.column_names import columns_meaning, is_saved_index, means
from gme_core.io.tables.table import Table
from gme_core.io.tables.vectors import embedding_roles
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples, quoted


def read_points(table: Table, requested: dict[int, str], reading: Reading) -> Points:
    titles = table.titles
    roles, categories = _roles(
        table, {column: role for column, role in requested.items() if role in POINT_ROLES}, reading
    )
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
    for column in labels:
        found = table.numbers(column)
        if column not in requested and not found.are_numbers and (found.count > found.words.sum() or found.unit):
            word = table.cells[column].iloc[int(found.words.argmax())]
            reading.note(f"The column {quoted(titles[column])} is mostly numbers but has text such as {quoted(word)}.")
    if labels:
        reading.note(f"Labels, not features: {examples((titles[column] for column in labels), 6)}.")
    numbers = {
        column: table.strict_numbers(column, f"a value of {quoted(titles[column])}")
        for column in features
        if column not in categories
    }
    if units := [f"{titles[column]}: {unit}" for column in numbers if (unit := table.numbers(column).unit)]:
        reading.note(f"Read as numbers in these units: {examples(units, 6)}.")
    if categories:
        values, names = encoded(table, numbers, categories, reading)
    else:
        values, names = np.column_stack(list(numbers.values())), [titles[column] for column in features]
    return points_from_array(
        values,
        ids=table.cells[ids[0]] if ids else None,
        features=names,
        labels=table.label_frame(labels) if labels else None,
    )


def _roles(table: Table, requested: dict[int, str], reading: Reading) -> tuple[list[str], dict[int, Categories]]:
    """Each column's role, and the features that are not numbers."""
    saved_index = table.width > 1 and bool(table.header) and is_saved_index((table.header or ())[0])
    embedding = embedding_roles(table, requested, reading)
    roles = ({0: "ignore"} if saved_index else {}) | embedding | requested
    if "id" not in requested.values():
        if (id_column := _id_column(table, embedding | requested, saved_index)) is not None:
            roles[id_column] = "id"
        if 0 not in roles and _has_serial_numbers(table, reading):
            roles[0] = "id" if id_column is None and table.cells[0].is_unique else "label"
    free = [column for column in range(table.width) if column not in roles]
    roles |= {column: "label" if embedding else _feature_or_label(table, column, reading) for column in free}

    asked = [column for column, role in requested.items() if role == "feature"]
    found = {} if embedding else find_categories(table, sorted(free + asked))
    numeric = [column for column, role in roles.items() if role == "feature" and column not in found]
    telling = telling_categories(found, table, numeric)
    categories = {column: found[column] for column in found if column in telling or column in asked}
    for column in asked:
        if column not in found and not table.numbers(column).count and (own := categories_of(table.cells[column])):
            categories[column] = own
    if telling:
        roles |= {column: "label" for column in numeric if column in free and is_bookkeeping(table.titles[column])}
    elif len(found) > max(2, len(numeric)) and not asked:
        reading.ambiguity(
            Ambiguity(
                "Should the columns of categories shape the map too?",
                "Only the numbers shape the map; --as-feature adds a column of categories.",
                "No, they are labels",
                {"Yes": {"columns": {table.titles[column]: "feature" for column in found}}},
            )
        )
    roles |= dict.fromkeys(categories, "feature")
    return [roles[column] for column in range(table.width)], categories


def _has_serial_numbers(table: Table, reading: Reading) -> bool:
    """Whether a first column without a name holds whole numbers that hardly repeat, and dwarf all the others."""
    first = table.numbers(0)
    if table.header and table.header[0] != "0":
        return False
    if table.width < 4 or len(table) < 4 or not first.are_whole or not first.values.min() >= 0:
        return False
    others = [table.numbers(column) for column in range(1, table.width)]
    largest = max((np.nanmax(abs(numbers.values)) for numbers in others if numbers.are_numbers), default=np.inf)
    is_run = np.isfinite(largest) and (np.diff(first.values) == 1).all()
    if not is_run and (table.cells[0].nunique() < 0.9 * len(table) or first.values.max() < 100 * max(largest, 1)):
        return False
    title = table.titles[0]
    reading.ambiguity(
        Ambiguity(
            "What are the numbers in the first column?",
            "The numbers in the first column were read as ids; if they are measured, use --as-feature 1.",
            "Ids",
            {"A feature": {"columns": {title: "feature"}}},
        )
    )
    return True


def _id_column(table: Table, requested: dict[int, str], saved_index: bool) -> int | None:
    """A column named like an id, else one of text, else one that counts the rows; in each case without repeats."""
    first = table.numbers(0)
    texts = [column for column in range(table.width) if not table.numbers(column).are_numbers]
    counts_rows = (
        table.width > 2 and len(table) > 3 and first.values[0] in (0, 1) and (np.diff(first.values) == 1).all()
    )
    is_axis = means(table.titles[0], "time") or table.titles[0].lower() in ("x", "t")
    leads = saved_index or (counts_rows and not is_axis) or table.cells[0].str.fullmatch(r"0\d+|\d{16,}").any()
    candidates = [*columns_meaning(table.header or (), "id"), *texts]
    if leads:
        candidates.append(0)
    for column in candidates:
        cells = table.cells[column]
        numbers = table.numbers(column)
        measured = bool(numbers.unit) or (numbers.are_numbers and not numbers.are_whole)
        if column not in requested and cells.is_unique and cells.ne("").all() and not measured:
            # In a very short survey, no two may have given the same answer.
            own = None if numbers.are_numbers or len(table) > 7 else categories_of(cells)
            if own is None or not own.are_answers:
                return column
    return None


def _feature_or_label(table: Table, column: int, reading: Reading) -> str:
    numbers, title = table.numbers(column), table.titles[column]
    if not numbers.are_numbers:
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
