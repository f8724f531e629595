from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gme_core as gme
from gme_core.classification.classify import METHODS, Classifier
from gme_core.classification.evaluation import scored_splits, split
from gme_core.classification.labeled import LabeledNodes
from gme_core.runtime.progress import Reporter
from tests import zoo

GROUPS = np.repeat(np.array(list("abcd"), dtype=object), 60)
KNOWN = {node: GROUPS[node] for node in range(0, 240, 8)}


@pytest.fixture(scope="module")
def data():
    return gme.load(nx.Graph(zoo.planted(4, 60, seed=2, inside=8, outside=4).edges), GROUPS.tolist())


@pytest.mark.parametrize("method", METHODS)
def test_it_finds_planted_classes_and_doubts_its_mistakes(data, method):
    found = gme.classify(data, KNOWN, method=method)
    right = found.labels == GROUPS
    assert right.mean() > 0.9
    assert found.confidence[~right].mean() < found.confidence[right].mean() - 0.1
    assert right[list(KNOWN)].all()
    assert (found.confidence[list(KNOWN)] == 1).all()
    assert found.to_frame().columns.tolist() == ["node", "label", "confidence"]
    assert (found.sampler, found.dim) == tuple(found.ranking.loc[0, ["sampler", "dim"]])
    assert found.ranking["error"].is_monotonic_increasing


@pytest.mark.parametrize("method", METHODS)
def test_changing_the_hidden_labels_changes_no_prediction(data, method, monkeypatch):
    hidden = split(GROUPS, 0.1, seed=0)[1]
    changed = GROUPS.copy()
    changed[hidden] = np.random.default_rng(0).permutation(GROUPS[hidden])
    predict, predictions = Classifier.predict, []
    monkeypatch.setattr(Classifier, "predict", lambda *given: predictions.append(predict(*given)) or predictions[-1])
    scores = []
    for labels in (GROUPS, changed):
        relabelled = replace(data, labels=pd.DataFrame({"label": labels}))
        table = scored_splits(Classifier(relabelled, "auto", method, "auto", 0, Reporter()), labels, 0.1, 1, Reporter())
        scores.append(table["micro_f1"].item())
    pd.testing.assert_frame_equal(predictions[0].to_frame(), predictions[1].to_frame())
    pd.testing.assert_frame_equal(predictions[0].ranking, predictions[1].ranking)
    assert scores[0] > 0.8 > 0.4 > scores[1]


def test_auto_finds_classes_that_link_to_others_and_not_to_themselves():
    chances = 0.15 * (np.roll(np.eye(5), 1, axis=0) + np.roll(np.eye(5), -1, axis=0)) + 0.002
    found = gme.classify(
        gme.load(nx.Graph(nx.stochastic_block_model([60] * 5, chances, seed=1).edges)),
        {node: node // 60 for node in range(0, 300, 6)},
    )
    assert found.sampler == "walk:length=2,exact=true"
    assert np.mean(found.labels == np.arange(300) // 60) > 0.95


def test_points_are_classified_too():
    wine = gme.load("wine")
    truth = wine.labels.iloc[:, 0].to_numpy()
    assert np.mean(gme.classify(wine, dict(zip(wine.ids[::6], truth[::6], strict=True))).labels == truth) > 0.9


@pytest.mark.parametrize(
    ("known", "message"),
    [
        ({}, "No node has a known label"),
        ({0: "a", 70: "a"}, "Every known node is 'a'"),
        ({"x": "a", "y": "b"}, "No labelled id .* matches"),
        ({0: "a", "0": "b"}, "two different labels"),
        (["a", "b"], "pass a dict"),
        ("colour", "no label column 'colour'"),
    ],
)
def test_labels_that_cannot_teach_are_refused(data, known, message):
    with pytest.raises(gme.InputError, match=message):
        gme.classify(data, known)


@pytest.mark.parametrize("method", METHODS)
def test_lone_members_and_strangers_are_noted(data, method):
    found = gme.classify(data, {0: "a", 70: "b", 130: "c", 200: "d", "nobody": "a"}, method=method)
    assert set(found.labels) == set("abcd")
    assert any("Ignored 1 label" in note and "'nobody'" in note for note in found.notes)
    assert any("A single node is known for 4 of the 4 classes" in note for note in found.notes)


@pytest.mark.parametrize("method", METHODS)
def test_a_component_without_a_known_node_has_no_confidence(method):
    found = gme.classify(zoo.case("untidy").data, {0: "hi", 1: "hi", 33: "officer"}, method=method)
    assert found.confidence[34:].tolist() == [0] * 4
    assert found.confidence[:34].mean() > 0.3
    assert any("No path leads from a known node to 4 nodes" in note for note in found.notes)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("case", zoo.SMALL)
def test_awkward_inputs_get_a_class_and_a_confidence(case, method):
    data = zoo.case(case).data
    found = gme.classify(data, {data.ids[0]: "first", data.ids[-1]: "last"}, method=method)
    assert set(found.labels) == {"first", "last"}
    assert ((found.confidence >= 0) & (found.confidence <= 1)).all()


def test_a_larger_share_only_adds_known_nodes():
    few, more = (LabeledNodes.of(split(GROUPS, share, seed=3)[0]).nodes for share in (0.1, 0.5))
    assert (len(few), len(more)) == (24, 120)
    assert set(few) < set(more)
