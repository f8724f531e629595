"""Which two columns of a table would be the ends of its edges, and how well it reads so."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import combinations

from gme_core.io.reading import Reading
from gme_core.io.tables.candidates import CERTAIN, REMOTE, STRONG, Candidate
from gme_core.io.tables.column_names import columns_meaning, has_plain_ends
from gme_core.io.tables.columns import Column
from gme_core.io.tables.edge_table import lists_every_pair, read_edges, read_long_distances
from gme_core.io.tables.end_pairs import EndPair, Rating
from gme_core.io.tables.listed_names import list_mark
from gme_core.io.tables.table import Table


def as_edges(table: Table, requested: dict[int, str], reading: Reading) -> Iterator[Candidate]:
    if (best := best_ends(table, requested, bool(reading.read_options.two_mode))) is None:
        return
    pair, (score, reason) = best
    ends = pair.first.position, pair.second.position
    is_declared = any(re.match(r"%\s*bip\b", comment) for comment in table.comments)  # as KONECT does
    has_sides, is_sure = (True, True) if is_declared else pair.sides()
    for two_mode, meaning in ((False, "edges among one kind of node"), (True, "edges between two kinds of node")):
        own = score if two_mode == has_sides else score - (2 if is_sure or table.kind else 1)
        read = partial(read_edges, table, ends, two_mode, requested, reading)
        yield Candidate(own, meaning, reason, {"kind": "graph", "two_mode": two_mode}, read)
    named = [column for column in columns_meaning(table.header or (), "distance") if column not in ends]
    if lengths := named or [column.position for column in pair.others if column.is_number]:
        own = score + 2 if named and score > REMOTE and lists_every_pair(table, ends) else -1
        read_pairs = partial(read_long_distances, table, ends, lengths[0], reading)
        yield Candidate(own, "distances", "the rows give the distance of each pair", {"kind": "distances"}, read_pairs)


def best_ends(table: Table, requested: dict[int, str], two_mode: bool = False) -> tuple[EndPair, Rating] | None:
    columns = [each.as_ids if each.position < 10 else each for each in table.sample.columns]
    titles = table.header or ()
    free = [column for column in columns if column.position not in requested and not column.is_saved_index]
    given = {role: columns[column] for column, role in requested.items() if role in ("source", "target")}
    source, target = (
        given.get(role) or next((columns[at] for at in columns_meaning(titles, role) if columns[at] in free), None)
        for role in ("source", "target")
    )
    if given and free:
        source, target = source or free[0], target or free[0]
    pairs = [EndPair(source, target, free)] if source and target else []
    if given or (pairs and has_plain_ends(pairs[0].titles)):
        return (pairs[0], (CERTAIN, "you named the columns") if given else pairs[0].rating) if pairs else None
    for column in free[1:20] if titles and two_mode and len(free) > 2 else ():
        if list_mark(column.cells, free[0].cells, is_expected=False):
            return EndPair(free[0], column, free), (STRONG, "a column lists names")
    near = sorted(combinations(free[:10], 2), key=lambda ends: ends[1].position - ends[0].position)
    pairs += [EndPair(first, second, free) for first, second in (near if titles else _unnamed_pairs(free))]
    return (best := max(pairs, key=_preference), best.rating) if pairs else None


def _preference(pair: EndPair) -> tuple[int, ...]:
    """Of equals, the pair whose columns name the same nodes; a column without repeats may number the edges."""
    if (score := pair.rating[0]) <= REMOTE or pair.first.title is None:
        return (score,)
    return score, pair.is_named, not pair.first.is_unique, pair.shared


def _unnamed_pairs(free: list[Column]) -> list[tuple[Column, Column]]:
    """The source comes first, or after a number. The target comes next or, as in "a likes b", after the relation."""
    leading = [column for column in free[:5] if not column.is_date][:3]
    if len(leading) < 3 or leading[1].is_number or leading[0].shared_with(leading[1]):
        return list(combinations(leading[:2], 2))
    first, middle, last = leading
    could_be_target = not last.is_number or (first.is_whole and first.shared_with(last))
    target = last if could_be_target and len(middle.distinct) < len(last.distinct) else middle
    return [(first, target), (middle, last)] if first.is_number and middle.shared_with(last) else [(first, target)]
