"""A table with one edge a row."""

import re

import numpy as np
import pandas as pd

from gme_core.data.graph import Graph, graph_from_edges
from gme_core.errors import InputError
from gme_core.io.column_names import columns_meaning, is_saved_index, means
from gme_core.io.table import Table
from gme_core.phrases import counted, examples, quoted
from gme_core.progress import Job

_UNIX_TIMES = (3e8, 5e12)  # from 1979 in seconds to 2128 in milliseconds


def read_edges(table: Table, ends: tuple[int, int], job: Job) -> Graph:
    sources, targets = (table.cells[end] for end in ends)
    codes, ids = pd.factorize(pd.concat([sources, targets], ignore_index=True))
    codes, ids = _merge_float_ids(codes, ids, job)
    complete = np.ones(len(table), dtype=bool)
    if (blank := np.flatnonzero(ids == "")).size:
        complete = (codes != blank[0]).reshape(2, -1).all(axis=0)
        codes, ids = codes - (codes > blank[0]), ids.delete(blank[0])
        job.note(
            f"{counted(int((~complete).sum()), 'row')} with a missing end gave a node but no edge "
            f"(the first is line {table.cells.index[complete.argmin()]})."
        )
    weights = _weights(table, ends, complete, job)
    first, second = codes.reshape(2, -1)[:, complete]
    return graph_from_edges(ids, first, second, weights[complete], directed=_states_direction(table))


def _merge_float_ids(codes: np.ndarray, ids: pd.Index, job: Job) -> tuple[np.ndarray, pd.Index]:
    """pandas saves a whole column as 1.0, 2.0, … once a cell in it is empty; the other column still says 1, 2."""
    floats = np.asarray(ids.str.endswith(".0"))
    if not floats.any():
        return codes, ids
    shortened = ids.str.removesuffix(".0")
    shares = [
        floats[side][np.asarray(ids != "")[side]].mean() for side in codes.reshape(2, -1) if (ids[side] != "").any()
    ]
    if sorted(shares) != [0, 1] or not shortened[floats].str.isdigit().all():
        return codes, ids
    job.note("One column writes its ids as 1.0, 2.0, …; they were matched with 1, 2, … in the other.")
    merged, ids = pd.factorize(shortened)
    return merged[codes], ids


def _weights(table: Table, ends: tuple[int, int], complete: np.ndarray, job: Job) -> np.ndarray:
    column = _weight_column(table, ends, job)
    if column is None:
        return np.ones(len(table))
    weights = table.strict_numbers(column, "a weight")
    if (infinite := np.isinf(weights)).any():
        raise InputError(f"{table.place(int(infinite.argmax()))} has an infinite weight; use a finite number.")
    if missing := int((np.isnan(weights) & complete).sum()):
        job.note(f"{counted(missing, 'edge')} had no weight and got weight 1.")
    return np.nan_to_num(weights, nan=1.0)


def _weight_column(table: Table, ends: tuple[int, int], job: Job) -> int | None:
    header, titles = table.header or (), table.titles
    others = [
        column
        for column in range(table.width)
        if column not in ends and not (header and is_saved_index(header[column]) and column == 0)
    ]
    named = [column for column in columns_meaning(header, "weight") if column in others]
    unnamed = [
        column
        for column in others
        if not any(means(titles[column], role) for role in ("time", "id", "label"))
        and table.numbers(column).are_numbers
        and not _UNIX_TIMES[0] < np.nanmin(table.numbers(column).values) < _UNIX_TIMES[1]
    ]
    chosen = None
    if named:
        chosen = named[0]
    elif unnamed and (len(unnamed) == 1 or not header):
        chosen = unnamed[0]
        job.note(f"The weights were taken from {quoted(titles[chosen])}.")
    if unused := [titles[column] for column in others if column != chosen and not means(titles[column], "label")]:
        job.note(f"Columns not used: {examples(unused, 6)}. To weigh the edges by one, name it weight.")
    return chosen


def _states_direction(table: Table) -> bool:
    """Gephi says so in a Type column; SNAP and KONECT say so in a comment."""
    for column, title in enumerate(table.header or ()):
        if title.lower() == "type" and table.cells[column].str.lower().eq("directed").any():
            return True
    return any(re.match(r"[#%]\s*(directed|asym)\b", comment, re.IGNORECASE) for comment in table.comments)
