"""Which side of a graph with two kinds of node a table of labels speaks of."""

import pandas as pd

from gme_core.data.dataset import Dataset
from gme_core.io.tables.column_names import words_of

_SYNONYMS = {"film": "movie", "id": "", "csv": "", "tsv": "", "name": ""}


def prefixed_sides(data: Dataset) -> list[str]:
    """The sides' names, if the ids have them in front because both sides use the same ones."""
    if "side" not in data.labels or len(sides := list(data.labels["side"].dropna().unique())) != 2:
        return []
    ids = pd.Series(data.ids, dtype="str")
    is_prefixed = all(ids[data.labels["side"].eq(side).to_numpy()].str.startswith(f"{side} ").all() for side in sides)
    return sides if is_prefixed else []


def named_side(sides: list[str], *names: str) -> str | None:
    """The side that a column's title or a file's name speaks of: `movie_id` and `movies.csv` of `movieId`."""

    def stems(name: str) -> set[str]:
        return {_SYNONYMS.get(word.removesuffix("s"), word.removesuffix("s")) for word in words_of(name)} - {""}

    for name in names:
        if len(named := [side for side in sides if side == name or stems(side) & stems(name)]) == 1:
            return named[0]
    return name if (name := names[0]) in sides else None
