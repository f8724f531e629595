"""New nodes go where their neighbours are: rows by their nearest rows, and a graph's nodes by their edges."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gme_core.analysis.oddness import members_of
from gme_core.data.dataset import Dataset, node_frame
from gme_core.data.distances import Distances
from gme_core.data.encoding import ColumnEncoding
from gme_core.data.graph import Graph
from gme_core.data.neighbors import nearest
from gme_core.data.points import Points
from gme_core.io.load import read
from gme_core.io.new_rows import new_columns, new_points
from gme_core.io.reading import Reading, ReadOptions
from gme_core.preparation.blanks import filled
from gme_core.preparation.columns import Treatment
from gme_core.preparation.weights import weighted
from gme_core.runtime.errors import InputError
from gme_core.runtime.phrases import counted, examples
from gme_core.runtime.progress import Reporter
from gme_core.samplers.inputs import NEIGHBORS

UNASSIGNED = -1
_MAX_PROBES = 2000


@dataclass(frozen=True, eq=False)
class Ties:
    """`weights` is new nodes × the earlier ones. A usual node has the `outliers` score 1."""

    ids: np.ndarray
    weights: sparse.csr_array
    outliers: np.ndarray
    is_unlike: np.ndarray
    texts: pd.Series | None = None

    def clusters(self, labels: np.ndarray) -> np.ndarray:
        votes = self.weights @ members_of(labels)
        return np.where(votes.sum(axis=1) > 0, votes.argmax(axis=1), UNASSIGNED)

    def to_frame(self, labels: np.ndarray, names: list[str], coordinates: np.ndarray) -> pd.DataFrame:
        """A node lies among its neighbours of the same cluster, and not in the gap between two."""
        clusters, own = self.clusters(labels), sparse.coo_array(self.weights, copy=True)
        own.data *= labels[own.col] == clusters[own.row]
        with np.errstate(invalid="ignore"):
            spots = own.tocsr() @ coordinates / own.sum(axis=1)[:, None]
        columns = {"cluster": clusters, "cluster_name": pd.array(np.array([*names, ""], object)[clusters], dtype="str")}
        columns |= dict(zip("xyz", spots.T, strict=False))
        columns |= {"outlier": self.outliers.round(4), "unlike_any": self.is_unlike}
        return node_frame(self.ids, columns if self.texts is None else columns | {"text": self.texts.array})


@dataclass(frozen=True, eq=False)
class Neighborhood:
    """The earlier points as they were prepared, and what it takes to prepare others alike."""

    treatments: Sequence[Treatment]
    points: np.ndarray
    count: int

    @classmethod
    def of(
        cls, data: Points, rows: np.ndarray, treatments: Sequence[Treatment], standardize: bool, reporter: Reporter
    ) -> "Neighborhood":
        places = {name: place for place, name in enumerate(data.features)}
        points = filled(_treated(data.measured[:, [places[each.name] for each in treatments]], treatments), reporter)
        spreads = np.where(points.std(axis=0) > 0, points.std(axis=0), 1) if standardize else np.ones(len(treatments))
        scaled = [replace(each, unit=each.unit * spread) for each, spread in zip(treatments, spreads, strict=True)]
        return cls(scaled, points[rows] / spreads, min(int(NEIGHBORS.advised(data)), len(rows) - 1))

    def ties(self, ids: np.ndarray, values: np.ndarray, reporter: Reporter) -> Ties:
        is_blank = ~np.isfinite(values)
        new = filled(_treated(np.where(is_blank, np.nan, values), self.treatments), reporter, self.points)
        probes = self.points[:: 1 + len(self.points) // _MAX_PROBES]
        usual = nearest(self.points, probes, self.count + 1, reporter)[0][:, -1]
        found = nearest(self.points, new, self.count, reporter)
        return _by_distance(ids, *found, usual, len(self.points), is_blank.all(axis=1))


def ties_of(
    source: Any,
    data: Dataset,
    rows: np.ndarray,
    labels: np.ndarray,
    preparation: Any,
    standardize: bool,
    reading: Reading,
) -> Ties:
    """`rows` are the positions in `data` of the nodes that have `labels`. `preparation` is as in `Grouping`."""
    if isinstance(data, Graph):
        ties = _by_edges(source, data, rows, labels, preparation, reading)
    elif isinstance(data, Distances):
        ties = _by_given_distances(source, data, rows, reading)
    else:
        assert isinstance(data, Points)
        treatments = [Treatment(**fields | {"bulk": tuple(fields["bulk"])}) for fields in preparation]
        ids, values, texts = new_points(source, data, [each.name for each in treatments], reading)
        if blanks := int(np.count_nonzero(~np.isfinite(values))) if not data.source_features else 0:
            reading.note(f"Blank or infinite values, {blanks:,} in all, were taken from the most similar earlier row.")
        ties = Neighborhood.of(data, rows, treatments, standardize, reading).ties(ids, values, reading)
        ties = replace(ties, texts=texts)
    if len(odd := ties.ids[ties.is_unlike]):
        reading.note(f"Unlike any group: {len(odd):,} of {len(ties.ids):,}, {examples(odd)}.")
    return ties


def _treated(values: np.ndarray, treatments: Sequence[Treatment]) -> np.ndarray:
    return np.column_stack([each.tamed(column) / each.unit for each, column in zip(treatments, values.T, strict=True)])


def _by_distance(
    ids: np.ndarray, gaps: np.ndarray, places: np.ndarray, usual: np.ndarray, size: int, is_empty: np.ndarray
) -> Ties:
    """`usual` are earlier points' distances to their last neighbour. The nearest count most, so a small group holds."""
    unit = np.median(usual) or usual.mean() or 1
    weights = np.where(is_empty[:, None] | ~np.isfinite(gaps), 0, 1 / ((gaps / unit) ** 2 + 1e-9))
    starts = np.arange(0, places.size + 1, places.shape[1])
    reach = np.where(is_empty, np.nan, gaps[:, -1])
    matrix = sparse.csr_array((weights.ravel(), places.ravel(), starts), (len(ids), size))
    return Ties(ids, matrix, reach / unit, is_empty | (reach > _fence(usual)))


def _fence(usual: np.ndarray) -> float:
    """Tukey's fence for far values, and beyond all but a hundredth."""
    low, high, top = np.quantile(usual, [0.25, 0.75, 0.99])
    return float(max(high + 3 * (high - low), top))


def _by_given_distances(source: Any, data: Distances, rows: np.ndarray, reading: Reading) -> Ties:
    ids, distances = new_columns(source, data, [ColumnEncoding(title) for title in data.ids[rows]], reading)
    count = min(int(NEIGHBORS.advised(data)), len(rows) - 1)
    places = np.argsort(distances, axis=1, kind="stable")[:, :count]
    usual = np.sort(data.matrix[rows[:: 1 + len(rows) // _MAX_PROBES]][:, rows], axis=1)[:, count]
    gaps = np.take_along_axis(distances, places, axis=1)
    return _by_distance(ids, gaps, places, usual, len(rows), np.isnan(distances).all(axis=1))


def _by_edges(source: Any, data: Graph, rows: np.ndarray, labels: np.ndarray, weights: str, reading: Reading) -> Ties:
    """A node that reaches the map only through other new nodes takes over their ties."""
    new = read(source, None, None, Reading(reading.on_step, read_options=ReadOptions(kind="graph", two_mode=False)))
    assert isinstance(new, Graph)
    places = pd.Index(data.ids[rows]).get_indexer(new.ids)
    fresh, known = np.flatnonzero(places < 0), np.flatnonzero(places >= 0)
    if not len(fresh) or not len(known):
        cause = "no node that is new" if len(known) else f"no node of the map, such as {examples(data.ids[rows])}"
        raise InputError(f"These edges name {cause}; bring edges between new nodes and earlier ones.")
    edges = sparse.csr_array(weighted(new, weights).adjacency.maximum(0))[fresh]
    onto_map = sparse.csr_array((np.ones(len(known)), (known, places[known])), (len(new), len(rows)))
    ties, among = sparse.csr_array(edges @ onto_map), edges[:, fresh]
    while (is_next := (ties.sum(axis=1) == 0) & (among @ ties.sum(axis=1) > 0)).any():
        shares = sparse.diags_array(1 / np.maximum(ties.sum(axis=1), 1e-300)) @ ties
        ties = sparse.csr_array(ties + sparse.diags_array(is_next * 1.0) @ among @ shares)
    usual = _scatter(weighted(data, weights).adjacency.maximum(0)[rows][:, rows], labels)
    usual, scatter = usual[np.isfinite(usual)], _scatter(ties, labels)
    if loose := int(np.isnan(scatter).sum()):
        reading.note(f"No edges lead from {counted(loose, 'new node')} to the map; their cluster is {UNASSIGNED}.")
    return Ties(new.ids[fresh], ties, scatter / np.median(usual), ~(scatter <= max(_fence(usual), 2)))


def _scatter(ties: sparse.csr_array, labels: np.ndarray) -> np.ndarray:
    """Each node's weight over that to its strongest cluster: 1 if it has no other, and NaN without any."""
    votes = sparse.csr_array(ties @ members_of(labels))
    with np.errstate(invalid="ignore"):
        return np.asarray(votes.sum(axis=1) / votes.max(axis=1).toarray())
