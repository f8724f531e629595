import numpy as np
import pytest

import gme_core as gme
from gme_core.clustering import replay
from gme_core.viewer.animations import softmax_animation


def steps_of(result):
    return softmax_animation(result, np.arange(len(result.clusters.sizes)))["steps"]


def test_the_replay_shows_clusters_forming_and_ends_on_them():
    result = gme.analyze("country_borders", k=5)
    labels, (*slow, last) = result.clusters.labels.copy(), steps_of(result)
    right = [np.mean(step["colors"] == labels) for step in slow]
    assert right[0] < 0.65 < 0.9 < right[-1]
    assert slow[0]["shares"].mean() < 64 < 200 < slow[-1]["shares"].mean()
    assert "hint" in slow[0]["caption"]
    assert (np.diff([step["objective"] for step in slow]) > 0).all()
    assert last["colors"].tolist() == labels.tolist() == result.clusters.labels.tolist()
    assert ("objective" in last, last["mark"]) == (False, len(result.clusters.objective))


@pytest.mark.parametrize(("start", "caption"), [("random", "Random start"), (None, "Start: groups found")])
def test_from_a_random_start_and_on_large_data_it_is_the_run_itself(monkeypatch, start, caption):
    if start is None:
        monkeypatch.setattr(replay, "_MAX_WORK", 1000)
    steps = steps_of(result := gme.analyze("karate", k=2, start=start))
    assert steps[0]["caption"] == caption
    assert [step["mark"] for step in steps] == list(range(len(result.clusters.objective) + 1))
