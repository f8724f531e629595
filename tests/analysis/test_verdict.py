"""Single seeded cases. How often the verdict is right is measured in benchmarks/verdict.py."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist
from sklearn.datasets import make_blobs, make_circles, make_moons
from sklearn.metrics import adjusted_rand_score

import gme_core as gme
from gme_core.cli.main import main
from gme_core.evidence import noise_floor
from gme_core.runtime.progress import Reporter
from gme_core.samplers.advice import advised_spec
from gme_core.samplers.registry import CORE
from tests import zoo

NOISE = {
    "random graph": lambda: nx.gnm_random_graph(300, 900, seed=1),
    "hubs": lambda: nx.expected_degree_graph(40 / np.sqrt(np.arange(1, 201)), seed=1, selfloops=False),
    "Gaussian": lambda: np.random.default_rng(1).normal(size=(300, 10)),
    "skewed": lambda: np.random.default_rng(1).exponential(size=(250, 3)),
}


def sparse_blocks(count, size):
    return zoo.planted(count, size, seed=2, inside=6, outside=1.2), np.repeat(np.arange(count), size)


def blob_distances():
    points, groups = make_blobs([30, 50, 80], 6, random_state=3)
    return gme.load(cdist(points, points), kind="distances"), groups


PLANTED = {
    "two sparse blocks": lambda: sparse_blocks(2, 400),
    "seven sparse blocks": lambda: sparse_blocks(7, 120),
    "separate triangles": lambda: (nx.caveman_graph(30, 3), np.repeat(np.arange(30), 3)),
    "unequal blobs": lambda: make_blobs([40, 60, 150, 300], 5, random_state=1),
    "moons": lambda: make_moons(400, noise=0.07, random_state=1),
    "circles": lambda: make_circles(2300, noise=0.05, factor=0.5, random_state=1),
    "distances": blob_distances,
}


@pytest.mark.parametrize("name", CORE)
@pytest.mark.parametrize("kind", NOISE)
def test_noise_is_one_cluster(kind, name):
    data = gme.load(NOISE[kind]())
    result = gme.analyze(data, advised_spec(name, data))
    assert (result.has_groups, result.levels, result.verdict) == (False, (), "No groups beyond chance.")
    assert (len(result.clusters.sizes), result.clusters.modularity) == (1, 0)
    assert not gme.embed(result.view).clear_gap


@pytest.mark.parametrize("kind", PLANTED)
def test_planted_groups_are_counted(kind):
    data, groups = PLANTED[kind]()
    result = gme.analyze(data)
    assert result.verdict.startswith(f"{len(set(groups))} groups")
    assert adjusted_rand_score(groups, result.clusters.labels) > (0.7 if "sparse" in kind else 0.95)
    if result.data.kind == "graph":  # equal patches of one smooth cloud can outscore unequal blobs
        assert result.clusters.modularity > result.chance_modularity


def test_levels_run_from_coarse_to_fine_and_each_is_a_k():
    result = gme.analyze("nested_groups")
    for level, title in zip(result.levels, ("family", "group"), strict=True):
        assert (adjusted_rand_score(result.data.labels[title], level.labels), level.method) == (1, "softmax")
        np.testing.assert_array_equal(result.replace(k=len(level.sizes)).clusters.labels, level.labels)


def test_softmax_keeps_groups_whose_merging_would_score_higher():
    result = gme.analyze("nested_groups", "walk:length=10", k=16)
    assert result.replace(k=4).clusters.modularity > result.clusters.modularity
    assert adjusted_rand_score(result.data.labels["group"], result.clusters.labels) > 0.9


def test_a_shape_has_a_signal_and_a_faithful_map_but_no_groups():
    result = gme.analyze("swiss_roll")
    assert (result.has_groups, result.spectrum.signal > 0) == (False, True)
    points, flat = result.data.coordinates, result.layout.coordinates
    nearest = [np.argsort(cdist(each, each), axis=1)[:, 1:11] for each in (points, flat)]
    assert (nearest[0][:, :, None] == nearest[1][:, None]).any(axis=2).mean() > 0.5


def test_a_signal_past_the_window_is_at_least_that_and_hides_no_group():
    result = gme.analyze(nx.connected_caveman_graph(70, 9))
    assert (result.spectrum.signal, result.spectrum.is_cut_short, len(result.clusters.sizes)) == (48, True, 70)
    assert "At least 48" in result.dimension.reason
    assert result.verdict.startswith("70 groups")


@pytest.mark.parametrize("spec", ["edge", "walk", "exponential", "resistance", "pca"])
def test_a_nulls_top_eigenvalue_is_that_of_the_dense_matrix(spec):
    view = gme.sample(gme.load(zoo.planted(3, 40, seed=0)), spec)
    null = noise_floor.null_view(view.data, view.recipe, True, 0, 1, Reporter())
    scale = (null.marginals + null.marginals.mean()) ** -0.5 if null.has_probabilities else np.ones(len(null))
    dense = np.linalg.eigvalsh(scale[:, None] * (null.operator @ np.eye(len(null))) * scale)[-1]
    assert noise_floor._null_top(view.data, view.recipe, True, 0, 1, Reporter()) == pytest.approx(dense, rel=0.01)


def test_a_plug_in_gets_a_floor_without_further_code():
    @gme.register
    class Squared(gme.Sampler):
        name = "squared"

        def matrix(self, data):
            return (paths := data.adjacency @ data.adjacency) / paths.sum()

    assert gme.analyze(zoo.planted(3, 60, seed=0), "squared").spectrum.signal == 2
    assert gme.analyze(NOISE["random graph"](), "squared").spectrum.signal == 0


def test_stability_singles_out_a_torn_node_and_clusters_of_noise():
    graph = nx.disjoint_union(nx.complete_graph(12), nx.complete_graph(12))
    graph.add_edges_from((24, other) for other in (0, 1, 2, 3, 4, 12, 13, 14, 15, 16))
    stability = gme.analyze(graph).stability
    assert (stability.nodes[:24].min(), stability.nodes[24] < 1) == (1, True)
    assert gme.analyze(NOISE["random graph"](), k=6).stability.clusters.max() < 0.5


def test_the_step_function_keeps_its_clusters_and_warns():
    def notes(data, **named):
        return " ".join(gme.cluster(gme.sample(gme.load(data), "edge"), **named).notes)

    assert "no groups beyond chance" in notes(NOISE["random graph"]())
    assert "no groups beyond chance" in notes(NOISE["Gaussian"]())
    assert "at most 2 groups" in notes(sparse_blocks(2, 400)[0])
    assert "chance" not in notes("six_clusters")


@pytest.mark.parametrize(
    ("source", "name"),
    [("karate", "edge"), ("rival_camps", "signed"), ("researchers", "attributed"), ("two_moons", "edge")],
)
def test_the_automatic_sampler_goes_by_the_data(source, name):
    assert gme.analyze(source).view.spec.startswith(name)


def test_attributes_that_ignore_the_edges_are_not_used():
    words = pd.DataFrame(np.random.default_rng(0).poisson(0.3, (180, 40))).add_prefix("w").rename_axis("node")
    assert gme.analyze(zoo.planted(3, 60, seed=0), attributes=words.reset_index()).view.spec == "edge"


def test_the_command_leads_with_the_verdict_and_exports_stability(capsys, tmp_path):
    assert main(["analyze", "karate", "--out", str(tmp_path / "karate.gexf")]) == 0
    assert capsys.readouterr().out.startswith("2 groups, ")
    stability = nx.get_node_attributes(nx.read_gexf(tmp_path / "karate.gexf"), "stability")
    np.testing.assert_allclose(list(stability.values()), gme.analyze("karate").stability.nodes, atol=1e-4)
    assert main(["analyze", "nested_groups", "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert (facts["has_groups"], facts["signal"], facts["levels"]) == (True, 15, [4, 16])
