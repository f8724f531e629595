"""The profile of one column: what its name and its cells say about it. Each fact is worked out once, when asked for."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from gme_core.io.tables.column_names import is_saved_index, means
from gme_core.io.tables.dates import are_dates
from gme_core.io.tables.numbers import Numbers, as_integers
from gme_core.io.tables.units import read_measures
from gme_core.runtime.cache import cached_property


@dataclass(frozen=True, eq=False)
class Column:
    position: int
    title: str | None  # None in a table without a header
    cells: pd.Series
    decimal: str

    @cached_property
    def numbers(self) -> Numbers:
        return read_measures(self.cells, self.decimal)

    @cached_property
    def values(self) -> np.ndarray:
        """The finite numbers, in their order."""
        return self.numbers.values[np.isfinite(self.numbers.values)]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.cells.unique().tolist()) - {""}

    @cached_property
    def is_number(self) -> bool:
        return self.numbers.are_numbers

    @cached_property
    def is_whole(self) -> bool:
        return self.numbers.are_whole and len(self.values) > 0

    @cached_property
    def as_ids(self) -> "Column":
        """So that 7.0 in one column is the 7 of another."""
        return (
            replace(self, cells=cells)
            if self.is_whole and (cells := as_integers(self.cells)) is not self.cells
            else self
        )

    @cached_property
    def is_date(self) -> bool:
        return not self.is_number and are_dates(self.cells)

    @cached_property
    def is_unique(self) -> bool:
        return self.cells.is_unique and bool(self.cells.ne("").all())

    @property
    def is_unnamed(self) -> bool:
        """pandas calls such columns 0, 1, 2, …"""
        return self.title in (None, "", str(self.position))

    @property
    def is_saved_index(self) -> bool:
        return self.position == 0 and self.title is not None and is_saved_index(self.title)

    @property
    def counts_rows(self) -> bool:
        return len(self.values) == len(self.cells) > 2 and bool((np.diff(self.values) == 1).all())

    def means(self, *roles: str) -> bool:
        return any(means(self.title or "", role) for role in roles)

    def shared_with(self, other: "Column") -> int:
        return len(self.distinct & other.distinct)
