"""Unfolding on `edge` beside igraph's Leiden, run to convergence: the median modularity and time of five runs.

Name graphs to run only those: python -m benchmarks.clusters football email
"""

import random
import statistics
import sys
import time
from collections.abc import Callable

import igraph
import numpy as np

import gme_core as gme
from benchmarks.measuring import SHARED_DATA, require_shared_data
from gme_core.data.graph import Graph

RUNS = 5
MIN_SHARE = 0.998
MAX_TIME_RATIO = {"flickr": 2, "dblp": 2}


def compare(name: str) -> bool:
    data = gme.load(SHARED_DATA / name)
    assert isinstance(data, Graph)
    arcs = data.arcs.tocoo()
    graph = igraph.Graph(len(data), np.c_[arcs.row, arcs.col])
    weights = None if (arcs.data == 1).all() else arcs.data.tolist()

    def ours(seed: int) -> list[int]:
        return gme.cluster(gme.sample(data, "edge"), seed=seed).labels.tolist()

    def leiden(seed: int) -> list[int]:
        random.seed(seed)
        return graph.community_leiden("modularity", weights, n_iterations=-1).membership

    def measured(contender: Callable[[int], list[int]], seed: int) -> tuple[float, float]:
        """igraph scores both, so that neither marks its own work."""
        started = time.perf_counter()
        labels = contender(seed)
        seconds = time.perf_counter() - started
        return graph.modularity(labels, weights), seconds

    # The two take turns, so that a busy spell slows them alike.
    runs = [(*measured(ours, seed), *measured(leiden, seed)) for seed in range(RUNS)]
    score, seconds, rival_score, rival_seconds = map(statistics.median, zip(*runs, strict=True))
    share, ratio = score / rival_score, seconds / rival_seconds
    print(
        f"{name:11} {score:.5f} {seconds:7.3f} s   {rival_score:.5f} {rival_seconds:7.3f} s {share:11.2%} {ratio:11.2f}"
    )
    return share >= MIN_SHARE and ratio <= MAX_TIME_RATIO.get(name, np.inf)


if __name__ == "__main__":
    require_shared_data()
    gme.cluster(gme.sample(gme.load("karate"), "edge"))  # loads the compiled code
    print("graph       unfolding           Leiden             modularity  time ratio")
    names = sys.argv[1:] or sorted({path.parent.name for path in SHARED_DATA.glob("*/edges.csv*")})
    passed = [compare(name) for name in names]
    sys.exit(not all(passed))
