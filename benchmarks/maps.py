"""The default map beside openTSNE: the neighbours that it keeps, the labels that it shows, and its time.

Name parts to run only those: python -m benchmarks.maps real dblp million
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.spatial import KDTree

import gme_core as gme
from benchmarks.labeled import labeled_tables
from benchmarks.measuring import SHARED_DATA, in_fresh_process, require_shared_data
from benchmarks.planted import write_planted_graph
from gme_core.data.dataset import Dataset
from gme_core.data.graph import Graph
from gme_core.data.points import Points
from gme_core.maps.quality import probes_of, recall_by_node
from gme_core.maps.sketch import sketch
from gme_core.runtime.progress import Reporter

# Those of the map that flattened the embedding alone.
MIN_ACCURACY = {"cora": 0.804, "lastfm": 0.84, "world_flights": 0.89, "foods": 0.75}


def label_accuracy(coordinates: np.ndarray, labels: pd.Series) -> float:
    from sklearn.model_selection import KFold, cross_val_score
    from sklearn.neighbors import KNeighborsClassifier

    folds = KFold(5, shuffle=True, random_state=0)
    return float(cross_val_score(KNeighborsClassifier(10), coordinates, pd.factorize(labels)[0], cv=folds).mean())


def open_tsne(data: Dataset) -> np.ndarray:
    """On a graph it is graph t-SNE, whose affinities are a random walk's steps."""
    from openTSNE import TSNE
    from openTSNE.affinity import PrecomputedAffinities

    if isinstance(data, Points):
        return np.array(TSNE(n_jobs=-1, random_state=0).fit(data.centered(data.scales_differ())))
    assert isinstance(data, Graph)
    steps = (data.adjacency > 0) / (data.adjacency > 0).sum(axis=1)[:, None]
    affinities = PrecomputedAffinities(sparse.csr_matrix(steps + steps.T))
    return np.array(TSNE(n_jobs=-1, random_state=0, initialization="spectral").fit(affinities=affinities))


def compare(name: str, data: Dataset) -> bool:
    analysis, started = gme.analyze(data), time.perf_counter()
    ours = analysis.layout.coordinates
    seconds, started = time.perf_counter() - started, time.perf_counter()
    theirs = open_tsne(data)
    their_seconds = time.perf_counter() - started
    recall, their_recall = (
        np.nanmean(recall_by_node(analysis.view, analysis.features, each, Reporter())) for each in (ours, theirs)
    )
    accuracy, their_accuracy = (
        label_accuracy(each, data.labels.iloc[:, 0]) if data.labels.shape[1] else np.nan for each in (ours, theirs)
    )
    print(
        f"{name:14} {recall:.2f} {accuracy:6.1%} {seconds:5.1f} s   {their_recall:.2f} {their_accuracy:6.1%} "
        f"{their_seconds:5.1f} s {recall / their_recall:8.0%} {seconds / their_seconds:8.2f}",
        flush=True,
    )
    return bool(
        recall >= 0.8 * their_recall and seconds <= their_seconds / 3 and not accuracy < MIN_ACCURACY.get(name, 0)
    )


def real() -> bool:
    sets = {name: gme.load(SHARED_DATA / name) for name in ("cora", "lastfm", "power_grid", "world_flights")}
    sets |= {name: data for name, data, _ in labeled_tables() if name == "foods"}
    sets["mammoth"] = gme.load(SHARED_DATA / "points" / "mammoth_3d.json")
    print("data           recall, accuracy, time   the same of openTSNE   recall    time")
    passed = [compare(name, data) for name, data in sets.items()]
    return all(passed)


def _leiden(path: Path) -> None:
    import igraph

    igraph.Graph(edges=pd.read_csv(path).to_numpy()).community_leiden("modularity")


def leiden_seconds(path: Path) -> float:
    """pandas and igraph's default Leiden, from the file."""
    return in_fresh_process(_leiden, path)[1]


def _mapped(path: Path) -> tuple[float, float, float, float]:
    """Seconds to the sketch and to the finished map, its recall, and the share of nodes among their own cluster."""
    started, analysis = time.perf_counter(), gme.analyze(path)
    sketch(analysis.view, 0, Reporter())
    sketched, coordinates = time.perf_counter(), analysis.layout.coordinates
    finished, rows, labels = time.perf_counter(), probes_of(len(coordinates)), analysis.clusters.labels
    recall = np.nanmean(recall_by_node(analysis.view, analysis.features, coordinates, Reporter(), rows))
    around = labels[KDTree(coordinates).query(coordinates[rows], 11)[1][:, 1:]]
    at_home = ((around == labels[rows, None]).mean(axis=1) > 0.5).mean()
    return sketched - started, finished - started, float(recall), float(at_home)


def dblp() -> bool:
    path = SHARED_DATA / "dblp" / "edges.csv.gz"
    rival = leiden_seconds(path)
    (first, finished, recall, at_home), _, peak = in_fresh_process(_mapped, path)
    print(f"dblp: Leiden {rival:.1f} s; first map {first:.1f} s ({first / rival:.1f} times), finished {finished:.1f} s")
    print(f"  ({finished / rival:.1f} times); recall {recall:.2f}, {at_home:.0%} among their cluster, {peak:.0f} MiB")
    return first <= 2 * rival and finished <= 8 * rival and recall >= 0.25 and at_home >= 0.9 and peak < 2048


def million() -> bool:
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        for size in (100_000, 1_000_000):
            write_planted_graph(size, path := Path(folder) / "planted.csv")
            (_, seconds, _, at_home), _, peak = in_fresh_process(_mapped, path)
            print(f"{size:9,} planted nodes: {seconds:.1f} s, {at_home:.0%} among their cluster, {peak:.0f} MiB")
            runs.append(seconds)
    return runs[1] <= 12 * runs[0] and peak < 3072


PARTS = {"real": real, "dblp": dblp, "million": million}

if __name__ == "__main__":
    require_shared_data()
    for sample in ("nested_groups", "digits", "les_miserables"):
        _ = gme.analyze(sample).layout  # loads the compiled code
    passed = [PARTS[name]() for name in sys.argv[1:] or PARTS]
    sys.exit(not all(passed))
