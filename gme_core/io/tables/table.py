"""A grid of text cells, whatever it was read from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from gme_core.io.tables.columns import Column
from gme_core.io.tables.numbers import Numbers
from gme_core.runtime.cache import cached_property
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import examples, quoted

# What a table holds is judged by this many of its rows.
SAMPLED_ROWS = 20_000


@dataclass(frozen=True, eq=False)
class Table:
    """The columns of `cells` are numbered from 0, and its index holds the line numbers.

    `header` is None while the first row may still be one, and empty where there is none.
    """

    name: str
    cells: pd.DataFrame
    header: tuple[str, ...] | None = None
    comments: tuple[str, ...] = ()
    decimal: str = "."
    kind: str | None = None  # if the file says what it holds
    roles: Mapping[int, str] = field(default_factory=dict)  # what the file says of its columns; the user overrules it
    vectors: Mapping[str, range] = field(default_factory=dict)  # the columns that each vector was spread over
    is_uneven: bool = False  # some lines have more cells than the first

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def width(self) -> int:
        return self.cells.shape[1]

    @cached_property
    def first_row(self) -> tuple[str, ...]:
        return tuple(self.cells.iloc[0])

    @property
    def top_names(self) -> tuple[str, ...]:
        return (self.header or self.first_row)[:50]

    @cached_property
    def columns(self) -> list[Column]:
        titles = self.header or [None] * self.width
        return [Column(column, titles[column], cells, self.decimal) for column, cells in self.cells.items()]

    @property
    def sample(self) -> "Table":
        return self if len(self) <= SAMPLED_ROWS else self._top

    @cached_property
    def _top(self) -> "Table":
        return replace(self, cells=self.cells.iloc[:SAMPLED_ROWS])

    @cached_property
    def _headed(self) -> "Table":
        return replace(self, header=self.first_row, cells=self.cells.iloc[1:])

    @cached_property
    def titles(self) -> list[str]:
        """A different name for every column."""
        titles: dict[str, None] = {}
        for position, title in enumerate(self.header or [""] * self.width, start=1):
            title = title or f"column {position}"
            while title in titles:
                title = f"{title} ({position})"
            titles[title] = None
        return list(titles)

    def with_header(self, present: bool) -> "Table":
        if self.header is not None:
            return self
        return self._headed if present else replace(self, header=())

    def head(self) -> pd.DataFrame:
        return self.cells.iloc[:5, :40].set_axis(self.titles[:40], axis=1).astype(object)

    def positions(self, roles: Mapping[str, str]) -> dict[int, str]:
        """Roles by column, from roles by a column's name (in any letter case) or its number from 1.

        A vector's name stands for all its columns.
        """
        titles = self.titles
        spans = {title.casefold(): span for title, span in self.vectors.items()}
        whole = {column: role for name, role in roles.items() for column in spans.get(name.casefold(), ())}
        roles = {name: role for name, role in roles.items() if name.casefold() not in spans}
        known = {str(column + 1): column for column in range(self.width)}
        known |= {title.casefold(): column for column, title in enumerate(titles)}
        known |= {title: column for column, title in enumerate(titles)}
        if unknown := [name for name in roles if name not in known and name.casefold() not in known]:
            raise InputError(
                f"{quoted(self.name)} has no column {quoted(unknown[0])}; use one of {examples(titles, 8)}."
            )
        return whole | {known[name if name in known else name.casefold()]: role for name, role in roles.items()}

    def numbers(self, column: int) -> Numbers:
        return self.columns[column].numbers

    def strict_numbers(self, column: int, what: str) -> np.ndarray:
        """The column's numbers, NaN where missing. A word is refused by its line."""
        numbers = self.numbers(column)
        if numbers.words.any():
            row = int(numbers.words.argmax())
            raise InputError(
                f"{self.place(row)} has {quoted(self.cells[column].iloc[row])} as {what}; "
                "replace it with a number, leave it empty, or ignore that column."
            )
        return numbers.values

    def label_frame(self, columns: list[int]) -> pd.DataFrame:
        chosen = self.cells[columns].set_axis(np.array(self.titles, dtype=object)[columns], axis=1)
        return chosen.mask(chosen.isin(["", ".."])).astype("str").reset_index(drop=True)

    def place(self, row: int) -> str:
        return f"Line {self.cells.index[row]} of {quoted(self.name)}"


def is_adjacency_list(name: str) -> bool:
    return name.lower().removesuffix(".gz").endswith(".adjlist")


def table_from_frame(frame: pd.DataFrame, name: str) -> Table:
    """A DataFrame's cells as text. An index other than row numbers becomes the first column."""
    if frame.empty:
        raise InputError(f"{quoted(name)} is empty; bring a table with at least one row.")
    columns = [frame.iloc[:, position] for position in range(frame.shape[1])]
    header = [] if isinstance(frame.columns, pd.RangeIndex) else list(map(_title, frame.columns))
    mirrors_columns = bool(header) and frame.index.equals(frame.columns)
    if mirrors_columns or frame.index.name is not None or not pd.api.types.is_integer_dtype(frame.index):
        header = ["", *map(_title, frame.columns)]
        columns.insert(0, frame.index.to_series())
    cells = pd.DataFrame({position: _as_text(column) for position, column in enumerate(columns)})
    return Table(name, cells.set_axis(range(1, len(cells) + 1)), tuple(header))


def _title(name: object) -> str:
    return " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)


def _as_text(column: pd.Series) -> pd.Series:
    # An array would be printed with few digits, and a long one with most of its numbers left out.
    if column.dtype == object and any(getattr(cell, "ndim", 0) for cell in column.iloc[:2000]):
        column = column.map(lambda cell: str(cell.tolist()) if getattr(cell, "ndim", 0) else cell)
    texts = column.astype("str").fillna("").reset_index(drop=True)
    # One empty cell turns a column of whole numbers into floats, and the id 7 into 7.0.
    return texts.str.removesuffix(".0") if pd.api.types.is_float_dtype(column) else texts
