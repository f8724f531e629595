"""The paper's results, shown on our own Q."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist
from sklearn.decomposition import PCA

import gme_core as gme
from gme_core.clustering.scores import between_clusters
from tests import zoo

seeds = st.integers(0, 10**6)
specs = st.sampled_from(["edge", "walk", "exponential", "resistance:join=true", "pca"])


def array_of(view):
    return view.operator @ np.eye(len(view))


def random_partition(size, seed):
    return np.unique(np.random.default_rng(seed).integers(0, min(4, size - 1), size), return_inverse=True)[1]


@given(zoo.random_graphs(), seeds)
def test_edge_gives_newmans_modularity(graph, seed):
    labels = random_partition(len(graph), seed)
    parts = [set(np.flatnonzero(labels == label)) for label in np.unique(labels)]
    ours = np.trace(between_clusters(gme.sample(gme.load(graph), "edge").operator, labels))
    assert ours == pytest.approx(nx.community.modularity(graph, parts), abs=1e-12)


@given(zoo.random_graphs(), specs, seeds)
def test_the_three_objectives_of_theorem_1_agree(graph, spec, seed):
    view = gme.sample(gme.load(graph), spec)
    q = array_of(view)

    def objectives(h):
        """Each rearranged to equal the trace."""
        distance, residue = (q * cdist(h, h, "sqeuclidean")).sum(), np.linalg.norm(q - h @ h.T) ** 2
        return [np.trace(h.T @ q @ h), -distance / 2, (np.linalg.norm(q) ** 2 + 2 - residue) / 2]

    noise = np.random.default_rng(seed).normal(size=(len(q), 2))
    rival, best = (
        objectives(np.linalg.qr(noise - noise.mean(axis=0))[0]),
        objectives(gme.embed(view, 2).vectors),
    )
    tolerance = 1e-9 * (1 + np.linalg.norm(q) ** 2)
    assert np.ptp(rival) < tolerance
    assert np.ptp(best) < tolerance
    assert best[0] >= rival[0] - tolerance


@given(zoo.random_graphs(), specs, seeds)
def test_eigenvalues_bound_the_normalized_modularity(graph, spec, seed):
    view = gme.sample(gme.load(graph), spec)
    for labels in (random_partition(len(view), seed), gme.cluster(view, 2).labels):
        count = labels.max() + 1
        normalized = (between_clusters(view.operator, labels).diagonal() / np.bincount(labels)).sum()
        # The bound is over all of Q's eigenvalues, and the embedding leaves out the constant vector's 0.
        top = np.sort(np.r_[gme.embed(view, count).eigenvalues, 0])[::-1][:count]
        assert normalized <= top.sum() + 1e-9 * (1 + abs(top).max())


@given(st.integers(3, 20), seeds)
def test_distance_and_cohesion_are_dual(size, seed):
    upper = np.triu(np.random.default_rng(seed).uniform(0, 5, (size, size)), 1)
    distances = upper + upper.T
    gamma = array_of(gme.sample(gme.load(distances, kind="distances"), "exponential:theta=0"))
    np.testing.assert_allclose(gamma.sum(axis=1), 0, atol=1e-10)
    np.testing.assert_allclose((gamma.diagonal()[:, None] + gamma.diagonal()) / 2 - gamma, distances, atol=1e-10)


@pytest.mark.parametrize("case", ["cloud", "untidy", "city blocks"])
@pytest.mark.parametrize("theta", [-1e-3, -1e-8, -1e-15])
def test_small_theta_gives_the_cohesion(case, theta):
    data = zoo.case(case).data
    q, gamma = (array_of(gme.sample(data, f"exponential:theta={value}")) for value in (theta, 0))
    assert np.linalg.norm(q / np.linalg.norm(q) - gamma / np.linalg.norm(gamma)) < 10 * abs(theta) + 1e-12


def test_resistance_gives_laplacian_eigenmaps():
    graph = nx.karate_club_graph()
    values, vectors = np.linalg.eigh(nx.laplacian_matrix(graph).toarray())
    embedding = gme.embed(gme.sample(gme.load(graph), "resistance"), 5)
    np.testing.assert_allclose(embedding.eigenvalues, 1 / values[1:6])
    np.testing.assert_allclose(abs(embedding.vectors.T @ vectors[:, 1:6]), np.eye(5), atol=1e-8)


@given(st.integers(8, 60), seeds, st.sampled_from(["pca", "euclidean", "exponential:theta=0"]))
def test_pca_gives_scikit_learns(size, seed, spec):
    points = zoo.cloud(size, 5, seed)
    embedding = gme.embed(gme.sample(gme.load(points), spec), 3)
    ours, theirs = embedding.vectors * np.sqrt(embedding.eigenvalues), PCA(3).fit_transform(points)
    np.testing.assert_allclose(ours * np.sign((ours * theirs).sum(axis=0)), theirs, atol=1e-7)
