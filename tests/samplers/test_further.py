"""What time, direction, attributes, signs and sides each promise beyond the contract."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from scipy.linalg import expm

import gme_core as gme
from gme_core.analysis.cluster_table import cluster_table
from gme_core.analysis.inspection import in_and_out
from gme_core.clustering.scores import agreements
from gme_core.runtime.progress import Reporter
from gme_core.samplers.registry import CORE, samplers_for
from tests import zoo


@pytest.mark.parametrize("time", [0.01, 1, 100])
def test_modularity_under_diffusion_is_markov_stability(time):
    source = nx.karate_club_graph()
    found = gme.cluster(gme.sample(gme.load(source), f"diffusion:time={time}"), k=3)
    degrees = nx.to_numpy_array(source).sum(axis=1)
    flow = expm(-time * nx.laplacian_matrix(source).toarray() / degrees[:, None])
    shares, members = degrees / degrees.sum(), np.eye(3)[found.labels]
    assert found.modularity == pytest.approx(np.trace(members.T @ (shares[:, None] * (flow - shares)) @ members))


@given(zoo.random_graphs())
def test_the_marginals_of_pagerank_are_networkxs(undirected):
    directed = nx.DiGraph(undirected.edges(data=True))
    for source in (undirected, directed):
        view = gme.sample(gme.load(source), "pagerank:damping=0.9")
        expected = nx.pagerank(source, 0.9, tol=1e-13, max_iter=1000)
        np.testing.assert_allclose(view.marginals, [expected[int(node)] for node in view.ids], atol=1e-9)
    against = nx.pagerank(directed.reverse(), 0.9, tol=1e-13, max_iter=1000)
    both = np.array([(expected[int(node)], against[int(node)]) for node in view.ids])
    np.testing.assert_allclose(in_and_out(view, Reporter()), both * len(view), atol=1e-7)


def test_pagerank_reads_a_silent_table_from_source_to_target():
    table = pd.DataFrame({"source": list("dcba"), "target": list("aaab")})
    silent, directed, undirected = (
        gme.sample(gme.load(table, directed=way), "pagerank") for way in (None, True, False)
    )
    np.testing.assert_array_equal(silent.marginals, directed.marginals)
    assert abs(silent.marginals - undirected.marginals).max() > 0.05
    assert ["from source to target" in " ".join(view.notes) for view in (silent, directed)] == [True, False]


@pytest.mark.parametrize(
    ("sample", "label", "plain", "further"),
    [
        ("web_pages", "topic", "edge", "pagerank"),
        ("researchers", "field", "edge", "attributed"),
        ("rival_camps", "camp", "signed:negative=attract", "signed"),
    ],
)
def test_a_sample_needs_its_sampler(sample, label, plain, further):
    data = gme.load(sample)
    scores = [agreements(gme.cluster(gme.sample(data, spec)).labels, data.labels)[label] for spec in (plain, further)]
    assert scores[0] < 0.1 < 0.85 < scores[1]
    assert list(samplers_for(data))[:5] == list(CORE)
    assert further in samplers_for(data)
    assert further not in samplers_for(gme.load("karate"))


@pytest.mark.parametrize(
    ("sample", "name", "missing"),
    [("karate", "attributed", "--attributes"), ("wine", "attributed", "a graph"), ("karate", "side", "--two-mode")],
)
def test_a_sampler_that_does_not_fit_says_what_is_missing(sample, name, missing):
    with pytest.raises(gme.InputError, match=missing):
        gme.sample(gme.load(sample), name)


@pytest.fixture
def people():
    random = np.random.default_rng(0)
    columns = {
        "team": np.repeat(["red", "blue"], 17),
        "visits": random.poisson(1.5, 34) / 2,
        "pay": random.normal(5e4, 1e4, 34),
    }
    return pd.DataFrame(columns).rename_axis("node")


def test_wide_long_and_in_file_attributes_are_the_same(people, tmp_path):
    plain = nx.Graph(nx.karate_club_graph().edges)
    described = plain.copy()
    nx.set_node_attributes(described, people.to_dict("index"))
    nx.write_graphml(described, tmp_path / "graph.graphml")
    long = people.reset_index().melt("node", var_name="attribute")
    sets = [gme.load(plain, attributes=people), gme.load(plain, attributes=long), gme.load(tmp_path / "graph.graphml")]
    views = [gme.sample(data, "attributed") for data in sets]
    for view in views:
        np.testing.assert_allclose(view.operator.to_array(), views[0].operator.to_array(), atol=1e-12)
        assert "Measurements count as low, middle or high, by rank: 'pay'." in view.notes


def test_a_word_among_an_attributes_numbers_is_refused():
    long = pd.DataFrame({"node": [0, 1, 2], "attribute": "age", "value": ["31", "4o", "52"]})
    with pytest.raises(gme.InputError, match=r"'4o' as the value of 'age'"):
        gme.load("karate", attributes=long)


@pytest.mark.parametrize("columns", [["value", "attribute", "node"], ["node", "remark", "attribute", "value"]])
def test_long_attributes_are_found_by_their_titles_and_slips_are_noted(columns):
    long = pd.DataFrame({"node": [0, 0, 1], "attribute": ["jazz", "pop", "Jazz"], "value": [2, 3, 5], "remark": "ok"})
    data = gme.load("karate", attributes=long[columns])
    assert data.attribute_names == (("Jazz", ""), ("jazz", ""), ("pop", ""))
    assert data.attributes[:2].toarray().tolist() == [[0, 2, 3], [5, 0, 0]]
    assert "'Jazz' and 'jazz' count as two attributes" in data.notes[-1]


def test_clusters_list_the_attributes_that_mark_them():
    table = cluster_table(gme.analyze(gme.load("researchers"), "attributed"))
    marks = {next(iter(row.labels["field"])): set(row.attributes) for row in table.itertuples()}
    assert len(marks["geology"]) == 3
    assert marks["geology"] < {"basalt", "fault", "magma", "fossil", "glacier", "quartz"}


def test_auto_uses_attributes():
    data = gme.load("researchers")
    truth = data.labels["field"].to_numpy()
    found = gme.classify(data, dict(zip(data.ids[::10], truth[::10], strict=True)))
    assert found.sampler.startswith("attributed")
    assert np.mean(found.labels == truth) > 0.9


@pytest.mark.parametrize("classes", [["x", "y", "z"], [0, 1, 2], [0, 1]])
@pytest.mark.parametrize("route", ["in the graph", "wide", "long", "by title"])
def test_the_predicted_column_is_never_an_attribute(route, classes):
    random, source = np.random.default_rng(0), nx.gnm_random_graph(150, 600, seed=0)
    truth = random.choice(classes, 150)
    table = pd.DataFrame({"answer": truth, "noise": random.choice(list("abc"), 150)}).rename_axis("node")
    known = dict(enumerate(truth[:50].tolist()))
    if route == "in the graph":
        nx.set_node_attributes(source, table.to_dict("index"))
        data = gme.load(source)
    elif route == "by title":
        data = gme.load(
            source,
            pd.Series(known, name="Answer"),
            attributes=table.assign(answer="no. " + table["answer"].astype(str)),
        )
        known = "Answer"
    else:
        data = gme.load(
            source, attributes=table if route == "wide" else table.reset_index().melt("node", var_name="attribute")
        )
    found = gme.classify(data, known)
    assert "Not used as an attribute, since it is what is being predicted: 'answer'." in found.notes
    assert found.ranking["sampler"].str.startswith("attributed").any()
    assert np.mean(found.labels[50:].astype(str) == truth[50:].astype(str)) < 0.65


def test_a_signed_graph_is_classified_by_its_signs():
    data = gme.load("rival_camps")
    truth = data.labels["camp"].to_numpy()
    found = gme.classify(data, dict(zip(data.ids[::10], truth[::10], strict=True)))
    assert (found.sampler, np.mean(found.labels == truth)) == ("signed", pytest.approx(1, abs=0.03))


def test_attributes_reach_a_component_that_no_known_node_is_in():
    source = nx.disjoint_union_all([nx.complete_graph(12)] * 5)
    words = {node: ["cat", "dog", "cat", "dog", "eel"][node // 12] for node in source}
    known = {node: node // 12 for node in range(0, 24, 2)}
    found = gme.classify(gme.load(source, attributes=words), known, "attributed")
    assert found.labels[24:48].tolist() == [0] * 12 + [1] * 12
    assert (found.confidence[24:] > 0).tolist() == [True] * 24 + [False] * 12
