"""A table with one point a row: measurements and answers are features, the others labels, and an id column neither."""

from dataclasses import replace
from functools import partial

import numpy as np

from gme_core.data.encoding import ColumnEncoding, Encoding
from gme_core.data.points import Points, points_from_array
from gme_core.io.reading import POINT_ROLES, Ambiguity, Reading
from gme_core.io.tables.candidates import CLEAR, REMOTE, STRONG, USUAL, WEAK, Candidate
from gme_core.io.tables.categories import (
    Categories,
    categories_of,
    encodings_of,
    features_of,
    find_categories,
    is_bookkeeping,
    telling_categories,
)
from gme_core.io.tables.column_names import columns_meaning
from gme_core.io.tables.headers import refuse_overlong_rows
from gme_core.io.tables.measurements import missing_codes, named_as, not_measured
from gme_core.io.tables.table import Table
from gme_core.io.tables.vectors import embedding_roles
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples, quoted


def as_points(table: Table, requested: dict[int, str], reading: Reading) -> Candidate:
    sample = table.sample
    free = [each for each in sample.columns[:60] if each.position not in requested and not each.is_saved_index]
    found = find_categories(sample, [column.position for column in free])
    numeric = [column for column in free if column.is_number and column.position not in found]
    measured = [column.position for column in numeric if not named_as(column)]
    telling = telling_categories(found, sample, measured)
    has_ids = any(column.is_unique and (column.means("id", "party") or not column.is_number) for column in free[:1])
    if table.vectors:
        score, reason = CLEAR + 1, "it holds vectors"
    elif sum(found[column].are_answers for column in telling) > (not has_ids) or len(telling) > (2 if has_ids else 4):
        score, reason = STRONG, "its columns hold answers"
    elif len(telling) > 2 or (telling and has_ids and free[0].means("id", "party")):
        score, reason = USUAL, "its columns hold categories"
    else:
        score, reason = USUAL if len(measured) > 1 else WEAK if numeric else REMOTE - 1, "its columns hold numbers"
    read = partial(_read_points, table, requested, reading)
    return Candidate(score, "the coordinates of points", reason, {"kind": "points"}, read)


def _read_points(table: Table, requested: dict[int, str], reading: Reading) -> Points:
    refuse_overlong_rows(table)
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
    if plain := [titles[column] for column in labels if titles[column] not in reading.found.set_aside]:
        reading.note(f"Labels, not features: {examples(plain, 6)}.")
    if aside := [f"{quoted(title)} ({what})" for title, what in reading.found.set_aside.items()]:
        reading.note(f"Not measurements, so they do not shape the map: {', '.join(aside[:12])}; --as-feature adds one.")
    numbers = {
        column: table.strict_numbers(column, f"a value of {quoted(titles[column])}")
        for column in features
        if column not in categories
    }
    codes = _missing_codes({key: each for key, each in numbers.items() if key not in requested}, titles, reading)
    if units := [f"{titles[column]}: {unit}" for column in numbers if (unit := table.numbers(column).unit)]:
        reading.note(f"Read as numbers in these units: {examples(units, 6)}.")
    encodings = {column: ColumnEncoding(titles[column], missing_codes=codes.get(column, ())) for column in numbers}
    if categories:
        encodings = encodings_of(table, encodings, categories, reading)
    points = points_from_array(
        np.column_stack([features_of(table, column, each) for column, each in encodings.items()]),
        ids=table.cells[ids[0]] if ids else None,
        features=[name for each in encodings.values() for name in each.features],
        labels=table.label_frame(labels) if labels else None,
    )
    special = tuple(each for each in encodings.values() if each != ColumnEncoding(each.title))
    return replace(points, encoding=Encoding(titles[ids[0]] if ids else None, special))


def _missing_codes(numbers: dict[int, np.ndarray], titles: list[str], reading: Reading) -> dict[int, tuple[float, ...]]:
    coded = {column: codes for column, values in numbers.items() if (codes := missing_codes(values))}
    if len(coded) <= len(numbers) // 100:  # among thousands of columns, a few have such a value by chance
        return {}
    found = reading.found.missing_codes = {titles[column]: codes for column, codes in coded.items()}
    shown = ", ".join(f"{code:g}" for code in sorted(set().union(*coded.values())))
    reading.note(
        f"Codes far from the other values ({shown}) count as missing in {examples(found, 6)}; --as-feature keeps them."
    )
    return {column: tuple(map(float, codes)) for column, codes in coded.items()}


def _roles(table: Table, requested: dict[int, str], reading: Reading) -> tuple[list[str], dict[int, Categories]]:
    """Each column's role, and the features that are not numbers."""
    embedding = embedding_roles(table, requested, reading)
    roles = ({0: "ignore"} if table.width > 1 and table.columns[0].is_saved_index else {}) | embedding | requested
    numbers = [] if embedding else [each for each in table.columns if each.position not in roles and each.is_number]
    aside = not_measured(numbers, sum(role == "feature" for role in requested.values()))
    if "id" not in requested.values() and (naming := id_column(table, embedding | requested, aside)) is not None:
        roles[naming] = "id"
    free = [column for column in range(table.width) if column not in roles and column not in aside]
    guessed = {column: "feature" if not embedding and table.columns[column].is_number else "label" for column in free}
    roles = dict.fromkeys(aside, "label") | guessed | roles
    is_plain_id = {column: roles[column] == "id" and table.columns[column].means("id") for column in aside}
    reading.found.set_aside = {table.titles[column]: what for column, what in aside.items() if not is_plain_id[column]}

    asked = [column for column, role in requested.items() if role == "feature"]
    found = {} if embedding else find_categories(table, sorted(free + asked))
    numeric = [column for column, role in roles.items() if role == "feature" and column not in found]
    telling = telling_categories(found, table, numeric)
    categories = {column: found[column] for column in found if column in telling or column in asked}
    for column in asked:
        if column not in found and not table.numbers(column).count and (own := categories_of(table.cells[column])):
            categories[column] = own
    if telling:
        roles |= {column: "label" for column in numeric if column in guessed and is_bookkeeping(table.titles[column])}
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


def id_column(table: Table, requested: dict[int, str], aside: dict[int, str]) -> int | None:
    """A column named like an id, else one of text, else one of numbers that are ids; in each case without repeats."""
    first = table.columns[0]
    texts = [column.position for column in table.columns if not column.is_number]
    leads = first.is_saved_index or first.cells.str.fullmatch(r"0\d+|\d{16,}").any()
    numbered = [column for column, what in aside.items() if what == "ids"]
    for position in [*columns_meaning(table.header or (), "id"), *texts, *([0] if leads else []), *numbered]:
        column = table.columns[position]
        is_measured = bool(column.numbers.unit) or (column.is_number and not column.is_whole)
        if position not in requested and not is_measured and column.is_unique:
            # In a very short survey, no two may have given the same answer.
            own = None if column.is_number or len(table) > 7 else categories_of(column.cells)
            if own is None or not own.are_answers:
                return position
    return None
