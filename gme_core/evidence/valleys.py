"""The test for points: neighbouring groups are two only if a valley lies between them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from gme_core.data.components import principal_components
from gme_core.data.distances import Distances
from gme_core.data.neighbors import distances_to, neighbor_graph, neighbor_lists
from gme_core.data.points import Points
from gme_core.evidence import rule
from gme_core.evidence.divisions import connected_pieces, links_between, renumbered
from gme_core.runtime.cache import memoized
from gme_core.runtime.progress import Reporter
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.inputs import NEIGHBORS
from gme_core.samplers.view import Recipe, View, resampled
from gme_core.spectral.coordinates import scaled_coordinates
from gme_core.spectral.eigengap import positive_count
from gme_core.spectral.eigensystem import APPROXIMATE, solved

_MAX_COMPONENTS = 128
_MIN_FOR_PRODUCTS = 4000  # points, from which the columns' covariances give the components sooner
_NEIGHBORS_TESTED = 5  # of each group


@dataclass(frozen=True, eq=False)
class Cloud:
    """`points` are principal components. A link weighs less the longer it is, so a cut's weight follows the density."""

    points: np.ndarray
    links: sparse.csr_array

    def part(self, nodes: np.ndarray) -> "Cloud":
        if np.array_equal(nodes, np.arange(len(self.points))):
            return self
        return Cloud(self.points[nodes], sparse.csr_array(self.links[nodes][:, nodes]))

    def joined(self, labels: np.ndarray, reporter: Reporter, count: int | None = None) -> np.ndarray:
        """Joins neighbouring groups without a valley between them, or those with the shallowest down to `count`."""
        labels = connected_pieces(self.links, labels)
        between, known = links_between(self.links, labels), _Known()
        while (size := int(labels.max()) + 1) > (count or 1) and between.nnz:
            reporter.step("Looking for valleys")
            pairs, weights, depths = self._borders(labels, between, known, count is not None)
            failing = np.flatnonzero(depths < rule.MIN_DEPTH)
            if count is not None:
                failing = np.argsort(depths)[: np.clip(len(failing), 1, max(size - count - 2, 2) // 2)]
            if not len(failing):
                break
            # The smaller group moves, and to one neighbour only, so that a crumb cannot bridge two groups.
            failing = failing[np.argsort(weights[failing], kind="stable")]
            owners = np.arange(size)
            owners[pairs[failing, 0]] = pairs[failing, 1]
            while (owners[owners] != owners).any():
                owners = owners[owners]
            owners = renumbered(owners)
            labels, between, known = owners[labels], links_between(between, owners), known.after(owners)
        return labels

    def _borders(
        self, labels: np.ndarray, between: sparse.csr_array, known: "_Known", is_ranking: bool
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Pairs of neighbouring groups, the smaller first; the weight of their links; and their valley's depth.

        A group joins its most linked neighbour if it can, and then its other depths are NaN unless `is_ranking`.
        """
        from gme_core.evidence.valleys_kernel import dips, waists

        sizes, entries = np.bincount(labels), between.tocoo()
        by_weight = np.lexsort((-entries.data.real, entries.row))
        kept = by_weight[np.arange(entries.nnz) - between.indptr[entries.row] < _NEIGHBORS_TESTED]
        one, other = entries.row[kept].astype(np.int64), entries.col[kept].astype(np.int64)
        is_turned = (sizes[one] > sizes[other]) | ((sizes[one] == sizes[other]) & (one > other))
        pairs = np.column_stack([np.where(is_turned, other, one), np.where(is_turned, one, other)])
        firsts = np.unique(pairs[:, 0] * len(sizes) + pairs[:, 1], return_index=True)[1]
        pairs, cuts = pairs[firsts], entries.data[kept][firsts]

        depths = known.depths_of(pairs)
        new = np.flatnonzero(np.isnan(depths))
        groups, places = np.unique(pairs[new], return_inverse=True)
        grouped = _as_grouped(self.links, labels)
        both = waists(*grouped, groups)[places.reshape(-1, 2)]
        waist, crossing = both[np.arange(len(new)), both[:, :, 0].argmin(axis=1)].T
        # Neighbouring links rise and fall together, so two of them count as one observation.
        thinning = (waist - cuts[new].real) / (waist + cuts[new].real)
        depths[new] = thinning * np.sqrt((crossing + cuts[new].imag) / 2)
        shallow, by_weight = new[depths[new] < rule.MIN_DEPTH], np.argsort(cuts.real, kind="stable")
        heaviest = np.zeros(len(sizes), int)
        heaviest[pairs[by_weight, 0]] = by_weight
        leads = heaviest[pairs[shallow, 0]]

        def measure(some: np.ndarray) -> None:
            depths[some] = np.maximum(depths[some], dips(*grouped, self.points, pairs[some], rule.BORDER_STEPS))

        measure(shallow[shallow == leads])
        is_moot = (shallow != leads) & (depths[leads] < rule.MIN_DEPTH) & (not is_ranking)
        measure(shallow[(shallow != leads) & ~is_moot])
        depths[shallow[is_moot]] = np.nan
        known.depths = dict(zip(map(tuple, pairs.tolist()), depths.tolist(), strict=True))
        return pairs, cuts.real, depths


def _as_grouped(links: sparse.csr_array, labels: np.ndarray) -> tuple[Any, np.ndarray, np.ndarray, np.ndarray]:
    """The first arguments of the kernels, always in the same types, so that each is compiled once."""
    triple = links.indptr.astype(np.int64), links.indices.astype(np.int32, copy=False), links.data
    return triple, labels.astype(np.int32), np.argsort(labels, kind="stable"), np.r_[0, np.cumsum(np.bincount(labels))]


class _Known:
    """The depths between groups that have not changed since they were measured."""

    def __init__(self) -> None:
        self.depths: dict[tuple[int, ...], float] = {}

    def depths_of(self, pairs: np.ndarray) -> np.ndarray:
        return np.array([self.depths.get(tuple(pair), np.nan) for pair in pairs.tolist()])

    def after(self, owners: np.ndarray) -> "_Known":
        names = np.where(np.bincount(owners)[owners] == 1, owners, -1).tolist()
        self.depths = {(names[one], names[other]): depth for (one, other), depth in self.depths.items()}
        return self


def cloud_of(view: View, reporter: Reporter) -> Cloud | None:
    """Whatever the sampler, valleys are looked for among the nearest neighbours. None for a graph."""
    return (cloud := whole_cloud(view, reporter)) and cloud.part(view.nodes)


def whole_cloud(view: View, reporter: Reporter) -> Cloud | None:
    """With the points that the sampler leaves out."""
    if not isinstance(view.data, Points | Distances):
        return None
    return _cloud_of(view.data, view.is_standardized, reporter=Reporter(reporter.on_step))


@memoized
def _cloud_of(data: Points | Distances, standardize: bool, *, reporter: Reporter) -> Cloud:
    data = _without_steps(data)
    count = int(NEIGHBORS.advised(data))
    farthest = neighbor_lists(data, count, standardize, reporter)[:, -1]
    radii = distances_to(data, farthest, standardize)
    links = neighbor_graph(data, count, standardize, reporter)
    radii = radii + 1e-9 * (radii.max() or 1)
    links.data *= radii.mean() / (np.repeat(radii, np.diff(links.indptr)) + radii[links.indices])
    if isinstance(data, Points) and len(data) > max(_MIN_FOR_PRODUCTS, 4 * len(data.features)):
        points = principal_components(data.centered(True) if standardize else data.coordinates, _MAX_COMPONENTS)
    else:
        view = resampled(Recipe(advised_spec("pca", data, standardize=standardize)), data, reporter)
        components = solved(view, _MAX_COMPONENTS, False, 0, reporter, APPROXIMATE)
        points = scaled_coordinates(view, components, max(positive_count(components.values), 1))
    return Cloud(np.ascontiguousarray(points / (abs(points).max() or 1), float), links)


def _without_steps(data: Points | Distances) -> Points | Distances:
    """A coarse column's values are spread evenly over their steps, which would otherwise pass for valleys."""
    if not isinstance(data, Points):
        return data
    # In a coarse column, so many rows have at least fifty repeats among them.
    some = np.sort(data.coordinates[: int(10 * np.sqrt(len(data)))], axis=0)
    steps = np.zeros(len(data.features))
    for column in np.flatnonzero((some[1:] == some[:-1]).sum(axis=0) >= min(10, len(some) // 4)):
        gaps = np.diff(np.sort(data.coordinates[:, column]))
        steps[column] = np.median(gaps[gaps > 0]) if 0 < np.count_nonzero(gaps) < len(gaps) / 2 else 0
    if not steps.any():
        return data
    shifts = np.random.default_rng(0).uniform(-0.5, 0.5, data.coordinates.shape)
    return replace(data, coordinates=data.coordinates + shifts * steps)
