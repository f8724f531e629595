"""The quick map: an overview of the embedding, refined until each node lies beside its neighbours in the data."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from gme_core.maps.descent import descent
from gme_core.maps.overview import embedding_overview
from gme_core.maps.regions import region_overview
from gme_core.runtime.progress import Reporter

_SHARE_OF_MATES = 0.25
_MIN_REACH = 30  # on a small map, no link is too long
# The overview's spread, over √n. Forces fade with distance, so a wide start keeps its gaps while the insides settle.
_SPREAD = 0.5
_EXAGGERATIONS = np.r_[np.geomspace(4, 1.1, 60), np.full(140, 1.1)]
_MAX_FOR_ALL_STEPS = 100_000


def quick_pictures(
    points: np.ndarray,
    links: sparse.csr_array,
    seed: int,
    reporter: Reporter,
    *,
    regions: np.ndarray | None = None,
    start: np.ndarray | None = None,
    plane: np.ndarray | None = None,
) -> Iterator[np.ndarray]:
    """Ever better maps of the embedding `points`. `links` has each node's neighbours in the data, as its row.

    `regions` are clusters that the embedding has too few dimensions to part. `start` is an earlier map of the same
    nodes, whose arrangement the new one keeps where it can. Points that lie in a `plane` are their own overview,
    since flattening their embedding could only tear them.
    """
    from gme_core.maps.spreading import spread

    size, random = len(points), np.random.default_rng(seed)
    if regions is None:
        coordinates, mates = embedding_overview(points, seed, reporter, start)
    else:
        coordinates, mates = region_overview(points, links, regions, seed, reporter, start)
    coordinates = coordinates if plane is None else plane
    coordinates = (coordinates - coordinates.mean(axis=0)) * _SPREAD * np.sqrt(size) / (coordinates.std() or 1)
    coordinates += random.normal(scale=0.3, size=coordinates.shape)  # equal points need a direction to part in
    yield coordinates
    exaggerations = _EXAGGERATIONS[:: 1 if size <= _MAX_FOR_ALL_STEPS else 2].tolist()
    picture = coordinates
    for picture in descent(_affinities(links, mates, coordinates), coordinates, exaggerations, reporter):
        yield picture
    yield spread(picture, seed, reporter)


def _affinities(links: sparse.csr_array, mates: np.ndarray, overview: np.ndarray) -> sparse.csr_array:
    """Links alone would fill a disc evenly. `mates`, a few nodes from around each in the overview, keep the gaps.

    A link across the map cannot be honoured and would only blur the groups, so its weight goes to the mates.
    """
    counts, totals = np.diff(links.indptr), links.sum(axis=1)
    spots = (overview[:, 0] + 1j * overview[:, 1]).astype(np.complex64)
    lengths = abs(np.repeat(spots, counts) - spots[links.indices]) / np.float32(max(overview.std(), _MIN_REACH))
    steps = links.astype(np.float32)
    steps.data *= np.repeat((1 - _SHARE_OF_MATES) / np.where(totals > 0, totals, 1), counts) / (1 + lengths**2)
    weights = np.repeat((1 - steps.sum(axis=1)) / mates.shape[1], mates.shape[1]).astype(np.float32)
    starts = np.arange(0, mates.size + 1, mates.shape[1], dtype=np.int32)
    one_way = steps + sparse.csr_array((weights, mates.ravel().astype(np.int32), starts), shape=links.shape)
    one_way.data /= 2
    return sparse.csr_array(one_way + one_way.T)
