import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gme_core as gme
from tests import references, zoo


def edge_view(graph):
    return gme.sample(gme.load(graph), "edge")


@pytest.mark.parametrize("spec", ["edge", "walk"])
@pytest.mark.parametrize(("groups", "size"), [(2, 60), (2, 500), (3, 100), (5, 200), (12, 80), (30, 40)])
def test_the_gap_finds_planted_groups(spec, groups, size):
    embedding = gme.embed(gme.sample(gme.load(zoo.planted(groups, size, seed=groups)), spec))
    assert (embedding.dim, embedding.clear_gap) == (groups - 1, True)


def test_the_gap_finds_uneven_groups_with_hubs():
    generator = np.random.default_rng(1)
    group, appeal = np.repeat(range(4), [100, 200, 300, 400]), generator.pareto(2.5, 1000) + 1
    chance = np.where(group[:, None] == group, 6 / np.bincount(group)[group], 0.001) * np.outer(appeal, appeal)
    assert gme.embed(edge_view(nx.from_numpy_array(np.triu(generator.random(chance.shape) < chance, 1)))).dim == 3


@pytest.mark.parametrize("spec", ["edge", "walk", "resistance"])
@pytest.mark.parametrize(("size", "degree"), [(200, 10), (500, 6), (500, 30), (2000, 10)])
def test_a_random_graph_has_no_clear_gap(spec, size, degree):
    embedding = gme.embed(gme.sample(gme.load(nx.gnm_random_graph(size, size * degree // 2, seed=size)), spec))
    assert not embedding.clear_gap
    assert embedding.dim >= 16
    assert any("no clear gap" in note for note in embedding.notes)


@pytest.mark.parametrize("seed", range(3))
def test_every_copy_of_a_repeated_eigenvalue_on_a_large_graph(seed):
    """The d-cube's adjacency has d − 2j, as many times as there are ways to choose j of d."""
    embedding = gme.embed(edge_view(nx.hypercube_graph(13)), 32, seed=seed)
    np.testing.assert_allclose(embedding.eigenvalues * 13 * 2**13, [11] * 13 + [9] * 19)
    assert embedding.residual < 1e-8


def test_a_cut_inside_a_tie_is_noted():
    view = edge_view(nx.hypercube_graph(5))
    assert any("tie" in note for note in gme.embed(view, 3).notes)
    assert not any("tie" in note for note in gme.embed(view, 5).notes)


def test_too_many_dimensions_are_lowered_with_a_note():
    embedding = gme.embed(edge_view(nx.path_graph(5)), 50)
    assert embedding.to_frame().columns.tolist() == ["node", "x1", "x2", "x3", "x4"]
    assert "lowered from 50 to 4" in embedding.notes[0]


@pytest.mark.parametrize("dim", [0, -1, 2.5, "many", None, True])
def test_bad_dimensions(dim):
    with pytest.raises(gme.InputError, match="dimension"):
        gme.embed(edge_view(nx.path_graph(5)), dim)


@pytest.mark.parametrize("graph", [nx.ring_of_cliques(6, 4), nx.path_graph(9), nx.grid_2d_graph(26, 26)])
def test_the_order_of_rows_changes_nothing(graph):
    edges = [(str(source), str(target)) for source, target in graph.edges]
    shuffled = [edge[::-1] for edge in random.Random(1).sample(edges, len(edges))]
    first, second = (edge_view(pd.DataFrame(rows, columns=["source", "target"])) for rows in (edges, shuffled))
    pd.testing.assert_frame_equal(gme.embed(first, 3).to_frame(), gme.embed(second, 3).to_frame(), check_exact=True)
    pd.testing.assert_frame_equal(gme.cluster(first, 3).to_frame(), gme.cluster(second, 3).to_frame())


@pytest.mark.parametrize("spec", ["edge", "exponential"])
def test_raising_from_on_step_stops_the_solver(spec):
    view, steps = gme.sample(gme.load(nx.barabasi_albert_graph(1600, 2, seed=1)), spec), []

    def stop_soon(step):
        steps.append(step)
        if len(steps) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        gme.embed(view, 8, on_step=stop_soon)
    assert len(steps) == 3


def test_the_compiled_product_on_a_graph_with_many_edges():
    case = zoo.graph(nx.gnp_random_graph(700, 0.5, seed=1))
    embedding = gme.embed(gme.sample(case.data, "walk"), 10)
    references.assert_matches(embedding, *references.spectrum(*references.walk(case), balance=False))


@pytest.mark.parametrize("features", [2, 3, 10])
def test_the_end_of_the_columns_is_no_gap(features):
    assert not gme.embed(gme.sample(gme.load(np.random.default_rng(0).normal(size=(500, features))), "pca")).clear_gap


@pytest.mark.parametrize("size", [300, 900])
def test_rounding_error_is_no_structure(size):
    view = gme.sample(gme.load(nx.gnm_random_graph(size, 10 * size, seed=1)), "walk:length=100,exact=true")
    embedding = gme.embed(view, 3)
    assert (embedding.clear_gap, embedding.eigenvalues.tolist()) == (False, [0, 0, 0])
