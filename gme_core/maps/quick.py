"""The quick map: t-SNE of at most a thousand landmarks, with each node placed among its nearest ones."""

import numpy as np

from gme_core.data.neighbors import nearest, nearest_others
from gme_core.progress import Job
from gme_core.spectral.kmeans import kmeans

_LANDMARKS = 1000
_MOST_WITHOUT_LANDMARKS = 1500
_ANCHORS = 5
_STEPS_PER_REPORT = 50
# (exaggeration, steps): strong attraction first, so that groups form before they spread.
_SCHEDULE = ((8.0, 100), (3.0, 50), (1.0, 250))


def quick_map(points: np.ndarray, seed: int, job: Job) -> np.ndarray:
    from gme_core.maps.spreading import spread

    place = exact_tsne if len(points) <= _MOST_WITHOUT_LANDMARKS else _by_landmarks
    return spread(place(points, seed, job), seed, job)


def _by_landmarks(points: np.ndarray, seed: int, job: Job) -> np.ndarray:
    landmarks = kmeans(points, _LANDMARKS, seed, job, rounds=6)[0].astype(float)
    if len(landmarks) <= _ANCHORS:
        return principal_plane(points)
    places = exact_tsne(landmarks, seed, job)
    distances, anchors = nearest(landmarks, points, _ANCHORS, job)
    weights = 1 / (distances**2 + 1e-12)
    # Averaging anchors that the map keeps apart would strand a node in the empty space between them.
    spacing = np.median(np.linalg.norm(places - places[nearest_others(places, _ANCHORS, job)[:, -1]], axis=1))
    apart = np.linalg.norm(places[anchors[:, :, None]] - places[anchors[:, None, :]], axis=3)
    closeness = 1 / (1 + (apart / (2 * spacing + 1e-12)) ** 4)
    centre = np.einsum("nab,nb->na", closeness, weights).argmax(axis=1)
    weights *= closeness[np.arange(len(points)), centre]
    return np.einsum("na,nad->nd", weights, places[anchors]) / weights.sum(axis=1, keepdims=True)


def exact_tsne(points: np.ndarray, seed: int, job: Job) -> np.ndarray:
    from gme_core.maps.tsne_kernel import descend

    affinities = _affinities(points, job)
    places = np.ascontiguousarray(starting_places(points, seed).T, dtype=np.float32)
    velocity = np.zeros_like(places)
    plan = [exaggeration for exaggeration, steps in _SCHEDULE for _ in range(steps // _STEPS_PER_REPORT)]
    for done, exaggeration in enumerate(plan):
        job.step("Laying out the map", done / len(plan))
        descend(affinities, places, velocity, exaggeration, len(points) / exaggeration, _STEPS_PER_REPORT)
    return places.T.astype(float)


def perplexity_for(size: int) -> float:
    return float(np.clip((size - 1) / 4, 1, 30))


def _affinities(points: np.ndarray, job: Job) -> np.ndarray:
    """Each point's Gaussian is narrowed by bisection until it covers `perplexity` neighbours."""
    size = len(points)
    perplexity = perplexity_for(size)
    neighbours = nearest_others(points, min(size - 1, int(3 * perplexity)), job)
    squares = ((points[:, None] - points[neighbours]) ** 2).sum(axis=2)
    squares -= squares.min(axis=1, keepdims=True)
    squares /= squares.mean(axis=1, keepdims=True) + 1e-12
    low, high = np.full((size, 1), -8.0), np.full((size, 1), 8.0)
    for _ in range(14):
        middle = (low + high) / 2
        exponents = -np.exp(middle) * squares
        weights = np.exp(exponents)
        mass = weights.sum(axis=1, keepdims=True)
        entropy = np.log(mass) - (weights * exponents).sum(axis=1, keepdims=True) / mass
        too_wide = entropy > np.log(perplexity)
        low, high = np.where(too_wide, middle, low), np.where(too_wide, high, middle)
    affinities = np.zeros((size, size), dtype=np.float32)
    np.put_along_axis(affinities, neighbours, np.where(weights > 1e-12, weights, 0) / mass / (2 * size), axis=1)
    return affinities + affinities.T


def principal_plane(points: np.ndarray) -> np.ndarray:
    centred = points - points.mean(axis=0)
    directions = np.linalg.eigh(centred.T @ centred)[1][:, :-3:-1]
    directions *= np.sign(directions[abs(directions).argmax(axis=0), range(directions.shape[1])])
    return np.pad(centred @ directions, ((0, 0), (0, 2 - directions.shape[1])))


def starting_places(points: np.ndarray, seed: int) -> np.ndarray:
    """The principal plane keeps the large-scale order, and a little noise parts equal points."""
    plane = principal_plane(points)
    noise = np.random.default_rng(seed).normal(scale=0.02, size=plane.shape)
    return 1e-2 * (plane / (plane[:, 0].std() or 1) + noise)
