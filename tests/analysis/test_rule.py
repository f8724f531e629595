"""What the rule for groups promises on any data. How often it is right is measured in benchmarks/verdict.py."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist
from sklearn.datasets import load_iris, make_blobs
from sklearn.metrics import adjusted_rand_score

import gme_core as gme
from gme_core.clustering.resolutions import modularity_ladder
from gme_core.evidence.recurrence import ABSENT, rand_indices
from gme_core.runtime import threads
from gme_core.runtime.progress import Reporter
from gme_core.viewer.summary import summary_of
from tests import zoo


@pytest.mark.parametrize("spec", ["edge", "walk"])
def test_each_rung_scores_the_modularity_at_its_resolution(spec):
    view = gme.sample(gme.load(zoo.planted(4, 20, seed=1)), spec)
    joint = view.operator @ np.eye(len(view)) + (chance := np.outer(view.marginals, view.marginals))
    rungs = modularity_ladder(view, (8.0, 1.0, 0.1), 0, reporter=Reporter())
    for resolution, labels, score in rungs:
        assert score == pytest.approx((joint - resolution * chance)[labels[:, None] == labels].sum())
    assert rungs[0][1].max() > rungs[1][1].max() > rungs[2][1].max()


def test_recurrence_is_the_adjusted_rand_index_over_the_nodes_of_the_copy():
    random = np.random.default_rng(0)
    own, again = random.integers(4, size=(2, 90)), random.integers(3, size=(3, 90))
    again[0], again[:, :20] = own[0] % 3, ABSENT
    dense = [[adjusted_rand_score(one[20:], other[20:]) for other in again] for one in own]
    np.testing.assert_allclose(rand_indices(own, again), dense)


def test_more_blobs_than_eigenvectors_and_a_rare_one_are_counted():
    centers = 20 * np.indices((8, 7)).reshape(2, -1).T
    points, groups = make_blobs([400, 17, *[25] * 54], centers=centers, random_state=0)
    result = gme.analyze(points)
    assert (result.verdict, adjusted_rand_score(groups, result.clusters.labels)) == (
        "56 groups, well beyond chance.",
        1,
    )


@pytest.mark.parametrize("ties", ["copies", "answers"])
def test_ties_make_no_groups(ties):
    random = np.random.default_rng(0)
    points = random.normal(size=(90, 3)).repeat(9, axis=0) if ties == "copies" else random.integers(1, 6, (700, 3))
    assert not gme.analyze(gme.load(points.astype(float), kind="points")).has_groups


@pytest.mark.parametrize("kind", ["points", "distances"])
def test_neither_the_order_of_the_rows_nor_the_threads_matter(kind, monkeypatch):
    def result_for(points):
        return gme.analyze(gme.load(points if kind == "points" else cdist(points, points), kind=kind), k=5)

    points, order = load_iris().data, np.random.default_rng(0).permutation(150)
    first = result_for(points)
    labels = first.clusters.labels
    monkeypatch.setattr(threads, "cores", lambda: 1)
    second = result_for(points[order])
    assert adjusted_rand_score(labels[order], second.clusters.labels) == 1
    assert first.candidates.equals(second.candidates)


def test_clusters_are_connected_and_stray_pieces_share_a_named_one():
    graph = nx.disjoint_union_all([zoo.planted(3, 60, seed=0), *[nx.path_graph(2)] * 9])
    result = gme.analyze(graph)
    assert result.verdict == "3 groups, well beyond chance, and small separate pieces."
    strays, nodes = result.names.index("Small separate pieces"), result.view.ids.astype(int)
    assert sorted(nodes[result.clusters.labels == strays]) == list(range(180, 198))
    for cluster in {0, 1, 2, 3} - {strays}:
        assert nx.is_connected(graph.subgraph(nodes[result.clusters.labels == cluster]))


def test_a_grid_has_no_natural_borders():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(25, 30))
    assert gme.analyze(grid).verdict.endswith("regions of a mesh, without natural borders.")


def test_the_headline_is_about_the_map_and_the_chart_quotes_the_table():
    result = gme.analyze("nested_groups")
    assert summary_of(result.replace(k=5))["verdict"] == "5 clusters with these settings."
    dots, table = summary_of(result)["recurrence"]["candidates"], result.candidates.set_index("clusters")
    assert [dot["recurrence"] for dot in dots] == table["recurrence"][: len(dots)].tolist()
    assert table.loc[table["chosen"] != "", "chosen"].to_dict() == {4: "level", 16: "default"}
    assert result.evidence.best.in_words() in result.describe()


def test_without_groups_the_steadiest_division_is_the_next_step():
    result = gme.analyze("swiss_roll")
    count = len(result.replace(method="softmax").clusters.sizes)
    assert f"steadiest mere division has {count} parts" in summary_of(result)["remark"]
    assert summary_of(result.replace(k=count))["verdict"] == f"A mere division in {count}."


@pytest.mark.slow
def test_many_topics_stay_apart_whatever_the_order_of_the_texts(shared):
    texts = pd.read_csv(shared / "data/work/bank_questions.csv")[["text"]]
    order = np.random.default_rng(0).permutation(len(texts))
    first, second = (gme.analyze(each).clusters for each in (texts, texts.iloc[order].reset_index(drop=True)))
    assert first.sizes[0] < len(texts) / 10
    assert adjusted_rand_score(first.labels[order], second.labels) == 1
