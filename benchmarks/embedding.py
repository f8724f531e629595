"""A 32-dimensional `edge` embedding beside scikit-network's Spectral and scikit-learn's SpectralEmbedding.

Each starts from a sparse matrix with its nodes shuffled, and our time includes `gme.load`.
Name graphs to run only those: python -m benchmarks.embedding lastfm flickr
"""

import cProfile
import multiprocessing
import pstats
import statistics
import sys

import numpy as np
from scipy import sparse

import gme_core as gme
from benchmarks.measuring import median_seconds, peak_mebibytes, require_shared_data, seconds_of
from benchmarks.scoring import bare_graph

DIMENSION = 32
GRAPHS = ("lastfm", "flickr", "power_grid", "dblp")
MIN_SPEED_UP, MIN_MEAN_SPEED_UP = 2, 5
PATIENCE = 60  # seconds, for scikit-learn


def shuffled(name: str) -> sparse.csr_matrix:
    adjacency = bare_graph(name).adjacency
    order = np.random.default_rng(0).permutation(adjacency.shape[0])
    return sparse.csr_matrix(adjacency[order][:, order]).sorted_indices()


def ours(source: object) -> None:
    gme.embed(gme.sample(gme.load(source), "edge"), DIMENSION)


def from_file(name: str) -> None:
    gme.embed(gme.sample(bare_graph(name), "edge"), DIMENSION)


def scikit_learn(name: str) -> float:
    from sklearn.manifold import SpectralEmbedding

    adjacency = shuffled(name)
    return seconds_of(lambda: SpectralEmbedding(DIMENSION, affinity="precomputed").fit(adjacency))


def share_in_products(adjacency: sparse.csr_matrix) -> float:
    with cProfile.Profile() as profile:
        ours(adjacency)
    functions = pstats.Stats(profile).get_stats_profile().func_profiles
    return functions["sparse_times"].cumtime / functions["ours"].cumtime


def speed_up(name: str) -> float:
    from sknetwork.embedding import Spectral

    adjacency = shuffled(name)
    contenders = (lambda: ours(adjacency), lambda: Spectral(DIMENSION).fit_transform(adjacency))
    if adjacency.shape[0] < 100_000:
        own, peer = median_seconds(*contenders)
    else:
        own, peer = median_seconds(contenders[0], rounds=1)[0], seconds_of(contenders[1])
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            other = f"{pool.apply_async(scikit_learn, (name,)).get(PATIENCE):.2f} s"
        except multiprocessing.TimeoutError:
            other = f"over {PATIENCE} s"
    costs = f"{share_in_products(adjacency):11.0%} {peak_mebibytes(from_file, name):6.0f} MiB"
    print(f"{name:10} {own:7.3f} s {peer:13.3f} s {peer / own:9.2f} {other:>13} {costs}", flush=True)
    return peer / own


if __name__ == "__main__":
    require_shared_data()
    print("graph           ours  scikit-network  speed-up  scikit-learn in products our memory")
    speed_ups = [speed_up(name) for name in sys.argv[1:] or GRAPHS]
    print(f"Geometric mean of the speed-ups: {(mean := statistics.geometric_mean(speed_ups)):.2f}")
    sys.exit(min(speed_ups) < MIN_SPEED_UP or (mean < MIN_MEAN_SPEED_UP and not sys.argv[1:]))
