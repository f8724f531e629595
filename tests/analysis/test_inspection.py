import networkx as nx
import numpy as np
import pytest

import gme_core as gme
from gme_core.analysis.inspection import affinity, edges_of, find_nodes, nearest_nodes, pooled_q
from gme_core.data.subsets import subset
from tests import references, zoo


@pytest.mark.parametrize("name", list(zoo.GENERAL_SAMPLERS))
def test_affinity_and_the_pooled_matrix_are_sums_of_q(name):
    case = zoo.graph(zoo.planted(3, 60, seed=1))
    analysis, (q, marginals) = gme.analyze(case.data, name), getattr(references, name)(case)
    first, second = np.arange(10), np.arange(5, 70)
    found = affinity(analysis.view, first, second)
    assert found.q == pytest.approx(q[np.ix_(first, second)].sum())
    if analysis.view.has_probabilities:
        assert found.joint == pytest.approx((q + np.outer(marginals, marginals))[np.ix_(first, second)].sum())

    pooled = pooled_q(analysis)
    blocks = np.split(pooled.order, pooled.ends[:-1])
    assert all(len(set(analysis.clusters.labels[block])) == 1 for block in blocks)
    expected = [[q[np.ix_(rows, columns)].mean() for columns in blocks[:9]] for rows in blocks[:9]]
    np.testing.assert_allclose(pooled.means[:9, :9], expected, atol=1e-9 * abs(q).max())


def test_a_node_by_name_with_its_edges_and_neighbors():
    analysis, graph = gme.analyze(gme.load("les_miserables"), "edge"), nx.les_miserables_graph()
    ids = analysis.view.ids
    (node,) = find_nodes(analysis.view, " myriel")
    others, weights = edges_of(analysis.view, node)
    assert dict(zip(ids[others], weights, strict=True)) == {
        other: edge["weight"] for other, edge in graph["Myriel"].items()
    }
    assert set(ids[nearest_nodes(analysis, node, 9)]) < set(graph["Myriel"])
    assert set(ids[find_nodes(analysis.view, "thenard")]) == {"Thenardier", "MmeThenardier"}
    assert any(name.startswith("near Valjean") for name in analysis.names)


@pytest.mark.parametrize("case", ["untidy", "cloud", "city blocks"])
def test_a_subset_keeps_its_nodes_data(case):
    whole, nodes = zoo.case(case), np.array([0, 1, 2, 7, 20])
    part = subset(whole.data, nodes)
    assert part.ids.tolist() == ["0", "1", "2", "7", "20"]
    if case == "cloud":
        np.testing.assert_array_equal(part.coordinates, whole.matrix[nodes])
    else:
        matrix = part.adjacency.toarray() if case == "untidy" else part.matrix
        np.testing.assert_array_equal(matrix, whole.matrix[np.ix_(nodes, nodes)])


def test_a_search_needs_no_accents_and_prefers_the_name_as_it_was_typed():
    view = gme.sample(gme.load(nx.path_graph(["Türkiye", "Łódź", "Peru", "Perú"])))
    found = [view.ids[find_nodes(view, text)].tolist() for text in ("Turkiye", "lodz", "peru", "Perú")]
    assert found == [["Türkiye"], ["Łódź"], ["Peru", "Perú"], ["Perú"]]
