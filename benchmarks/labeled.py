"""Real graphs and tables with known groups, and what the peers make of them."""

import random
from collections.abc import Iterator

import igraph
import numpy as np
import pandas as pd
from scipy import sparse
from scipy.spatial import KDTree
from sklearn.cluster import HDBSCAN
from sklearn.datasets import load_iris
from sklearn.neighbors import kneighbors_graph

import gme_core as gme
from benchmarks.measuring import SHARED_DATA
from gme_core.clustering.scores import adjusted_rand
from gme_core.data.dataset import Dataset
from gme_core.data.points import Points

Labeled = tuple[str, Dataset, pd.Series]
_SAMPLES = SHARED_DATA.parent / "samples"


def labeled_graphs() -> Iterator[Labeled]:
    folders = [path.parent for path in sorted(SHARED_DATA.glob("*/labels.csv"))]
    for source in ("karate", *folders, _SAMPLES / "country_borders", _SAMPLES / "us_flights"):
        yield _with_first_label(gme.load(source))


def labeled_tables() -> Iterator[Labeled]:
    for name in ("blood_cells", "foods", "words"):
        points = gme.load(_SAMPLES / name / "points.csv.gz", _SAMPLES / name / "labels.csv")
        yield name, points, points.labels.iloc[:, 0]
    for name in ("wine", "digits"):
        yield _with_first_label(gme.load(name))
    penguins = pd.read_csv(SHARED_DATA / "points" / "penguins.csv").dropna()
    yield "penguins", gme.load(penguins.filter(regex="_mm$|_g$").to_numpy(), kind="points"), penguins["species"]
    iris = load_iris()
    yield "iris", gme.load(iris.data, kind="points"), pd.Series(iris.target)


def _with_first_label(data: Dataset) -> Labeled:
    return data.name, data, data.labels.iloc[:, 0]


def agreement(known: pd.Series, labels: np.ndarray) -> float:
    is_known = known.notna().to_numpy()
    return adjusted_rand(known.to_numpy()[is_known], labels[is_known])


def leiden(adjacency: sparse.csr_array, seed: int) -> np.ndarray:
    graph, weights = _seeded_graph(adjacency, seed)
    return np.array(graph.community_leiden("modularity", weights, n_iterations=-1).membership)


def infomap(adjacency: sparse.csr_array, seed: int) -> np.ndarray:
    graph, weights = _seeded_graph(adjacency, seed)
    return np.array(graph.community_infomap(weights, trials=3).membership)


def _seeded_graph(adjacency: sparse.csr_array, seed: int) -> tuple[igraph.Graph, list[float]]:
    edges = sparse.triu(adjacency, format="coo")
    random.seed(seed)
    return igraph.Graph(adjacency.shape[0], np.c_[edges.row, edges.col]), edges.data.tolist()


def hdbscan(points: np.ndarray) -> np.ndarray:
    """With each point of noise joined to the nearest cluster."""
    labels = HDBSCAN(min_cluster_size=15, copy=True).fit_predict(points)
    if (is_placed := labels >= 0).any():
        return np.asarray(labels[is_placed][KDTree(points[is_placed]).query(points)[1]])
    return np.asarray(labels)


def peers_on_table(points: Points, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """HDBSCAN, and Leiden on 15 neighbours. They get standardized columns where the scales differ widely."""
    coordinates = points.centered(points.scales_differ())
    neighbors = kneighbors_graph(coordinates, 15)
    return HDBSCAN(copy=True).fit_predict(coordinates), leiden(sparse.csr_array(neighbors + neighbors.T), seed)
