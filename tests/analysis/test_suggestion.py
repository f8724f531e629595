from dataclasses import replace

import networkx as nx
import pandas as pd
import pytest
from sklearn.datasets import make_circles
from sklearn.metrics import adjusted_rand_score

import gme_core as gme
from gme_core.analysis.suggestion import suggest_samplers
from gme_core.runtime.progress import Reporter
from tests import zoo


def test_planted_groups_score_far_above_a_random_graph():
    planted = suggest_samplers(gme.load(zoo.planted(5, 40, seed=1)), Reporter())
    noise = suggest_samplers(gme.load(nx.gnm_random_graph(200, 1600, seed=1)), Reporter())
    assert [each.score for each in planted] == sorted((each.score for each in planted), reverse=True)
    assert planted[0].groups == 5
    assert planted[0].score > 2 * noise[0].score


def test_the_first_suggestion_parts_two_rings():
    points, ring = make_circles(300, noise=0.04, factor=0.4, random_state=0)
    data = gme.load(points)
    assert adjusted_rand_score(ring, gme.analyze(data, suggest_samplers(data, Reporter())[0].spec).clusters.labels) == 1


def test_labels_change_nothing():
    data = gme.load("karate")
    assert suggest_samplers(data, Reporter()) == suggest_samplers(replace(data, labels=pd.DataFrame()), Reporter())


@pytest.mark.parametrize("case", zoo.SMALL)
def test_awkward_inputs_get_a_ranking(case):
    scores = [each.score for each in suggest_samplers(zoo.case(case).data, Reporter())]
    assert len(scores) >= 5
    assert all(0 <= score <= 1 for score in scores)
