"""Awkward inputs. The large ones are beyond the dense solver."""

from dataclasses import dataclass
from functools import cache

import networkx as nx
import numpy as np
from hypothesis import strategies as st
from scipy.spatial.distance import cdist

import gme_core as gme


@dataclass
class Case:
    """`matrix` is the adjacency (a loop counted twice), the coordinates or the distances."""

    kind: str
    matrix: np.ndarray
    data: object


def graph(source):
    source = nx.convert_node_labels_to_integers(source)
    weights = nx.to_numpy_array(source)
    weights = weights + weights.T if source.is_directed() else weights + np.diag(weights.diagonal())
    return Case("graph", weights, gme.load(source))


def points(coordinates):
    return Case("points", coordinates, gme.load(coordinates, kind="points"))


def distances(matrix):
    return Case("distances", matrix, gme.load(matrix, kind="distances"))


def cloud(size, features=4, seed=0):
    return np.random.default_rng(seed).normal(size=(size, features)) * np.arange(1, features + 1)


def untidy():
    """Weights, a loop, a repeated edge, two components and an isolated node."""
    source = nx.MultiGraph(nx.karate_club_graph())
    source.add_weighted_edges_from([(0, 0, 2.5), (0, 1, 0.5), (34, 35, 1), (35, 36, 3)])
    source.add_node(37)
    return source


def planted(groups, size, seed, inside=14, outside=2):
    return nx.planted_partition_graph(groups, size, inside / size, outside / size / (groups - 1), seed=seed)


SMALL = {
    "two nodes": lambda: graph(nx.path_graph(2)),
    "star": lambda: graph(nx.star_graph(12)),
    "clique": lambda: graph(nx.complete_graph(9)),
    "bipartite": lambda: graph(nx.complete_bipartite_graph(5, 8)),
    "cube": lambda: graph(nx.hypercube_graph(5)),
    "equal paths": lambda: graph(nx.disjoint_union_all([nx.path_graph(7)] * 6)),
    "untidy": lambda: graph(untidy()),
    "directed": lambda: graph(nx.gnp_random_graph(30, 0.15, seed=1, directed=True)),
    "two points": lambda: points(cloud(2)),
    "cloud": lambda: points(cloud(40)),
    "wide cloud": lambda: points(cloud(12, 30)),
    # Four copies and 15 neighbours, so that no point's list ends among equals.
    "duplicate points": lambda: points(np.repeat(cloud(12), 4, axis=0)),
    "city blocks": lambda: distances(cdist(cloud(30), cloud(30), "cityblock")),
}

LARGE = {
    "hypercube": lambda: graph(nx.hypercube_graph(10)),
    "torus": lambda: graph(nx.grid_2d_graph(26, 26, periodic=True)),
    "equal components": lambda: graph(nx.disjoint_union_all([nx.path_graph(110)] * 6)),
    "many triangles": lambda: graph(nx.disjoint_union_all([nx.complete_graph(3)] * 210)),
    "large star": lambda: graph(nx.star_graph(640)),
    "large clique": lambda: graph(nx.complete_graph(610)),
    "large bipartite": lambda: graph(nx.bipartite.random_graph(300, 350, 0.02, seed=1)),
    "hubs": lambda: graph(nx.barabasi_albert_graph(700, 2, seed=1)),
    "large duplicate points": lambda: points(np.repeat(cloud(160), 4, axis=0)),
    "large wide cloud": lambda: points(cloud(620, 520)),
    "large city blocks": lambda: distances(cdist(cloud(620), cloud(620), "cityblock")),
}


@cache
def case(name):
    return (SMALL | LARGE)[name]()


@st.composite
def random_graphs(draw):
    size, seed = draw(st.integers(3, 25)), draw(st.integers(0, 10**6))
    random = np.random.default_rng(seed)
    source = nx.gnm_random_graph(size, draw(st.integers(2, 3 * size)), seed=seed)
    source.add_edges_from((node, node) for node in range(draw(st.integers(0, 2))))
    nx.set_edge_attributes(source, {edge: random.uniform(0.2, 3) for edge in source.edges}, "weight")
    return source
