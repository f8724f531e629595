"""A 32-dimensional `edge` embedding beside scikit-network's Spectral and scikit-learn's SpectralEmbedding.

Name graphs to run only those: python -m benchmarks.embedding lastfm flickr
"""

import cProfile
import multiprocessing
import pstats
import statistics
import sys

from scipy import sparse

import gme_core as gme
from benchmarks.measuring import median_seconds, peak_mebibytes, require_shared_data, seconds_of
from benchmarks.scoring import bare_graph
from gme_core.data.graph import Graph

DIMENSION = 32
GRAPHS = ("lastfm", "flickr", "power_grid", "dblp")
MIN_SPEED_UP, MIN_MEAN_SPEED_UP = 1.5, 4
PATIENCE = 60  # seconds, for scikit-learn


def ours(graph: Graph) -> None:
    gme.embed(gme.sample(graph, "edge"), DIMENSION)


def from_file(name: str) -> None:
    ours(bare_graph(name))


def scikit_learn(name: str) -> float:
    from sklearn.manifold import SpectralEmbedding

    adjacency = sparse.csr_matrix(bare_graph(name).adjacency)
    return seconds_of(lambda: SpectralEmbedding(DIMENSION, affinity="precomputed").fit(adjacency))


def share_in_products(graph: Graph) -> float:
    with cProfile.Profile() as profile:
        ours(graph)
    functions = pstats.Stats(profile).get_stats_profile().func_profiles
    return functions["sparse_times"].cumtime / functions["embed"].cumtime


def speed_up(name: str) -> float:
    from sknetwork.embedding import Spectral

    graph = bare_graph(name)
    adjacency = sparse.csr_matrix(graph.adjacency)
    contenders = (lambda: ours(graph), lambda: Spectral(DIMENSION).fit_transform(adjacency))
    if len(graph) < 100_000:
        own, peer = median_seconds(*contenders)
    else:
        own, peer = median_seconds(contenders[0], rounds=1)[0], seconds_of(contenders[1])
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            other = f"{pool.apply_async(scikit_learn, (name,)).get(PATIENCE):.2f} s"
        except multiprocessing.TimeoutError:
            other = f"over {PATIENCE} s"
    costs = f"{share_in_products(graph):11.0%} {peak_mebibytes(from_file, name):6.0f} MiB"
    print(f"{name:10} {own:7.3f} s {peer:13.3f} s {peer / own:9.2f} {other:>13} {costs}", flush=True)
    return peer / own


if __name__ == "__main__":
    require_shared_data()
    print("graph           ours  scikit-network  speed-up  scikit-learn in products our memory")
    speed_ups = [speed_up(name) for name in sys.argv[1:] or GRAPHS]
    print(f"Geometric mean of the speed-ups: {(mean := statistics.geometric_mean(speed_ups)):.2f}")
    sys.exit(min(speed_ups) < MIN_SPEED_UP or (mean < MIN_MEAN_SPEED_UP and not sys.argv[1:]))
