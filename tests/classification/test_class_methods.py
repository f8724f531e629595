"""The mathematics of classification, against slow and obvious versions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist
from sklearn.kernel_ridge import KernelRidge
from sklearn.metrics import confusion_matrix, f1_score, precision_score, recall_score

import gme_core as gme
from gme_core.classification import clamped_softmax, ridge
from gme_core.classification.evaluation import confusion, f1_scores
from gme_core.classification.labeled import LabeledNodes
from gme_core.runtime.progress import Reporter
from tests import references, zoo

label_pairs = st.lists(st.tuples(st.sampled_from("abcd"), st.sampled_from("abce")), min_size=1, max_size=30)


@given(label_pairs)
def test_f1_is_the_papers(pairs):
    truth, predictions = np.array(pairs, dtype=object).T
    precision, recall = (
        score(truth, predictions, average="macro", zero_division=0) for score in (precision_score, recall_score)
    )
    macro = 2 * precision * recall / (precision + recall or 1)
    assert f1_scores(truth, predictions) == pytest.approx((f1_score(truth, predictions, average="micro"), macro))
    np.testing.assert_array_equal(
        confusion(truth, predictions, list("abcde")), confusion_matrix(truth, predictions, labels=list("abcde"))
    )


@given(st.integers(0, 10**6))
def test_left_out_scores_are_those_of_a_fit_without_the_node(seed):
    random = np.random.default_rng(seed)
    rows, targets = random.normal(size=(12, 3)), np.eye(3)[random.integers(0, 3, 12)]
    kernel = ridge.likeness(rows, rows)
    np.testing.assert_allclose(kernel, np.exp(-ridge._SHARPNESS / 2 * cdist(rows, rows, "sqeuclidean")))
    scores = ridge.left_out_scores(kernel, targets)
    for node in range(12):
        others = np.arange(12) != node
        model = KernelRidge(alpha=ridge._PENALTY, kernel="precomputed").fit(kernel[others][:, others], targets[others])
        np.testing.assert_allclose(scores[node], model.predict(kernel[[node]][:, others])[0], atol=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_the_papers_method_is_algorithm_1_on_h_times_h_transposed(seed):
    case = zoo.graph(zoo.planted(3, 100, seed, inside=6, outside=4))
    view, nodes = gme.sample(case.data, "walk"), np.arange(0, 300, 10)
    known, free = (
        LabeledNodes(nodes, nodes // 100, np.array(list("abc"), dtype=object)),
        np.setdiff1d(np.arange(300), nodes),
    )
    q, marginals = references.walk(case)
    vectors = references.spectrum(q, marginals, balance=False)[1][:, :8]

    start = clamped_softmax.drawn_start(view, known)
    pulls = np.maximum(q[:, nodes] @ np.eye(3)[known.codes], 0)
    np.testing.assert_array_equal(start[free].argmax(axis=1), pulls[free].argmax(axis=1))
    np.testing.assert_array_equal(start[nodes], np.eye(3)[known.codes])

    stages = set()
    codes, _ = clamped_softmax.clamped_softmax(vectors, start, free, Reporter(lambda step: stages.add(step.stage)))
    spread, memberships = np.ptp(vectors @ vectors.T @ start, axis=1), start
    rates = clamped_softmax.THETA / np.maximum(spread, np.median(spread[free]))
    for _ in stages:
        memberships = references.softmax_sweep(vectors @ vectors.T, memberships, rates, free)
    np.testing.assert_array_equal(codes, memberships.argmax(axis=1))
    assert (codes != start.argmax(axis=1)).sum() > 10
    found = gme.classify(case.data, {node: "abc"[node // 100] for node in nodes}, "walk", method="softmax", dim=8)
    np.testing.assert_array_equal(found.labels, known.names[codes])
