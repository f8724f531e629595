"""Columns of ticks, answers and other categories as features, each column with the same say."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from gme_core.data.encoding import ColumnEncoding
from gme_core.io.reading import Reading
from gme_core.io.tables.answer_words import plain, steps_of, yes_or_no
from gme_core.io.tables.column_names import means, words_of
from gme_core.io.tables.columns import Column
from gme_core.io.tables.dates import are_dates
from gme_core.io.tables.table import Table
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import counted, examples, quoted

MAX_CATEGORIES = 30
_YES_OR_NO = "yes or no"
# What survey tools record beside the answers.
_BOOKKEEPING = {"progress", "duration", "finished", "latitude", "longitude", "status", "timestamp", "date"}
_REMARKS = {"comment", "comments", "remark", "remarks", "note", "notes", "feedback", "text", "other", "description"}


@dataclass(frozen=True)
class Categories:
    """`steps` gives the order of the answers on the `scale`. Both are empty for categories without an order."""

    scale: str
    steps: Mapping[str, float]
    varies: bool
    strays: tuple[str, ...] = ()  # not on the scale, and so missing

    @property
    def are_answers(self) -> bool:
        return bool(self.scale) and self.varies


def categories_of(cells: pd.Series) -> Categories | None:
    """None for names, dates and free text, which seldom repeat. The cells are not numbers, but for a 1 as a tick."""
    counts = cells.value_counts()
    if len(counts) > 10 * MAX_CATEGORIES:
        return None
    answers = {cell: plain(cell) for cell in counts.index}
    if found := _on_a_scale(answers):
        return found
    # A slip or an "Other" among many answers does not undo their order.
    uses = Counter[str]()
    for cell, count in counts.items():
        uses[answers[cell]] += count if answers[cell] else 0
    rarest = [word for word, count in uses.most_common()[::-1] if count][:3]
    for word in rarest if len(uses) <= 12 else ():
        if uses[word] <= uses.total() / 10:
            found = _on_a_scale({cell: own for cell, own in answers.items() if own != word})
            if found and found.varies and found.scale != "numbered":
                return replace(found, strays=tuple(cell for cell in answers if answers[cell] == word))
    given = [cell for cell, word in answers.items() if word]
    choices = {choice.strip() for cell in given for choice in cell.split(";")}
    if not 1 < len(choices) <= min(MAX_CATEGORIES, 0.6 * counts[given].sum()) or are_dates(cells):
        return None
    return Categories("", {}, True)


def _on_a_scale(answers: dict[str, str]) -> Categories | None:
    if binary := yes_or_no(answers.values()):
        # Beside ticks, a blank or a dash is a no, and N/A is still not known.
        steps = {cell: binary[word] for cell, word in answers.items() if word in binary and (word or len(cell) < 2)}
        return Categories(_YES_OR_NO, steps, len(set(steps.values())) > 1)
    if ordered := steps_of(answers.values()):
        scale, grades = ordered
        return Categories(scale, {cell: grades[word] for cell, word in answers.items() if word}, len(grades) > 1)
    return None


def find_categories(table: Table, columns: Iterable[int]) -> dict[int, Categories]:
    """The columns that could describe the rows, and are not named as a class or a remark."""
    columns, found = list(columns), {}
    texts = {column for column in columns if not table.numbers(column).are_numbers}
    ones = [column for column in columns if column not in texts and (table.columns[column].values == 1).all()]
    if len(ones) < max(2, (len(columns) - len(texts)) / 2) or all(
        table.numbers(one).count == len(table) for one in ones
    ):
        ones = []
    for column in sorted([*texts, *ones]):
        title = table.titles[column]
        if (categories := categories_of(table.cells[column])) is None or means(title, "label") or is_bookkeeping(title):
            continue
        if categories.scale or not (means(title, "id") or _REMARKS.intersection(words_of(title))):
            found[column] = categories
    # A column that never varies is a question only if it has the answer of one that does.
    usual = {cell for categories in found.values() if categories.varies for cell in categories.steps}
    return {column: own for column, own in found.items() if own.varies or usual.issuperset(own.steps)}


def is_bookkeeping(title: str) -> bool:
    words = words_of(title)
    return len(words) <= 3 and bool(_BOOKKEEPING.intersection(words[-1:] if "duration" not in words else words))


def telling_categories(found: Mapping[int, Categories], table: Table, numeric: Iterable[int]) -> list[int]:
    """The categories that the table is about. Beside measurements, or beside many answers, a few more are labels."""
    numeric = [column for column in numeric if not is_bookkeeping(table.titles[column])]
    answers = sum(categories.are_answers for categories in found.values())
    unordered = sum(not categories.scale for categories in found.values())
    are_counts = all(table.numbers(column).are_whole for column in numeric)
    if not answers and len(found) < 2:
        return []  # a table of labels
    if numeric and not (
        answers >= max(3, len(numeric))
        or (are_counts and (answers > len(numeric) or len(found) >= max(4, 2 * len(numeric) + 1)))
    ):
        return []
    return [column for column, categories in found.items() if categories.scale or answers < max(3, 2 * unordered)]


def entries_of(column: Column) -> np.ndarray | None:
    """The numbers, or else 1 and 0 for yes and no, with NaN where it is not known. None for other words."""
    if not column.numbers.words.any():
        return column.numbers.values
    categories = categories_of(column.cells)
    is_binary = categories is not None and categories.scale == _YES_OR_NO and not categories.strays
    return column.cells.map(categories.steps).to_numpy(dtype=float) if categories and is_binary else None


def encodings_of(
    table: Table, numbers: Mapping[int, ColumnEncoding], found: Mapping[int, Categories], reading: Reading
) -> dict[int, ColumnEncoding]:
    """As in Gower's distance, no column can part two rows by more than 1."""
    steps: dict[str, dict[float, str]] = defaultdict(dict)
    for categories in found.values():
        steps[categories.scale] |= {step: cell for cell, step in categories.steps.items()}
    encodings = {}
    for column in sorted([*numbers, *found]):
        title = table.titles[column]
        if column in numbers:
            values = features_of(table, column, numbers[column])
            finite = values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)
            encodings[column] = replace(numbers[column], low=float(finite.min()), span=float(np.ptp(finite)) or 1.0)
        elif not (scale := found[column].scale):
            encodings[column] = ColumnEncoding(title, choices=_choices(table.cells[column]))
        else:
            order = sorted(steps[scale])
            even = dict(zip(order, order if scale == _YES_OR_NO else np.linspace(0, 1, len(order)), strict=True))
            answers = sorted((cell, float(even[step])) for cell, step in found[column].steps.items())
            encodings[column] = ColumnEncoding(title, steps=tuple(answers))

    _note_encoding(table, found, steps, reading)
    if numbers:
        scaled = examples(table.titles[column] for column in numbers)
        reading.note(f"Scaled to run from 0 to 1, so that every column weighs the same: {scaled}.")
    return encodings


def features_of(table: Table, column: int, encoding: ColumnEncoding) -> np.ndarray:
    """One value a row, or with choices one for each of them. NaN is not known."""
    cells = table.cells[column]
    if encoding.choices:
        return _one_hot(cells, encoding.choices, table.name)
    if encoding.steps:
        exact, by_word = dict(encoding.steps), {plain(cell): step for cell, step in encoding.steps if plain(cell)}
        steps = {cell: exact.get(cell, by_word.get(plain(cell), np.nan)) for cell in cells.unique()}
        return cells.map(steps).to_numpy(dtype=float)
    values = table.strict_numbers(column, f"a value of {quoted(encoding.title)}")
    if encoding.missing_codes:
        values = np.where(np.isin(values, encoding.missing_codes), np.nan, values)
    return (values - encoding.low) / encoding.span if encoding.low or encoding.span != 1 else values


def _note_encoding(
    table: Table, found: Mapping[int, Categories], steps: Mapping[str, dict[float, str]], reading: Reading
) -> None:
    for scale, answers in steps.items():
        members = [column for column in found if found[column].scale == scale]
        columns = examples(table.titles[column] for column in members)
        if not scale:
            reading.note(f"Each category of {columns} became a feature; rows that differ in one column are 1 apart.")
        elif scale == _YES_OR_NO:
            cells = {cell: step for column in members for cell, step in found[column].steps.items()}
            words = {cell: quoted(cell) if cell else "an empty cell" for cell in cells}
            meanings = [
                f"{' or '.join([words[cell] for cell in cells if cells[cell] == step][:3])} is {step:g}"
                for step in sorted(answers, reverse=True)
            ]
            reading.note(f"In the columns of yes and no ({columns}), {' and '.join(meanings)}.")
        else:
            order = " < ".join(quoted(answers[step]) for step in sorted(answers))
            reading.note(f"Answers ({columns}) are {counted(len(answers), 'even step')} from 0 to 1: {order}.")
    if strays := dict.fromkeys(cell for categories in found.values() for cell in categories.strays):
        reading.note(f"Answers that are not on their column's scale count as missing: {examples(strays)}.")


def _ticked(cell: str) -> dict[str, str]:
    """A cell may tick several choices, with ; between them. Spellings that differ in case are one choice."""
    return {part.strip().casefold(): part.strip() for part in cell.split(";")[::-1] if plain(part.strip())}


def _choices(cells: pd.Series) -> tuple[str, ...]:
    spellings = {key: choice for cell in cells.unique()[::-1] for key, choice in _ticked(cell).items()}
    return tuple(sorted(spellings.values()))


def _one_hot(cells: pd.Series, choices: tuple[str, ...], name: str) -> np.ndarray:
    require_memory(24 * len(cells) * len(choices), f"The categories of {quoted(name)}", "make that column a label")
    codes, distinct = pd.factorize(cells)
    place = {choice.casefold(): column for column, choice in enumerate(choices)}
    rows = np.full((len(distinct), len(choices)), np.nan)
    for row, own in zip(rows, map(_ticked, distinct), strict=True):
        if own:
            row[:] = 0
            row[[place[key] for key in own if key in place]] = (2 * len(own)) ** -0.5
    return rows[codes]
