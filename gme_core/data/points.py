"""A point cloud: one row of numbers a node."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.data.dataset import Dataset, check_magnitude, checked_ids, row_numbers
from gme_core.data.encoding import Encoding
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, examples, quoted

_LARGEST_VALUE = 1e50


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Points(Dataset):
    kind: ClassVar[str] = "points"
    coordinates: np.ndarray
    features: tuple[str, ...]
    has_own_ids: bool = False
    source_features: int = 0  # the genes or words that the coordinates were computed from, if they were
    sources: sparse.csr_array | None = None  # those genes or words, if the coordinates are only their components
    source_names: tuple[str, ...] = ()
    loadings: np.ndarray | None = None  # each of those genes' or words' part in each component
    encoding: Encoding = Encoding()  # noqa: RUF009  (it is frozen)
    is_prepared: bool = False  # whether an analysis has given the columns their scales
    blanks: np.ndarray | None = None  # True where a coordinate was missing, and is its column's mean

    @property
    def _feature_count(self) -> int:
        return self.source_features or len(self.features)

    @property
    def is_condensed(self) -> bool:
        """Whether the features are components, which mean nothing to the user."""
        return bool(self.source_features) and self.features[0] == "component 1"

    @property
    def measured(self) -> np.ndarray:
        """The coordinates, with NaN where they were missing."""
        return self.coordinates if self.blanks is None else np.where(self.blanks, np.nan, self.coordinates)

    def summary(self) -> dict[str, Any]:
        return super().summary() | {"features": self._feature_count}

    def size_in_words(self) -> str:
        return f"{counted(len(self), 'point')}, {counted(self._feature_count, 'feature')}"

    def centered(self, standardize: bool) -> np.ndarray:
        centered = self.coordinates - self.coordinates.mean(axis=0)
        # A constant column would otherwise keep its rounding error, and be scaled up to noise.
        varying = np.ptp(self.coordinates, axis=0) > 0
        centered[:, ~varying] = 0
        if standardize:
            centered[:, varying] /= centered[:, varying].std(axis=0)
        return centered

    def scales_differ(self) -> bool:
        """Whether the widest column would drown a typical one. Computed coordinates are weighed already."""
        if self.source_features or self.is_prepared:
            return False
        spreads = np.sort(self.centered(False).std(axis=0))
        spreads = spreads[spreads > 0]
        return bool(spreads[-1] > 10 * spreads[(len(spreads) - 1) // 2])


def points_from_array(
    values: np.ndarray,
    ids: Any = None,
    features: Sequence[str] | None = None,
    labels: pd.DataFrame | None = None,
) -> Points:
    """NaN marks a missing value, which becomes its column's mean."""
    coordinates = np.array(values, dtype=float, order="C")
    names = checked_ids(row_numbers(len(coordinates)) if ids is None else ids)
    columns = np.array(features or [f"column {i + 1}" for i in range(coordinates.shape[1])], dtype=object)
    lowest, highest = coordinates.min(axis=0, initial=np.inf), coordinates.max(axis=0, initial=-np.inf)
    is_plain = bool((np.maximum(highest, -lowest) <= _LARGEST_VALUE).all()) and coordinates.size > 0  # and without NaN
    if not is_plain and (huge := np.argwhere(abs(coordinates) > _LARGEST_VALUE)).size:
        row, column = huge[0]
        raise InputError(
            f"Point {quoted(names[row])} has the value {coordinates[row, column]:g} in "
            f"{quoted(columns[column])}; replace it with an ordinary number or leave it empty."
        )

    notes = []
    empty = np.isnan(coordinates[: 1 if is_plain else None]).all(axis=0)
    if empty.all():
        raise InputError("The points have no numeric values; give each point at least one number.")
    if empty.any():
        notes.append(f"Left out for having no values: {examples(columns[empty])}.")
        coordinates, columns = coordinates[:, ~empty], columns[~empty]
    if (missing := np.isnan(coordinates[: 1 if is_plain else None])).any():
        lowest = np.nanmin(coordinates, axis=0)
        coordinates = np.where(missing, lowest + np.nanmean(coordinates - lowest, axis=0), coordinates)
        incomplete = names[missing.any(axis=1)]
        notes.append(
            f"{counted(int(missing.sum()), 'missing value')} filled with the column's mean, "
            f"in {counted(len(incomplete), 'point')}: {examples(incomplete)}."
        )
    spans = highest - lowest if is_plain else np.ptp(coordinates, axis=0)
    if not spans.any():
        raise InputError("All the points are identical; bring at least two that differ.")
    check_magnitude(spans.max(), "differences between the points")
    return Points(
        ids=names,
        coordinates=coordinates,
        features=tuple(columns),
        has_own_ids=ids is not None,
        blanks=missing if missing.any() else None,
        labels=pd.DataFrame() if labels is None else labels.reset_index(drop=True),
        notes=tuple(notes),
    )
