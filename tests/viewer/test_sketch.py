import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree

import gme_core as gme
from gme_core.maps import sketch as sketching
from gme_core.runtime.progress import Reporter
from tests import zoo


@pytest.mark.parametrize(
    ("sampler", "is_large"), [("edge", False), ("walk:length=30", False), ("pagerank", False), ("edge", True)]
)
def test_a_sketch_places_every_node_and_already_parts_the_groups(sampler, is_large, monkeypatch):
    monkeypatch.setattr(sketching, "MIN_TO_FILTER", 100 if is_large else 10**6)
    graph = nx.Graph(zoo.planted(5, 200, seed=2).edges)
    graph.add_edges_from([(1000, 1001), (1002, 1003)])
    view = gme.sample(gme.load(graph), sampler)
    coordinates, groups = sketching.sketch(view, 0, Reporter()), view.ids.astype(int) // 200
    assert coordinates.shape == (1004, 2)
    assert np.mean(groups[KDTree(coordinates).query(coordinates, 2)[1][:, 1]] == groups) > 0.9
