"""A 32-dimensional `edge` embedding beside scikit-network's Spectral. Fails if ours is slower or large."""

import sys

from scipy import sparse

import gme_core as gme
from benchmarks.measuring import SHARED_DATA, median_seconds, peak_mebibytes, require_shared_data
from gme_core.data.graph import Graph

DIMENSION = 32


def read(name: str) -> Graph:
    graph = gme.load(SHARED_DATA / name / "edges.csv")
    assert isinstance(graph, Graph)
    return graph


def ours(graph: Graph) -> None:
    gme.embed(gme.sample(graph, "edge"), DIMENSION)


def from_file(name: str) -> None:
    ours(read(name))


def compare(name: str) -> bool:
    from sknetwork.embedding import Spectral

    graph = read(name)
    adjacency = sparse.csr_matrix(graph.adjacency)
    own, peer = median_seconds(lambda: ours(graph), lambda: Spectral(DIMENSION).fit_transform(adjacency))
    peak = peak_mebibytes(from_file, name)
    print(f"{name:8} {own:7.3f} s {peer:13.3f} s {peer / own:9.2f} {peak:10.0f} MiB")
    return own < peer and peak < 1024


if __name__ == "__main__":
    require_shared_data()
    print("graph         ours  scikit-network  speed-up  our peak memory")
    passed = [compare(name) for name in ("lastfm", "flickr")]
    sys.exit(not all(passed))
