import networkx as nx
import numpy as np
import pytest

import gme_core as gme
from gme_core.runtime.progress import Reporter
from gme_core.spectral.components import component_eigenpairs
from gme_core.spectral.problem import Problem
from tests import references, zoo


@pytest.fixture(scope="module")
def archipelago():
    """Uneven components, many equal ones, isolated nodes and one wider than a slice of columns, all interleaved."""
    parts = [nx.barabasi_albert_graph(size, 2, seed=size) for size in (*range(4, 30), 80)]
    graph = nx.disjoint_union_all([*parts, *[nx.cycle_graph(6)] * 25, nx.empty_graph(4)])
    shuffled = nx.empty_graph(len(graph))
    shuffled.add_edges_from(np.random.default_rng(0).permutation(len(graph))[np.array(graph.edges)].tolist())
    return zoo.graph(shuffled)


@pytest.mark.parametrize("name", ["edge", "walk"])
@pytest.mark.parametrize("balance", [False, True])
@pytest.mark.parametrize("dim", [20, 150])
def test_solving_by_component_is_exact(archipelago, name, balance, dim):
    view = gme.sample(archipelago.data, name)
    values, vectors = references.spectrum(*getattr(references, name)(archipelago), balance)
    found = component_eigenpairs(Problem.of(view, balance), dim, Reporter())
    np.testing.assert_allclose(found[0], values[:dim], rtol=1e-9)
    references.assert_matches(gme.embed(view, dim, balance=balance), values, vectors)


def test_eigenvalues_below_zero_are_left_to_another_solver(archipelago):
    view = gme.sample(archipelago.data, "edge")
    references.assert_matches(gme.embed(view, 500), *references.spectrum(*references.edge(archipelago), False))
