"""The roles of columns that a file declares to be categories, and not the class."""

from dataclasses import replace

from gme_core.io.reading import Reading
from gme_core.io.tables.categories import categories_of
from gme_core.io.tables.table import Table
from gme_core.runtime.phrases import examples


def with_category_roles(table: Table, columns: list[int], reading: Reading) -> Table:
    """They are features where they outnumber the measurements. Otherwise a code such as 3 must not pass for one."""
    coded = [column for column in columns if table.columns[column].is_number]
    if list(table.roles.values()).count("feature") >= len(columns):
        return replace(table, roles={**table.roles, **dict.fromkeys(coded, "label")})
    if codes := [table.titles[column] for column in coded if len(set(table.cells[column]) - {""}) > 2]:
        reading.note(f"The codes of categories were taken as numbers: {examples(codes)}.")
    # A column that seldom or never repeats names the rows.
    repeating = [column for column in columns if not table.cells[column].is_unique]
    shared = [column for column in repeating if column in coded or categories_of(table.cells[column])]
    return replace(table, roles={**table.roles, **dict.fromkeys(shared, "feature")})
