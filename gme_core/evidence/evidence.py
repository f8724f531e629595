"""The candidates for a view's groups with their scores: the one table that every statement about them quotes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from gme_core.evidence import rule
from gme_core.evidence.divisions import Division

_ORIGINS = {
    "modularity": "the modularity at one resolution",
    "eigengap": "k-means at a clear eigengap",
    "embedding": "k-means on the embedding",
    "components": "k-means on the principal components",
}
_PASSED = {
    "noise floor": "have enough eigenvalues above the noise floor",
    "rewired graph": "beat a rewired graph's modularity",
    "valleys": "are parted by valleys of density",
}


@dataclass(frozen=True, eq=False)
class Candidate:
    """`test` names the test against chance that it passed, and `gap` is the width of a clear eigengap behind it."""

    division: Division
    test: str | None
    recurrence: float
    gap: float = 0.0

    @property
    def count(self) -> int:
        return self.division.count

    @property
    def holds(self) -> bool:
        """Of a cloud's many borders some dip by luck, so its valleys must also recur."""
        return self.test is not None and (self.test != "valleys" or self.recurrence >= rule.MIN_RECURRENCE)

    def in_words(self) -> str:
        outcome = f"They {_PASSED[self.test]}" if self.test else "They fail the test against chance"
        origin = _ORIGINS[self.division.origin]
        return f"{self.count:,} clusters, from {origin}. {outcome}, and recur at {self.recurrence:.0%}."


@dataclass(frozen=True, eq=False)
class Evidence:
    """`candidates` has the best one for each count, and `levels` those that are groups; both run from coarse to fine.

    `best` is the default level. Without groups, `steadiest` is the mere division that recurs best.
    `copies` has one array for each resampled copy, with a row of labels for each of its divisions.
    All labels are those of `distinct_view`, and `places` is where each node of the whole view is in it.
    """

    candidates: tuple[Candidate, ...]
    levels: tuple[Candidate, ...]
    best: Candidate | None
    steadiest: Candidate | None
    copies: tuple[np.ndarray, ...]
    places: np.ndarray
    key: tuple[object, ...]

    @property
    def counts(self) -> list[int]:
        return [level.count for level in self.levels]

    @property
    def most(self) -> int:
        """The most clusters that pass the test and recur."""
        return max((each.count for each in self.candidates if each.holds), default=1)

    def level(self, count: int) -> Candidate | None:
        return next((level for level in self.levels if level.count == count), None)

    def to_frame(self) -> pd.DataFrame:
        rows = [
            (
                each.count,
                each.division.origin,
                each.division.resolution or np.nan,
                each.test or "failed",
                each.recurrence,
                "default" if each is self.best else "level" if each in self.levels else "",
            )
            for each in self.candidates
        ]
        return pd.DataFrame(rows, columns=["clusters", "proposed_by", "resolution", "test", "recurrence", "chosen"])
