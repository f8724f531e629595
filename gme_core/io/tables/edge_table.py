"""A table with one edge a row."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from gme_core.data.distances import Distances, distances_from_matrix
from gme_core.data.graph import Graph, graph_from_edges, two_mode_graph
from gme_core.io.limits import MAX_NODES, check_count
from gme_core.io.reading import Ambiguity, Reading
from gme_core.io.tables.column_names import columns_meaning, means, names_both_ends
from gme_core.io.tables.columns import Column
from gme_core.io.tables.headers import refuse_overlong_rows
from gme_core.io.tables.listed_names import LIST_SIGNS, near_twins, with_lists_split
from gme_core.io.tables.matrix_table import without_noise
from gme_core.io.tables.measurements import look_like, named_as
from gme_core.io.tables.numbers import MISSING, as_integers
from gme_core.io.tables.table import Table
from gme_core.runtime.errors import InputError
from gme_core.runtime.memory import require_memory
from gme_core.runtime.phrases import counted, examples, quoted

_UNIX_TIMES = (3e8, 5e12)  # from 1979 in seconds to 2128 in milliseconds


def read_edges(
    table: Table, ends: tuple[int, int], two_mode: bool, requested: dict[int, str], reading: Reading
) -> Graph:
    refuse_overlong_rows(table)
    titles = table.titles
    if table.width > 2 and (table.header or ends[1] > 1) and not names_both_ends([titles[end] for end in ends]):
        reading.note(f"Edges run from the column {quoted(titles[ends[0]])} to {quoted(titles[ends[1]])}.")
    weight_column = _weight_column(table, ends, requested, reading)
    roles = {ends[0]: "source", ends[1]: "target", weight_column: "weight"}
    reading.found.roles = {title: roles.get(column, "ignore") for column, title in enumerate(titles)}

    codes, ids = _numbered_ends(table, ends)
    if ids.str.contains(LIST_SIGNS).any() and (split := with_lists_split(table, ends, reading)) is not table:
        table = split
        codes, ids = _numbered_ends(table, ends)
    check_count(table.name, len(ids), MAX_NODES, "nodes")
    if len(marks := ids[ids.str.lower().isin(MISSING[1:])]):  # NA may be a name, but not among many numbers
        numbered = [end for end in ends if (own := table.sample.columns[end]).is_whole and len(own.distinct) > 20]
        table = replace(table, cells=table.cells.replace({end: dict.fromkeys(marks, "") for end in numbered}))
        codes, ids = _numbered_ends(table, ends)
    codes, ids = _merge_spellings(*_merge_float_ids(codes.reshape(2, -1), ids, reading), reading)
    complete = np.ones(len(table), dtype=bool)
    if (blank := np.flatnonzero(ids == "")).size:
        complete = (codes != blank[0]).all(axis=0)
        codes, ids = np.where(codes == blank[0], -1, codes - (codes > blank[0])), ids.delete(blank[0])
        if not complete.any():
            raise InputError(f"No row of {quoted(table.name)} has both a source and a target; fill in both columns.")
        reading.note(
            f"{counted(int((~complete).sum()), 'row')} with a missing end gave a node but no edge "
            f"(the first is line {table.cells.index[complete.argmin()]})."
        )
    weights = np.ones(len(table)) if weight_column is None else _weights(table, weight_column, complete, reading)
    directed = (
        _states_direction(table, reading) if reading.read_options.directed is None else reading.read_options.directed
    )

    if not two_mode:
        first, second = codes if complete.all() else codes[:, complete]
        return graph_from_edges(ids, first, second, weights[complete], directed=directed)
    used = [np.unique(side[side >= 0]) for side in codes]
    first, second = (np.searchsorted(members, side[complete]) for members, side in zip(used, codes, strict=True))
    sides = [titles[end] for end in ends] if table.header else ["row", "column"]
    members = {side: ids[positions] for side, positions in zip(sides, used, strict=True)}
    return two_mode_graph(members, first, second, weights[complete], directed=bool(directed))


def _numbered_ends(table: Table, ends: tuple[int, int]) -> tuple[np.ndarray, pd.Index]:
    return pd.factorize(pd.concat([table.cells[end] for end in ends], ignore_index=True))


def _merge_float_ids(codes: np.ndarray, ids: pd.Index, reading: Reading) -> tuple[np.ndarray, pd.Index]:
    """pandas saves a whole column as 1.0, 2.0, … once a cell in it is empty; the other column still says 1, 2."""
    shortened = pd.Index(as_integers(pd.Series(ids)))
    if not (floats := np.asarray(shortened != ids)).any():
        return codes, ids
    written = np.asarray(ids != "")
    all_floats = [bool(np.array_equal(floats[side], written[side])) for side in codes]
    if sorted(all_floats) != [False, True] or floats[codes[all_floats.index(False)]].any():
        return codes, ids
    if not shortened[written].str.isdigit().all() or (
        written[codes[all_floats.index(True)]].all() and shortened.is_unique
    ):
        return codes, ids
    reading.note("One column writes its ids as 1.0, 2.0, …; they were matched with 1, 2, … in the other.")
    merged, ids = pd.factorize(shortened)
    return merged[codes], ids


def _merge_spellings(codes: np.ndarray, ids: pd.Index, reading: Reading) -> tuple[np.ndarray, pd.Index]:
    """Unicode writes é as one letter or as two, which look the same. Capitals may tell names apart, so they stay."""
    if not ids.str.isascii().all() and (composed := ids.str.normalize("NFC")).has_duplicates:
        reading.note(
            f"Names whose accents are encoded in two ways were joined: {examples(composed[composed.duplicated()])}."
        )
        codes, ids = pd.factorize(composed)[0][codes], ids[~composed.duplicated()]
    if alike := near_twins(ids):
        reading.note(
            f"{quoted(alike[0])} and {quoted(alike[1])} count as two nodes; if they are one, spell them alike."
        )
    return codes, ids


def lists_every_pair(table: Table, ends: tuple[int, int]) -> bool:
    codes, ids = _numbered_ends(table, ends)
    low, high = np.sort(codes.reshape(2, -1).astype(np.int64), axis=0)
    return len(ids) > 3 and len(np.unique((low * len(ids) + high)[low < high])) == len(ids) * (len(ids) - 1) // 2


def read_long_distances(table: Table, ends: tuple[int, int], column: int, reading: Reading) -> Distances:
    refuse_overlong_rows(table)
    reading.note(f"The column {quoted(table.titles[column])} was read as the distance between each pair.")
    codes, ids = _numbered_ends(table, ends)
    require_memory(40 * len(ids) ** 2, f"{quoted(table.name)} as a distance matrix", "read it as a graph")
    matrix = np.full((len(ids),) * 2, np.nan)
    matrix[tuple(codes.reshape(2, -1))] = table.strict_numbers(column, "a distance")
    return distances_from_matrix(without_noise(matrix, reading), ids)


def _weights(table: Table, column: int, complete: np.ndarray, reading: Reading) -> np.ndarray:
    weights = table.strict_numbers(column, "a weight")
    if (infinite := np.isinf(weights)).any():
        raise InputError(f"{table.place(int(infinite.argmax()))} has an infinite weight; use a finite number.")
    if missing := int((np.isnan(weights) & complete).sum()):
        reading.note(f"{counted(missing, 'edge')} had no weight and got weight 1.")
    return np.nan_to_num(weights, nan=1.0)


def _weight_column(table: Table, ends: tuple[int, int], requested: dict[int, str], reading: Reading) -> int | None:
    if "weight" in requested.values():
        return next(column for column, role in requested.items() if role == "weight")
    header, titles = table.header or (), table.titles
    others = [each.position for each in table.columns if not each.is_saved_index]
    others = [column for column in others if column not in ends and column not in requested]
    named = [column for column in columns_meaning(header, "weight") if column in others]
    # A column called weight is the weight whatever it holds; one called value or score may be text.
    named = [column for column in named if "weight" in titles[column].lower() or table.numbers(column).count]
    likely = [
        column
        for column in others[:50]
        if column not in named and _could_be_weights(table.columns[column], table.width)
    ]
    plain = [column for column in likely if not named and not _are_codes(table, table.columns[column], ends)]
    chosen = named[0] if named else plain[0] if plain and (len(plain) == 1 or not header) else None
    if chosen is not None and means(titles[chosen], "distance"):
        chosen = None
    if not named and likely and (header or chosen is None):
        taken = "none" if chosen is None else quoted(titles[chosen])
        answers = {titles[column]: {"columns": {titles[column]: "weight"}} for column in likely[:5] if column != chosen}
        reading.ambiguity(
            Ambiguity(
                "Which column says how strong an edge is (large is close)?",
                f"No column is called weight, and {taken} was used; --weight or --ignore changes that.",
                "None" if chosen is None else titles[chosen],
                answers or {"None": {"columns": {titles[likely[0]]: "ignore"}}},
            )
        )
    elif chosen is not None and not named:
        reading.note(f"The weights were taken from {titles[chosen]}.")
    if unused := [titles[column] for column in others if column != chosen and not means(titles[column], "label")]:
        reading.note(f"Columns not used: {examples(unused, 6)}.")
    return chosen


def _could_be_weights(column: Column, width: int) -> bool:
    if column.means("time", "id", "label", "side", "party", "layer") or named_as(column) or not len(column.values):
        return False
    # Where a bare third column is half numbers, the words in it are slips to be refused, not ignored.
    words = column.cells[column.numbers.words]
    has_slips = len(column.values) > len(words) and (
        column.title is None or (width == 3 and not words.str.contains("[0-9]").any())
    )
    return (column.is_number or has_slips) and not _UNIX_TIMES[0] < column.values.min() < _UNIX_TIMES[1]


def _are_codes(table: Table, column: Column, ends: tuple[int, int]) -> bool:
    """Whole numbers that are no weights: nearly all 0, the number of the row, years, codes or an end's second id."""
    values = column.values
    if not column.is_whole:
        return False
    if np.mean(values == 0) > 0.5:
        return not lists_every_pair(table, ends)
    # A few weights may well be 1, 2, 3, …
    if look_like(column) or (column.counts_rows and (values[0] == 0 or column.position < min(ends))):
        return True
    # A weight follows the ends. Counts begin low, and amounts are round or many; codes have a fixed length.
    is_fixed = values.min() >= 100 and len(str(values.min())) == len(str(values.max())) and (values % 5).any()
    are_few = len(column.distinct) <= min(len(values) / 5, 50)
    return column.is_unnamed and (column.position != max(ends) + 1 or bool(is_fixed and are_few))


def _states_direction(table: Table, reading: Reading) -> bool | None:
    """Gephi says so in a Type column; SNAP and KONECT say so in a comment. None where nothing does."""
    for column, title in enumerate(table.header or ()):
        if title.lower() in ("type", "directed"):
            said = set(table.cells[column].str.lower().unique())
            if "directed" in said or (title.lower() == "directed" and "true" in said):
                if said & {"undirected", "false"}:
                    reading.note("Some edges are directed and some are not; the graph counts as directed.")
                return True
            if "undirected" in said or (title.lower() == "directed" and "false" in said):
                return False
    for words, directed in (("directed|asym", True), ("undirected|sym", False)):
        if any(re.match(rf"[#%]\s*({words})\b", comment, re.IGNORECASE) for comment in table.comments):
            return directed
    return None
