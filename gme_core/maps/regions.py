"""The overview of a graph with more clusters than its embedding can part: a patch for each, as large as it is."""

import numpy as np
from scipy import sparse

from gme_core.maps.overview import MATES, members_at_random, principal_axes, tsne_of_affinities
from gme_core.runtime.progress import Reporter

_PROXIES = 1200
_SHARE_BETWEEN = 0.15
_SMOOTHING_ROUNDS = 20


def region_overview(
    points: np.ndarray,
    links: sparse.csr_array,
    regions: np.ndarray,
    seed: int,
    reporter: Reporter,
    start: np.ndarray | None,
) -> tuple[np.ndarray, np.ndarray]:
    """Coordinates, and for each node some mates from its own region."""
    random, sizes = np.random.default_rng(seed), np.bincount(regions)
    members = sparse.csr_array((1 / sizes[regions], (regions, np.arange(len(regions)))))
    begin = principal_axes(members @ points) if start is None else members @ start
    centers, radii = _patches(sparse.csr_array(members @ links @ members.T), sizes, begin, seed, reporter)
    inside = _smooth_discs(links, regions, random.normal(size=(len(regions), 2)) if start is None else start, reporter)
    mates = members_at_random(regions, np.repeat(regions[:, None], MATES, axis=1), random)
    return centers[regions] + radii[regions, None] * inside, mates


def _patches(
    between: sparse.csr_array, sizes: np.ndarray, begin: np.ndarray, seed: int, reporter: Reporter
) -> tuple[np.ndarray, np.ndarray]:
    """t-SNE of proxies, of which each region has its share, so that a large one claims more room."""
    largest = np.argsort(-sizes, kind="stable")[:_PROXIES]
    counts = np.maximum(np.round(sizes[largest] * _PROXIES / max(sizes.sum(), 2 * _PROXIES)), 1).astype(int)
    owners = np.repeat(np.arange(len(largest)), counts)
    shares = between[largest][:, largest].toarray() * sizes[largest]
    np.fill_diagonal(shares, 0)
    shares *= _SHARE_BETWEEN / np.maximum(shares.sum(axis=1, keepdims=True), 1e-30)
    np.fill_diagonal(shares, 1 - _SHARE_BETWEEN)
    affinities = (shares / counts)[owners][:, owners].astype(np.float32)
    spots = tsne_of_affinities((affinities + affinities.T) / (2 * len(owners)), begin[largest][owners], seed, reporter)
    centers = np.zeros((len(sizes), 2))
    centers[largest] = np.column_stack([np.bincount(owners, axis) for axis in spots.T]) / counts[:, None]
    radii = np.sqrt(sizes)
    radii *= spots.std() / np.sqrt(sizes.sum())
    if len(rest := np.setdiff1d(np.arange(len(sizes)), largest)):
        # A crumb starts beside the region that it has most links to.
        hosts = largest[sparse.csr_array(between[rest][:, largest]).argmax(axis=1)]
        centers[rest] = centers[hosts] + radii[hosts, None] * np.random.default_rng(seed).normal(size=(len(rest), 2))
    return centers, radii


def _smooth_discs(links: sparse.csr_array, regions: np.ndarray, begin: np.ndarray, reporter: Reporter) -> np.ndarray:
    """Each region fills the unit disc evenly, with linked nodes near each other."""
    inside = links.astype(np.float32)
    inside.data *= np.repeat(regions, np.diff(links.indptr)) == regions[links.indices]
    totals = inside.sum(axis=1)[:, None]
    spots: np.ndarray = begin.astype(np.float32)
    for _ in range(_SMOOTHING_ROUNDS):
        reporter.step("Sketching the map")
        spots = (spots + np.where(totals > 0, inside @ spots / np.maximum(totals, 1e-30), spots)) / 2
    sizes = np.bincount(regions)

    def ranks(values: np.ndarray) -> np.ndarray:
        """From 0 to 1 within each region."""
        return (np.argsort(np.lexsort((values, regions))) - (np.cumsum(sizes) - sizes)[regions] + 0.5) / sizes[regions]

    flat = spots[:, 0] + 1j * spots[:, 1]
    flat -= ((np.bincount(regions, flat.real) + 1j * np.bincount(regions, flat.imag)) / sizes)[regions]
    disc = -np.sqrt(ranks(abs(flat))) * np.exp(2j * np.pi * ranks(np.angle(flat)))
    return np.c_[disc.real, disc.imag]
