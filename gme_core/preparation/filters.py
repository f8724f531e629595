"""The nodes and edges that an analysis keeps."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.data.subsets import subset
from gme_core.runtime.cache import memoized
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, examples


@dataclass(frozen=True)
class Filters:
    """They apply in this order, and are explained in `Settings`."""

    leave_out: tuple[str, ...] = ()
    min_weight: float = 0.0
    min_degree: int = 0
    largest_component: bool = False


def filtered(data: Dataset, filters: Filters) -> Dataset:
    return data if filters == Filters() else _filtered(data, filters)


@memoized
def _filtered(data: Dataset, filters: Filters) -> Dataset:
    named = pd.Index(data.ids).get_indexer(list(filters.leave_out))
    if unknown := [name for name, place in zip(filters.leave_out, named, strict=True) if place < 0]:
        raise InputError(f"There is no node {examples(unknown)} to leave out; name nodes by their ids.")
    is_kept = ~np.isin(np.arange(len(data)), named)
    notes = [f"Left out as asked: {counted(len(named), 'node')}, {examples(data.names[named])}."] if len(named) else []
    if isinstance(data, Graph):
        data, is_kept = _thinned(data, is_kept, filters, notes)
    elif replace(filters, leave_out=()) != Filters():
        raise InputError("A least weight or degree and the largest component are for graphs; leave them out.")
    if is_kept.sum() < 2 or (isinstance(data, Graph) and not data.arcs[is_kept][:, is_kept].nnz):
        raise InputError("The filters leave nothing to analyse; lower the least weight or degree, or leave out less.")
    return replace(subset(data, np.flatnonzero(is_kept)), notes=(*data.notes, *notes))


def _thinned(graph: Graph, is_kept: np.ndarray, filters: Filters, notes: list[str]) -> tuple[Graph, np.ndarray]:
    arcs, listed = graph.arcs, graph.listed
    if weak := int(np.count_nonzero(abs(arcs.data) < filters.min_weight)):
        arcs = sparse.csr_array(arcs * (abs(arcs) >= filters.min_weight))
        listed = None if listed is None else sparse.csr_array(listed * ((arcs + arcs.T) != 0))
        notes.append(f"{counted(weak, 'edge')} lighter than {filters.min_weight:g} left out.")
    links = sparse.csr_array((abs(arcs) + abs(arcs).T) != 0, dtype=np.int32)
    # A node that loses all its edges has no place any more.
    before, least = is_kept.sum(), max(filters.min_degree, 1)
    while (is_short := is_kept & (links @ is_kept.astype(np.int32) - links.diagonal() < least)).any():
        is_kept = is_kept & ~is_short
    if short := int(before - is_kept.sum()):
        reason = "without an edge" if least == 1 else f"with fewer than {least} neighbours"
        notes.append(f"{counted(short, 'node')} {reason} left out.")
    if filters.largest_component and is_kept.any():
        nodes = np.flatnonzero(is_kept)
        components = connected_components(links[nodes][:, nodes], directed=False)[1]
        is_kept[outside := nodes[components != np.bincount(components).argmax()]] = False
        notes += [f"{counted(len(outside), 'node')} outside the largest component left out."] * bool(len(outside))
    return replace(graph, arcs=arcs, listed=listed), is_kept
