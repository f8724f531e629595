import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy.sparse.csgraph import shortest_path

import gme_core as gme
from gme_core.data.hops import hop_counts
from gme_core.data.neighbors import nearest_others
from gme_core.runtime.progress import Reporter
from tests import zoo


def test_a_graphs_summary():
    facts = gme.load(zoo.untidy()).summary()
    assert facts == {
        "kind": "graph",
        "nodes": 38,
        "edges": 80,
        "weight": 238.0,
        "directed": False,
        "components": 3,
    }


@given(zoo.random_graphs())
def test_hops_equal_scipys(graph):
    adjacency = gme.load(nx.disjoint_union(graph, nx.path_graph(70))).adjacency
    expected = shortest_path(adjacency, unweighted=True)
    np.testing.assert_array_equal(hop_counts(adjacency, Reporter()), np.where(np.isinf(expected), 0, expected))


def test_no_point_is_its_own_neighbor_among_equals():
    found = nearest_others(np.zeros((30, 2)), 5, Reporter())
    assert not (found == np.arange(30)[:, None]).any()


def test_the_digest_covers_every_value_and_label():
    points = zoo.cloud(5000)
    changed = points.copy()
    changed[3210, 2] += 1e-9
    digests = [gme.load(points), gme.load(points.copy()), gme.load(changed), gme.load(points, ["a"] * 5000)]
    assert len({data.digest for data in digests}) == 3


@pytest.mark.parametrize(
    ("matrix", "says"),
    [
        ([[0, -1], [-1, 0]], "negative"),
        ([[1, 0.5], [0.5, 1]], "similarities"),
        ([[0, 0], [0, 0]], "zero"),
        ([[0, np.inf], [np.inf, 0]], "infinite"),
        ([[0, 1, np.nan], [1, 0, 2], [np.nan, 2, 0]], "'0' to '2' is missing"),
        ([[0, 1, 2], [1, 0, 2]], "square"),
    ],
)
def test_bad_distances(matrix, says):
    with pytest.raises(gme.InputError, match=says):
        gme.load(np.array(matrix), kind="distances")
