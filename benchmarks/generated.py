"""Noise, and data with a known number of groups, for the benchmark of the verdict."""

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.spatial import Delaunay
from sklearn.datasets import make_circles, make_moons, make_swiss_roll

import gme_core as gme
from gme_core.data.dataset import Dataset

GRAPH_NOISE = ("random", "regular", "heavy-tailed")
CLOUD_NOISE = ("Gaussian", "uniform", "skewed")
TIED_NOISE = ("repeated", "rounded", "answers", "one coarse column")
Planted = tuple[Dataset, np.ndarray]


def graph_of(pairs: np.ndarray, size: int) -> Dataset:
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    arcs = sparse.csr_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(size, size))
    return gme.load(sparse.csr_array((arcs + arcs.T) > 0, dtype=float))


def noise_graph(kind: str, size: int, degree: float, random: np.random.Generator) -> Dataset:
    if kind == "regular":
        edges = nx.random_regular_graph(int(degree), size + size % 2, int(random.integers(2**31))).edges
        return graph_of(np.array(edges), size + size % 2)
    if kind == "heavy-tailed" and random.random() < 0.5:
        edges = nx.barabasi_albert_graph(size, round(degree / 2), int(random.integers(2**31))).edges
        return graph_of(np.array(edges), size)
    weights = 1 + random.pareto(1.6, size) if kind == "heavy-tailed" else np.ones(size)
    return graph_of(random.choice(size, (int(size * degree / 2), 2), p=weights / weights.sum()), size)


def noise_cloud(kind: str, size: int, features: int, random: np.random.Generator) -> Dataset:
    """A third are stretched, and a third are stretched and turned."""
    shape = size, features
    if kind == "skewed" and random.random() < 0.5:
        points = random.lognormal(0, random.uniform(0.5, 1), shape)
    elif kind == "skewed":
        points = random.exponential(1, shape)
    else:
        points = random.normal(size=shape) if kind == "Gaussian" else random.random(shape)
    distortion = random.integers(3)
    if distortion > 0:
        points = points * random.uniform(1, 4, features)
    if distortion > 1:
        points = points @ np.linalg.qr(random.normal(size=(features, features)))[0]
    return gme.load(points, kind="points")


def shares(count: int, are_equal: bool, random: np.random.Generator) -> np.ndarray:
    sizes = np.ones(count) if are_equal else random.uniform(1, 3, count)
    return sizes / sizes.sum()


def block_model(size: int, count: int, are_equal: bool, random: np.random.Generator) -> Planted:
    """The smallest group's eigenvalue is from 1.5 to 2.2 times the Kesten–Stigum threshold."""
    groups = random.choice(count, size, p=(parts := shares(count, are_equal, random)))
    kept = random.uniform(0.55, 0.8)  # the share of edges that are bound to stay in their group
    degree = (random.uniform(1.5, 2.2) / kept) ** 2
    sources = random.integers(size, size=int(size * degree / 2))
    members = np.argsort(groups, kind="stable")
    sizes = np.bincount(groups, minlength=len(parts))
    inside = members[(np.cumsum(sizes) - sizes)[groups[sources]] + random.integers(sizes[groups[sources]])]
    targets = np.where(random.random(len(sources)) < kept, inside, random.integers(size, size=len(sources)))
    return graph_of(np.c_[sources, targets], size), groups


def blobs(size: int, count: int, features: int, random: np.random.Generator) -> Planted:
    """The closest two centres are from 6 to 9 standard deviations apart."""
    groups = random.choice(count, size, p=shares(count, False, random))
    trials = random.uniform(-1, 1, (30, count, features))
    gaps = [np.sort(np.linalg.norm(each[:, None] - each, axis=2), axis=None)[count] for each in trials]
    centers = trials[np.argmax(gaps)] * random.uniform(6, 9) / max(gaps)
    return gme.load(centers[groups] + random.normal(size=(size, features)), kind="points"), groups


def curves(kind: str, size: int, random: np.random.Generator) -> Planted:
    seed = int(random.integers(2**31))
    if kind == "moons":
        points, groups = make_moons(size, noise=random.uniform(0.04, 0.1), random_state=seed)
    else:
        points, groups = make_circles(size, noise=random.uniform(0.03, 0.06), factor=0.5, random_state=seed)
    return gme.load(points, kind="points"), groups


def swiss_roll(size: int, random: np.random.Generator) -> Dataset:
    points = make_swiss_roll(size, noise=random.uniform(0, 0.4), random_state=int(random.integers(2**31)))[0]
    return gme.load(points, kind="points")


def far_blobs(count: int, features: int, random: np.random.Generator) -> Planted:
    """Of 20 to 60 points each, on a turned lattice with 20 standard deviations between neighbours."""
    side = int(np.ceil(count ** (1 / min(features, 3))))
    centers = np.zeros((count, features))
    centers[:, :3] = 20 * np.array(np.unravel_index(np.arange(count), (side,) * min(features, 3))).T
    groups = np.repeat(np.arange(count), random.integers(20, 61, count))
    centers = centers @ np.linalg.qr(random.normal(size=(features, features)))[0]
    return gme.load(centers[groups] + random.normal(size=(len(groups), features)), kind="points"), groups


def unequal_blobs(sizes: tuple[int, ...], features: int, random: np.random.Generator) -> Planted:
    groups = np.repeat(np.arange(len(sizes)), sizes)
    points = random.normal(size=(len(groups), features))
    points[:, 0] += 15 * groups
    return gme.load(points, kind="points"), groups


def tied_noise(kind: str, size: int, features: int, random: np.random.Generator) -> Dataset:
    points = random.normal(size=(size, features))
    if kind == "repeated":
        points = points[random.integers(size // random.integers(3, 12), size=size)]
    elif kind == "rounded":
        points = np.round(points * random.uniform(1, 3))
    elif kind == "answers":
        points = random.integers(1, 6, (size, features)).astype(float)
    else:
        points[:, 0] = np.round(points[:, 0])
    return gme.load(points, kind="points")


def mesh(kind: str, size: int, random: np.random.Generator) -> Dataset:
    if kind == "grid":
        side = round(np.sqrt(size / random.uniform(1, 2)))
        return gme.load(nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, size // side)))
    triangles = Delaunay(random.random((size, 2))).simplices
    return graph_of(np.vstack([triangles[:, :2], triangles[:, 1:], triangles[:, ::2]]), size)
