"""A table of points as an analysis takes it, with a record of what was done."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from gme_core.data.points import Points
from gme_core.preparation.blanks import filled
from gme_core.preparation.columns import Treatment, treatments
from gme_core.runtime.cache import memoized
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, examples, quoted
from gme_core.runtime.progress import Reporter
from gme_core.runtime.threads import over_rows

_MAX_NAMED, _ROWS_AT_ONCE, _MAX_CELLS_TO_EXPLAIN = 3, 256, 1_000_000


@dataclass(frozen=True, eq=False)
class PreparedTable:
    """`treatments` and `wild`, the rows with a wild value, are by the name of each column that is used."""

    points: Points
    treatments: dict[str, Treatment]
    wild: dict[str, np.ndarray]


def asked_for(points: Points, transform: tuple[str, ...]) -> dict[str, str | None]:
    """For each column. An entry of `transform` is "COLUMN=HOW", or "HOW" for all that are not named."""
    named = dict(entry.rpartition("=")[::2] for entry in transform)
    if unknown := named.keys() - {"", *points.features}:
        raise InputError(
            f"There is no column {examples(sorted(unknown))} to transform; use {examples(points.features)}."
        )
    rest = named.get("") or ("raw" if points.source_features else None)  # computed coordinates are weighed already
    return {name: named.get(name, rest) for name in points.features}


@memoized
def prepared_table(points: Points, transform: tuple[str, ...], *, reporter: Reporter) -> PreparedTable:
    asked = asked_for(points, transform)
    columns = dict(zip(points.features, points.measured.T, strict=True))
    ordered = {name: values for name, values in sorted_columns(points) if asked[name] != "omit" and len(values)}
    if not any(values[0] < values[-1] for values in ordered.values()):
        raise InputError("No column that varies is left; keep at least one.")
    found = {each.name: each for each in treatments(ordered, asked)}
    wild = {
        name: np.flatnonzero(abs(each.excess(each.logged(columns[name]))) > 0)
        for name, each in found.items()
        if each.excess(each.logged(ordered[name][[0, -1]])).any()
    }
    del ordered
    coordinates, notes = points.coordinates, _notes(points, columns, found, wild)
    if notes or points.blanks is not None:
        coordinates = np.column_stack([each.tamed(columns[name]) / each.unit for name, each in found.items()])
    if points.blanks is not None and np.isnan(coordinates).any():
        coordinates = filled(coordinates, reporter)
        notes.append("For the analysis, each blank takes the value of the most similar row instead of the mean.")
    changed = replace(points, coordinates=coordinates, features=tuple(found), blanks=None, is_prepared=True)
    changed = replace(changed, sources=None, source_names=(), loadings=None, notes=(*points.notes, *notes))
    return PreparedTable(changed, found, wild)


def sorted_columns(points: Points) -> Iterator[tuple[str, np.ndarray]]:
    """Without their blanks."""
    measured, columns = points.measured, np.empty(points.coordinates.shape[::-1])

    def turn(first: int, last: int) -> None:
        for start in range(first, last, _ROWS_AT_ONCE):
            rows = slice(start, min(start + _ROWS_AT_ONCE, last))
            columns[:, rows] = measured[rows].T

    over_rows(turn, len(points), measured.size)
    over_rows(lambda first, last: columns[first:last].sort(), len(columns), 5 * measured.size)
    counts = np.full(len(columns), len(points)) - (0 if points.blanks is None else points.blanks.sum(axis=0))
    return zip(points.features, (values[:count] for values, count in zip(columns, counts, strict=True)), strict=True)


def _notes(
    points: Points, columns: dict[str, np.ndarray], found: dict[str, Treatment], wild: dict[str, np.ndarray]
) -> list[str]:
    notes = []
    if omitted := [name for name in columns if name not in found]:
        notes.append(f"Columns left out of the analysis: {examples(omitted, 6)}.")
    if logged := [name for name, each in found.items() if each.offset is not None]:
        notes.append(f"These columns count by their logarithm: {examples(logged, 6)}.")
    if scaled := sum(each.is_scaled for each in found.values()):
        notes.append(f"{counted(scaled, 'column')} brought to a comparable scale.")
    cells = [(name, row) for name, rows in wild.items() for row in rows]
    told = [
        f"{quoted(name)} is {columns[name][row]:,.10g} for {quoted(points.names[row])}"
        for name, row in cells[:_MAX_NAMED]
    ]
    if told:
        more = ", …" if len(cells) > len(told) else ""
        notes.append(f"{counted(len(cells), 'wild value')} pulled in towards the rest: {', '.join(told)}{more}.")
    return notes


def deciding_notes(points: Points, labels: np.ndarray, rows: np.ndarray) -> list[str]:
    """If the clusters explain nearly all the variance of one column, and hardly any of the others'."""
    if len(points.features) < 3 or points.source_features or not labels.any():
        return []
    some = slice(None, None, min(1 + points.coordinates.size // _MAX_CELLS_TO_EXPLAIN, 1 + len(rows) // 2000))
    rows, labels = rows[some], labels[some]
    centered = points.coordinates[rows] - points.coordinates[rows].mean(axis=0)
    sizes = np.maximum(np.bincount(labels), 1)
    between = np.array([(np.bincount(labels, column) ** 2 / sizes).sum() for column in centered.T])
    shares = between / np.maximum(np.einsum("ij,ij->j", centered, centered), 1e-300)
    *_, second, first = np.argsort(shares)
    if shares[first] < 0.7 or shares[second] > 0.1:
        return []
    return [f"The column {quoted(points.features[first])} alone decides these groups; leave it out to see the others'."]
