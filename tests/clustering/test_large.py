import numpy as np
import pytest

import gme_core as gme
from gme_core.clustering import eigengap_shortcut
from gme_core.clustering.scores import adjusted_rand
from gme_core.runtime.progress import Reporter
from tests import zoo


@pytest.fixture(autouse=True)
def _small_counts_as_large(monkeypatch):
    monkeypatch.setattr(eigengap_shortcut, "MIN_NODES", 0)


@pytest.mark.parametrize("k", ["auto", 6])
def test_clear_groups_come_from_a_narrow_spectrum(k):
    view, stages = gme.sample(gme.load(zoo.planted(6, 400, seed=1))), []
    assert eigengap_shortcut.clear_groups(view, None if k == "auto" else k, 0, Reporter()) is not None
    found = gme.cluster(view, k, on_step=lambda step: stages.append(step.stage))
    assert adjusted_rand(found.labels, np.arange(2400) // 400) > 0.99
    assert stages.count("Unfolding the clusters") <= 1


@pytest.mark.parametrize(("sample", "k"), [("random_graph", None), ("six_clusters", 4), ("nested_groups", None)])
def test_no_short_cut_without_a_gap_that_settles_it(sample, k):
    assert eigengap_shortcut.clear_groups(gme.sample(gme.load(sample)), k, 0, Reporter()) is None
