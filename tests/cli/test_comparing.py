import networkx as nx
import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

from gme_core.cli.main import main
from gme_core.runtime import memory
from gme_core.samplers import exponential
from tests import zoo


@pytest.fixture
def saved(write):
    return lambda graph: write(nx.to_pandas_edgelist(graph)[["source", "target"]].to_csv(index=False))


def test_compare_scores_each_partition_under_each_q(run):
    facts, table = run("compare", "karate", "--sampler", "edge", "--sampler", "resistance")
    assert facts["pairs"][0]["adjusted_rand"] == pytest.approx(adjusted_rand_score(table["edge"], table["resistance"]))
    for row in facts["scores"]:
        parts = table.groupby(row["clusters of"]).groups.values()
        assert row["edge"] == pytest.approx(nx.community.modularity(nx.karate_club_graph(), parts, weight=None))
    assert "agreement: club" in facts["views"][0]


def test_equal_views_agree_fully(run):
    pair = run("compare", "les_miserables", "--sampler", "edge", "--sampler", "walk:length=1")[0]["pairs"][0]
    assert (pair["adjusted_rand"], pair["neighbor_overlap"]) == (1, 1)


def test_views_are_compared_on_the_nodes_that_all_keep(run, saved):
    facts, table = run("compare", saved(zoo.untidy()), "--sampler", "walk", "--sampler", "resistance")
    assert (len(table), len(facts["movers"])) == (34, 15)


def test_a_view_that_cannot_be_computed_is_left_out_with_a_note(run, monkeypatch):
    monkeypatch.setattr(exponential, "require_memory", lambda _, *words: memory.require_memory(2**60, *words))
    facts, _ = run("compare", "nested_groups")
    assert len(facts["views"]) == 5
    assert any("exponential" in note and "left out" in note for note in facts["notes"])


def test_a_sweep_finds_both_levels_of_the_sample(run):
    facts, table = run("sweep", "nested_groups")
    assert [stretch["clusters"] for stretch in facts["stable"]] == [16, 4]
    assert table.drop(columns="node").nunique().tolist() == [stop["clusters"] for stop in facts["stops"]]


def test_a_sweep_finds_both_levels_of_another_hierarchy(run, saved):
    family = np.arange(9) // 3
    chances = np.where(family[:, None] == family, 0.03, 0.001) + 0.3 * np.eye(9)
    facts, _ = run("sweep", saved(nx.stochastic_block_model([40] * 9, chances, seed=1)))
    assert [stretch["clusters"] for stretch in facts["stable"]] == [9, 3]


@pytest.mark.slow
def test_nothing_is_stable_on_a_random_graph(run):
    assert run("sweep", "random_graph", "--values", "1,2,4,8")[0]["stable"] == []


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("compare karate --sampler edge", "two different"),
        ("compare karate --sampler edge --sampler wander --sampler pca", "no sampler"),
        ("compare karate --out out.png", ".csv"),
        ("sweep karate --sampler pca", "no number"),
        ("sweep karate --parameter exact", "use length"),
        ("sweep karate --values 3", "two values"),
        ("sweep karate --values 1,x", "whole number"),
    ],
)
def test_bad_input(arguments, says, capsys):
    assert main(arguments.split()) == 2
    assert says in capsys.readouterr().err
